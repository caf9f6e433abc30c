"""Each measure yields rows of a name, a value, a unit and a target."""

import statistics
import time
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QEventLoop, QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import fountainstudio
from fountainstudio.heron.apparatus import Apparatus
from fountainstudio.heron.simulation import simulate
from tests.ui.driver import LEFT, move_to
from ui.shell.window import MainWindow


class Figure(NamedTuple):
    name: str
    value: float
    unit: str
    most: float | None = None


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
    window = MainWindow(fountainstudio.load(show))
    window.resize(1366, 738)
    window.show()
    until_checked(window.document)
    QTest.qWait(200)
    return window


def cold_check():
    projects = [fountainstudio.load("example:upb") for _ in range(15)]
    yield Figure("Whole check, UPB", median_ms(lambda: fountainstudio.check(projects.pop())), "ms")


def drag_to_verdict():
    window = open_window("example:upb")
    timeline = window.workspace.timeline
    row = timeline.rows.jets["J4"]
    timeline.reveal(None, row)
    y = float(timeline.scale_of(row).y_of(3.55)) + row.top + timeline.y_offset
    start = QPoint(round(timeline.axis.x_of(106_000)), round(y))
    QTest.mousePress(timeline.viewport(), LEFT, pos=start)
    rises = iter([*range(2, 16), *range(14, 2, -1)] * 4)

    def step():
        move_to(timeline.viewport(), start - QPoint(0, next(rises)))
        until_checked(window.document)

    yield Figure("Drag to painted verdict, UPB", median_ms(step, 100), "ms", 16)
    QTest.keyClick(timeline, "\x1b")
    window.close()


def heron_run():
    builds = [replace(Apparatus.example(), l1=1 + step / 50) for step in range(15)]
    yield Figure(
        "One run of Heron's fountain", median_ms(lambda: simulate(builds.pop())), "ms", 100
    )


MEASURES = [cold_check, drag_to_verdict, heron_run]
