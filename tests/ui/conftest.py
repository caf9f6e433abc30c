import gc
import threading

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QMessageBox

import fountainstudio
from tests.ui.driver import Dialogs, Driver
from ui.shell.document import Document
from ui.shell.playback import Playback
from ui.shell.window import MainWindow
from ui.shell.worker import Lane
from ui.widgets.theme import look


@pytest.fixture(autouse=True)
def _tidy_qt(qapp):
    """Collect garbage on the GUI thread, as the program does, and fail on a stray thread."""
    look.set_theme("dark")
    gc.disable()
    yield
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(1)
    gc.enable()
    for thread in set(threading.enumerate()) - {threading.main_thread()}:
        if thread.name.startswith("blocks_"):
            continue  # The analysis keeps its idle pool for the life of the process.
        thread.join(2)
        assert not thread.is_alive(), f"{thread.name} was left running"


@pytest.fixture
def document(qtbot):
    """The UPB example, checked."""
    document = Document(fountainstudio.load("example:upb"))
    qtbot.waitUntil(lambda: not document.checking)
    yield document
    for lane in document.findChildren(Lane):
        lane.stop()


@pytest.fixture
def playback(document):
    playback = Playback(document)
    yield playback
    playback.pause()


@pytest.fixture
def dialogs(monkeypatch):
    return Dialogs(monkeypatch)


@pytest.fixture
def open_window(qtbot, dialogs):
    """Opens main windows at 1366 × 768, and closes them without asking."""
    drivers = []

    def open_one(project=None):
        window = MainWindow(project or fountainstudio.load("example:upb"))
        drivers.append(Driver(qtbot, window))
        return drivers[-1]

    yield open_one
    for driver in drivers:
        dialogs.answer = QMessageBox.StandardButton.Discard
        driver.window.close()
        driver.window.deleteLater()


@pytest.fixture
def studio(open_window):
    """The main window on the UPB example."""
    return open_window()
