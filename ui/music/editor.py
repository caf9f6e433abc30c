"""Edits of beats, markers and the offset, and which beat or marker is selected."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from fountainstudio.limits import LONGEST_SHOW_MS
from fountainstudio.project import Project
from fountainstudio.show import score_edits
from fountainstudio.show.score import Marker, Score

from ..shell.workspace import Studio
from ..widgets.form import Changes
from .picture import Beat, Item


class ScoreEditor(QObject):
    selection_changed = Signal()

    def __init__(self, studio: Studio, parent: QObject) -> None:
        super().__init__(parent)
        self.document, self.playback = studio.document, studio.playback
        self._selected: Item | None = None
        self._last_tap: int | None = None
        self._tap_run = object()
        self.playback.state_changed.connect(self._end_tapping)

    @property
    def score(self) -> Score:
        return self.document.project.show.score

    @property
    def selected(self) -> Item | None:
        """None once undo, or another edit, has taken it away."""
        item, score = self._selected, self.score
        if isinstance(item, Beat):
            return item if item.time_ms - score.offset_ms in score.beats_ms else None
        return item if item in score.markers else None

    def select(self, item: Item | None) -> None:
        self._selected = item
        self.selection_changed.emit()

    def tap(self) -> None:
        """Taps in a row are one undo step."""
        time = round(self.playback.position_ms)
        if not score_edits.continues_tapping(time, self._last_tap):
            self._tap_run = object()
        change = partial(score_edits.tap_beat, time_ms=time, last_tap_ms=self._last_tap)
        self.document.edit("Tap beats", change, merge=self._tap_run)
        self._last_tap = time

    def add_beat(self, time_ms: int) -> None:
        if self.document.edit("Add beat", partial(score_edits.add_beat, time_ms=time_ms)):
            self.select(Beat(time_ms))

    def add_marker(self, time_ms: int) -> bool:
        marker = score_edits.new_marker(self.score, time_ms)
        added = self.document.edit("Add marker", partial(score_edits.add_marker, marker=marker))
        if added:
            self.select(marker)
        return added

    def change_marker(self, changes: Changes) -> Marker:
        old = self._selected
        assert isinstance(old, Marker)
        new = replace(old, **changes)
        self.document.commit(
            "Edit marker", score_edits.change_marker(self.document.project, old, new)
        )
        self.select(new)
        return new

    def change_offset(self, changes: Changes) -> Score:
        project = score_edits.change_score(self.document.project, **changes)
        self.document.commit("Move music", project, merge="typed offset")
        return self.score

    def delete(self) -> None:
        item = self.selected
        if isinstance(item, Beat):
            change = partial(score_edits.delete_beat, time_ms=item.time_ms)
            self.document.edit("Delete beat", change)
        elif item:
            self.document.edit("Delete marker", partial(score_edits.delete_marker, marker=item))

    def nudge(self, later_ms: int, *, repeated: bool) -> None:
        if item := self.selected:
            project, now = moved(self.document.project, item, item.time_ms + later_ms)
            self.document.commit(move_title(item), project, merge="nudge" if repeated else None)
            self.select(now)

    def _end_tapping(self) -> None:
        self._last_tap = None


def move_title(item: Item) -> str:
    return "Move beat" if isinstance(item, Beat) else "Move marker"


def moved(project: Project, item: Item, time_ms: int) -> tuple[Project, Item]:
    """The project with a beat or marker as near to a time as it may go, and what it now is."""
    if isinstance(item, Marker):
        marker = replace(item, time_ms=min(max(time_ms, 0), LONGEST_SHOW_MS))
        return score_edits.change_marker(project, item, marker), marker
    score = project.show.score
    index = score.beats_ms.index(item.time_ms - score.offset_ms)
    project = score_edits.move_beat(project, index, time_ms)
    return project, Beat(int(project.show.score.beats[index]))
