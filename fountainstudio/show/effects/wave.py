from dataclasses import dataclass
from typing import Self

from ... import params
from ...hydraulics.numeric import Array
from ...units import PLAIN
from ..stage import Stage
from .base import Comfort, Cue, Rhythmic, between, height_field, swing, time_field


@dataclass(frozen=True, kw_only=True)
class Wave(Rhythmic):
    kind: str = "wave"
    title = "Wave"
    summary = "A crest travels along a line, or around a ring."

    period: float = time_field("Period", 4.0, "From one crest to the next at a jet.")
    low: float = height_field("Trough", 1.0)
    high: float = height_field("Crest", 3.0)
    crests: float = params.number(
        "Crests", PLAIN, 0, 100, default=1.0, help="Across the group. With 0 the jets move as one."
    )
    backwards: bool = params.flag("Backwards")

    def heights(self, stage: Stage, cue: Cue) -> Array:
        delays = stage.along * (-self.crests if self.backwards else self.crests)
        return between(self.low, self.high, swing(cue.time / self.period, delays))

    @classmethod
    def suited_to(cls, comfort: Comfort) -> Self:
        return cls(low=comfort.low, high=comfort.high, period=max(4.0, 3 * comfort.ramp_s))
