"""Basin A drains through pipe 1 into sealed tank B. Its air presses tank C's water up pipe 2."""

from dataclasses import dataclass
from typing import Any, Self

from .. import params
from ..equipment.parts import Fluid
from ..errors import FieldError
from ..units import DENSITY, DIAMETER, LENGTH, PLAIN, SMALL_AREA, VISCOSITY, Quantity

LONGEST_PIPE = 100.0


def _own(label: str, quantity: Quantity, low: float, high: float, help: str) -> Any:
    return params.number(label, quantity, low, high, default=None, help=help)


@dataclass(frozen=True, kw_only=True)
class Apparatus(params.Record):
    l1: float = params.number(
        "Drop L₁", LENGTH, 0.01, LONGEST_PIPE, help="Pipe 1: from the basin down to tank B's floor."
    )
    l2: float = params.number(
        "Rise L₂", LENGTH, 0.01, LONGEST_PIPE, help="Pipe 2: from tank C's floor up to the jet."
    )
    diameter: float = params.number("Pipe bore", DIAMETER, 0.0005, 0.5)
    area: float = params.number(
        "Tank area",
        SMALL_AREA,
        1e-4,
        100,
        help="Seen from above. A bottle 10 cm across has 0.00785 m².",
    )
    tank_height: float = params.number("Tank height", LENGTH, 0.01, 20)
    fill: float = params.number("Fill", LENGTH, 0.001, 20, help="The level in tank C at the start.")
    minor_loss: float = params.number(
        "Minor losses K", PLAIN, 0, 1000, default=0.8, help="Of each pipe. An elbow is about 0.4."
    )
    density: float = params.number("Density", DENSITY, 300, 20_000, default=1000.0)
    viscosity: float = params.number("Viscosity", VISCOSITY, 1e-7, 1e-2, default=1e-6)
    source_area: float | None = _own("Tank C's area", SMALL_AREA, 1e-4, 100, "If it is not B's.")
    source_height: float | None = _own("Tank C's height", LENGTH, 0.01, 20, "If it is not B's.")
    jet_pipe: float | None = _own("Pipe 2's bore", DIAMETER, 0.0005, 0.5, "If it is not pipe 1's.")
    nozzle: float | None = _own("Nozzle", DIAMETER, 0.0002, 0.5, "A narrower end on pipe 2.")
    exponent: float = params.number(
        "Air's exponent γ", PLAIN, 1, 1.7, default=1.4, help="1.4 is adiabatic, and 1 isothermal."
    )
    as_published: bool = params.flag(
        "As published",
        help="Leaves out the kinetic energy that leaves each pipe, as the paper does.",
    )

    @classmethod
    def example(cls) -> Self:
        return cls(l1=1.2, l2=0.4, diameter=0.006, area=0.0177, tank_height=0.25, fill=0.2)

    def validate(self) -> None:
        if self.fill > self.height_c:
            most = LENGTH.brief(self.height_c)
            raise FieldError("fill", f"Fill must be at most the height of tank C, {most}.")
        if self.outlet > self.bore_2:
            most = DIAMETER.brief(self.bore_2)
            raise FieldError("nozzle", f"Nozzle must be at most the bore of pipe 2, {most}.")

    @property
    def area_c(self) -> float:
        return self.source_area or self.area

    @property
    def height_c(self) -> float:
        return self.source_height or self.tank_height

    @property
    def bore_2(self) -> float:
        return self.jet_pipe or self.diameter

    @property
    def outlet(self) -> float:
        return self.nozzle or self.bore_2

    @property
    def air_volume(self) -> float:
        """At the start, in both tanks."""
        return self.area * self.tank_height + self.area_c * (self.height_c - self.fill)

    def holds(self, fluid: Fluid) -> bool:
        return (self.density, self.viscosity) == (fluid.density, fluid.viscosity)


MORE_FIELDS = ("source_area", "source_height", "jet_pipe", "nozzle", "exponent", "as_published")
