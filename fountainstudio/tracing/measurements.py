"""What has been marked and measured in a video.

Places are pixels of the upright picture, from its top left corner. Tops are kept as rows and not
as heights, so that a better scale or foot corrects every height at once.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np

from .. import params
from ..errors import FieldError
from ..hydraulics.numeric import Array, Mask, as_array
from ..limits import LONGEST_SHOW_MS
from ..units import LENGTH, PLAIN
from .packing import Wholes, pack, unpack

Point = tuple[float, float]
Pair = tuple[Point, Point]

OFF = -1.0
"""In place of a row, for a jet that is off."""
LARGEST_SIDE = 16_384
_STEEPEST_GROUND_DEG = 30
_LEAST_SPAN_PX = 8


def pack_proposal(rows: Array, doubtful: Mask) -> str:
    return pack(np.round((rows - OFF) * 4).astype(np.int64) * 2 + doubtful)


@dataclass(frozen=True, kw_only=True)
class JetMarks(params.Record):
    site: Point = (0.0, 0.0)
    """The jet's x and y in the installation, by which it is known again after a renaming."""
    foot: Point | None = None
    """Where the user has dragged its foot to."""
    traced: str = ""
    """For each frame, the proposed row in quarters of a pixel and whether it is doubtful."""
    frames: tuple[int, ...] = ()
    rows: tuple[float, ...] = ()
    """The tops that the user has clicked in `frames`."""

    def validate(self) -> None:
        if len(self.frames) != len(self.rows):
            raise FieldError("rows", "Each clicked top needs a frame and a row.")
        if any(after <= before for before, after in pairwise((-1, *self.frames))):
            raise FieldError("frames", "The clicked frames must count up from 0.")
        if not all(row == OFF or 0 <= row <= LARGEST_SIDE for row in self.rows):
            raise FieldError("rows", "A clicked top lies outside the picture.")
        if self.foot and not all(abs(value) <= 4 * LARGEST_SIDE for value in self.foot):
            raise FieldError("foot", "A foot lies far outside the picture.")
        if np.any((self._codes < 0) | (self._codes > 8 * (LARGEST_SIDE + 2))):
            raise FieldError("traced", "A traced top lies outside the picture.")

    @cached_property
    def _codes(self) -> Wholes:
        return unpack(self.traced, "traced")

    @property
    def is_measured(self) -> bool:
        return bool(self.traced or self.frames)

    @cached_property
    def proposed(self) -> Array:
        """A row for each frame, or nothing before a trace."""
        return ((self._codes >> 1) / 4 + OFF).astype(np.float32)

    @cached_property
    def flagged(self) -> Mask:
        """The frames that the trace was unsure of."""
        return (self._codes & 1).astype(bool)

    @cached_property
    def corrected(self) -> Mask:
        """Traced frames that were clicked, or lie between two clicks with only doubt between."""
        corrected = np.zeros(len(self._codes), dtype=bool)
        if self.traced:
            corrected[list(self.frames)] = True
            for before, after in pairwise(self.frames):
                corrected[before + 1 : after] = self.flagged[before + 1 : after].all()
        return corrected

    @cached_property
    def doubtful(self) -> Mask:
        return self.flagged & ~self.corrected

    @cached_property
    def doubts(self) -> list[int]:
        """The first frame of each doubtful stretch."""
        return np.flatnonzero(np.diff(self.doubtful.astype(np.int8), prepend=0) > 0).tolist()


NO_MARKS = JetMarks()


@dataclass(frozen=True, kw_only=True)
class Tracing(params.Record):
    video: str = ""
    """The file. Absolute while the project is open, and relative to the project when saved."""
    width: int = params.number("Width", PLAIN, 0, LARGEST_SIDE, default=0, whole=True)
    height: int = params.number("Height", PLAIN, 0, LARGEST_SIDE, default=0, whole=True)
    stamps: str = ""
    """Each frame's time in microseconds, packed. With them a show can be made without the file."""
    ground: Pair | None = None
    nozzles: Pair | None = None
    first_jet: str = ""
    second_jet: str = ""
    """Empty if the second mark is some other point at a known distance."""
    distance: float | None = params.number(
        "Distance",
        LENGTH,
        0.01,
        1e4,
        default=None,
        help="Between the two marked nozzles, along the ground. It sets the scale.",
    )
    """None takes it from the installation."""
    jets: Mapping[str, JetMarks] = field(default_factory=dict)

    def validate(self) -> None:
        times = self.times_s
        if len(times) and not (
            times[0] == 0 and np.all(np.diff(times) > 0) and times[-1] * 1000 <= LONGEST_SHOW_MS
        ):
            raise FieldError("stamps", "The frames' times must rise from 0, for 4 hours at most.")
        for name, pair in (("ground", self.ground), ("nozzles", self.nozzles)):
            if pair and not all(0 <= x <= self.width and 0 <= y <= self.height for x, y in pair):
                raise FieldError(name, "A mark must lie inside the picture.")
        if self.ground and math.dist(*self.ground) < _LEAST_SPAN_PX:
            raise FieldError("ground", "The two points of the ground line must be farther apart.")
        if abs(self.roll_deg) > _STEEPEST_GROUND_DEG:
            raise FieldError(
                "ground", f"The ground line must be within {_STEEPEST_GROUND_DEG}° of level."
            )
        if self.nozzles and abs(self.span_px) < _LEAST_SPAN_PX:
            raise FieldError("nozzles", "The two nozzles must be farther apart along the ground.")
        if self.first_jet and self.first_jet == self.second_jet:
            raise FieldError("second_jet", "The two nozzles must be different jets.")
        for name, marks in self.jets.items():
            past_end = marks.frames and marks.frames[-1] >= len(times)
            if past_end or (marks.traced and len(marks.flagged) != len(times)):
                raise FieldError("jets", f"The tops of “{name}” do not fit the video's frames.")

    @cached_property
    def times_s(self) -> Array:
        return as_array(unpack(self.stamps, "stamps") / 1e6)

    @property
    def frames(self) -> int:
        return len(self.times_s)

    @cached_property
    def duration_ms(self) -> int:
        """The last frame lasts as long as a usual one."""
        times = self.times_s
        end = times[-1] + np.median(np.diff(times)) if len(times) > 1 else 1.0
        return min(max(round(float(end) * 1000), 1), LONGEST_SHOW_MS)

    @property
    def roll_deg(self) -> float:
        """How the ground line sinks to the right."""
        (x1, y1), (x2, y2) = sorted(self.ground or ((0, 0), (1, 0)))
        return math.degrees(math.atan2(y2 - y1, x2 - x1))

    @property
    def span_px(self) -> float:
        """From the first nozzle to the second, along the ground to the right."""
        (x1, y1), (x2, y2) = self.nozzles or ((0, 0), (0, 0))
        roll = math.radians(self.roll_deg)
        return (x2 - x1) * math.cos(roll) + (y2 - y1) * math.sin(roll)

    @property
    def is_measured(self) -> bool:
        return any(marks.is_measured for marks in self.jets.values())

    def marks(self, jet: str) -> JetMarks:
        return self.jets.get(jet, NO_MARKS)

    def frame_at(self, time_ms: float) -> int:
        return max(int(np.searchsorted(self.times_s, time_ms / 1000 + 1e-7)) - 1, 0)

    def has_frames_of(self, other: "Tracing") -> bool:
        """Whether marks made on one fit the other: the same size, frames and times."""
        same = (self.width, self.height, self.frames) == (other.width, other.height, other.frames)
        return same and np.allclose(self.times_s, other.times_s, rtol=0, atol=2e-3)
