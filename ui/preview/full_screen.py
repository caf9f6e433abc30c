"""The preview on a whole screen, as an audience sees it."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QVBoxLayout

from ..widgets.text import label
from .backdrop import INK
from .screen import Screen

_HINT_MS = 2500
_SHARED_COMMANDS = ("play", "stop", "rewind", "loop")
"""Their keys work here too, as do the preview's own. Those that edit do not."""


class FullScreen(Screen):
    closed = Signal()

    def __init__(self, preview: Screen) -> None:
        super().__init__(preview.document, preview.playback, preview.lens, preview)
        self.setWindowFlag(Qt.WindowType.Window)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Preview")
        self.setMouseTracking(True)
        for action in preview.window().actions():
            name = action.objectName()
            if name in _SHARED_COMMANDS or name.startswith("preview."):
                self.addAction(action)
        self._hint = label("Space plays or pauses  ·  Drag to orbit  ·  Esc leaves full screen")
        self._hint.setStyleSheet(f"color: {INK}; background: transparent;")
        place = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom
        QVBoxLayout(self).addWidget(self._hint, 0, place)
        self._idle = QTimer(self, interval=_HINT_MS, singleShot=True)
        self._idle.timeout.connect(self._clear)
        self._idle.start()
        self.setGeometry(preview.screen().geometry())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.unsetCursor()
        self._hint.show()
        self._idle.start()
        super().mouseMoveEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.close()
        else:
            super().keyPressEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.closed.emit()

    def _clear(self) -> None:
        self._hint.hide()
        self.setCursor(Qt.CursorShape.BlankCursor)
