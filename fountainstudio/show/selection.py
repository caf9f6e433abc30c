"""What an edit acts on."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from .colour import ColourKey
from .problems import Problem
from .production import Production
from .timeline import Key, Show

KeyRef = tuple[str, int]
"""A keyframe, by its jet and its time."""


def times_by_jet(keys: Iterable[KeyRef]) -> dict[str, frozenset[int]]:
    times: dict[str, set[int]] = {}
    for jet, time in keys:
        times.setdefault(jet, set()).add(time)
    return {jet: frozenset(each) for jet, each in times.items()}


@dataclass(frozen=True)
class Selection:
    keys: frozenset[KeyRef] = frozenset()
    clips: frozenset[int] = frozenset()
    """Places in the show's stack of clips."""
    jets: tuple[str, ...] = ()
    group: str | None = None
    colours: frozenset[KeyRef] = frozenset()

    @property
    def has_items(self) -> bool:
        return bool(self.keys or self.clips or self.colours)

    @property
    def keyed_jets(self) -> set[str]:
        return {jet for jet, _ in self.keys | self.colours}

    def combined(self, other: "Selection", how: Callable[[Any, Any], Any]) -> "Selection":
        """Of the keyframes and clips of both, by a set operation."""
        keys, clips = how(self.keys, other.keys), how(self.clips, other.clips)
        return Selection(keys, clips, colours=how(self.colours, other.colours))

    def colours_in(self, show: Show) -> dict[str, list[ColourKey]]:
        found = {
            jet: [key for key in show.colour_track(jet).keys if (jet, key.time_ms) in self.colours]
            for jet in sorted({jet for jet, _ in self.colours})
        }
        return {jet: keys for jet, keys in found.items() if keys}

    def keys_in(self, show: Show) -> dict[str, list[Key]]:
        jets = {jet for jet, _ in self.keys}
        found = {
            jet: [key for key in show.track(jet).keys if (jet, key.time_ms) in self.keys]
            for jet in sorted(jets)
        }
        return {jet: keys for jet, keys in found.items() if keys}

    def within(self, production: Production) -> "Selection":
        """Without whatever no longer exists."""
        show, installation = production.show, production.installation
        times = {jet: set(show.track(jet).times_ms) for jet in {jet for jet, _ in self.keys}}
        return Selection(
            frozenset(key for key in self.keys if key[1] in times[key[0]]),
            frozenset(index for index in self.clips if index < len(show.clips)),
            tuple(jet for jet in self.jets if jet in installation.jet_index),
            self.group if self.group in installation.members else None,
            frozenset((j, k.time_ms) for j, keys in self.colours_in(show).items() for k in keys),
        )


def everything_in(show: Show, rows: Selection) -> Selection:
    """The keyframes and clips of the selected rows, or else of the whole show."""
    whole = not (rows.jets or rows.group)
    jets = show.jets if whole else rows.jets
    return Selection(
        frozenset((jet, time) for jet in jets for time in show.track(jet).times_ms),
        frozenset(i for i, clip in enumerate(show.clips) if whole or clip.group == rows.group),
        colours=frozenset((jet, time) for jet in jets for time in show.colour_track(jet).times_ms),
    )


def behind(problem: Problem, production: Production) -> Selection:
    """The problem's jet, with the topmost clip there or else the keyframes that shape its span."""
    show, jet = production.show, problem.jet
    start, end = round(problem.start_s * 1000), round(problem.end_s * 1000)
    for index, clip in reversed(list(enumerate(show.clips))):
        overlaps = clip.start_ms < end and start < clip.end_ms and not clip.effect.is_colour
        if overlaps and jet in production.installation.members[clip.group]:
            return Selection(clips=frozenset({index}), jets=(jet,))
    times = show.track(jet).times_ms
    inside = [time for time in times if start <= time < end]
    inside = inside or [time for time in times if time < start][-1:]
    return Selection(frozenset((jet, time) for time in inside), jets=(jet,))
