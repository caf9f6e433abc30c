"""What a show keeps of its music, so that it renders the same without the file."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from .. import params
from ..errors import FieldError
from ..hydraulics.numeric import Array, as_array
from ..limits import LONGEST_SHOW_MS
from ..units import MILLISECONDS

LOUDNESS_STEP_MS = 100
USUAL_BEAT_MS = 500.0
"""120 beats a minute, for a show that has no beats."""


@dataclass(frozen=True)
class Marker(params.Record):
    time_ms: int = params.number("Time", MILLISECONDS, 0, LONGEST_SHOW_MS, whole=True)
    name: str = params.name(default="Marker")


@dataclass(frozen=True, kw_only=True)
class Score(params.Record):
    """Beats and loudness are in the music's time, and markers in the show's."""

    music: str = ""
    """The file. Absolute while the project is open, and relative to the project when saved."""
    length_ms: int = params.number(
        "Length", MILLISECONDS, 0, LONGEST_SHOW_MS, default=0, whole=True
    )
    offset_ms: int = params.number(
        "Offset",
        MILLISECONDS,
        -LONGEST_SHOW_MS,
        LONGEST_SHOW_MS,
        default=0,
        whole=True,
        help="The show time at which the music starts. Its beats move with it.",
    )
    beats_ms: tuple[int, ...] = ()
    loudness: tuple[int, ...] = ()
    """From 0 to 100, for each 0.1 s."""
    markers: tuple[Marker, ...] = ()

    def validate(self) -> None:
        if any(after <= before for before, after in pairwise(self.beats_ms)):
            raise FieldError("beats_ms", "Each beat must be later than the one before.")
        if any(abs(beat) > 2 * LONGEST_SHOW_MS for beat in self.beats_ms):
            raise FieldError("beats_ms", "A beat lies far outside any show.")
        if not all(0 <= level <= 100 for level in self.loudness):
            raise FieldError("loudness", "Loudness must be from 0 to 100.")

    @cached_property
    def beats(self) -> Array:
        """Milliseconds of show time."""
        return as_array(self.beats_ms) + self.offset_ms

    @cached_property
    def beat_ms(self) -> float:
        """The usual time from one beat to the next."""
        return float(np.median(np.diff(self.beats))) if len(self.beats) > 1 else USUAL_BEAT_MS

    @cached_property
    def bpm(self) -> float:
        """From the mean of the usual gaps, which players' jitter disturbs less than the median."""
        gaps = np.diff(self.beats)
        usual = gaps[np.abs(gaps - self.beat_ms) <= 0.15 * self.beat_ms]
        return 60_000 / (float(usual.mean()) if len(usual) else self.beat_ms)

    def beats_until(self, time_ms: Array) -> Array:
        """A running count of beats, which goes on at the usual tempo outside them."""
        beats = self.beats if len(self.beats) else np.zeros(1)
        outside = time_ms - np.clip(time_ms, beats[0], beats[-1])
        return as_array(np.interp(time_ms, beats, np.arange(len(beats))) + outside / self.beat_ms)

    def loudness_at(self, time_ms: Array) -> Array:
        """From 0 to 1, and 0 outside the music."""
        levels = self._levels
        times = (np.arange(len(levels)) + 0.5) * LOUDNESS_STEP_MS + self.offset_ms
        return as_array(np.interp(time_ms, times, levels, left=0, right=0))

    @cached_property
    def _levels(self) -> Array:
        return as_array(self.loudness or (0,)) / 100
