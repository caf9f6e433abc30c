from dataclasses import dataclass
from typing import Self

import numpy as np

from ...hydraulics.numeric import Array
from ..stage import Stage
from .base import Comfort, Cue, Effect, between, height_field, time_field

_STEP_S = 0.05


@dataclass(frozen=True, kw_only=True)
class Follow(Effect):
    kind: str = "follow"
    title = "Follow the music"
    summary = "The jets rise and fall with the music's loudness. With no music they rest."

    low: float = height_field("When silent", 1.0)
    high: float = height_field("When loudest", 3.0)
    rise: float = time_field("Smoothing", 0.6, "The shortest time from silent to loudest.", 0.1)
    spread: float = time_field("Spread", 0.5, "How much later the outermost jets follow.", low=0)

    def heights(self, stage: Stage, cue: Cue) -> Array:
        time = cue.time - stage.outward[:, None] * self.spread
        # The mean over a window, from a running sum on a grid that does not depend on the jets.
        reach = self.rise / 2
        first, last = cue.time.min() - self.spread - reach, cue.time.max() + reach
        grid = np.arange(np.floor(first / _STEP_S), last / _STEP_S + 2) * _STEP_S
        total = np.cumsum(cue.loudness(grid - _STEP_S / 2)) * _STEP_S
        mean = np.interp(grid + reach, grid, total) - np.interp(grid - reach, grid, total)
        return between(self.low, self.high, np.interp(time, grid, mean / self.rise))

    @classmethod
    def suited_to(cls, comfort: Comfort) -> Self:
        return cls(
            low=comfort.low, high=comfort.high, rise=max(round(0.6 * comfort.ramp_s, 2), 0.1)
        )
