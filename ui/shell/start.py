"""Starting and ending the window."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from fountainstudio.bundled import resource
from fountainstudio.errors import FountainError
from fountainstudio.files.sources import DEFAULT_SHOW, Opened, open_show

from ..widgets.text import message_box
from .rescue import rescuing
from .settings import Settings
from .window import MainWindow


@contextmanager
def application() -> Iterator[QApplication]:
    app = QApplication(sys.argv[:1])
    app.setApplicationName("Fountain Studio")
    app.setWindowIcon(QIcon(str(resource("icon.svg"))))
    # The worker must hand the interpreter back to the GUI thread well within a screen frame.
    sys.setswitchinterval(0.002)
    # Left to itself, the collector could run on the worker and destroy widgets there.
    collector = GarbageCollector(interval=1.0)
    yield app
    collector.timer.stop()
    for window in app.topLevelWidgets():
        if isinstance(window, MainWindow):
            window.deleteLater()
    app.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def run_window(show: str | None, installation: str | None = None) -> int:
    """A show that was named and cannot be read is an error for the command line to report."""
    named = open_show(show, installation) if show else None
    with application() as app:
        window = first_window(named)
        gc.freeze()
        with rescuing(window, window.document):
            return app.exec()


def first_window(named: Opened | None) -> MainWindow:
    """On the named show, or else the project that was last open, or else the example, playing."""
    settings = Settings()
    opened, failure, damage = named, "", settings.mend()
    if opened is None and (last := settings.text("reopen")):
        try:
            opened = open_show(last)
        except FountainError as error:
            failure = f"The project that you last had open could not be opened.\n\n{error}"
    example = opened is None
    opened = opened or open_show(DEFAULT_SHOW)
    window = MainWindow(opened.project)
    window.show()
    window.files.adopt(opened)
    if example:
        window.playback.play()
        hint = "Drag a keyframe and see if its pump can follow. Space pauses. F1 opens the manual."
        window.document.said.emit(hint, False)

    def tell() -> None:
        for title, text in (("Settings", damage), ("Open", failure)):
            if text:
                message_box(window, title, text)
        window.files.recover()

    QTimer.singleShot(0, window, tell)
    return window
