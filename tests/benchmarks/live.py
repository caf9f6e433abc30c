"""The live output's timing while a keyframe is dragged, as another process receives it."""

import gc
import multiprocessing
from dataclasses import replace
from itertools import cycle

import numpy as np
from PySide6.QtCore import QEventLoop, QPoint, QTimer
from PySide6.QtTest import QTest

import fountainstudio
from fountainstudio.show.patch_edits import clear_patch
from tests.builders import auto_patch, held, upb
from tests.control.receiver import time_arrivals
from tests.control.rigs import hasty
from tests.ui.driver import LEFT, move_to
from ui.shell.window import MainWindow

from .measures import Figure, median_ms, until_checked

_DRAG_S = 15
_MOUSE_MS = 8


def live():
    yield from _while_dragging("UPB", fountainstudio.load("example:upb"))
    yield from _while_dragging("1,200 jets", _largest())


def _largest():
    keys = [(0, 1.5, "linear"), (106_000, 3.55, "linear"), *held(2.0, 170_000)]
    project = clear_patch(upb(180_000, J1=keys))
    first, track = project.installation.jets[0], project.show.track("J1")
    jets = tuple(replace(first, name=f"J{n + 1}", x=n % 40, y=n // 40) for n in range(1200))
    return auto_patch(
        replace(
            project,
            installation=replace(project.installation, jets=jets, groups=()),
            show=replace(project.show, tracks={jet.name: track for jet in jets}),
        )
    )


def _while_dragging(name, project):
    window = MainWindow(hasty(project))
    window.resize(1366, 738)
    window.show()
    until_checked(window.document)
    gc.collect()
    gc.freeze()  # As the program does once its window is up.
    desk = window.workspaces["Live"].desk
    spawning = multiprocessing.get_context("spawn")
    ours, theirs = spawning.Pipe()
    listener = spawning.Process(target=time_arrivals, args=(theirs, _DRAG_S), daemon=True)
    listener.start()
    desk.aim("sacn", ours.recv())
    yield Figure(f"Arming, {name}", median_ms(window.commands["live.arm"].trigger, 1), "ms", 100)
    window.playback.seek(100_000)
    window.playback.play()
    _spin(0.5)
    ours.send("start")
    _drag(window)
    intervals_ms = np.diff(ours.recv()) * 1000
    assert desk.status == "Playing", desk.status
    window.close()
    listener.join()
    gc.unfreeze()
    jitter = abs(intervals_ms - 1000 / project.show.frame_rate).tolist()
    usual = float(np.percentile(jitter, 99))
    yield Figure(f"Live jitter while editing, 99 %, {name}", usual, "ms", 5)
    yield Figure(f"Live jitter while editing, worst, {name}", max(jitter), "ms")


def _drag(window):
    timeline = window.workspace.timeline
    row = timeline.rows.jets["J4"]
    timeline.reveal(None, row)
    y = float(timeline.scale_of(row).y_of(3.55)) + row.top + timeline.y_offset
    start = QPoint(round(timeline.axis.x_of(106_000)), round(y))
    before, drops = window.document.project, cycle([*range(2, 12), *range(10, 2, -1)])
    QTest.mousePress(timeline.viewport(), LEFT, pos=start)
    mouse = QTimer(interval=_MOUSE_MS)
    mouse.timeout.connect(lambda: move_to(timeline.viewport(), start + QPoint(0, next(drops))))
    mouse.start()
    _spin(_DRAG_S)
    mouse.stop()
    assert window.document.project is not before, "the drag missed its keyframe"
    window.document.cancel_preview()


def _spin(seconds):
    """Unlike QTest.qWait, an event loop lets other threads have the interpreter."""
    loop = QEventLoop()
    QTimer.singleShot(round(seconds * 1000), loop.quit)
    loop.exec()
