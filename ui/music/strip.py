"""The waveform with its beats and markers, under the pointer and the keyboard."""

from contextlib import suppress
from dataclasses import dataclass

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from fountainstudio.errors import FountainError
from fountainstudio.project import Project
from fountainstudio.show import score_edits
from fountainstudio.show.score import Marker, Score
from fountainstudio.show.selection import Selection
from fountainstudio.units import MILLISECONDS, clock

from ..timeline.axis import HEADER_WIDTH
from ..timeline.snapping import Snapper
from ..timeline.view import TimelineView
from ..widgets.text import tooltip
from ..widgets.theme import look
from . import picture
from .editor import ScoreEditor, move_title, moved
from .picture import Item
from .song import Song

_Key, _Mod = Qt.Key, Qt.KeyboardModifier
_DRAG_STARTS_PIXELS = 3
_NUDGES = {_Key.Key_Left: -1, _Key.Key_Right: 1}
_DELETING = (_Key.Key_Delete, _Key.Key_Backspace)


@dataclass
class _Drag:
    held: Item | Score | None
    """The score is held to move the music, and nothing to scrub."""
    project: Project
    start_ms: float
    snapper: Snapper
    started: bool = False


class Strip(QWidget):
    menu_requested = Signal(int, QPoint)
    """The time under the pointer, and where to open the menu."""
    rename_requested = Signal()

    def __init__(self, song: Song, editor: ScoreEditor, timeline: TimelineView) -> None:
        super().__init__()
        self._song, self._editor, self._timeline = song, editor, timeline
        self._document, self._playback = editor.document, editor.playback
        self._drag: _Drag | None = None
        self._picture: tuple[tuple[object, ...], QPixmap] | None = None
        self._playhead_x = 0
        self.setFixedHeight(picture.HEIGHT)
        self.setMouseTracking(True)
        self.setAccessibleName("Music")
        for signal in (timeline.axis_changed, song.changed, editor.selection_changed, look.changed):
            signal.connect(self.update)
        self._playback.moved.connect(self._playhead_moved)

    def paintEvent(self, event: QPaintEvent) -> None:
        axis, sound, show = self._timeline.axis, self._song.sound, self._document.project.show
        waveform, ratio = sound.waveform if sound else None, self.devicePixelRatioF()
        content = (axis, show.score, waveform, self._editor.selected, show.duration_ms)
        state = (*content, look.theme, ratio)
        if self._picture is None or self._picture[0] != state:
            pixmap = QPixmap(int(axis.width * ratio) + 1, int(self.height() * ratio + 0.99))
            pixmap.setDevicePixelRatio(ratio)
            pixmap.fill(QColor(look.colors.window))
            with QPainter(pixmap) as painter:
                painter.setFont(self.font())
                picture.draw_lane(painter, *content)
            self._picture = (state, pixmap)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture[1])
            x = self._playhead_x = round(axis.clamped_x(self._playback.position_ms))
            if HEADER_WIDTH <= x <= axis.width:
                painter.fillRect(QRect(x, 0, 1, self.height()), QColor(look.colors.text))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if self._drag or event.button() != Qt.MouseButton.LeftButton or point.x() < HEADER_WIDTH:
            return
        held = self._held_at(event)
        self._select(None if isinstance(held, Score) else held)
        self.setFocus()
        snapper = Snapper(self._timeline, Selection(), held if isinstance(held, Marker) else None)
        self._drag = _Drag(held, self._document.project, self._time_at(point), snapper)
        self._timeline.follows_playhead = False
        if held is None:
            self._move(self._drag, event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if drag := self._drag:
            travel = event.position().x() - self._timeline.axis.x_of(drag.start_ms)
            if drag.started or abs(travel) >= _DRAG_STARTS_PIXELS:
                # A marker does not land on another, and stays where it last could.
                with suppress(FountainError):
                    self._move(drag, event)
        elif self._held_at(event) is None:
            self.unsetCursor()
        else:
            self.setCursor(Qt.CursorShape.SizeHorCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.buttons() or (drag := self._end_drag()) is None:
            return
        if drag.started and drag.held is not None:
            title = "Move music" if isinstance(drag.held, Score) else move_title(drag.held)
            self._document.commit(title, self._document.project)
        if self._editor.selected is None:
            self._timeline.setFocus()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if event.button() != Qt.MouseButton.LeftButton or point.x() < HEADER_WIDTH:
            return
        item = self._item_at(point)
        if item is None and point.y() >= picture.BEATS_TOP:
            self._editor.add_beat(max(round(self._time_at(point)), 0))
            self.setFocus()
        elif isinstance(item, Marker):
            self._select(item)
            self.rename_requested.emit()
        elif item is None and self._editor.add_marker(self._timeline.snapped(point.x())):
            self.rename_requested.emit()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self._drag:
            return
        point, time = QPointF(event.pos()), self._playback.position_ms
        if event.reason() != QContextMenuEvent.Reason.Keyboard:
            self._select(self._item_at(point))
            if point.x() >= HEADER_WIDTH:
                time = max(self._time_at(point), 0)
        self.menu_requested.emit(round(time), event.globalPos())

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta()
        if event.modifiers() & _Mod.ShiftModifier or abs(turn.x()) > abs(turn.y()):
            self._timeline.scroll_by(-(turn.x() or turn.y()) * 0.75)
        else:
            self._timeline.zoom(1.25 ** (turn.y() / 120), event.position().x())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, editor = _Key(event.key()), self._editor
        if key == _Key.Key_Escape:
            self._cancel_drag()
            self._select(None)
            self._timeline.setFocus()
        elif self._drag:
            return
        elif key in _DELETING:
            editor.delete()
        elif key in _NUDGES:
            later = _NUDGES[key] * (100 if event.modifiers() & _Mod.ShiftModifier else 10)
            self._document.attempt(lambda: editor.nudge(later, repeated=event.isAutoRepeat()))
        elif key in (_Key.Key_Return, _Key.Key_Enter, _Key.Key_F2):
            self.rename_requested.emit()
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._cancel_drag()
        if event.reason() in (Qt.FocusReason.MouseFocusReason, Qt.FocusReason.TabFocusReason):
            self._editor.select(None)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            # No command may run in the middle of a drag, and Delete means what is selected here.
            if self._drag or event.key() in _DELETING:
                event.accept()
                return True
        elif isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), tooltip(self._help(QPointF(event.pos()))), self)
            return True
        return super().event(event)

    def _help(self, point: QPointF) -> str:
        if item := self._item_at(point):
            name = item.name if isinstance(item, Marker) else "Beat"
            return f"{name} at {clock(item.time_ms / 1000, 3)}\nDrag it, or click and press Delete."
        if point.y() < picture.BEATS_TOP:
            return "Drag to scrub, or with Shift to move the music. A double click adds a marker."
        if picture.shows_each_beat(self._timeline.axis, self._editor.score):
            return "A double click adds a beat."
        return "Zoom in with the wheel to see and edit each beat."

    def _time_at(self, point: QPointF) -> float:
        return self._timeline.axis.time_at(point.x())

    def _item_at(self, point: QPointF) -> Item | None:
        return picture.item_at(point, self._timeline.axis, self._editor.score, self.font())

    def _held_at(self, event: QMouseEvent) -> Item | Score | None:
        point, score = event.position(), self._editor.score
        shifted = score.music and event.modifiers() & _Mod.ShiftModifier
        if shifted or picture.is_on_grip(point, self._timeline.axis, score):
            return score
        return self._item_at(point)

    def _select(self, item: Item | None) -> None:
        self._editor.select(item)
        if item:
            self.setFocus()

    def _move(self, drag: _Drag, event: QMouseEvent) -> None:
        drag.started = True
        held, time = drag.held, self._time_at(event.position())
        snapping = self._timeline.snapping != bool(event.modifiers() & _Mod.AltModifier)
        if held is None:
            self._playback.seek(drag.snapper.to_frame(time))
        elif isinstance(held, Score):
            offset = round(held.offset_ms + time - drag.start_ms)
            if snapping and abs(offset) < _DRAG_STARTS_PIXELS * self._timeline.axis.ms_per_pixel:
                offset = 0
            self._document.preview(score_edits.change_score(drag.project, offset_ms=offset))
            self._document.said.emit(f"The music starts at {MILLISECONDS.text(offset)}.", False)
        else:
            time += held.time_ms - drag.start_ms
            to = drag.snapper.snap(time, snapping) if isinstance(held, Marker) else round(time)
            project, item = moved(drag.project, held, to)
            self._document.preview(project)
            self._editor.select(item)

    def _end_drag(self) -> _Drag | None:
        drag, self._drag = self._drag, None
        self._timeline.follows_playhead = True
        return drag

    def _cancel_drag(self) -> None:
        if self._drag and self._end_drag():
            self._document.cancel_preview()

    def _playhead_moved(self) -> None:
        x = round(self._timeline.axis.clamped_x(self._playback.position_ms))
        if x != self._playhead_x:
            for column in (x, self._playhead_x):
                self.update(QRect(column - 1, 0, 3, self.height()))
