"""Uses the window at random. Input enters as the system's does, so focus and dialogs apply."""

import random
import threading
import time
from collections import Counter

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractScrollArea,
    QAbstractSlider,
    QApplication,
    QComboBox,
    QDialog,
    QGraphicsView,
    QLineEdit,
    QMenu,
    QTabBar,
    QTextBrowser,
    QWidget,
)
from shiboken6 import isValid

from tests.ui.driver import ALT, CTRL, LEFT, PLAIN, SHIFT, wheel

KEYS = (
    *("Left", "Right", "Up", "Down", "Shift+Left", "Shift+Right", "Shift+Up", "Shift+Down"),
    *("Ctrl+Left", "Ctrl+Right", "Ctrl+Up", "Ctrl+Down", "Alt+Left", "Alt+Right", "Alt+Down"),
    *("Home", "End", "PgUp", "PgDown", "Tab", "Shift+Tab", "Return", "Return", "Esc", "Space"),
    *("Del", "Backspace", "Ins", "F2", "+", "-", "Ctrl+A", "Ctrl+C", "Ctrl+X", "Ctrl+V", "Ctrl+D"),
    *("Ctrl+Z", "Ctrl+Y"),
)
ODD_TEXTS = (
    *("", " ", "0", "-0", "-1", "1,5", "1e-9", "1e-300", "1e9", "1e308", "1e999", "nan", "inf"),
    *("1:30", "0.001", "99999", "J1", "J2", "All jets", "=1+1", "<b>x</b>", 'a;b "c"', "&", "{0}"),
    *("gold", "#12ab9f", "x" * 90),
)
CLIPBOARDS = ("1\t2\n3\t4", "0\t9\n1\t8\n2\t5", "Noël\n噴水", "{}", "1e999\tnan", "2,5")
_CONTROLS = (QAbstractButton, QAbstractSlider, QComboBox, QTabBar)
_PATIENCE_S = 0.3


