from dataclasses import dataclass
from typing import Self

import numpy as np

from ... import params
from ...hydraulics.numeric import Array
from ...units import PLAIN, SHARE
from ..stage import Stage
from .base import Comfort, Cue, Rhythmic, between, fraction, height_field, smoothstep, time_field


@dataclass(frozen=True, kw_only=True)
class Chase(Rhythmic):
    kind: str = "chase"
    title = "Chase"
    summary = "One peak runs through jets that stand at rest."

    period: float = time_field("Period", 4.8, "For one run through the group.")
    low: float = height_field("Rest", 1.0)
    high: float = height_field("Peak", 3.0)
    width: float = params.number(
        "Width", SHARE, 0.01, 1, default=0.4, help="The part of the group that is raised at once."
    )
    runners: int = params.number("Runners", PLAIN, 1, 100, default=1, whole=True)

    @property
    def top_s(self) -> float:
        return self.period * self.width / 2

    def heights(self, stage: Stage, cue: Cue) -> Array:
        phase = fraction(cue.time / self.period - stage.along[:, None] * self.runners)
        return between(self.low, self.high, smoothstep(1 - np.abs(phase * (2 / self.width) - 1)))

    @classmethod
    def suited_to(cls, comfort: Comfort) -> Self:
        return cls(low=comfort.low, high=comfort.high, period=max(4.0, 4 * comfort.ramp_s))
