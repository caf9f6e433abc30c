"""The docks. Each tab shows those that serve it, and remembers how they were arranged."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabBar

from ..widgets.panel import LazyPanel
from .settings import Settings

_LEFT, _RIGHT = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea
_WIDTH = 320
Stacks = tuple[tuple[str, ...], ...]
"""From top to bottom, the docks that share a place as tabs."""


class Arrangement(NamedTuple):
    left: Stacks = ()
    right: Stacks = ()


class Docking:
    def __init__(
        self,
        window: QMainWindow,
        settings: Settings,
        panels: Mapping[str, Callable[[], LazyPanel]],
    ) -> None:
        self._window, self._settings, self._factories = window, settings, panels
        self._tab, self._usual = "", Arrangement()
        self.docks: dict[str, QDockWidget] = {}
        for title in panels:
            dock = self.docks[title] = QDockWidget(title, window)
            dock.setObjectName(title)
            dock.hide()
            window.addDockWidget(_RIGHT, dock)
            dock.visibilityChanged.connect(partial(self._came_into_view, title))

    def panel(self, title: str) -> LazyPanel:
        """Made on first use, which keeps the start quick."""
        panel = self.docks[title].widget()
        if not isinstance(panel, LazyPanel):
            panel = self._factories[title]()
            self.docks[title].setWidget(panel)
        return panel

    def bring_up(self, title: str) -> None:
        self.docks[title].show()
        self.docks[title].raise_()

    def switch_to(self, tab: str, usual: Arrangement) -> None:
        self.remember()
        self._tab, self._usual = tab, usual
        self.reset()
        remembered = self._settings.blob(f"layout/{tab}")
        if remembered and not self._window.restoreState(remembered):
            self.reset()

    def remember(self) -> None:
        if self._tab and self._window.isVisible():
            self._settings.put(f"layout/{self._tab}", self._window.saveState())

    def reset(self) -> None:
        window = self._window
        for dock in self.docks.values():
            dock.setFloating(False)
            window.removeDockWidget(dock)
            window.addDockWidget(_RIGHT, dock)
        for area, stacks in ((_LEFT, self._usual.left), (_RIGHT, self._usual.right)):
            fronts = [self.docks[stack[0]] for stack in stacks]
            for stack, front in zip(stacks, fronts, strict=True):
                self.panel(stack[0])
                window.addDockWidget(area, front)
                front.show()
            for stack, front in zip(stacks, fronts, strict=True):
                for title in stack[1:]:
                    window.tabifyDockWidget(front, self.docks[title])
                    self.docks[title].show()
                front.raise_()
            if fronts:
                heights = [1400] + [1000] * (len(fronts) - 1)
                window.resizeDocks(fronts, [_WIDTH] * len(fronts), Qt.Orientation.Horizontal)
                window.resizeDocks(fronts, heights, Qt.Orientation.Vertical)
        self._hide_stray_tab_bars()

    def _hide_stray_tab_bars(self) -> None:
        """Qt leaves those of dissolved stacks on screen. It shows again the ones that it uses."""
        direct = Qt.FindChildOption.FindDirectChildrenOnly
        for bar in self._window.findChildren(QTabBar, options=direct):
            bar.hide()
        if layout := self._window.layout():
            layout.invalidate()

    def _came_into_view(self, title: str, visible: bool) -> None:
        if visible:
            self.panel(title).setEnabled(True)
            self.panel(title).catch_up()
        elif (panel := self.docks[title].widget()) and not self._window.isMinimized():
            # Behind another dock it would still take the focus, and be typed into unseen.
            panel.setEnabled(False)
