from dataclasses import dataclass
from typing import Self

import numpy as np

from ...hydraulics.numeric import Array
from ..stage import Stage
from .base import Comfort, Cue, Rhythmic, between, fraction, height_field, smoothstep, time_field


@dataclass(frozen=True, kw_only=True)
class Splash(Rhythmic):
    kind: str = "splash"
    title = "Splash"
    summary = "The jets burst from the middle outwards, and the water sinks back."
    begins_at_rest = True

    period: float = time_field("Period", 3.0, "From one burst to the next.")
    low: float = height_field("Rest", 1.0)
    high: float = height_field("Burst", 3.5, "In the middle. The outermost jets go less high.")
    rise: float = time_field("Rise", 0.6)
    spread: float = time_field("Spread", 0.5, "How much later the outermost jets burst.", low=0)

    @property
    def top_s(self) -> float:
        return min(self.rise, self.period / 2)

    def heights(self, stage: Stage, cue: Cue) -> Array:
        outward, rise = stage.outward[:, None], self.top_s
        into = fraction(np.maximum(cue.time - outward * self.spread, 0) / self.period) * self.period
        sinking = 1 - smoothstep((into - rise) / (0.8 * (self.period - rise)))
        return between(self.low, self.high, np.minimum(into / rise, sinking) * (1 - 0.4 * outward))

    @classmethod
    def suited_to(cls, comfort: Comfort) -> Self:
        ramp = comfort.ramp_s
        rise = max(round(0.6 * ramp, 2), 0.05)
        return cls(low=comfort.low, high=comfort.high, period=max(3.0, 3 * ramp), rise=rise)
