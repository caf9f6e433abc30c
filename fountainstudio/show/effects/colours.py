"""The effects that colour the lights."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ... import params
from ...hydraulics.numeric import Array
from ...units import PLAIN, SHARE
from ..colour import rgb
from ..stage import Stage
from .base import Comfort, Cue, Effect, Rhythmic, fraction, swing, time_field


@dataclass(frozen=True, kw_only=True)
class _Colouring(Effect):
    is_colour = True

    @classmethod
    def suited_to(cls, comfort: Comfort) -> Self:
        return cls(kind=cls.kind)


def _mixed(first: str, second: str, share: Array) -> Array:
    start, end = (rgb(colour)[:, None, None] for colour in (first, second))
    return start + (end - start) * share.astype(np.float32, copy=False)


@dataclass(frozen=True, kw_only=True)
class Wash(_Colouring):
    kind: str = "wash"
    title = "Wash"
    summary = "One steady colour."

    colour: str = params.colour("Colour", default="#ffb347")

    def colours(self, stage: Stage, cue: Cue) -> Array:
        return np.tile(rgb(self.colour)[:, None, None], (1, len(stage.rank), len(cue.time)))


@dataclass(frozen=True, kw_only=True)
class Gradient(_Colouring, Rhythmic):
    kind: str = "gradient"
    title = "Gradient"
    summary = "Two colours flow through the group."

    period: float = time_field("Period", 8.0, "Until a jet has the same colour again.")
    colour: str = params.colour("Colour", default="#00c8ff")
    second: str = params.colour("Second colour", default="#ff3cc8")
    bands: float = params.number(
        "Bands", PLAIN, 0, 100, default=1.0, help="Across the group. With 0 all change as one."
    )
    outwards: bool = params.flag("From the middle")

    def colours(self, stage: Stage, cue: Cue) -> Array:
        places = stage.outward / 2 if self.outwards else stage.along
        return _mixed(self.colour, self.second, swing(cue.time / self.period, places * self.bands))


@dataclass(frozen=True, kw_only=True)
class Rainbow(_Colouring, Rhythmic):
    kind: str = "rainbow"
    title = "Rainbow"
    summary = "All the hues circle through the group."

    period: float = time_field("Period", 8.0, "Until a jet has the same colour again.")
    bands: float = params.number(
        "Bands", PLAIN, 0, 100, default=1.0, help="Across the group. With 0 all change as one."
    )
    saturation: float = params.number("Saturation", SHARE, 0, 1, default=0.9)

    def colours(self, stage: Stage, cue: Cue) -> Array:
        sixths = fraction(cue.time / self.period - stage.along[:, None] * self.bands) * 6
        lacking = np.stack([2 - abs(sixths - 3), abs(sixths - 2) - 1, abs(sixths - 4) - 1])
        return np.asarray(1 - self.saturation * np.clip(lacking, 0, 1))


@dataclass(frozen=True, kw_only=True)
class Pulse(_Colouring, Rhythmic):
    kind: str = "pulse"
    title = "Pulse"
    summary = "A colour flares up and dies away into another."

    period: float = time_field("Period", 1.0, "From one flare to the next.")
    colour: str = params.colour("Flare", default="#ffffff")
    second: str = params.colour("Between", default="#1e3cff")

    @property
    def top_s(self) -> float:
        return 0.0

    def colours(self, stage: Stage, cue: Cue) -> Array:
        glow = (1 - fraction(cue.time / self.period + 1e-9)) ** 3
        return _mixed(self.second, self.colour, np.tile(glow, (len(stage.rank), 1)))
