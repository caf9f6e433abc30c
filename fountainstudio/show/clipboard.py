"""Copying keyframes and clips, and pasting them at another time or onto other jets."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import cycle

from ..errors import FountainError
from . import edits
from .installation import ALL_JETS
from .production import AnyProduction, Production
from .selection import Selection
from .timeline import Clip, Key


@dataclass(frozen=True)
class Copied:
    """Times count from the first copied moment."""

    keys: dict[str, list[Key]]
    """In the installation's order."""
    clips: tuple[Clip, ...]


def copy(project: Production, selection: Selection) -> Copied:
    show = project.show
    first, _ = edits.span(show, selection)
    keys = selection.keys_in(show)
    clips = [show.clips[index] for index in sorted(selection.clips)]
    return Copied(
        {
            jet: [key._replace(time_ms=key.time_ms - first) for key in keys[jet]]
            for jet in sorted(keys, key=project.installation.jet_index.__getitem__)
        },
        tuple(replace(clip, start_ms=clip.start_ms - first) for clip in clips),
    )


def paste(
    project: AnyProduction,
    copied: Copied,
    time_ms: int,
    jets: Sequence[str] = (),
    group: str | None = None,
) -> tuple[AnyProduction, Selection]:
    """Onto the given jets and group, or else onto those that it was copied from."""
    keys = {
        target: [key._replace(time_ms=key.time_ms + time_ms) for key in copied.keys[source]]
        for target, source in _pairs(project, list(copied.keys), jets)
    }
    groups = project.installation.members
    clips = [
        replace(
            clip,
            start_ms=clip.start_ms + time_ms,
            group=group or (clip.group if clip.group in groups else ALL_JETS),
        )
        for clip in copied.clips
    ]
    project, new_keys = edits.add_keys(project, keys)
    project, new_clips = edits.add_clips(project, clips)
    return project, Selection(new_keys.keys, new_clips.clips)


def duplicate(
    project: AnyProduction, selection: Selection, gap_ms: int
) -> tuple[AnyProduction, Selection]:
    """A copy right after the selection. Keyframes leave a gap, so that none is overwritten."""
    _, last = edits.span(project.show, selection)
    ends_on_key = any(time == last for _, time in selection.keys)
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
