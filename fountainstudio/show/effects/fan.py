from dataclasses import dataclass
from typing import Self

import numpy as np

from ... import params
from ...hydraulics.numeric import Array
from ..stage import Stage
from .base import Comfort, Cue, Rhythmic, between, height_field, swing, time_field


@dataclass(frozen=True, kw_only=True)
class Fan(Rhythmic):
    kind: str = "fan"
    title = "Fan"
    summary = "The tops fold from a V into an arch and back, or tip like a see-saw."

    period: float = time_field("Period", 4.0, "There and back.")
    low: float = height_field("Low", 1.0)
    high: float = height_field("High", 3.0)
    hinge: str = params.choice(
        "Shape", {"middle": "V and arch", "end": "See-saw"}, default="middle"
    )

    def heights(self, stage: Stage, cue: Cue) -> Array:
        lever = 1 - 2 * np.abs(stage.across) if self.hinge == "middle" else -stage.across
        opening = swing(cue.time / self.period) - 0.5
        return between(self.low, self.high, 0.5 + lever[:, None] * opening)

    @classmethod
    def suited_to(cls, comfort: Comfort) -> Self:
        return cls(low=comfort.low, high=comfort.high, period=max(4.0, 3 * comfort.ramp_s))
