"""Long work, such as opening and exporting, on a lane of its own so that it delays no verdict."""

from collections import deque
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from fountainstudio.errors import FountainError
from fountainstudio.progress import Cancelled, Progress

from ..widgets.panel import icon_button
from ..widgets.text import label, message_box
from .worker import Lane

T = TypeVar("T")


class Jobs(QWidget):
    """Runs jobs one after another, and shows the running one in the status bar."""

    def __init__(self) -> None:
        super().__init__()
        self._lane = Lane(self)
        self.save_lane = Lane(self)
        """Saving never queues behind an export."""
        self._queue: deque[tuple[str, Callable[[Progress], Any], Callable[[Any], None]]] = deque()
        self._progress = Progress()
        self._title = label()
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedSize(120, 10)
        self.cancel_button = icon_button("close", "Cancel", self.cancel)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self._title, self._bar, self.cancel_button):
            layout.addWidget(widget)
        self._timer = QTimer(self, interval=150)
        self._timer.timeout.connect(self._show_progress)
        self.hide()

    @property
    def busy(self) -> bool:
        return bool(self._queue) or self.save_lane.busy

    def run(self, title: str, work: Callable[[Progress], T], done: Callable[[T], None]) -> None:
        """`work` runs on a thread. Its FountainError is shown in a message box."""
        self._queue.append((title, work, done))
        if len(self._queue) == 1:
            self._start()

    def cancel(self) -> None:
        self._progress.cancel()

    def stop(self) -> None:
        self.cancel()
        self._timer.stop()
        self._lane.stop()

    def _start(self) -> None:
        title, work, _ = self._queue[0]
        self._progress = Progress()
        self._title.setText(title)
        self._timer.start()
        self._lane.submit(partial(work, self._progress), self._succeeded, self._failed)

    def _finish(self) -> tuple[str, Callable[[Any], None]]:
        title, _, done = self._queue.popleft()
        self._timer.stop()
        self.hide()
        if self._queue:
            self._start()
        return title, done

    def _succeeded(self, result: Any) -> None:
        self._finish()[1](result)

    def _failed(self, error: Exception) -> None:
        title, _ = self._finish()
        if isinstance(error, FountainError):
            message_box(self.window(), title, str(error))
        elif not isinstance(error, Cancelled):
            raise error

    def _show_progress(self) -> None:
        share = self._progress.share
        self._bar.setRange(0, 0 if share is None else 100)
        self._bar.setValue(round((share or 0) * 100))
        self.show()
