"""Files that are dropped on the window."""

from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QWidget

Opener = Callable[[Path], object]


class Dropping(QObject):
    """A file goes to the opener for its suffix. Any other goes to `fallback`, which explains."""

    def __init__(self, window: QWidget, by_suffix: Mapping[str, Opener], fallback: Opener) -> None:
        super().__init__(window)
        self._by_suffix, self._fallback = by_suffix, fallback
        window.setAcceptDrops(True)
        window.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QDropEvent):
            return False
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        if not paths:
            return False
        event.acceptProposedAction()
        if event.type() == QEvent.Type.Drop:
            opener = self._by_suffix.get(paths[0].suffix.lower(), self._fallback)
            # Later, since the file manager waits for as long as this event lasts.
            QTimer.singleShot(0, self, lambda: opener(paths[0]))
        return True
