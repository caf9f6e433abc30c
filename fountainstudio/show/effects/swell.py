from dataclasses import dataclass
from typing import Self

import numpy as np

from ... import params
from ...hydraulics.numeric import Array
from ...units import SHARE
from ..stage import Stage
from .base import Comfort, Cue, Rhythmic, between, fraction, height_field, smoothstep, time_field


@dataclass(frozen=True, kw_only=True)
class Swell(Rhythmic):
    kind: str = "swell"
    title = "Swell"
    summary = "All the jets grow together, slowly, and sink again."

    period: float = time_field("Period", 6.0, "From one top to the next.")
    low: float = height_field("Rest", 1.0)
    high: float = height_field("Top", 3.0)
    growing: float = params.number(
        "Growing", SHARE, 0.01, 0.99, default=0.65, help="The part of the period spent rising."
    )
    dome: float = params.number(
        "Dome", SHARE, 0, 1, default=0.3, help="How much less the outermost jets rise."
    )

    @property
    def top_s(self) -> float:
        return self.period * self.growing

    def heights(self, stage: Stage, cue: Cue) -> Array:
        phase = fraction(cue.time / self.period)
        share = smoothstep(np.minimum(phase / self.growing, (1 - phase) / (1 - self.growing)))
        return between(self.low, self.high, share * (1 - self.dome * stage.outward[:, None] ** 2))

    @classmethod
    def suited_to(cls, comfort: Comfort) -> Self:
        return cls(low=comfort.low, high=comfort.high, period=max(6.0, 4 * comfort.ramp_s))
