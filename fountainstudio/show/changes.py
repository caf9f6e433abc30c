"""Which jets an edit of a show has touched. What it left alone is the very same object."""

from collections.abc import Mapping

from .installation import Installation
from .timeline import Clip, Show


def touched_heights(installation: Installation, before: Show, after: Show) -> set[str]:
    layers = ((before.tracks, after.tracks), (before.mends, after.mends))
    touched = _under_clips(installation, before, after, before.height_clips, after.height_clips)
    return touched.union(*(_differing(*pair) for pair in layers))


def touched_colours(installation: Installation, before: Show, after: Show) -> set[str]:
    touched = _under_clips(installation, before, after, before.colour_clips, after.colour_clips)
    return touched | _differing(before.colours, after.colours)


def _under_clips(
    installation: Installation,
    before: Show,
    after: Show,
    old: tuple[Clip, ...],
    new: tuple[Clip, ...],
) -> set[str]:
    if (before.duration_ms, before.frame_rate) != (after.duration_ms, after.frame_rate):
        return set(installation.jet_index)
    clips = _changed(old, new)
    if before.score is not after.score:
        clips += [clip for clip in new if clip.hears_music]
    return {jet for group in {c.group for c in clips} for jet in installation.members[group]}


def _differing(before: Mapping[str, object], after: Mapping[str, object]) -> set[str]:
    if before is after:
        return set()
    return {jet for jet in {*before, *after} if before.get(jet) is not after.get(jet)}


def _changed(before: tuple[Clip, ...], after: tuple[Clip, ...]) -> list[Clip]:
    """Clips outside of which the two stacks are the same, in the same order."""
    if len(before) == len(after):
        pairs = zip(before, after, strict=True)
        return [clip for pair in pairs if pair[0] is not pair[1] for clip in pair]
    shorter = min(len(before), len(after))
    head = next((i for i in range(shorter) if before[i] is not after[i]), shorter)
    rest = shorter - head
    tail = next((i for i in range(rest) if before[-1 - i] is not after[-1 - i]), rest)
    return [*before[head : len(before) - tail], *after[head : len(after) - tail]]
