"""What brings the fountain down besides the Stop button. They stand only while it is armed."""

import signal
import sys
import threading
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

from PySide6.QtCore import QCoreApplication, QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent

from fountainstudio.control.output import Output
from fountainstudio.control.signals import catching_signals
from fountainstudio.errors import FountainError

INTERNAL_ERROR = "There was an internal error."
_KEY_EVENTS = (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress)


class Guards(QObject):
    def __init__(self, output: Output, parent: QObject) -> None:
        super().__init__(parent)
        self._output = output
        self._standing = ExitStack()
        self._is_signalled = False
        app = QCoreApplication.instance()
        assert app
        # A shortcut would not do: fields, menus and dialogs take Esc for themselves.
        app.installEventFilter(self)
        self._standing.callback(app.removeEventFilter, self)
        app.aboutToQuit.connect(self._bring_down)
        self._standing.callback(app.aboutToQuit.disconnect, self._bring_down)
        self._standing.enter_context(catching_signals(self._signalled))
        self._chain_onto(sys)
        self._chain_onto(threading)

    def stand_down(self) -> None:
        self._standing.close()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        is_key = isinstance(event, QKeyEvent)
        if is_key and event.type() in _KEY_EVENTS and event.key() == Qt.Key.Key_Escape:  # type: ignore[attr-defined]
            self._output.stop()
        return False

    def _bring_down(self) -> None:
        self._output.stop()
        self._output.join()

    def _signalled(self, number: int) -> None:
        """Ctrl-C leaves the window open. Other signals then do what they would have done."""
        self._output.stop()
        if number == signal.SIGINT or self._is_signalled:
            return
        self._is_signalled = True
        self._bring_down()
        self.stand_down()
        signal.raise_signal(number)

    def _chain_onto(self, module: Any) -> None:
        before: Callable[..., object] = module.excepthook

        def hook(*error: object) -> None:
            # The hook before may end the process, so the stop sequence comes first.
            self._output.failure = self._output.failure or FountainError(INTERNAL_ERROR)
            self._output.stop()
            if threading.current_thread() is threading.main_thread():
                self._output.join()
            before(*error)

        def restore() -> None:
            if module.excepthook is hook:
                module.excepthook = before

        module.excepthook = hook
        self._standing.callback(restore)
