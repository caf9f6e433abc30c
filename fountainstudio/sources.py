"""Where the methods come from: a short name for a step, and the full citation."""

MANDRUS = "Mandrus and Regush"
STOICAN = "Stoican"
STORAGE = "Multi-level Water Storage System"
PIRAIANU = "Pîrăianu et al."
HERON = "Heron's fountain paper"
CRANE = "Crane"
OURS = "Fountain Studio"

_CITATIONS = {
    MANDRUS: "V. I. Mandrus and A. Ya. Regush, “Algorithm of Hydraulic Calculation of Fountains”.",
    STOICAN: "M. M. Stoican, “The Relation Between the Power Required to Drive a Rotating "
    "Volumetric Pump and the Irrigated Agricultural Area”.",
    STORAGE: "“Multi-level Water Storage System”, a note that names no author.",
    PIRAIANU: "V.-F. Pîrăianu et al., “Dry Fountains of UPB: Operation Modelling and Power "
    "Consumption Assessment”.",
    HERON: "A theoretical and experimental analysis of Heron's fountain. Our copy of this paper "
    "lacks its title and authors.",
    CRANE: "Crane, “Technical Paper 410”, as the fluids library gives its loss coefficients.",
    OURS: "Fountain Studio: our own step, which no cited paper has.",
}


def citations(*names: str) -> tuple[str, ...]:
    return tuple(citation for name, citation in _CITATIONS.items() if name in names)
