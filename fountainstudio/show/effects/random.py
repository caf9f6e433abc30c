from dataclasses import dataclass
from typing import Self

import numpy as np

from ... import params
from ...hydraulics.numeric import Array
from ...units import PLAIN
from ..stage import Stage
from .base import Comfort, Cue, Rhythmic, between, fraction, height_field, smoothstep, time_field


@dataclass(frozen=True, kw_only=True)
class Random(Rhythmic):
    kind: str = "random"
    title = "Random"
    summary = "Each jet glides to a new height of its own. The same seed gives the same dance."

    period: float = time_field("Period", 1.0, "From one height to the next.")
    low: float = height_field("Lowest", 1.0)
    high: float = height_field("Highest", 3.0)
    seed: int = params.number("Seed", PLAIN, 0, 999_999, default=1, whole=True)

    @property
    def top_s(self) -> float:
        return self.period

    def heights(self, stage: Stage, cue: Cue) -> Array:
        cycles = cue.time / self.period
        steps, step_of = np.unique(np.floor(cycles).astype(np.int64), return_inverse=True)
        start, end = (self._draw(stage, each) for each in (steps, steps + 1))
        share = start[:, step_of] + (end - start)[:, step_of] * smoothstep(fraction(cycles))
        return between(self.low, self.high, share)

    def _draw(self, stage: Stage, steps: np.ndarray) -> Array:
        """SplitMix64 of the seed, jet and step, which no version of a library can change."""
        jets = (stage.rank.astype(np.int64) + self.seed * 8191)[:, None]
        bits = ((jets << 24) + steps).astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15)
        for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
            bits = (bits ^ (bits >> np.uint64(shift))) * np.uint64(factor)
        return np.asarray((bits >> np.uint64(40)) / 2**24, dtype=np.float32)

    @classmethod
    def suited_to(cls, comfort: Comfort) -> Self:
        return cls(low=comfort.low, high=comfort.high, period=max(1.0, comfort.ramp_s))
