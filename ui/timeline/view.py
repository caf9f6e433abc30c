"""The timeline's pointer handling."""

import operator
from functools import partial

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QWheelEvent,
)

from fountainstudio.show import edits
from fountainstudio.show.selection import Selection
from fountainstudio.show.timeline import Key

from ..shell.document import Document
from ..shell.playback import Playback
from . import gestures
from .axis import HEADER_WIDTH
from .canvas import TimelineCanvas
from .hits import Hit, hit_at
from .keyboard import handle_key
from .readout import Readout, clip_readout, jet_readout
from .rows import Row
from .ruler import RULER_HEIGHT
from .snapping import Snapper

_Mod = Qt.KeyboardModifier
_Cursor = Qt.CursorShape
_CURSORS = {
    "key": _Cursor.SizeAllCursor,
    "colour": _Cursor.SizeHorCursor,
    "clip": _Cursor.OpenHandCursor,
    "start": _Cursor.SizeHorCursor,
    "end": _Cursor.SizeHorCursor,
    "fade_in": _Cursor.PointingHandCursor,
    "fade_out": _Cursor.PointingHandCursor,
}
_ITEM_GESTURES = {
    "key": gestures.MoveKeys,
    "colour": gestures.MoveColours,
    "clip": gestures.MoveClips,
}
_DRAG_STARTS_PIXELS = 2


