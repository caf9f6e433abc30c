"""Colours as they are stored, and a jet's colour keyframes."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .. import params
from ..errors import FieldError, FountainError
from ..hydraulics.numeric import Array
from ..limits import LONGEST_SHOW_MS

COLOUR = params.Colour("Colour", "As #rrggbb. Black is off.")


def rgb(colour: str) -> Array:
    """Red, green and blue from 0 to 1."""
    return np.frombuffer(bytes.fromhex(colour[1:]), np.uint8) / np.float32(255)


def written(levels: Array) -> str:
    return "#" + np.round(np.clip(levels, 0, 1) * 255).astype(np.uint8).tobytes().hex()


class ColourKey(NamedTuple):
    time_ms: int
    colour: str
    fades: bool = True
    """Into the next keyframe's colour, or else it holds until then."""


@dataclass(frozen=True)
class ColourTrack(params.Record):
    """The light is off before the first keyframe, and holds the last."""

    times_ms: tuple[int, ...] = ()
    colours: tuple[str, ...] = ()
    fades: tuple[bool, ...] = ()

    def validate(self) -> None:
        if not len(self.times_ms) == len(self.colours) == len(self.fades):
            raise FountainError("Each colour keyframe needs a time, a colour and a fade.")
        bounded = (-1, *self.times_ms, LONGEST_SHOW_MS + 1)
        if any(after <= before for before, after in pairwise(bounded)):
            raise FieldError("time_ms", "Colour keyframes must be in order, and inside a show.")
        for colour in self.colours:
            if fault := COLOUR.check(colour):
                raise FieldError("colour", f"Colour {fault}.")

    @classmethod
    def of(cls, keys: Iterable[ColourKey]) -> "ColourTrack":
        """From keyframes in any order. Of two at one time, the one given later stays."""
        ordered = sorted({key.time_ms: key for key in keys}.values())
        return cls(*map(tuple, zip(*ordered, strict=True)))

    @property
    def keys(self) -> list[ColourKey]:
        return list(map(ColourKey, self.times_ms, self.colours, self.fades))

    def at(self, times_ms: Array) -> Array:
        """For red, green and blue × times."""
        starts, levels, slopes = self._lines
        index = np.searchsorted(starts, times_ms, side="right") - 1
        return levels[:, index] + slopes[:, index] * (times_ms - starts[index])

    @cached_property
    def _lines(self) -> tuple[Array, Array, Array]:
        starts = np.array((-1e9, *self.times_ms))
        levels = np.column_stack([rgb(colour) for colour in ("#000000", *self.colours)])
        slopes = np.diff(levels, append=levels[:, -1:]) / np.diff(starts, append=np.inf)
        return starts, levels, slopes * np.array((False, *self.fades))


NO_COLOURS = ColourTrack()
