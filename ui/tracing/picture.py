"""The video's frame, on which the user zooms, marks and drags."""

from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from fountainstudio.errors import FountainError
from fountainstudio.tracing import edits
from fountainstudio.tracing.measurements import OFF, Point, Tracing
from fountainstudio.tracing.sight import height_in

from . import overlay
from .screening import Screening

_GRAB_PX, _DRAG_PX, _MOST_ZOOM = 8, 3, 32
_LEFT, _KEY = Qt.MouseButton.LeftButton, Qt.Key


class _Handle(NamedTuple):
    kind: str
    """The field "ground" or "nozzles", or else a jet's "foot" or "top"."""
    end: int = 0
    jet: str = ""


class PictureView(QWidget):
    accepted = Signal()

    def __init__(self, screening: Screening) -> None:
        super().__init__()
        self._screening = screening
        self._zoom, self._centre = 1.0, QPointF(0.5, 0.5)
        self._first: Point | None = None
        """Of the two clicks that the ground and the nozzles each take."""
        self._for: tuple[str, str] = ("", "")
        self._pointer, self._pressed = QPointF(), QPointF()
        self._held: _Handle | None = None
        self._dragged = False
        self.setMouseTracking(True)
        self.setMinimumSize(320, 180)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Video frame")
        screening.changed.connect(self._changed)
        screening.sought.connect(self._reveal)

    @property
    def view(self) -> QTransform:
        """From the video's pixels to the widget's."""
        tracing = self._screening.tracing
        width, height = max(tracing.width, 1), max(tracing.height, 1)
        scale = min(self.width() / width, self.height() / height) * self._zoom

        def offset(room: float, size: float, share: float) -> float:
            if size <= room:
                return (room - size) / 2
            return min(max(room / 2 - share * size, room - size), 0)

        x = offset(self.width(), width * scale, self._centre.x())
        return QTransform(
            scale, 0, 0, scale, x, offset(self.height(), height * scale, self._centre.y())
        )

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        """Without a point, about the top of the jet in hand if that is in view."""
        if about is None:
            top = self._top()
            about = self.view.map(top) if top and self._shows(top) else QRectF(self.rect()).center()
        spot = self.view.inverted()[0].map(about)
        self._zoom = min(max(self._zoom * factor, 1), _MOST_ZOOM)
        self._put(spot, about)

    def _top(self) -> QPointF | None:
        s = self._screening
        if not (s.sight and s.jet):
            return None
        return QPointF(*s.sight.top(s.jet, height_in(s.tracing, s.sight, s.jet, s.frame) or 0))

    def _shows(self, spot: QPointF) -> bool:
        return QRectF(self.rect()).contains(self.view.map(spot))

    def _reveal(self) -> None:
        if (top := self._top()) and not self._shows(top):
            self._put(top, QRectF(self.rect()).center())

    def _put(self, spot: QPointF, where: QPointF) -> None:
        tracing = self._screening.tracing
        centre = spot + (QRectF(self.rect()).center() - where) / self.view.m11()
        self._centre = QPointF(
            centre.x() / max(tracing.width, 1), centre.y() / max(tracing.height, 1)
        )
        self.update()

    def _changed(self) -> None:
        now = (self._screening.tracing.stamps, self._screening.step)
        if now != self._for:
            self._zoom = self._zoom if now[0] == self._for[0] else 1.0
            self._first, self._for = None, now
        self.update()

    def _spot(self, where: QPointF) -> Point:
        spot, tracing = self.view.inverted()[0].map(where), self._screening.tracing
        x, y = min(max(spot.x(), 0.0), tracing.width), min(max(spot.y(), 0.0), tracing.height)
        return round(float(x), 1), round(float(y), 1)

    @property
    def _frame(self) -> int:
        """Marks belong to the picture on show, which may be a step behind the playhead."""
        s = self._screening
        return s.image_frame if s.image else s.frame

    def _handle_at(self, where: QPointF) -> _Handle | None:
        s, view = self._screening, self.view
        if s.step != "tops":
            return None
        named = (s.tracing.first_jet, s.tracing.second_jet)
        spots = {
            _Handle("nozzles", n, named[n]): at for n, at in enumerate(s.tracing.nozzles or ())
        }
        feet = s.sight.feet if s.sight else {}
        spots |= {_Handle("foot", jet=jet): at for jet, at in feet.items() if jet not in named}
        spots |= {_Handle("ground", n): at for n, at in enumerate(s.tracing.ground or ())}
        away = {each: QLineF(view.map(QPointF(*at)), where).length() for each, at in spots.items()}
        nearest = min(away, key=away.__getitem__, default=None)
        return nearest if nearest and away[nearest] <= _GRAB_PX else None

    def _moved(self, handle: _Handle, spot: Point) -> Tracing:
        s = self._screening
        if handle.kind == "foot":
            return edits.move_foot(s.tracing, s.installation.jet(handle.jet), spot)
        if handle.kind == "top":
            is_up = s.sight and s.sight.height_at_row(handle.jet, spot[1]) > 0
            jet = s.installation.jet(handle.jet)
            return edits.set_top(s.tracing, jet, self._frame, spot[1] if is_up else OFF)
        ends = list(getattr(s.tracing, handle.kind))
        ends[handle.end] = spot
        if handle.kind == "ground":
            return replace(s.tracing, ground=(ends[0], ends[1]))
        return replace(s.tracing, nozzles=(ends[0], ends[1]))

    def _drag(self, handle: _Handle, where: QPointF) -> None:
        s = self._screening
        s.document.attempt(lambda: s.preview(self._moved(handle, self._spot(where))))

    def _mark(self, spot: Point) -> None:
        s, first = self._screening, self._first
        if first is None:
            self._first = spot
            return
        self._first = None
        try:
            if s.step == "ground":
                title, marked = "Mark ground", replace(s.tracing, ground=(first, spot))
            else:
                title, marked = "Mark nozzles", edits.mark_nozzles(s.tracing, (first, spot))
        except FountainError as error:
            s.document.said.emit(str(error), True)
            return
        s.redoing = ""
        s.commit(title, marked)
        s.sync()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        s, where = self._screening, event.position()
        self._pointer = self._pressed = where
        self._dragged = False
        if event.button() != _LEFT or s.image is None:
            return
        if s.playing:
            s.go_to_frame(s.image_frame)
        if s.step != "tops":
            self._mark(self._spot(where))
        elif handle := self._handle_at(where):
            self._held = handle
        elif s.sight and (jet := s.sight.nearest(self._spot(where), s.jet, 3 / self.view.m11())):
            self._held = _Handle("top", jet=jet)
            s.take(jet)
            self._drag(self._held, where)
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        where = event.position()
        if event.buttons():
            self._dragged |= QLineF(where, self._pressed).length() > _DRAG_PX
        if event.buttons() & (Qt.MouseButton.MiddleButton | Qt.MouseButton.RightButton):
            self._put(self.view.inverted()[0].map(self._pointer), where)
        elif self._held and self._dragged:
            self._drag(self._held, where)
        elif not self._held:
            shape = Qt.CursorShape
            self.setCursor(shape.SizeAllCursor if self._handle_at(where) else shape.CrossCursor)
        self._pointer = where
        if self._first:
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        s, handle = self._screening, self._held
        if event.button() != _LEFT:
            return
        self._held = None
        if handle is None:
            if self._first and self._dragged and s.step == "ground":
                self._mark(self._spot(event.position()))
        elif handle.kind == "top" or self._dragged:
            s.commit("Set top" if handle.kind == "top" else f"Move {handle.kind}", s.tracing)
        elif s.sight and handle.jet in s.sight.feet:
            s.take(handle.jet)
            jet = s.installation.jet(handle.jet)
            s.commit("Set top", edits.set_top(s.tracing, jet, self._frame, OFF))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.25 ** (event.angleDelta().y() / 120), event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        s, key = self._screening, event.key()
        if key == _KEY.Key_Escape:
            self._first = self._held = None
            s.document.cancel_preview()
            s.redo_step("")
        elif self._held:
            return
        elif key in (_KEY.Key_Left, _KEY.Key_Right):
            direction = 1 if key == _KEY.Key_Right else -1
            if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
                s.skip(direction)
            else:
                s.go_to_frame(s.frame + direction)
        elif key in (_KEY.Key_Up, _KEY.Key_Down) and s.sight and s.jet:
            jets = list(s.sight.feet)
            s.take(jets[(jets.index(s.jet) + (1 if key == _KEY.Key_Down else -1)) % len(jets)])
            self._reveal()
        elif key == _KEY.Key_End:
            s.go_to_frame(s.tracing.frames)
        elif key in (_KEY.Key_Plus, _KEY.Key_Equal, _KEY.Key_Minus):
            self.zoom(1 / 1.5 if key == _KEY.Key_Minus else 1.5)
        elif key in (_KEY.Key_Return, _KEY.Key_Enter):
            self.accepted.emit()
        else:
            super().keyPressEvent(event)

    def _prompt(self) -> str:
        s = self._screening
        if s.image is None:
            return "The video is missing" if s.missing else s.frame_fault or "Reading the video…"
        if s.step == "ground":
            return f"Click {'a second' if self._first else 'a'} point on level ground"
        if s.step == "nozzles":
            jet = s.tracing.second_jet if self._first else s.tracing.first_jet
            return f"Click the nozzle of {jet}" if jet else "Click a point at a known distance"
        if s.sight is None:
            return "Say which jets the two nozzles are, and how far apart"
        return "" if s.tracing.is_measured else "Click a jet's top, or press Trace"

    def paintEvent(self, event: QPaintEvent) -> None:
        s, view = self._screening, self.view
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor("#0a0d12"))
            box = view.mapRect(QRectF(0, 0, s.tracing.width, s.tracing.height))
            if s.image is None:
                painter.fillRect(box, QColor("#1b212b"))
            else:
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
                painter.drawImage(box, s.image)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            overlay.draw_marks(painter, s, view, self._frame)
            if self._first:
                first = view.map(QPointF(*self._first))
                overlay.line(painter, QLineF(first, self._pointer), style=Qt.PenStyle.DotLine)
                overlay.ring(painter, first, 6)
            if prompt := self._prompt():
                overlay.tag(painter, QPointF(self.width() / 2, 24), prompt, pad=6)
