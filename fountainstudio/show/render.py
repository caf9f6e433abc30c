"""From keyframes and clips to the height and the colour that each jet is asked for."""

from collections.abc import Sequence

import numpy as np

from ..hydraulics.numeric import Array, Indices
from .cue import cue_of
from .effects.base import smoothstep
from .installation import Installation
from .score import Score
from .stage import Stage, stage_of
from .timeline import Clip, Show, Track

# The share of the way to the next keyframe is u·(a + u·(b + u·c)) at u from 0 to 1.
_EASING = {"hold": (0.0, 0.0, 0.0), "linear": (1.0, 0.0, 0.0), "smooth": (0.0, 3.0, -2.0)}
_Staging = tuple[str, bool, bool]
"""A clip's group, and whether it is mirrored and whether shared pumps move as one."""


class Renderer:
    """Renders any of an installation's jets, so that an edit need not render them all."""

    def __init__(self, installation: Installation) -> None:
        self.installation = installation
        self._stages: dict[_Staging, tuple[Stage, Indices]] = {}

    def heights(self, show: Show, jets: Sequence[str]) -> Array:
        """Metres, for jets × frames."""
        heights = self.limited(show, jets)
        highest: dict[str, Array] = {}
        for row, jet in enumerate(jets):
            for mend in show.mends.get(jet, ()):
                if mend.share is not None:
                    circuit = self.installation.jet(jet).circuit
                    if circuit not in highest:
                        mates = [j.name for j in self.installation.jets if j.circuit == circuit]
                        highest[circuit] = self.limited(show, mates).max(axis=0)
                    frames = show.frames_of(mend.start_ms, mend.end_ms)
                    heights[row, frames] = highest[circuit][frames] * mend.share
        return heights

    def limited(self, show: Show, jets: Sequence[str]) -> Array:
        """The heights before any jet is made to follow the others on its pump."""
        times_ms = np.arange(show.frames) * 1000 / show.frame_rate
        heights = np.zeros((len(jets), show.frames))
        for row, jet in enumerate(jets):
            _draw_track(heights[row], show.track(jet), show, times_ms)
        self._stack(heights, show.height_clips, show.score, jets, times_ms)
        for row, jet in enumerate(jets):
            for mend in show.mends.get(jet, ()):
                mend.limit(heights[row, show.frames_of(mend.start_ms, mend.end_ms)])
        return heights

    def colours(self, show: Show, jets: Sequence[str], times_ms: Array) -> Array:
        """From 0 to 1, for red, green and blue × jets × times. The times must rise."""
        levels = np.zeros((3, len(jets), len(times_ms)), dtype=np.float32)
        drawn: dict[int, Array] = {}
        for row, jet in enumerate(jets if show.colours else ()):
            if track := show.colours.get(jet):
                if id(track) not in drawn:
                    drawn[id(track)] = track.at(times_ms)
                levels[:, row] = drawn[id(track)]
        self._stack(levels, show.colour_clips, show.score, jets, times_ms)
        return np.clip(levels, 0, 1, out=levels)

    def _stack(
        self,
        values: Array,
        clips: Sequence[Clip],
        score: Score,
        jets: Sequence[str],
        times_ms: Array,
    ) -> None:
        if not (clips and len(times_ms)):
            return
        wanted = np.array([self.installation.jet_index[jet] for jet in jets], dtype=np.intp)
        casts: dict[_Staging, tuple[Indices | slice, Stage] | None] = {}
        first, last = float(times_ms[0]), float(times_ms[-1])
        for clip in clips:
            if clip.start_ms > last or clip.end_ms <= first:
                continue
            staging = (clip.group, clip.mirrored, clip.together)
            if staging not in casts:
                casts[staging] = self._cast(staging, wanted)
            if cast := casts[staging]:
                start, end = np.searchsorted(times_ms, (clip.start_ms, clip.end_ms))
                if start < end:
                    cells = (..., cast[0], slice(start, end))
                    below, times = values[cells], times_ms[start:end]
                    values[cells] = _stacked(below, clip, cast[1], score, times)

    def _cast(self, staging: _Staging, wanted: Indices) -> tuple[Indices | slice, Stage] | None:
        """Which of the wanted jets are in a group, and where they stand in it."""
        if staging not in self._stages:
            self._stages[staging] = self._stage(*staging)
        stage, places = self._stages[staging]
        rows = np.flatnonzero(places[wanted] >= 0)
        if not rows.size:
            return None
        in_a_run = rows[-1] - rows[0] + 1 == rows.size
        return slice(rows[0], rows[-1] + 1) if in_a_run else rows, stage.take(places[wanted[rows]])

    def _stage(self, group: str, mirrored: bool, together: bool) -> tuple[Stage, Indices]:
        """A group's stage, and each of the installation's jets' place on it, or -1."""
        installation = self.installation
        members = [installation.jet_index[jet] for jet in installation.members[group]]
        jets = [installation.jets[index] for index in members]
        shared = {each.name for each in installation.circuits if together and each.is_shared}
        leaders: dict[str, int] = {}
        places = np.full(len(installation.jets), -1, dtype=np.intp)
        places[members] = [
            leaders.setdefault(jet.circuit, place) if jet.circuit in shared else place
            for place, jet in enumerate(jets)
        ]
        return stage_of(jets, mirrored=mirrored), places


def _draw_track(row: Array, track: Track, show: Show, times_ms: Array) -> None:
    if not track.times_ms:
        return
    times, heights = np.array(track.times_ms), np.array(track.heights)
    starts = np.minimum(-(-times * show.frame_rate // 1000), len(row))
    row[starts[-1] :] = heights[-1]
    if starts[0] == starts[-1]:
        return
    counts = np.diff(starts)
    inside = slice(starts[0], starts[-1])
    a, b, c = np.array([_EASING[shape] for shape in track.shapes[:-1]]).T * np.diff(heights)
    u = (times_ms[inside] - times[:-1].repeat(counts)) / np.diff(times).repeat(counts)
    change = u * (a.repeat(counts) + u * (b.repeat(counts) + u * c.repeat(counts)))
    np.maximum(heights[:-1].repeat(counts) + change, 0, out=row[inside])


def _stacked(below: Array, clip: Clip, stage: Stage, score: Score, times_ms: Array) -> Array:
    effect, cue = cue_of(clip, score, times_ms)
    values = effect.colours(stage, cue) if effect.is_colour else effect.heights(stage, cue)
    if clip.blend == "highest":
        values = np.maximum(values, below)
    elif clip.blend == "add":
        values = values + below
    # Fading from below twice over multiplies the weights, where the two fades overlap.
    if clip.fade_in_ms:
        part = slice(np.searchsorted(times_ms, clip.start_ms + clip.fade_in_ms))
        _fade(values, below, part, (times_ms[part] - clip.start_ms) / clip.fade_in_ms)
    if clip.fade_out_ms:
        part = slice(np.searchsorted(times_ms, clip.end_ms - clip.fade_out_ms, "right"), None)
        _fade(values, below, part, (clip.end_ms - times_ms[part]) / clip.fade_out_ms)
    return values


def _fade(values: Array, below: Array, part: slice, progress: Array) -> None:
    share = smoothstep(progress).astype(values.dtype)
    values[..., part] = below[..., part] * (1 - share) + values[..., part] * share