class Walker:
    def __init__(self, window, seed, *, hasty=False):
        """A hasty walker does not wait for workers, which finds races but is not repeatable."""
        self.window, self.random, self._hasty = window, random.Random(seed), hasty
        self.trail = []
        self.visits, self.edits = Counter(), Counter()
        """Actions, and those that made an undo step, by tab."""
        self._moves = {
            self.command: 16, self.press_control: 14, self.click: 18, self.drag: 12, self.key: 18,
            self.fill_field: 14, self.fill_cell: 5, self.scroll: 3,
        }  # fmt: skip

    def step(self):
        history, tabs = self.window.document.undo_stack, self.window.tabs
        before, tab = history.index(), tabs.tabText(tabs.currentIndex())
        surface = self._surface()
        self.visits[tab] += 1
        rarest = min(map(tabs.tabText, range(tabs.count())), key=self.visits.__getitem__)
        urge = 0.04 if self.visits[rarest] else 0.08
        if surface is self.window and tab != rarest and self.random.random() < urge:
            self._run(f"tab.{rarest}")
        elif isinstance(surface, QMenu):
            self.pick_from_menu(surface)
        elif surface is not self.window and self.random.random() < 0.25:
            self.leave(surface)
        else:
            made = len(self.trail)
            while len(self.trail) == made:
                self.random.choices([*self._moves], [*self._moves.values()])[0](surface)
        self.edits[tab] += history.index() > before
        self.settle(0 if self._hasty and self.random.random() < 0.8 else _PATIENCE_S)

    def settle(self, patience_s):
        """Work that takes longer is cancelled, where a user could cancel it."""
        until = time.monotonic() + patience_s
        while True:
            workers = [each for each in threading.enumerate() if each.name == "worker"]
            for worker in workers:
                worker.join(max(until - time.monotonic(), 0))
            QApplication.processEvents()
            if time.monotonic() > until or not (workers or self.window.document.checking):
                break
        if patience_s:
            self.window.jobs.cancel()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def come_to_rest(self):
        while (surface := self._surface()) is not self.window:
            surface.close()
            self.settle(0)
        self._keys("Esc")
        self.window.tabs.setFocus()
        self.window.jobs.cancel()
        self.settle(60)

    def command(self, surface):
        actions = [each for each in surface.actions() if each.isEnabled()]
        # Those that belong to this tab or this selection are the rare ones.
        weights = [1 if each.objectName().startswith(_EVERYWHERE) else 6 for each in actions]
        if actions:
            self._run(self.random.choices(actions, weights)[0].objectName())

    def pick_from_menu(self, menu):
        actions = [each for each in menu.actions() if each.isEnabled() and each.text()]
        if not actions or self.random.random() < 0.1:
            self.leave(menu)
            return
        action = self.random.choice(actions)
        self._note("pick", menu, action.text())
        menu.setActiveAction(action)
        QTest.keyClick(menu, Qt.Key.Key_Return)

    def leave(self, surface):
        keys = self.random.choice(("Return", "Return", "Esc"))
        self._note("leave", surface, keys)
        if isinstance(surface, QDialog) and surface.isModal():
            self._keys(keys)
        else:
            surface.close()

    def press_control(self, surface):
        if control := self._any(surface, lambda each: isinstance(each, _CONTROLS)):
            self._note("press", control, getattr(control, "text", str)())
            self._mouse(QTest.mouseClick, control, LEFT, PLAIN, self._spot(control))

    def click(self, surface):
        if canvas := self._canvas(surface):
            button = self.random.choices((LEFT, Qt.MouseButton.RightButton), (6, 1))[0]
            how = self.random.choices((QTest.mouseClick, QTest.mouseDClick), (2, 1))[0]
            held, spot = self._modifier(), self._spot(canvas)
            self._note(how.__name__, canvas, button.name, held.name, spot.toTuple())
            self._mouse(how, canvas, button, held, spot)

    def drag(self, surface):
        if not (canvas := self._canvas(surface)):
            return
        others = (Qt.MouseButton.RightButton, Qt.MouseButton.MiddleButton)
        button = self.random.choices((LEFT, *others), (12, 1, 1))[0]
        held, start, reach = self._modifier(), self._spot(canvas), self.random.choice((8, 60, 900))
        way = QPoint(self.random.randint(-reach, reach), self.random.randint(-reach, reach))
        key = self.random.choice(KEYS) if self.random.random() < 0.2 else ""
        self._note("drag", canvas, button.name, held.name, start.toTuple(), way.toTuple(), key)
        handle, start = canvas.window().windowHandle(), canvas.mapTo(canvas.window(), start)
        QTest.mousePress(handle, button, held, start)
        QTest.mouseMove(handle, start + way / 2)
        self._keys(key)
        if not isValid(handle):  # The key closed the dialog, or docked the panel.
            handle = self.window.windowHandle()
        QTest.mouseMove(handle, start + way)
        QTest.mouseRelease(handle, button, held, start + way)

    def scroll(self, surface):
        if canvas := self._canvas(surface):
            turn = self._spot(canvas), self.random.choice((-30, -2, 1, 3, 30)), self._modifier()
            self._note("wheel", canvas, *turn)
            wheel(canvas, *turn)

    def key(self, surface):
        keys = self.random.choice(KEYS)
        if keys == "Ctrl+V" and self.random.random() < 0.5:
            QApplication.clipboard().setText(self.random.choice(CLIPBOARDS))
        self._note("key", QApplication.focusWidget() or surface, keys)
        self._keys(keys)

    def fill_field(self, surface):
        if field := self._any(surface, lambda each: isinstance(each, QLineEdit)):
            field.setFocus()
            self._type_over(field)

    def fill_cell(self, surface):
        if view := self._any(surface, lambda each: isinstance(each, QAbstractItemView)):
            spot = self._spot(view.viewport())
            self._note("edit", view, spot.toTuple())
            self._mouse(QTest.mouseDClick, view.viewport(), LEFT, PLAIN, spot)
            if isinstance(editor := QApplication.focusWidget(), QLineEdit):
                self._type_over(editor)

    def _type_over(self, field):
        text = self.random.choice(ODD_TEXTS)
        if self.random.random() < 0.6:
            old = field.text()
            number = float(old) if old.replace(".", "", 1).isdecimal() else 1
            text = f"{(number or 1) * self.random.choice((0.01, 0.5, 0.9, 1.2, 2, 3, 20)):.4g}"
        ending = self.random.choice(("Return", "Return", "Return", "Tab", "Esc", ""))
        self._note("type", field, field.accessibleName(), text, ending)
        field.selectAll()
        QTest.keyClick(field, Qt.Key.Key_Backspace)
        QTest.keyClicks(field, text)
        self._keys(ending)

    def _surface(self):
        """The menu, dialog or window that a user would now be looking at."""
        if popup := QApplication.activePopupWidget():
            return popup
        kinds = (Qt.WindowType.Window, Qt.WindowType.Dialog)
        shown = filter(QWidget.isVisible, QApplication.topLevelWidgets())
        others = (each for each in shown if each.parent() and each.windowType() in kinds)
        surface = QApplication.activeModalWidget() or min(
            others, key=QWidget.windowTitle, default=self.window
        )
        if not surface.isActiveWindow():
            surface.activateWindow()
            QApplication.processEvents()
        return surface

    def _candidates(self, surface, wanted):
        def is_in_reach(each):
            # The manual's links would start a browser.
            is_page = isinstance(each, QTextBrowser) or isinstance(each.parent(), QTextBrowser)
            return each.isEnabled() and not (is_page or each.visibleRegion().isEmpty())

        return [each for each in _shown(surface) if wanted(each) and is_in_reach(each)]

    def _any(self, surface, wanted):
        found = self._candidates(surface, wanted)
        return self.random.choice(found) if found else None

    def _canvas(self, surface):
        def is_canvas(each):
            if isinstance(area := each.parent(), QAbstractScrollArea) and each is area.viewport():
                return isinstance(area, QAbstractItemView | QGraphicsView) or _takes_mouse(area)
            return _takes_mouse(each) and not isinstance(each, QAbstractScrollArea)

        found = self._candidates(surface, is_canvas)
        sizes = [1 + (each.width() * each.height()) ** 0.5 for each in found]
        return self.random.choices(found, sizes)[0] if found else None

    def _spot(self, widget):
        """Often the last one again, since that is where something has just been put."""
        spot = widget.property("last spot")
        if spot is None or self.random.random() < 0.6 or not widget.rect().contains(spot):
            box = widget.visibleRegion().boundingRect()
            spot = box.topLeft() + QPoint(
                self.random.randint(0, max(box.width() - 1, 0)),
                self.random.randint(0, max(box.height() - 1, 0)),
            )
        widget.setProperty("last spot", spot)
        return spot

    def _modifier(self):
        return self.random.choices((PLAIN, SHIFT, CTRL, ALT), (7, 1, 1, 1))[0]

    def _mouse(self, how, widget, button, held, spot):
        how(widget.window().windowHandle(), button, held, widget.mapTo(widget.window(), spot))

    def _keys(self, keys):
        if keys:
            target = QApplication.focusWindow() or self.window.windowHandle()
            QTest.keySequence(target, QKeySequence(keys))

    def _run(self, command):
        self.trail.append(f"command {command}")
        self.window.commands[command].trigger()

    def _note(self, move, widget, *details):
        place = f"{type(widget.parent()).__name__}/{type(widget).__name__}"
        self.trail.append(" ".join(map(str, (move, place, *details))))


_EVERYWHERE = ("tab.", "theme.", "units.", "export.", "catalogue.", "preview.", "manual", "about")


def _shown(widget):
    yield widget
    for child in widget.children():
        if child.isWidgetType() and child.isVisible():
            yield from _shown(child)


def _takes_mouse(widget):
    return hasattr(type(widget).mousePressEvent, "__code__")
