"""Loss coefficients of fittings: Crane's Technical Paper 410, as the fluids library gives them."""

from functools import lru_cache

FITTINGS = {
    "elbow": "Elbow 90°",
    "bend": "Long bend 90°",
    "elbow_45": "Elbow 45°",
    "tee_run": "Tee, straight through",
    "tee_branch": "Tee, into the branch",
    "gate_valve": "Gate valve, open",
    "ball_valve": "Ball valve, open",
    "check_valve": "Swing check valve",
    "foot_valve": "Hinged foot valve with strainer",
    "entrance": "Sharp entrance",
}


@lru_cache(maxsize=1024)
def loss_coefficient(kind: str, diameter: float) -> float:
    """K for one fitting in a pipe of this bore, in metres. It multiplies that pipe's v²/2g."""
    from fluids import fittings
    from fluids.friction import ft_Crane

    d = diameter
    formulas = {
        "elbow": lambda: fittings.bend_rounded_Crane(d, 90, bend_diameters=1),
        "bend": lambda: fittings.bend_rounded_Crane(d, 90, bend_diameters=3),
        "elbow_45": lambda: fittings.bend_miter(45, d, method="Crane"),
        "tee_run": lambda: 20 * ft_Crane(d),
        "tee_branch": lambda: 60 * ft_Crane(d),
        "gate_valve": lambda: fittings.K_gate_valve_Crane(d, d, 0),
        "ball_valve": lambda: fittings.K_ball_valve_Crane(d, d, 0),
        "check_valve": lambda: fittings.K_swing_check_valve_Crane(d),
        "foot_valve": lambda: fittings.K_foot_valve_Crane(d, style=1),
        "entrance": lambda: fittings.entrance_sharp(method="Crane"),
    }
    return float(formulas[kind]())
