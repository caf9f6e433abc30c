from dataclasses import dataclass
from typing import Self

import numpy as np

from ... import params
from ...hydraulics.numeric import Array
from ...units import PLAIN
from ..stage import Stage
from .base import Comfort, Cue, Rhythmic, between, fraction, height_field, smoothstep, time_field


@dataclass(frozen=True, kw_only=True)
class Alternate(Rhythmic):
    kind: str = "alternate"
    title = "Alternate"
    summary = "Neighbours take turns at standing high."

    period: float = time_field("Period", 3.0, "Until the same jets are high again.")
    low: float = height_field("Low", 1.0)
    high: float = height_field("High", 3.0)
    rise: float = time_field("Change", 0.8, "The time in which they change places.")
    block: int = params.number(
        "Jets together", PLAIN, 1, 1000, default=1, whole=True, help="With 2, pairs take turns."
    )

    @property
    def top_s(self) -> float:
        return min(self.rise, self.period / 2)

    def heights(self, stage: Stage, cue: Cue) -> Array:
        into, rise = fraction(cue.time / self.period) * self.period, self.top_s
        share = smoothstep(into / rise) - smoothstep((into - self.period / 2) / rise)
        return between(self.low, self.high, np.stack([share, 1 - share]))[
            stage.rank // self.block % 2
        ]

    @classmethod
    def suited_to(cls, comfort: Comfort) -> Self:
        ramp = comfort.ramp_s
        rise = max(round(0.8 * ramp, 2), 0.05)
        return cls(low=comfort.low, high=comfort.high, period=max(3.0, 3 * ramp), rise=rise)
