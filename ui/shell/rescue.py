"""What happens to an error that nothing else has caught: the work is rescued, and the user told."""

import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal, Slot
from PySide6.QtWidgets import QMessageBox, QWidget

from fountainstudio.errors import FountainError
from fountainstudio.files.incidents import Incident, record

from ..widgets.text import message_box
from .document import Document


@contextmanager
def rescuing(window: QWidget, document: Document) -> Iterator[None]:
    """Hooks that are added later, as the live output's is, run first and then call this one."""
    rescue, before = _Rescue(window, document), (sys.excepthook, threading.excepthook)
    sys.excepthook = rescue.catch
    threading.excepthook = lambda it: rescue.catch(it.exc_type, it.exc_value, it.exc_traceback)
    try:
        yield
    finally:
        sys.excepthook, threading.excepthook = before


class _Rescue(QObject):
    # An error may come from any thread, or from the middle of a repaint, where no dialog can open.
    _recorded = Signal(str, bool)
    _refused = Signal(str)
    _interrupted = Signal()

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self._known: dict[object, Incident] = {}
        self._is_telling = False
        later = Qt.ConnectionType.QueuedConnection
        self._recorded.connect(self._tell, later)
        self._refused.connect(self._say, later)
        self._interrupted.connect(window.close, later)

    def catch(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if isinstance(error, KeyboardInterrupt):
            self._interrupted.emit()
        elif isinstance(error, FountainError):
            self._refused.emit(str(error))
        elif error and not isinstance(error, SystemExit):
            # A fault in painting comes back with every frame. Autosave covers the later work.
            place = kind, *[(at.f_code, line) for at, line in traceback.walk_tb(trace)][-1:]
            if known := self._known.get(place):
                self._refused.emit(" ".join(str(known).split("\n\n")))
                return
            incident = self._known[place] = record(error, self._document.committed)
            self._recorded.emit(str(incident), incident.rescued is not None)
            sys.__excepthook__(kind, error, trace)

    @Slot(str)
    def _say(self, text: str) -> None:
        self._document.said.emit(text, True)

    @Slot(str, bool)
    def _tell(self, text: str, is_rescued: bool) -> None:
        if self._is_telling:
            self._say(" ".join(text.split("\n\n")))
            return
        advice = "Your work is still open. Save it, and start the program again."
        if not is_rescued:
            advice = f"No copy of your project could be written. {advice}"
        self._is_telling, icon = True, QMessageBox.Icon.Critical
        try:
            message_box(self._window, "Internal error", f"{text}\n\n{advice}", icon)
        finally:
            self._is_telling = False
