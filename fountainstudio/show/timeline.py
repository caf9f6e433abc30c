"""The choreography: keyframes on jets, and effect clips on groups. Times are whole milliseconds."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

from .. import params
from ..errors import FieldError, FountainError
from ..limits import HIGHEST_JET_M, LONGEST_SHOW_MS
from ..units import LENGTH, MILLISECONDS, PLAIN
from .colour import NO_COLOURS, ColourTrack
from .effects import Effect, Follow, Rhythmic
from .mend import Mend
from .score import Score

SHAPES = {"hold": "Hold", "linear": "Linear", "smooth": "Smooth"}
BLENDS = {"cover": "Covers what is below", "highest": "Highest wins", "add": "Adds to it"}
SHORTEST_CLIP_MS = 25
T = TypeVar("T")


class Key(NamedTuple):
    time_ms: int
    height: float
    shape: str = "smooth"
    """How the height goes on from here to the next keyframe."""


@dataclass(frozen=True)
class Track(params.Record):
    """A jet's keyframes, in columns. The jet is off before the first and holds the last."""

    times_ms: tuple[int, ...] = ()
    heights: tuple[float, ...] = ()
    shapes: tuple[str, ...] = ()

    def validate(self) -> None:
        if not len(self.times_ms) == len(self.heights) == len(self.shapes):
            raise FountainError("Each keyframe needs a time, a height and a shape.")
        for number, (before, after) in enumerate(pairwise(self.times_ms), 2):
            if after <= before:
                raise FieldError("time_ms", f"Keyframe {number} must be later than the one before.")
        if self.times_ms and not 0 <= self.times_ms[0] <= self.times_ms[-1] <= LONGEST_SHOW_MS:
            longest = MILLISECONDS.brief(LONGEST_SHOW_MS)
            raise FieldError("time_ms", f"A keyframe's time must be from 0 to {longest}.")
        for number, height in enumerate(self.heights, 1):
            if not 0 <= height <= HIGHEST_JET_M:
                allowed = f"from 0 to {LENGTH.brief(HIGHEST_JET_M)}"
                raise FieldError("height", f"The height of keyframe {number} must be {allowed}.")
        if not set(self.shapes) <= SHAPES.keys():
            raise FieldError("shape", "A keyframe's shape must be hold, linear or smooth.")

    @classmethod
    def of(cls, keys: Iterable[Key]) -> "Track":
        """From keyframes in any order. Of two at one time, the one given later stays."""
        ordered = sorted({key.time_ms: key for key in keys}.values())
        return cls(
            tuple(int(key.time_ms) for key in ordered),
            tuple(float(key.height) for key in ordered),
            tuple(key.shape for key in ordered),
        )

    @property
    def keys(self) -> list[Key]:
        return list(map(Key, self.times_ms, self.heights, self.shapes))


NO_KEYS = Track()


def _span(label: str, low: int, default: int, help: str = "") -> Any:
    return params.number(
        label, MILLISECONDS, low, LONGEST_SHOW_MS, default=default, whole=True, help=help
    )


@dataclass(frozen=True, kw_only=True)
class Clip(params.Record):
    group: str
    start_ms: int = _span("Start", 0, 0)
    length_ms: int = _span("Length", SHORTEST_CLIP_MS, 10_000)
    fade_in_ms: int = _span("Fade in", 0, 0, "From what lies below the clip.")
    fade_out_ms: int = _span("Fade out", 0, 0, "Back to what lies below the clip.")
    blend: str = params.choice("Stacking", BLENDS, default="cover")
    lead_ms: int | None = params.number(
        "Early by",
        MILLISECONDS,
        0,
        600_000,
        default=None,
        whole=True,
        help="The pattern's tops come this long before the beat. Hit the Beat sets it.",
    )
    mirrored: bool = params.flag("Mirrored")
    reversed: bool = params.flag("Reversed", help="It plays from its end to its start.")
    together: bool = params.flag("Shared as one", help="Jets that share a pump move as one.")
    effect: Effect

    @property
    def hears_music(self) -> bool:
        effect = self.effect
        return isinstance(effect, Follow) or (isinstance(effect, Rhythmic) and bool(effect.beats))

    @property
    def end_ms(self) -> int:
        """The first moment after the clip."""
        return self.start_ms + self.length_ms


@dataclass(frozen=True, kw_only=True)
class Show(params.Record):
    duration_ms: int = _span("Duration", 1, 60_000, "What lies past the end is kept, not played.")
    frame_rate: int = params.number("Frames a second", PLAIN, 1, 200, default=40, whole=True)
    tracks: Mapping[str, Track] = field(default_factory=dict)
    clips: tuple[Clip, ...] = ()
    """Keyframes lie at the bottom, and each clip on top of those before it."""
    score: Score = field(default_factory=Score)
    colours: Mapping[str, ColourTrack] = field(default_factory=dict)
    mends: Mapping[str, tuple[Mend, ...]] = field(default_factory=dict)
    early_tops_ms: tuple[int, ...] = ()
    """The times to which keyframes were moved to hit the beat, so that none is moved twice."""

    @cached_property
    def height_clips(self) -> tuple[Clip, ...]:
        return tuple(clip for clip in self.clips if not clip.effect.is_colour)

    @cached_property
    def colour_clips(self) -> tuple[Clip, ...]:
        return tuple(clip for clip in self.clips if clip.effect.is_colour)

    @property
    def has_colour(self) -> bool:
        return bool(self.colours or self.colour_clips)

    @property
    def jets(self) -> set[str]:
        """Those that have something of their own here."""
        return {*self.tracks, *self.colours, *self.mends}

    def renamed(self, name_of: Callable[[str], str | None]) -> "Show":
        """With each jet's keyframes and mends under its new name, or dropped for None."""

        def moved(layer: Mapping[str, T]) -> dict[str, T]:
            return {new: item for jet, item in layer.items() if (new := name_of(jet))}

        return replace(
            self, tracks=moved(self.tracks), colours=moved(self.colours), mends=moved(self.mends)
        )

    @property
    def frames(self) -> int:
        return self.frame_from(self.duration_ms)

    @cached_property
    def extent_ms(self) -> int:
        """The duration, or more if keyframes or clips lie past the end."""
        times = [each.times_ms for each in self.tracks.values()]
        times += [each.times_ms for each in self.colours.values()]
        keys = (each[-1] for each in times if each)
        return max(self.duration_ms, 0, *keys, *(clip.end_ms for clip in self.clips))

    def frame_from(self, time_ms: int) -> int:
        """The first frame that starts at or after a time."""
        return -(-time_ms * self.frame_rate // 1000)

    def frames_of(self, start_ms: int, end_ms: int) -> slice:
        return slice(self.frame_from(start_ms), self.frame_from(end_ms))

    def time_of(self, frame: int) -> int:
        """The last whole millisecond at or before a frame's start."""
        return int(frame) * 1000 // self.frame_rate

    def colour_track(self, jet: str) -> ColourTrack:
        return self.colours.get(jet, NO_COLOURS)

    def frame_at(self, time_ms: float) -> int:
        """The frame on show at a time."""
        return min(max(int(time_ms * self.frame_rate / 1000 + 1e-6), 0), self.frames - 1)

    def track(self, jet: str) -> Track:
        return self.tracks.get(jet, NO_KEYS)
