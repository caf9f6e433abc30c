"""What the measures share. Each measure is a function that yields figures."""

import os
import statistics
import subprocess
import sys
import time
from tempfile import TemporaryDirectory
from typing import NamedTuple

from PySide6.QtCore import QEventLoop
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from fountainstudio.files.sources import open_show
from ui.shell.start import first_window


class Figure(NamedTuple):
    name: str
    value: float
    unit: str
    most: float | None = None
    least: float | None = None

    @property
    def verdict(self):
        if self.most is not None:
            return f"{'within' if self.value <= self.most else 'MISSES'} {self.most:g}"
        if self.least is not None:
            return f"{'reaches' if self.value >= self.least else 'MISSES'} {self.least:g}"
        return ""


def median_ms(work, repeats=15):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times) * 1000


def until_checked(document):
    """Runs the event loop until the verdict has arrived and has been painted."""
    while document.checking:
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    QApplication.processEvents()


def open_window(show):
    window = first_window(open_show(show))
    window.resize(1366, 738)
    until_checked(window.document)
    QTest.qWait(200)
    return window


def in_a_process(script, *arguments):
    """What a fresh interpreter prints, as a number."""
    command = [sys.executable, "-m", f"tests.benchmarks.{script}", *arguments]
    # A warm start finds Python's compiled files, also where the shell says to keep none.
    cache = os.environ["FOUNTAINSTUDIO_HOME"] + "/compiled"
    warm = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": cache}
    # Settings of its own, or it would reopen whatever an earlier measure had open.
    with TemporaryDirectory() as home:
        warm["FOUNTAINSTUDIO_HOME"] = home
        return float(
            subprocess.check_output(command, env=warm, stderr=subprocess.DEVNULL, timeout=120)
        )
