"""The preview in the window."""

from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from fountainstudio.show.selection import Selection

from ..shell.document import Document
from ..shell.playback import Playback
from ..widgets.theme import look
from .backdrop import INK
from .painter import FramePainter


class PreviewView(QWidget):
    """The fountain at the playhead. A click on a jet selects it."""

    def __init__(
        self, document: Document, playback: Playback, parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self._document, self._playback = document, playback
        self._frames = FramePainter()
        self.setAccessibleName("Preview")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMouseTracking(True)
        self.setMinimumSize(240, 110)
        for signal in (
            document.analysis_changed,
            document.selection_changed,
            playback.moved,
            look.changed,
        ):
            signal.connect(self.update)

    def sizeHint(self) -> QSize:
        return QSize(1000, 230)

    def paintEvent(self, event: QPaintEvent) -> None:
        analysis, time_ms = self._document.analysis, self._playback.position_ms
        with QPainter(self) as painter:
            self._frames.paint(painter, analysis, time_ms, self.size(), selected=self._selected())
            if notice := self._notice():
                painter.setPen(QColor(INK))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(
                    self.rect().adjusted(12, 0, -12, -self.height() // 3), flags, notice
                )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (jet := self._jet_at(event.position())):
            self._document.select(Selection(jets=(jet,)))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._jet_at(event.position()):
            self.setCursor(Qt.CursorShape.PointingHandCursor)
        else:
            self.unsetCursor()

    def _jet_at(self, point: QPointF) -> str | None:
        analysis = self._document.analysis
        if analysis is None:
            return None
        heights = analysis.delivered_at(self._playback.position_ms)
        return self._frames.scene(analysis, self.size()).jet_at(point.x(), point.y(), heights)

    def _selected(self) -> set[str]:
        selection = self._document.selection
        members = self._document.project.installation.members.get(selection.group or "", ())
        return {*selection.jets, *members, *(jet for jet, _ in selection.keys)}

    def _notice(self) -> str:
        if not self._document.project.installation.jets:
            return "This project has no jets."
        if self._document.analysis is None:
            return self._document.analysis_failure or "Checking the show…"
        return ""
