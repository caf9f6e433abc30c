"""Turning clips into the keyframes that give the same heights or colours."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ..hydraulics.numeric import Array, Mask
from ..limits import LONGEST_SHOW_MS
from . import edits
from .colour import ColourKey, written
from .production import AnyProduction, Production
from .render import Renderer
from .selection import Selection
from .timeline import Key, Show

HEIGHT_TOLERANCE = 0.01
"""Metres, and at most this share of a height."""
_COLOUR_TOLERANCE = 0.01


def with_those_below(project: Production, indices: Collection[int]) -> frozenset[int]:
    """Keyframes lie under all clips, so what a baked clip covered must be baked with it."""
    clips, members = project.show.clips, project.installation.members
    chosen = set(indices)
    for index in range(max(chosen, default=0), -1, -1):
        clip = clips[index]
        if any(
            above > index
            and clips[above].effect.is_colour == clip.effect.is_colour
            and clips[above].start_ms < clip.end_ms
            and clip.start_ms < clips[above].end_ms
            and not set(members[clip.group]).isdisjoint(members[clips[above].group])
            for above in chosen
        ):
            chosen.add(index)
    return frozenset(chosen)


def bake(project: AnyProduction, indices: Collection[int]) -> tuple[AnyProduction, Selection]:
    chosen = with_those_below(project, indices)
    clips = tuple(project.show.clips[index] for index in sorted(chosen))
    # Past the show's end too, where clips are kept although they do not play.
    show = replace(project.show, clips=clips, mends={}, duration_ms=project.show.extent_ms)
    show = replace(show, duration_ms=min(show.duration_ms + 1000, LONGEST_SHOW_MS))
    renderer = Renderer(project.installation)
    keys: dict[str, list[Key]] = {}
    colours: dict[str, list[ColourKey]] = {}
    old_keys, old_colours = set[tuple[str, int]](), set[tuple[str, int]]()
    for jet, spans in _spans(project, show, colour=False).items():
        heights = renderer.heights(show, [jet])[0]
        for frames, times in _stretches(show, spans, show.track(jet).times_ms):
            old_keys.update((jet, time) for time in times)
            keys.setdefault(jet, []).extend(_height_keys(show, heights, frames))
    for jet, spans in _spans(project, show, colour=True).items():
        levels = renderer.colours(show, [jet], np.arange(show.frames) * 1000 / show.frame_rate)
        for frames, times in _stretches(show, spans, show.colour_track(jet).times_ms):
            old_colours.update((jet, time) for time in times)
            colours.setdefault(jet, []).extend(_colour_keys(show, levels[:, 0], frames))
    old = Selection(frozenset(old_keys), colours=frozenset(old_colours))
    return edits.replace_keys(edits.delete(project, Selection(clips=chosen)), old, keys, colours)


def _spans(project: Production, show: Show, *, colour: bool) -> dict[str, list[tuple[int, int]]]:
    spans: dict[str, list[tuple[int, int]]] = {}
    for clip in show.colour_clips if colour else show.height_clips:
        for jet in project.installation.members[clip.group]:
            spans.setdefault(jet, []).append((clip.start_ms, clip.end_ms))
    return spans


def _stretches(
    show: Show, spans: list[tuple[int, int]], key_times: tuple[int, ...]
) -> list[tuple[range, list[int]]]:
    """The frames to bake, out to the keyframes on either side, and the keyframes between those."""
    joined: list[list[int]] = []
    for start, end in sorted(spans):
        start = show.time_of(max(show.frame_from(start) - 1, 0))
        earlier, later = [t for t in key_times if t <= start], [t for t in key_times if t >= end]
        if earlier and earlier[-1] != key_times[-1]:
            start = earlier[-1]
        if later and (later[0] != key_times[0] or later[0] <= show.time_of(show.frame_from(end))):
            end = later[0]
        if joined and show.frame_from(start) <= show.frame_from(joined[-1][1]):
            joined[-1][1] = max(joined[-1][1], end)
        else:
            joined.append([start, end])
    return [
        (
            range(
                show.frame_from(start),
                min(show.frame_from(end) + (end not in key_times), show.frames),
            ),
            [time for time in key_times if start < time < end],
        )
        for start, end in joined
        if show.frame_from(start) < min(show.frame_from(end), show.frames)
    ]


def _height_keys(show: Show, heights: Array, frames: range) -> list[Key]:
    part = heights[frames.start : frames.stop]
    # Off must stay exactly off, so both frames of every start and stop are kept.
    switches = (part[1:] > 0) != (part[:-1] > 0)
    pinned = np.r_[switches, False] | np.r_[False, switches]
    kept = corners(part[None], HEIGHT_TOLERANCE * np.clip(part, 1e-4, 1), pinned)
    holds = np.diff(kept, append=kept[-1] + 1) == 1
    return [
        Key(show.time_of(frames[at]), float(f"{part[at]:.5g}"), "hold" if hold else "linear")
        for at, hold in zip(kept, holds, strict=True)
    ]


def _colour_keys(show: Show, levels: Array, frames: range) -> list[ColourKey]:
    part = levels[:, frames.start : frames.stop]
    kept = corners(part, np.full(len(frames), _COLOUR_TOLERANCE), np.zeros(len(frames), bool))
    fades = np.diff(kept, append=kept[-1] + 1) > 1
    return [
        ColourKey(show.time_of(frames[at]), written(part[:, at]), bool(fade))
        for at, fade in zip(kept, fades, strict=True)
    ]


def corners(values: Array, tolerance: Array, pinned: Mask) -> list[int]:
    """Douglas and Peucker's points for series × samples: straight lines through them fit all."""
    keep, samples = pinned.copy(), np.arange(len(pinned))
    keep[[0, -1]] = True
    while True:
        kept = np.flatnonzero(keep)
        gaps = [np.abs(np.interp(samples, kept, row[kept]) - row) for row in values]
        error = np.max(gaps, axis=0) / tolerance
        worst = np.repeat(np.maximum.reduceat(error, kept), np.diff(kept, append=len(keep)))
        found = np.flatnonzero((error > 1) & (error == worst))
        if not found.size:
            return list(kept.tolist())
        _, firsts = np.unique(np.searchsorted(kept, found), return_index=True)
        keep[found[firsts]] = True
