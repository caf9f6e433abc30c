"""The fountain at the playhead, and the gestures that move the camera."""

from collections.abc import Collection

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QWidget

from ..shell.document import Document
from ..shell.playback import Playback
from ..widgets.theme import look
from .backdrop import INK
from .lens import Lens
from .painter import FramePainter
from .viewpoint import Viewpoint

_MOST_PIXELS = 1.3e6
_DEG_A_PIXEL = 0.3
_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}
_ZOOMS = {Qt.Key.Key_Plus: 1, Qt.Key.Key_Equal: 1, Qt.Key.Key_Minus: -1}
_SHIFT = Qt.KeyboardModifier.ShiftModifier


class Screen(QWidget):
    clicked = Signal(QPointF)

    def __init__(
        self, document: Document, playback: Playback, lens: Lens, parent: QWidget | None
    ) -> None:
        super().__init__(parent)
        self.document, self.playback, self.lens = document, playback, lens
        self.frames = FramePainter(_MOST_PIXELS)
        self._press: tuple[QPointF, Viewpoint] | None = None
        self._dragging = False
        self.setAccessibleName("Preview")
        self.setAccessibleDescription("Arrows orbit, plus and minus zoom, and 0 resets the view.")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        for signal in (
            *(document.analysis_changed, document.weather_changed),
            *(playback.moved, lens.changed, look.changed),
        ):
            signal.connect(self.update)

    def selected(self) -> Collection[str] | None:
        """The jets to mark, or None for a picture with no marks at all."""
        return None

    def paintEvent(self, event: QPaintEvent) -> None:
        selected = self.selected()
        with QPainter(self) as painter:
            self.frames.paint(
                painter,
                self.document.analysis,
                self.playback.position_ms,
                self.size(),
                self.lens.shot,
                selected=selected or (),
                marks=selected is not None,
            )
            if notice := self._notice():
                painter.setPen(QColor(INK))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(
                    self.rect().adjusted(12, 0, -12, -self.height() // 3), flags, notice
                )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._press, self._dragging = (event.position(), self.lens.viewpoint), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._press is None or not event.buttons():
            return
        start, viewpoint = self._press
        moved = event.position() - start
        self._dragging |= moved.manhattanLength() >= QApplication.startDragDistance()
        if not self._dragging:
            return
        self.setCursor(Qt.CursorShape.ClosedHandCursor)
        if event.buttons() == Qt.MouseButton.LeftButton and not event.modifiers() & _SHIFT:
            self.lens.look(viewpoint.orbited(-moved.x() * _DEG_A_PIXEL, moved.y() * _DEG_A_PIXEL))
        else:
            self.lens.look(viewpoint.panned(moved.x() / self.height(), moved.y() / self.height()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._press and not self._dragging and event.button() == Qt.MouseButton.LeftButton:
            self.clicked.emit(event.position())
        self._press = None
        self.unsetCursor()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.lens.reset()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if notches := event.angleDelta().y() / 120:
            away = (event.position() - QPointF(self.width(), self.height()) / 2) / self.height()
            self.lens.zoom(notches, (away.x(), away.y()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in _ARROWS and event.modifiers() & _SHIFT:
            right, up = _ARROWS[key]
            self.lens.look(self.lens.viewpoint.panned(-0.1 * right, 0.1 * up))
        elif key in _ARROWS:
            self.lens.orbit(*_ARROWS[key])
        elif key in _ZOOMS:
            self.lens.zoom(_ZOOMS[key])
        elif key == Qt.Key.Key_0:
            self.lens.reset()
        else:
            super().keyPressEvent(event)

    def _notice(self) -> str:
        if not self.document.project.installation.jets:
            return "This project has no jets."
        if self.document.analysis is None:
            return self.document.analysis_failure or "Checking the show…"
        return ""
