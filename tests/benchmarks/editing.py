"""From a gesture in the timeline to the picture that follows."""

from itertools import cycle

from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from tests.ui.driver import CTRL, LEFT, PLAIN, SHIFT, move_to, wheel

from .measures import Figure, median_ms, open_window, until_checked


def drag_to_verdict(window, jet, time_ms):
    timeline = window.workspace.timeline
    row = timeline.rows.jets[jet]
    timeline.reveal(None, row)
    key = next(
        key for key in window.document.project.show.track(jet).keys if key.time_ms >= time_ms
    )
    y = float(timeline.scale_of(row).y_of(key.height)) + row.top + timeline.y_offset
    start = QPoint(round(timeline.axis.x_of(key.time_ms)), round(y))
    QTest.mousePress(timeline.viewport(), LEFT, pos=start)
    rises = cycle([*range(2, 26), *range(24, 2, -1)])

    def step():
        move_to(timeline.viewport(), start - QPoint(0, next(rises)))
        until_checked(window.document)

    milliseconds = median_ms(step, 100)
    assert window.document.previewing
    QTest.keyClick(timeline, "\x1b")
    until_checked(window.document)
    return milliseconds


def repaint(timeline, modifiers, notches):
    turns = cycle([notches] * 12 + [-notches] * 12)

    def step():
        wheel(timeline.viewport(), QPoint(500, 100), next(turns), modifiers)
        timeline.viewport().repaint()

    return median_ms(step, 96)


def editing():
    window = open_window("example:upb")
    yield Figure(
        "Keyframe drag to painted verdict, UPB", drag_to_verdict(window, "J4", 106_000), "ms", 16
    )
    window.close()
    window = open_window("example:lake")
    timeline = window.workspace.timeline
    yield Figure(
        "Keyframe drag to painted verdict, lake", drag_to_verdict(window, "MT7", 90_000), "ms", 50
    )
    for title, row in (("clips", timeline.rows.all[0]), ("jets", timeline.rows.jets["MT20"])):
        timeline.verticalScrollBar().setValue(row.top)
        timeline.fit()
        yield Figure(f"Repaint, zooming the lake's {title}", repaint(timeline, CTRL, 1), "ms", 16)
        timeline.zoom(3, 120)
        yield Figure(
            f"Repaint, scrolling along the lake's {title}", repaint(timeline, SHIFT, -1), "ms", 16
        )
    yield Figure("Repaint, scrolling down the lake", repaint(timeline, PLAIN, -5), "ms", 16)
    window.close()
