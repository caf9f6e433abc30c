"""Copying keyframes and clips, and pasting them at another time or onto other jets."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import cycle
from typing import TypeVar

from ..errors import FountainError
from . import edits
from .colour import ColourKey
from .installation import ALL_JETS
from .production import AnyProduction, Production
from .selection import Selection
from .timeline import Clip, Key

AnyKey = TypeVar("AnyKey", Key, ColourKey)


@dataclass(frozen=True)
class Copied:
    """Times count from the first copied moment."""

    keys: dict[str, list[Key]]
    """In the installation's order."""
    clips: tuple[Clip, ...]
    colours: dict[str, list[ColourKey]]


def copy(project: Production, selection: Selection) -> Copied:
    show = project.show
    first, _ = edits.span(show, selection)
    keys, colours = selection.keys_in(show), selection.colours_in(show)
    jets = sorted({*keys, *colours}, key=project.installation.jet_index.__getitem__)
    clips = [show.clips[index] for index in sorted(selection.clips)]
    return Copied(
        {jet: _later(keys.get(jet, []), -first) for jet in jets},
        tuple(replace(clip, start_ms=clip.start_ms - first) for clip in clips),
        {jet: _later(colours.get(jet, []), -first) for jet in jets},
    )


def _later(keys: list[AnyKey], by_ms: int) -> list[AnyKey]:
    return [key._replace(time_ms=key.time_ms + by_ms) for key in keys]


def paste(
    project: AnyProduction,
    copied: Copied,
    time_ms: int,
    jets: Sequence[str] = (),
    group: str | None = None,
) -> tuple[AnyProduction, Selection]:
    """Onto the given jets and group, or else onto those that it was copied from."""
    pairs = _pairs(project, list(copied.keys), jets)
    keys = {to: _later(copied.keys[jet], time_ms) for to, jet in pairs if copied.keys[jet]}
    colours = {to: _later(copied.colours[jet], time_ms) for to, jet in pairs if copied.colours[jet]}
    groups = project.installation.members
    clips = [
        replace(
            clip,
            start_ms=clip.start_ms + time_ms,
            group=group or (clip.group if clip.group in groups else ALL_JETS),
        )
        for clip in copied.clips
    ]
    project, new_keys = edits.replace_keys(project, Selection(), keys, colours)
    project, new_clips = edits.add_clips(project, clips)
    return project, replace(new_keys, clips=new_clips.clips)


def duplicate(
    project: AnyProduction, selection: Selection, gap_ms: int
) -> tuple[AnyProduction, Selection]:
    """A copy right after the selection. Keyframes leave a gap, so that none is overwritten."""
    _, last = edits.span(project.show, selection)
    ends_on_key = any(time == last for _, time in selection.keys | selection.colours)
    start = last + gap_ms if ends_on_key else last
    if start >= project.show.duration_ms:
        raise FountainError("There is no room for a copy before the show ends. Lengthen the show.")
    return paste(project, copy(project, selection), start)


def _pairs(project: Production, sources: list[str], jets: Sequence[str]) -> list[tuple[str, str]]:
    """Each jet to paste onto, with the jet whose keyframes it gets."""
    order = project.installation.jet_index
    if not sources:
        return []
    if not jets:
        for missing in (jet for jet in sources if jet not in order):
            raise FountainError(f"There is no jet “{missing}” here. Select the jets to paste onto.")
        return [(jet, jet) for jet in sources]
    targets = sorted(jets, key=order.__getitem__)
    if len(targets) == 1:
        targets = list(order)[order[targets[0]] :][: len(sources)]
    if len(targets) < len(sources):
        raise FountainError(
            f"Keyframes of {len(sources)} jets do not fit on {len(targets)}. Select more jets."
        )
    return list(zip(targets, cycle(sources)))
