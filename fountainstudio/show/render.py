"""From keyframes and clips to the height and the colour that each jet is asked for."""

from collections.abc import Sequence

import numpy as np

from ..hydraulics.numeric import Array, Indices, as_array, runs
from .blocks import as_slice
from .cue import cue_of
from .effects.base import smoothstep
from .installation import Installation
from .score import Score
from .stage import Stage, stage_of
from .timeline import Clip, Show, Track

# The share of the way to the next keyframe is u·(a + u·(b + u·c)) at u from 0 to 1.
_EASING = np.array([(0.0, 0.0, 0.0), (1.0, 0.0, 0.0), (0.0, 3.0, -2.0)])
_SHAPE_AT = {"hold": 0, "linear": 1, "smooth": 2}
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
        self._draw_keyframes(heights, show, jets)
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

    def _draw_keyframes(self, heights: Array, show: Show, jets: Sequence[str]) -> None:
        alike: dict[frozenset[str], list[int]] = {}
        for row, jet in enumerate(jets):
            if jet in show.tracks:
                alike.setdefault(self.installation.groups_of[jet], []).append(row)
        for groups, rows in alike.items():
            if spans := _uncovered(show, groups):
                frames = np.concatenate([np.arange(span.start, span.stop) for span in spans])
                drawn = _keyed_heights(
                    [show.tracks[jets[r]] for r in rows], frames, show.frame_rate
                )
                for span, first in zip(
                    spans, np.searchsorted(frames, [s.start for s in spans]), strict=True
                ):
                    heights[as_slice(rows), span] = drawn[:, first : first + span.stop - span.start]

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
        return as_slice(rows), stage.take(places[wanted[rows]])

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


def _uncovered(show: Show, groups: frozenset[str]) -> list[slice]:
    """The frames in which keyframes show through the clips of these groups."""
    seen = np.ones(show.frames, dtype=bool)
    for clip in show.height_clips:
        if clip.blend == "cover" and clip.group in groups:
            start, end = clip.start_ms + clip.fade_in_ms, clip.end_ms - clip.fade_out_ms
            seen[show.frames_of(start, max(end, start))] = False
    return [slice(*run) for run in zip(*runs(seen), strict=True)]


def _keyed_heights(tracks: Sequence[Track], frames: Indices, frame_rate: int) -> Array:
    """For tracks × rising frames. All their stretches between keyframes lie end to end."""
    sizes = np.array([len(track.times_ms) + 1 for track in tracks])
    lasts = np.cumsum(sizes) - 1
    # Each track gets a first keyframe before the show, which holds it off.
    times = np.array([time for track in tracks for time in (-1000, *track.times_ms)])
    heights = np.array([height for track in tracks for height in (0.0, *track.heights)])
    shapes = np.array([_SHAPE_AT[shape] for track in tracks for shape in ("hold", *track.shapes)])
    shapes[lasts] = _SHAPE_AT["hold"]
    starts = np.searchsorted(frames, -(-times * frame_rate // 1000))
    counts = np.diff(starts, append=0)
    counts[lasts] = len(frames) - starts[lasts]
    shape = (len(tracks), len(frames))

    def spread(values: Array) -> Array:
        return values.repeat(counts).reshape(shape)

    u = spread(-as_array(times))
    u += frames * 1000 / frame_rate
    u *= spread(1 / np.maximum(np.diff(times, append=0), 1))
    a, b, c = _EASING[shapes].T * np.diff(heights, append=0)
    values = spread(c)
    for term in (b, a, heights):
        values *= u
        values += spread(term)
    return values.clip(0, None, out=values)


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
