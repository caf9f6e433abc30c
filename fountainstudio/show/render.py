"""From keyframes and clips to the height that each jet is asked for in each frame."""

from collections.abc import Sequence

import numpy as np

from ..hydraulics.numeric import Array, Indices
from .effects.base import smoothstep
from .installation import Installation
from .stage import Stage, stage_of
from .timeline import Clip, Show, Track

# The share of the way to the next keyframe is u·(a + u·(b + u·c)) at u from 0 to 1.
_EASING = {"hold": (0.0, 0.0, 0.0), "linear": (1.0, 0.0, 0.0), "smooth": (0.0, 3.0, -2.0)}


class Renderer:
    """Renders any of an installation's jets, so that an edit need not render them all."""

    def __init__(self, installation: Installation) -> None:
        self.installation = installation
        self._stages: dict[str, tuple[Stage, Indices]] = {}

    def heights(self, show: Show, jets: Sequence[str]) -> Array:
        """Metres, for jets × frames."""
        times_ms = np.arange(show.frames) * 1000 / show.frame_rate
        heights = np.zeros((len(jets), show.frames))
        for row, jet in enumerate(jets):
            _draw_track(heights[row], show.track(jet), show, times_ms)
        wanted = np.array([self.installation.jet_index[jet] for jet in jets], dtype=np.intp)
        casts = {group: self._cast(group, wanted) for group in {c.group for c in show.clips}}
        for clip in show.clips:
            rows, stage = casts[clip.group]
            frames = slice(show.frame_from(clip.start_ms), show.frame_from(clip.end_ms))
            into_ms = times_ms[frames] - clip.start_ms
            if rows.size and into_ms.size:
                cells = (slice(None) if rows.size == len(jets) else rows, frames)
                heights[cells] = _stacked(heights[cells], clip, stage, into_ms)
        return heights

    def _cast(self, group: str, wanted: Indices) -> tuple[Indices, Stage]:
        """Which of the wanted jets are in a group, and where they stand in it."""
        if group not in self._stages:
            installation = self.installation
            members = [installation.jet_index[jet] for jet in installation.members[group]]
            places = np.full(len(installation.jets), -1, dtype=np.intp)
            places[members] = np.arange(len(members))
            self._stages[group] = stage_of([installation.jets[i] for i in members]), places
        stage, places = self._stages[group]
        rows = np.flatnonzero(places[wanted] >= 0)
        return rows, stage.take(places[wanted[rows]])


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


def _stacked(below: Array, clip: Clip, stage: Stage, into_ms: Array) -> Array:
    heights = clip.effect.heights(stage, into_ms / 1000, clip.length_ms / 1000)
    if clip.blend == "highest":
        heights = np.maximum(heights, below)
    elif clip.blend == "add":
        heights = heights + below
    weight = np.ones(len(into_ms))
    if clip.fade_in_ms:
        weight *= smoothstep(into_ms / clip.fade_in_ms)
    if clip.fade_out_ms:
        weight *= smoothstep((clip.length_ms - into_ms) / clip.fade_out_ms)
    fading = np.flatnonzero(weight < 1)
    if fading.size:
        share = weight[fading]
        heights[:, fading] = below[:, fading] * (1 - share) + heights[:, fading] * share
    return heights
