"""A frame around the view that the keyboard has reached. Fields and buttons draw their own."""

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QRegion
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QLineEdit,
    QPushButton,
    QTabBar,
    QToolButton,
    QWidget,
)
from shiboken6 import isValid

from .theme import look

_SHOW_THEIR_OWN = (QComboBox, QLineEdit, QPushButton, QTabBar, QToolButton)
_WIDTH = 2


class FocusRing(QWidget):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._target: QWidget | None = None
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()

    def follow(self, widget: QWidget | None) -> None:
        if self._target and isValid(self._target):
            self._target.removeEventFilter(self)
        by_keys = self.window().testAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)
        if QApplication.mouseButtons():
            # Qt sets this at the first Tab, and would never clear it.
            self.window().setAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange, by_keys := False)
        wanted = by_keys and not isinstance(widget, _SHOW_THEIR_OWN)
        self._target = widget if wanted and widget and widget.window() is self.window() else None
        if self._target:
            self._target.installEventFilter(self)
            self._fit(self._target)
            self.raise_()
        self.setVisible(self._target is not None)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # A target that is moved by its parent gets no other event than a paint.
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Move, QEvent.Type.Paint):
            assert isinstance(watched, QWidget)
            self._fit(watched)
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), look.colors.accent)

    def _fit(self, target: QWidget) -> None:
        box = QRect(target.mapTo(self.window(), QPoint()), target.size())
        if box != self.geometry():
            self.setGeometry(box)
            inside = self.rect().adjusted(_WIDTH, _WIDTH, -_WIDTH, -_WIDTH)
            self.setMask(QRegion(self.rect()).subtracted(QRegion(inside)))
