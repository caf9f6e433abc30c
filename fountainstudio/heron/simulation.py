"""One run of the fountain, from the first drop to the end."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..errors import FountainError
from ..hydraulics.numeric import ATMOSPHERE, GRAVITY, Array, as_array
from ..units import LENGTH
from .apparatus import Apparatus
from .equations import Equations

ENDINGS = {
    "source_empty": "The run ends because tank C is empty.",
    "receiver_full": "The run ends because tank B is full.",
    "stalled": "The run ends because the water columns come into balance, and the flow stalls.",
}
_EVEN_SAMPLES = 300
_NEAR_VACUUM = 0.05 * ATMOSPHERE


class State(NamedTuple):
    """At one moment, or as arrays over a run."""

    time: Any
    level_b: Any
    level_c: Any
    pressure: Any
    """Of the air, above the atmosphere's."""
    speed_1: Any
    speed_2: Any
    jet: Any


@dataclass(frozen=True, eq=False)
class Run:
    apparatus: Apparatus
    series: State
    ended: str

    @property
    def duration(self) -> float:
        return float(self.series.time[-1])

    @property
    def peak_height(self) -> float:
        return float(self.series.jet.max())

    @property
    def has_jet(self) -> bool:
        return self.peak_height > 0

    @property
    def explanation(self) -> str:
        """Why it ended, or why there was no jet."""
        if self.has_jet:
            return ENDINGS[self.ended]
        built = self.apparatus
        needed = built.l2 - built.fill
        if built.l1 <= needed:
            return (
                f"There is no jet. The water in tank C must be lifted {LENGTH.text(needed)}, and "
                f"the drop of {LENGTH.text(built.l1)} cannot press that hard. Lengthen L₁, shorten "
                "L₂, or fill C higher."
            )
        reached = float(self.series.pressure[-1]) / (built.density * GRAVITY)
        return (
            f"There is no jet. The water in tank C must be lifted {LENGTH.text(needed)}, and "
            f"squeezing the air gave only {LENGTH.text(reached)} before the run ended. "
            f"{ENDINGS[self.ended]} Lengthen L₁, shorten L₂, or leave less air in tank C."
        )

    @property
    def warnings(self) -> list[str]:
        built, series = self.apparatus, self.series
        found = [] if self.has_jet else [self.explanation]
        head = series.pressure / (built.density * GRAVITY) + series.level_c - built.l2
        if built.as_published and np.any(series.jet > np.maximum(head, 0) + 1e-9):
            found.append(
                "As published, the jet rises above the head that drives it, which cannot be."
            )
        if built.fill > built.l2:
            found.append(
                "Tank C is filled above the jet's outlet, so it drains by itself at first."
            )
        if series.pressure.min() + ATMOSPHERE < _NEAR_VACUUM:
            found.append("The air nears a vacuum, where a real liquid would boil.")
        if max(float(each.max()) for each in self.reynolds(series)) > 1e5:
            found.append("Re passes 100,000, where Blasius's friction formula is extrapolated.")
        return found

    def at(self, time: float) -> State:
        return State(*(float(np.interp(time, self.series.time, each)) for each in self.series))

    def jet_at(self, times: Array) -> Array:
        """0 before the start and after the end."""
        return as_array(np.interp(times, self.series.time, self.series.jet, left=0, right=0))

    def reynolds(self, state: State) -> tuple[Any, Any]:
        built = self.apparatus
        return (
            state.speed_1 * built.diameter / built.viscosity,
            state.speed_2 * built.bore_2 / built.viscosity,
        )

    def as_dict(self) -> dict[str, Any]:
        first, second = self.reynolds(self.series)
        return {
            "duration_s": self.duration,
            "peak_height_m": self.peak_height,
            "final_height_m": float(self.series.jet[-1]),
            "peak_gauge_pa": float(self.series.pressure.max()),
            "ended": self.ended,
            "explanation": self.explanation,
            "peak_reynolds": [float(first.max()), float(second.max())],
            "l1_m": self.apparatus.l1,
            "fill_m": self.apparatus.fill,
            "warnings": self.warnings,
        }


@lru_cache(maxsize=32)
def simulate(built: Apparatus) -> Run:
    equations = Equations(built)
    times, unknowns, ended = _stage(equations, equations.start)
    if ended is None:
        # The jet's start is a kink, so the solver begins anew there.
        equations.jetting, unknowns[4, -1] = True, 0
        later, rest, ended = _stage(equations, unknowns[:, -1])
        times, kept = np.unique(np.append(times, times[-1] + later), return_index=True)
        unknowns = np.hstack([unknowns, rest])[:, kept]
    assert ended is not None
    level_b, level_c, air, *heads = unknowns
    speed_1, speed_2 = (
        as_array([tube.speed(head) for head in its_heads.tolist()])
        for tube, its_heads in zip(equations.tubes, heads, strict=True)
    )
    jet = (speed_2 * equations.speed_up) ** 2 / (2 * GRAVITY)
    levels = np.clip(level_b, 0, built.tank_height), np.clip(level_c, 0, built.fill)
    return Run(built, State(times, *levels, air * equations.weight, speed_1, speed_2, jet), ended)


@np.errstate(divide="ignore")  # Radau divides by its error estimate, which can be exactly 0.
def _stage(equations: Equations, start: Array) -> tuple[Array, Array, str | None]:
    """Times and unknowns up to the next event, and its ending: None where the jet starts."""
    from scipy.integrate import solve_ivp

    solution: Any = solve_ivp(
        equations.rates,
        (0, 1e20),
        start,
        method="Radau",
        jac=equations.jacobian,
        events=equations.events(),
        dense_output=True,
        rtol=1e-5,
        atol=equations.tolerances(),
    )
    if solution.status != 1:
        raise FountainError(f"The simulation could not be finished: {solution.message}")
    hits = zip((*ENDINGS, None), solution.t_events, strict=True)
    ended, steps = next(name for name, times in hits if len(times)), solution.t
    # The solver's own steps resolve the quick start, and even ones the long rest.
    within_steps = np.interp(np.arange(0, len(steps) - 1, 0.25), np.arange(len(steps)), steps)
    times = np.union1d(within_steps, np.linspace(0, steps[-1], _EVEN_SAMPLES if ended else 20))
    return times, solution.sol(times), ended