class TimelineView(TimelineCanvas):
    menu_requested = Signal(object, int, QPoint)
    """The hit, the time under the pointer, and where to open the menu."""
    colour_requested = Signal(int, str)

    def __init__(self, document: Document, playback: Playback) -> None:
        super().__init__(document, playback)
        self.snapping = True
        self.readout = Readout(self.viewport())
        self._gesture: gestures.Gesture | None = None
        self._dragging = False
        self._narrows_on_release = False
        self._pointer: gestures.Pointer | None = None
        self._edge_scroll = QTimer(self, interval=30)
        self._edge_scroll.timeout.connect(self._scroll_past_edge)
        self.viewport().setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Timeline")
        document.analysis_changed.connect(self._update_readout)

    def snapped(self, x: float) -> int:
        time = Snapper(self, Selection()).snap(self.axis.time_at(x), self.snapping)
        return min(max(time, 0), self.playback.duration_ms)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._gesture:
            return
        self.setFocus()
        pointer = self._track(event)
        hit = hit_at(self, pointer.position)
        kind: type[gestures.Gesture] | None = None
        self._narrows_on_release = False
        if event.button() == Qt.MouseButton.MiddleButton:
            kind = gestures.Pan
        elif event.button() == Qt.MouseButton.LeftButton:
            kind = self._press(hit, event.modifiers())
        if kind:
            self._gesture, self._dragging = kind(self, hit, pointer.position), False
            self.follows_playhead = False
            if kind is gestures.Scrub:
                self._drag(pointer)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pointer = self._track(event)
        if self._gesture is None:
            part = hit_at(self, pointer.position).part
            self.viewport().setCursor(_CURSORS.get(part, _Cursor.ArrowCursor))
        elif self._dragging or (
            (pointer.position - self._gesture.start).manhattanLength() >= _DRAG_STARTS_PIXELS
        ):
            self._drag(pointer)
        self._update_readout()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.buttons() or (gesture := self._end_gesture()) is None:
            return
        if self._dragging:
            gesture.finish()
        elif self._narrows_on_release:
            self.document.select(gesture.hit.selection)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        hit = hit_at(self, point)
        if event.button() != Qt.MouseButton.LeftButton or hit.row is None:
            self.mousePressEvent(event)
        elif hit.part == "header" and not hit.row.is_group:
            self.tall_rows ^= {hit.row.name}
            self.lay_out()
        elif hit.part == "row" and (scale := self.scale_of(hit.row)):
            height = scale.height_of(scale.value_at(point.y() - self.y_offset - hit.row.top))
            keys = {hit.row.name: [Key(self.snapped(point.x()), scale.rounded(height))]}
            self.document.edit("Add keyframe", partial(edits.add_keys, keys=keys))
        elif hit.part == "strip":
            self.colour_requested.emit(self.snapped(point.x()), hit.row.name)
        elif hit.part == "row":
            self._ask_for_menu(hit, point)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self._gesture:
            return
        point = QPointF(event.pos())
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            point = QPointF(self.axis.x_of(self.playback.position_ms), 0)
        hit = hit_at(self, point)
        if hit.selection.has_items:
            if not self._is_selected(hit):
                self.document.select(hit.selection)
        elif hit.row and hit.row.name not in self.document.selection.jets:
            self._select_row(hit.row, _Mod.NoModifier)
        self._ask_for_menu(hit, point)

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn, modifiers = event.angleDelta(), event.modifiers()
        amount = turn.y() or turn.x()
        over_ruler = event.position().y() < RULER_HEIGHT and abs(turn.y()) > abs(turn.x())
        if modifiers & _Mod.AltModifier:
            self.set_row_height(self.row_height + round(amount / 15))
        elif modifiers & _Mod.ControlModifier or over_ruler:
            self.zoom(1.25 ** (amount / 120), event.position().x())
        elif modifiers & _Mod.ShiftModifier or abs(turn.x()) > abs(turn.y()):
            self.scroll_by(-(turn.x() or turn.y()) * 0.75)
        elif self._gesture is None or not self._gesture.title:
            super().wheelEvent(event)
        self._update_readout()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._gesture:
            if event.key() == Qt.Key.Key_Escape:
                self._cancel_gesture()
        elif not handle_key(self, event):
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._cancel_gesture()
        super().focusOutEvent(event)

    def event(self, event: QEvent) -> bool:
        # No command may run in the middle of a drag: the drag would write over its work.
        if event.type() == QEvent.Type.ShortcutOverride and getattr(self, "_gesture", None):
            event.accept()
            return True
        return super().event(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave and self._gesture is None:
            self._pointer = None
            self.readout.hide()
        elif isinstance(event, QNativeGestureEvent) and (
            event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture
        ):
            self.zoom(max(1 + event.value(), 0.1), event.position().x())
            return True
        return super().viewportEvent(event)

    def _track(self, event: QMouseEvent) -> gestures.Pointer:
        modifiers = event.modifiers()
        snapping = self.snapping != bool(modifiers & _Mod.AltModifier)
        shift = bool(modifiers & _Mod.ShiftModifier)
        self._pointer = gestures.Pointer(event.position(), snapping, shift)
        return self._pointer

    def _press(self, hit: Hit, modifiers: Qt.KeyboardModifier) -> type[gestures.Gesture] | None:
        """Select what was pressed, and say what a drag from here would do."""
        if hit.part == "ruler":
            return gestures.SetLoop if modifiers & _Mod.ShiftModifier else gestures.Scrub
        if hit.part == "header" and hit.row:
            self._select_row(hit.row, modifiers)
            return None
        now, pressed = self.document.selection, hit.selection
        adding = bool(modifiers & (_Mod.ShiftModifier | _Mod.ControlModifier))
        if not pressed.has_items:
            if not adding and hit.row:
                self._select_row(hit.row, modifiers)
            elif not adding:
                self.document.select(Selection())
            return gestures.BoxSelect
        if modifiers & _Mod.ControlModifier:
            self.document.select(now.combined(pressed, operator.xor))
            return None
        if adding:
            self.document.select(now.combined(pressed, operator.or_))
        elif self._is_selected(hit):
            self._narrows_on_release = True
        else:
            self.document.select(pressed)
        return _ITEM_GESTURES.get(hit.part, gestures.ReshapeClip)

    def _is_selected(self, hit: Hit) -> bool:
        return not hit.selection.combined(self.document.selection, operator.sub).has_items

    def _select_row(self, row: Row, modifiers: Qt.KeyboardModifier) -> None:
        jets = self.document.selection.jets
        if row.is_group:
            self.document.select(Selection(group=row.name))
            return
        if modifiers & _Mod.ControlModifier:
            others = tuple(jet for jet in jets if jet != row.name)
            jets = others if row.name in jets else (*jets, row.name)
        elif modifiers & _Mod.ShiftModifier and jets:
            order = list(self.rows.jets)
            first, last = sorted((order.index(jets[0]), order.index(row.name)))
            jets = tuple(dict.fromkeys((jets[0], *order[first : last + 1])))
        else:
            jets = (row.name,)
        self.document.select(Selection(jets=jets))

    def _drag(self, pointer: gestures.Pointer) -> None:
        if self._gesture:
            self._dragging = True
            self.document.attempt(partial(self._gesture.move, pointer))
            if not self._edge_scroll.isActive():
                self._edge_scroll.start()

    def _scroll_past_edge(self) -> None:
        if self._pointer is None or isinstance(self._gesture, gestures.Pan):
            return
        x, y = self._pointer.position.x(), self._pointer.position.y()
        sideways = min(x - HEADER_WIDTH, 0) + max(x - self.viewport().width(), 0)
        down = min(y - RULER_HEIGHT, 0) + max(y - self.viewport().height(), 0)
        if down and isinstance(self._gesture, gestures.BoxSelect):
            self.verticalScrollBar().setValue(self.verticalScrollBar().value() + round(down / 2))
        elif not sideways:
            return
        self.scroll_by(sideways / 2)
        self._drag(self._pointer)

    def _end_gesture(self) -> gestures.Gesture | None:
        gesture, self._gesture = self._gesture, None
        self._edge_scroll.stop()
        self.follows_playhead = True
        return gesture

    def _cancel_gesture(self) -> None:
        if gesture := self._end_gesture():
            gesture.cancel()

    def _ask_for_menu(self, hit: Hit, point: QPointF) -> None:
        self.readout.hide()
        where = self.viewport().mapToGlobal(point.toPoint())
        self.menu_requested.emit(hit, self.snapped(point.x()), where)

    def _update_readout(self) -> None:
        # During a drag the figures come with the verdict, which is a moment away.
        if self._pointer and not (self._gesture and self.document.checking and self.readout.text()):
            self.readout.show_at(self._pointer.position, self._describe(self._pointer.position))

    def _describe(self, point: QPointF) -> str:
        gesture, document = self._gesture, self.document
        if gesture and not gesture.title:
            return ""
        hit = gesture.hit if gesture else hit_at(self, point)
        show, analysis = document.project.show, document.analysis
        if hit.clip is not None:
            return clip_readout(show.clips[hit.clip])
        if hit.row is None or hit.row.is_group or hit.part == "header":
            return ""
        if hit.part in ("strip", "colour"):
            return ""
        if analysis is None or hit.row.name not in analysis.jets:
            return ""
        jet, key = hit.row.name, hit.key
        if gesture and key:
            moved = edits.span(show, document.selection)[0]
            time = key.time_ms + moved - edits.span(gesture.project.show, gesture.selection)[0]
            key = next((each for each in show.track(jet).keys if each.time_ms == time), key)
        if key:
            return jet_readout(analysis, jet, key.time_ms, key.height)
        time = int(self.axis.time_at(point.x()) * show.frame_rate / 1000) * 1000 // show.frame_rate
        return jet_readout(analysis, jet, time) if 0 <= time < show.duration_ms else ""
