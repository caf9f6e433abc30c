"""Layout parts that panels share."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QPushButton,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from .theme import look, set_icon


class LazyPanel(QWidget):
    """Connect changes to `invalidate`. `refresh` then runs only while the panel can be seen."""

    def __init__(self) -> None:
        super().__init__()
        self._stale = True
        look.changed.connect(self.invalidate)

    def refresh(self) -> None:
        raise NotImplementedError

    def invalidate(self) -> None:
        self._stale = not self.is_on_screen()
        if not self._stale:
            self.refresh()

    def is_on_screen(self) -> bool:
        # A dock behind another's tab counts as visible to Qt, but has been moved out of sight.
        return self.isVisible() and self.mapTo(self.window(), self.rect().bottomRight()).x() > 0

    def catch_up(self) -> None:
        if self._stale:
            self._stale = False
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.catch_up()
        super().showEvent(event)


def column(*widgets: QWidget, margin: int = 8, stretch: bool = True) -> QWidget:
    holder = QWidget()
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(margin, margin, margin, margin)
    for widget in widgets:
        layout.addWidget(widget)
    if stretch:
        layout.addStretch()
    return holder


def row(*widgets: QWidget | None) -> QWidget:
    """Side by side. None is a stretch."""
    holder = QWidget()
    layout = QHBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        if widget is None:
            layout.addStretch()
        else:
            layout.addWidget(widget)
    return holder


def fill(parent: QWidget, *children: QWidget) -> QVBoxLayout:
    layout = QVBoxLayout(parent)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for child in children:
        layout.addWidget(child)
    return layout


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(content)
    return area


def button(text: str, run: Callable[[], object], icon: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setAutoDefault(False)
    if icon:
        set_icon(made, icon)
    made.clicked.connect(lambda: run())
    return made


def icon_button(icon: str, title: str, run: Callable[[], object]) -> QToolButton:
    made = QToolButton()
    set_icon(made, icon)
    made.setToolTip(title)
    made.setAccessibleName(title)
    made.clicked.connect(lambda: run())
    return made
