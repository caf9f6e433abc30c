"""The timeline's rows from top to bottom: groups with their clips, then jets."""

from bisect import bisect_right
from collections.abc import Collection
from dataclasses import dataclass, field

from PySide6.QtCore import QRectF

from fountainstudio.project import Project
from fountainstudio.show.timeline import Clip

from .axis import TimeAxis

LANE_HEIGHT = 22
TALL_ROW = 170


@dataclass(frozen=True)
class Row:
    name: str
    top: int
    height: int
    is_group: bool = False
    lanes: dict[int, int] = field(default_factory=dict)
    """The lane of each clip, by its place in the stack. Lane 0 is the lowest."""

    @property
    def bottom(self) -> int:
        return self.top + self.height

    def clip_rect(self, index: int, clip: Clip, axis: TimeAxis) -> QRectF:
        """Measured from the row's top."""
        left, right = axis.clamped_x(clip.start_ms), axis.clamped_x(clip.end_ms)
        top = self.height - 1 - (self.lanes[index] + 1) * LANE_HEIGHT
        return QRectF(left, top, max(right - left, 3), LANE_HEIGHT - 2)


class Rows:
    def __init__(self, project: Project, jet_height: int, tall: Collection[str]) -> None:
        self.groups: dict[str, Row] = {}
        self.jets: dict[str, Row] = {}
        top = 0
        for name, lanes in _lanes(project).items():
            height = (max(lanes.values(), default=0) + 1) * LANE_HEIGHT + 3
            self.groups[name] = Row(name, top, height, is_group=True, lanes=lanes)
            top += height
        for name in project.installation.jet_index:
            height = max(TALL_ROW, jet_height) if name in tall else jet_height
            self.jets[name] = Row(name, top, height)
            top += height
        self.height = top
        self.all = [*self.groups.values(), *self.jets.values()]
        self._tops = [row.top for row in self.all]

    def at(self, y: float) -> Row | None:
        return self.all[bisect_right(self._tops, y) - 1] if 0 <= y < self.height else None

    def between(self, top: float, bottom: float) -> list[Row]:
        first = max(bisect_right(self._tops, top) - 1, 0)
        return [
            row for row in self.all[first : bisect_right(self._tops, bottom)] if row.bottom > top
        ]


def _lanes(project: Project) -> dict[str, dict[int, int]]:
    """A group's colour clips lie under its clips of water."""
    clips = project.show.clips
    kinds: dict[tuple[str, bool], list[int]] = {}
    for index, clip in enumerate(clips):
        kinds.setdefault((clip.group, clip.effect.is_colour), []).append(index)
    lanes: dict[str, dict[int, int]] = {}
    for name in project.installation.members:
        colours = _stacked(clips, kinds.get((name, True), []), 0)
        above = max(colours.values(), default=-1) + 1
        lanes[name] = colours | _stacked(clips, kinds.get((name, False), []), above)
    return lanes


def _stacked(clips: tuple[Clip, ...], indices: list[int], lowest: int) -> dict[int, int]:
    """A clip is drawn above the earlier ones that it covers. One that fades in from another's
    last moments only takes over from it, and shares its lane."""
    placed: list[tuple[int, int, int]] = []
    for index in indices:
        clip = clips[index]
        start, end, whole = clip.start_ms, clip.end_ms, clip.start_ms + clip.fade_in_ms
        covered = (
            lane
            for first, last, lane in placed
            if first < end and start < last and not (first < start and last <= whole < end)
        )
        placed.append((start, end, max(covered, default=lowest - 1) + 1))
    return {index: lane for index, (_, _, lane) in zip(indices, placed, strict=True)}
