"""One run of the fountain, from the first drop to the end."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..errors import FountainError
from ..hydraulics.friction import bore_area
from ..hydraulics.numeric import ATMOSPHERE, GRAVITY, Array, as_array
from ..units import LENGTH
from .apparatus import Apparatus
from .pipe import Tube

STALLED_BELOW = 1e-5
"""Metres. The flow only dies away, so it counts as stalled once no pipe has this head."""
ENDINGS = {
    "source_empty": "The run ends because tank C is empty.",
    "receiver_full": "The run ends because tank B is full.",
    "stalled": "The run ends because the water columns come into balance, and the flow stalls.",
}
_EVEN_SAMPLES = 300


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
        }


class _System:
    """The unknowns are the volume that has left C, and the volume by which the air has shrunk.

    The second is small beside the water moved, so it is integrated itself, not as a difference.
    """

    def __init__(self, built: Apparatus) -> None:
        self.built = built
        self.weight = built.density * GRAVITY
        self.air = built.air_volume
        self.sections = bore_area(built.diameter), bore_area(built.bore_2)
        self.speed_up = (built.bore_2 / built.outlet) ** 2
        losses = built.minor_loss + (not built.as_published)
        self.tubes = (
            Tube(built.l1, built.diameter, losses, built.viscosity),
            Tube(built.l2, built.bore_2, losses + self.speed_up**2 - 1, built.viscosity),
        )

    def levels_and_pressure(self, volumes: Sequence[float]) -> tuple[float, float, float]:
        built, (jetted, shrunk) = self.built, map(float, volumes)
        squeeze = self.air / max(self.air - shrunk, self.air * 1e-6)
        pressure = ATMOSPHERE * (squeeze**built.exponent - 1)
        return (jetted + shrunk) / built.area, built.fill - jetted / built.area_c, pressure

    def heads(self, volumes: Sequence[float]) -> tuple[float, float]:
        level_b, level_c, pressure = self.levels_and_pressure(volumes)
        air = pressure / self.weight
        return self.built.l1 - level_b - air, air + level_c - self.built.l2

    def speeds(self, volumes: Sequence[float]) -> tuple[float, float]:
        first, second = self.heads(volumes)
        return self.tubes[0].speed(first), self.tubes[1].speed(second)

    def rates(self, _time: float, volumes: Sequence[float]) -> list[float]:
        first, second = self.speeds(volumes)
        inflow, outflow = first * self.sections[0], second * self.sections[1]
        return [outflow, inflow - outflow]

    def endings(self) -> list[Callable[..., float]]:
        """In the order of ENDINGS. Each falls through 0 at its end."""
        events: list[Any] = [
            lambda _, volumes: self.levels_and_pressure(volumes)[1],
            lambda _, volumes: self.built.tank_height - self.levels_and_pressure(volumes)[0],
            lambda _, volumes: max(self.heads(volumes)) - STALLED_BELOW,
        ]
        for event in events:
            event.terminal, event.direction = True, -1
        return events

    def tolerances(self) -> list[float]:
        """A hundredth of the stalling head, as volumes."""
        built, head = self.built, STALLED_BELOW / 100
        narrowest = min(built.area, built.area_c)
        return [head * narrowest, head * min(narrowest, self.air * self.weight / ATMOSPHERE)]


@lru_cache(maxsize=32)
@np.errstate(divide="ignore")  # Radau divides by its error estimate, which can be exactly 0.
def simulate(built: Apparatus) -> Run:
    from scipy.integrate import solve_ivp

    system = _System(built)
    solution: Any = solve_ivp(  # type: ignore[call-overload]
        system.rates,
        (0, 1e20),
        [0.0, 0.0],
        method="Radau",
        events=system.endings(),
        dense_output=True,
        rtol=1e-7,
        atol=system.tolerances(),
    )
    if solution.status != 1:
        raise FountainError(f"The simulation could not be finished: {solution.message}")
    ended = next(name for name, hits in zip(ENDINGS, solution.t_events, strict=True) if len(hits))
    steps = solution.t
    # The solver's own steps resolve the quick start, and even ones the long rest.
    within_steps = np.interp(np.arange(0, len(steps) - 1, 0.25), np.arange(len(steps)), steps)
    times = np.union1d(within_steps, np.linspace(0, steps[-1], _EVEN_SAMPLES))
    volumes = solution.sol(times).T.tolist()
    level_b, level_c, pressure = as_array([system.levels_and_pressure(each) for each in volumes]).T
    speed_1, speed_2 = as_array([system.speeds(each) for each in volumes]).T
    jet = (speed_2 * system.speed_up) ** 2 / (2 * GRAVITY)
    levels = np.clip(level_b, 0, built.tank_height), np.clip(level_c, 0, built.fill)
    return Run(built, State(times, *levels, pressure, speed_1, speed_2, jet), ended)
