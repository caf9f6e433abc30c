"""Works the main window through real clicks, drags and keys."""

from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence, QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QToolButton

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier
CTRL = Qt.KeyboardModifier.ControlModifier
ALT = Qt.KeyboardModifier.AltModifier


class Dialogs:
    """Answers message boxes with `answer` and file dialogs with `path`, and keeps their texts."""

    def __init__(self, monkeypatch):
        self.answer = QMessageBox.StandardButton.Ok
        self.path = ""
        self.messages = []

        def message(box):
            self.messages.append(box.text())
            for button in box.buttons():
                if button.text() == self.answer:
                    button.click()
            return QMessageBox.StandardButton.Ok if isinstance(self.answer, str) else self.answer

        monkeypatch.setattr(QMessageBox, "exec", message)
        for name in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, name, lambda *_: (str(self.path), ""))


def move_to(widget, point, modifiers=PLAIN, buttons=LEFT):
    where = QPointF(point)
    event = QMouseEvent(
        QEvent.Type.MouseMove, where, widget.mapToGlobal(where), Qt.NoButton, buttons, modifiers
    )
    QApplication.sendEvent(widget, event)


def drag(widget, start, end, modifiers=PLAIN, release=True):
    QTest.mousePress(widget, LEFT, modifiers, start)
    for step in (1, 2, 3):
        move_to(widget, start + (end - start) * (step / 3), modifiers)
    if release:
        QTest.mouseRelease(widget, LEFT, modifiers, end)


def wheel(widget, point, notches, modifiers=PLAIN):
    where = QPointF(point)
    turn = QPoint(0, 120 * notches)
    event = QWheelEvent(
        where,
        widget.mapToGlobal(where),
        QPoint(),
        turn,
        Qt.NoButton,
        modifiers,
        Qt.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(widget, event)


def type_into(field, text):
    field.setFocus()
    field.selectAll()
    QTest.keyClick(field, Qt.Key.Key_Delete)
    QTest.keyClicks(field, text)
    QTest.keyClick(field, Qt.Key.Key_Return)


class Driver:
    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window
        self.document, self.playback = window.document, window.playback
        self.timeline = window.workspaces["Show"].timeline
        self.canvas = self.timeline.viewport()
        window.resize(1366, 738)
        window.show()
        window.activateWindow()
        qtbot.waitUntil(window.isActiveWindow)
        self.settle()

    @property
    def project(self):
        return self.document.project

    @property
    def show(self):
        return self.document.project.show

    def settle(self):
        """Waits for jobs and the verdict, and returns the analysis."""
        self.qtbot.waitUntil(lambda: not (self.window.jobs.busy or self.document.checking))
        QApplication.processEvents()
        return self.document.analysis

    def press(self, keys):
        # Offscreen, no window manager hands the keyboard back after a dialog.
        if QApplication.activeWindow() is None:
            self.window.activateWindow()
            self.qtbot.waitUntil(self.window.isActiveWindow)
        QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(keys))
        self.settle()

    def click_tool(self, command):
        action = self.window.commands[command]
        buttons = [each for each in action.associatedObjects() if isinstance(each, QToolButton)]
        QTest.mouseClick(next(each for each in buttons if each.isVisible()), LEFT)
        self.settle()

    def click(self, button):
        QTest.mouseClick(button, LEFT)
        self.settle()

    @property
    def dialog(self):
        return QApplication.activeModalWidget()

    def drop(self, path):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(path)])
        for kind in (QDragEnterEvent, QDropEvent):
            event = kind(QPointF(400, 400), Qt.DropAction.CopyAction, data, LEFT, PLAIN)
            QApplication.sendEvent(self.window, event)
        self.qtbot.wait(1)
        self.settle()

    def choose(self, command):
        """Picks a menu entry."""
        assert self.window.commands[command].isEnabled()
        self.window.commands[command].trigger()
        self.settle()

    def panel(self, title):
        self.window.docking.bring_up(title)
        self.settle()
        return self.window.docking.panel(title)

    def point(self, jet, time_ms, height):
        timeline = self.timeline
        row = timeline.rows.jets[jet]
        timeline.reveal(None, row)
        scale = timeline.scale_of(row)
        y = float(scale.y_of(scale.values_of(height))) + row.top + timeline.y_offset
        return QPoint(round(timeline.axis.x_of(time_ms)), round(y))

    def clip_box(self, index):
        timeline, clip = self.timeline, self.show.clips[index]
        row = timeline.rows.groups[clip.group]
        box = row.clip_rect(index, clip, timeline.axis)
        return box.translated(0, row.top + timeline.y_offset).toRect()

    def click_name(self, name, modifiers=PLAIN):
        timeline = self.timeline
        row = timeline.rows.jets.get(name) or timeline.rows.groups[name]
        timeline.reveal(None, row)
        QTest.mouseClick(self.canvas, LEFT, modifiers, QPoint(20, row.top + timeline.y_offset + 8))
