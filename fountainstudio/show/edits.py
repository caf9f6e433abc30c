"""Edits of keyframes and clips. Each returns a new project, and most the selection that follows."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from ..errors import FieldError
from ..limits import HIGHEST_JET_M
from .colour import ColourKey, ColourTrack
from .production import AnyProduction
from .selection import KeyRef, Selection
from .timeline import SHORTEST_CLIP_MS, Clip, Key, Show, Track


def change_show(project: AnyProduction, **changes: Any) -> AnyProduction:
    return replace(project, show=replace(project.show, **changes))


def emptied(show: Show) -> Show:
    """With its duration and its music, and nothing to play."""
    return replace(show, tracks={}, clips=(), colours={}, mends={}, early_tops_ms=())


def with_tracks(project: AnyProduction, tracks: Mapping[str, Track]) -> AnyProduction:
    if not tracks:
        return project
    merged = {**project.show.tracks, **tracks}
    return change_show(project, tracks={jet: t for jet, t in merged.items() if t.times_ms})


def add_keys(
    project: AnyProduction, keys: Mapping[str, Iterable[Key]]
) -> tuple[AnyProduction, Selection]:
    """New keyframes take the place of old ones at the same times."""
    added = {jet: list(new) for jet, new in keys.items()}
    tracks = {jet: Track.of([*project.show.track(jet).keys, *new]) for jet, new in added.items()}
    refs = frozenset((jet, key.time_ms) for jet, new in added.items() for key in new)
    return with_tracks(project, tracks), Selection(keys=refs)


def add_colours(
    project: AnyProduction, keys: Mapping[str, Iterable[ColourKey]]
) -> tuple[AnyProduction, Selection]:
    added, show = {jet: list(new) for jet, new in keys.items()}, project.show
    tracks = {jet: ColourTrack.of([*show.colour_track(jet).keys, *k]) for jet, k in added.items()}
    refs = frozenset((jet, key.time_ms) for jet, new in added.items() for key in new)
    return _with_colours(project, tracks), Selection(colours=refs)


def _with_colours(project: AnyProduction, tracks: Mapping[str, ColourTrack]) -> AnyProduction:
    if not tracks:
        return project
    merged = {**project.show.colours, **tracks}
    return change_show(project, colours={jet: t for jet, t in merged.items() if t.times_ms})


def replace_keys(
    project: AnyProduction,
    selection: Selection,
    keys: Mapping[str, Iterable[Key]],
    colours: Mapping[str, Iterable[ColourKey]],
) -> tuple[AnyProduction, Selection]:
    """The selected keyframes of both kinds give way to these, which are then selected."""
    project = delete(project, Selection(selection.keys, colours=selection.colours))
    project, new_keys = add_keys(project, keys)
    project, new_colours = add_colours(project, colours)
    return project, replace(selection, keys=new_keys.keys, colours=new_colours.colours)


def change_colours(
    project: AnyProduction, selection: Selection, change: Callable[[ColourKey], ColourKey]
) -> tuple[AnyProduction, Selection]:
    changed = {jet: map(change, keys) for jet, keys in selection.colours_in(project.show).items()}
    project, now = replace_keys(project, Selection(colours=selection.colours), {}, changed)
    return project, replace(selection, colours=now.colours)


def change_keys(
    project: AnyProduction, selection: Selection, change: Callable[[Key], Key]
) -> tuple[AnyProduction, Selection]:
    changed = {jet: map(change, keys) for jet, keys in selection.keys_in(project.show).items()}
    project, now = add_keys(delete(project, Selection(keys=selection.keys)), changed)
    return project, replace(selection, keys=now.keys)


def add_clips(project: AnyProduction, clips: Iterable[Clip]) -> tuple[AnyProduction, Selection]:
    """On top of the stack."""
    before = project.show.clips
    after = (*before, *clips)
    added = frozenset(range(len(before), len(after)))
    return change_show(project, clips=after), Selection(clips=added)


def change_clips(
    project: AnyProduction, indices: Iterable[int], change: Callable[[Clip], Clip]
) -> AnyProduction:
    clips = list(project.show.clips)
    for index in indices:
        clips[index] = change(clips[index])
    return change_show(project, clips=tuple(clips))


def delete(project: AnyProduction, selection: Selection) -> AnyProduction:
    show = project.show
    tracks = {
        jet: Track.of(k for k in show.track(jet).keys if (jet, k.time_ms) not in selection.keys)
        for jet in {jet for jet, _ in selection.keys}
    }
    clips = tuple(clip for index, clip in enumerate(show.clips) if index not in selection.clips)
    colours = {
        jet: ColourTrack.of(
            key
            for key in show.colour_track(jet).keys
            if (jet, key.time_ms) not in selection.colours
        )
        for jet in {jet for jet, _ in selection.colours}
    }
    project = _with_colours(with_tracks(project, tracks), colours)
    return change_show(project, clips=clips) if selection.clips else project


def span(show: Show, selection: Selection) -> tuple[int, int]:
    """The first and last moment of the selected keyframes and clips."""
    times = [time for _, time in selection.keys | selection.colours]
    for index in selection.clips:
        times += [show.clips[index].start_ms, show.clips[index].end_ms]
    return min(times, default=0), max(times, default=0)


def move(
    project: AnyProduction, selection: Selection, later_ms: int, higher: float = 0.0
) -> tuple[AnyProduction, Selection]:
    """Move keyframes and clips as one, no farther than the ends of the show.

    Keyframes that are off stay off while others rise, or they would land in the dead band.
    """
    keys = (key for each in selection.keys_in(project.show).values() for key in each)
    all_off = not any(key.height for key in keys)
    first, last = span(project.show, selection)
    later_ms = min(max(later_ms, -first), max(project.show.duration_ms - last, 0))

    def moved(key: Key) -> Key:
        height = key.height
        if higher and (height or all_off):
            height = min(max(round(height + higher, 6), 0), HIGHEST_JET_M)
        return Key(key.time_ms + later_ms, height, key.shape)

    if later_ms:
        project = change_clips(
            project, selection.clips, lambda clip: replace(clip, start_ms=clip.start_ms + later_ms)
        )
        project, selection = change_colours(
            project, selection, lambda key: key._replace(time_ms=key.time_ms + later_ms)
        )
    return change_keys(project, selection, moved)


def set_key_time(
    project: AnyProduction, selection: Selection, first_ms: int
) -> tuple[AnyProduction, Selection]:
    """Put the first selected keyframe at a typed time. This never overwrites another keyframe."""
    shift = _free_shift(selection.keys, first_ms, project.show.track)
    return change_keys(project, selection, lambda key: key._replace(time_ms=key.time_ms + shift))


def set_colour_time(
    project: AnyProduction, selection: Selection, first_ms: int
) -> tuple[AnyProduction, Selection]:
    shift = _free_shift(selection.colours, first_ms, project.show.colour_track)
    return change_colours(project, selection, lambda k: k._replace(time_ms=k.time_ms + shift))


def _free_shift(
    keys: frozenset[KeyRef], first_ms: int, track_of: Callable[[str], Track | ColourTrack]
) -> int:
    shift = first_ms - min(time for _, time in keys)
    for jet, time in keys:
        if (jet, time + shift) not in keys and time + shift in track_of(jet).times_ms:
            raise FieldError("time_ms", f"{jet} already has a keyframe at that time.")
    return shift


def stretched(clip: Clip, start_ms: int, end_ms: int) -> Clip:
    """The clip between new ends. Its effect keeps its tempo."""
    start_ms = max(min(start_ms, clip.end_ms - SHORTEST_CLIP_MS), 0)
    length = max(end_ms - start_ms, SHORTEST_CLIP_MS)
    fade_in = min(clip.fade_in_ms, length)
    fade_out = min(clip.fade_out_ms, length)
    return replace(
        clip, start_ms=start_ms, length_ms=length, fade_in_ms=fade_in, fade_out_ms=fade_out
    )


def restack(
    project: AnyProduction, selection: Selection, *, to_top: bool
) -> tuple[AnyProduction, Selection]:
    clips = project.show.clips
    chosen = [clip for index, clip in enumerate(clips) if index in selection.clips]
    others = [clip for index, clip in enumerate(clips) if index not in selection.clips]
    first = len(others) if to_top else 0
    stack = (*others, *chosen) if to_top else (*chosen, *others)
    moved = frozenset(range(first, first + len(chosen)))
    return change_show(project, clips=stack), replace(selection, clips=moved)
