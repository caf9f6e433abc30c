"""Commands are data. Menus and tool bars are lists of their ids."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QToolBar, QWidget

from ..widgets.fields import finish_typing
from ..widgets.text import tooltip
from ..widgets.theme import set_icon
from .document import Document

Entry = str | QMenu | tuple[str, Sequence["Entry"]]
"""A command's id, "-" for a separator, a menu, or a submenu's title with its entries."""
_LEAVE_TYPING = ("undo", "redo", "stop", "live.stop")


class Command(NamedTuple):
    id: str
    title: str
    run: Callable[[], object]
    """It may raise FountainError, which becomes a line in the status bar."""
    keys: str = ""
    """Alternatives are separated by |."""
    icon: str = ""
    enabled: Callable[[], bool] | None = None
    checked: Callable[[], bool] | None = None
    tip: str = ""


class Commands(QObject):
    tab_requested = Signal(str)
    dock_requested = Signal(str)
    """Views ask for another tab or dock by its title, and the window brings it up."""
    focus_released = Signal()
    """A panel is done with the keyboard, and the tab gets it back."""
    repair_requested = Signal(object)
    """For one problem."""

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self._entries: dict[str, tuple[Command, QAction, QWidget | None]] = {}

    def __getitem__(self, name: str) -> QAction:
        return self._entries[name][1]

    def add(self, commands: Iterable[Command], only_in: QWidget | None = None) -> None:
        """Commands that belong to one tab are off while that tab is hidden."""
        for command in commands:
            action = QAction(command.title, self._window)
            action.setObjectName(command.id)
            action.setShortcuts([QKeySequence(keys) for keys in command.keys.split("|") if keys])
            action.setCheckable(command.checked is not None)
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            heading = action.iconText() + (f" ({keys})" if keys else "")
            action.setToolTip(tooltip(f"{heading}\n{command.tip}".strip()))
            action.setStatusTip(command.tip)
            if command.icon:
                set_icon(action, command.icon)
            action.triggered.connect(self._triggered)
            self._window.addAction(action)
            self._entries[command.id] = (command, action, only_in)

    def put(self, holder: QMenu | QToolBar, entries: Iterable[Entry]) -> None:
        for entry in entries:
            if entry == "-":
                holder.addSeparator()
            elif isinstance(entry, str):
                holder.addAction(self[entry])
            elif isinstance(entry, QMenu):
                holder.addAction(entry.menuAction())
            else:
                submenu = QMenu(entry[0], holder)
                self.put(submenu, entry[1])
                holder.addAction(submenu.menuAction())

    def refresh(self) -> None:
        for command, action, only_in in self._entries.values():
            at_hand = only_in is None or only_in.isVisibleTo(self._window)
            action.setEnabled(at_hand and (command.enabled is None or command.enabled()))
            if command.checked:
                action.setChecked(command.checked())

    def _triggered(self) -> None:
        command, action, _ = self._entries[self.sender().objectName()]
        if command.id not in _LEAVE_TYPING:
            finish_typing()
        if action.isEnabled():
            self._document.attempt(command.run)
        self.refresh()
