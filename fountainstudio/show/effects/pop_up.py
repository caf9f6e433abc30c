from dataclasses import dataclass
from typing import Self

import numpy as np

from ... import params
from ...hydraulics.numeric import Array
from ...units import PLAIN
from ..stage import Stage
from .base import Comfort, Cue, Rhythmic, between, height_field, time_field


@dataclass(frozen=True, kw_only=True)
class PopUp(Rhythmic):
    kind: str = "pop-up"
    title = "Pop-up"
    summary = "Jets spring from nothing, stand, and vanish, one set after another."
    starts_from_off = True
    begins_at_rest = True

    period: float = time_field("Period", 4.5, "Until the same jet pops again.")
    high: float = height_field("Height", 2.5)
    rise: float = time_field("Rise", 1.0, "Also the time to fall.")
    hold: float = time_field("Hold", 0.5, "At the top.", low=0)
    sets: int = params.number(
        "Sets", PLAIN, 1, 1000, default=3, whole=True, help="With 3, every third jet pops at once."
    )

    @property
    def top_s(self) -> float:
        return self.rise

    def heights(self, stage: Stage, cue: Cue) -> Array:
        pop = 2 * self.rise + self.hold
        period = max(self.period, pop)
        sets, set_of = np.unique(stage.rank % self.sets, return_inverse=True)
        since_first = cue.time - (sets / self.sets * period)[:, None]
        into = since_first - np.floor(since_first / period) * period
        # A pop that the clip's end would cut off is left out.
        plays = (since_first >= 0) & (cue.time - into + pop <= cue.length + 1e-6)
        share = np.clip(np.minimum(into, pop - into) / self.rise, 0, 1)
        return between(0, self.high, np.where(plays & (share > 1e-6), share, 0))[set_of]

    @classmethod
    def suited_to(cls, comfort: Comfort) -> Self:
        ramp = comfort.ramp_s
        return cls(high=comfort.high, rise=ramp, hold=0.5, period=round(3 * ramp + 1.5, 2))
