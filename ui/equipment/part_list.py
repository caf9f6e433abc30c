"""One list of a kind of equipment, by the place where each entry lives."""

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from fountainstudio.equipment.parts import Part

from ..widgets.text import tooltip
from ..widgets.theme import icon, look
from .shelves import PLACES, Entry, Place, Shelves, listed
from .starters import key_figure

_ICONS = {"project": "file-outline", "own": "account-outline", "bundled": "lock-outline"}
_KEY = QKeySequence.StandardKey


class PartList(QTreeWidget):
    opened = Signal(object)
    delete_pressed = Signal()

    def __init__(self, shelves: Shelves) -> None:
        super().__init__()
        self._shelves = shelves
        self.rows: dict[Entry, QTreeWidgetItem] = {}
        self.setAccessibleName("Equipment")
        self.setColumnCount(2)
        self.setHeaderHidden(True)
        self.setRootIsDecorated(False)
        self.setItemsExpandable(False)
        self.setIndentation(12)
        self.setSelectionMode(self.SelectionMode.ExtendedSelection)
        self.setStyleSheet("QTreeView::item { padding: 2px 0; }")
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.itemDoubleClicked.connect(self._open)

    @property
    def chosen(self) -> list[Entry]:
        return [entry for entry, item in self.rows.items() if item.isSelected()]

    def choose(self, entry: Entry) -> None:
        if entry in self.rows:
            self.setCurrentItem(self.rows[entry])

    def show_parts(self, kind: type[Part], search: str) -> None:
        chosen, scrolled = self.chosen, self.verticalScrollBar().value()
        words = search.casefold().split()
        self.rows = {}
        self.clear()
        for place, title in PLACES.items():
            shelf = self._shelves.catalogue(place).shelf(kind)
            parts = [part for part in shelf if all(w in _searched(part) for w in words)]
            count = f"{len(parts)} of {len(shelf)}" if words else str(len(shelf))
            group = QTreeWidgetItem(self, [f"{title} ({count})"])
            group.setFlags(Qt.ItemFlag.ItemIsEnabled)
            group.setFirstColumnSpanned(True)
            group.setIcon(0, icon(_ICONS[place], look.colors.accent))
            font = self.font()
            font.setBold(True)
            group.setFont(0, font)
            for part in parts:
                self._add_row(group, place, part)
        self.expandAll()
        for entry in filter(self.rows.__contains__, chosen):
            self.rows[entry].setSelected(True)
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)

    def event(self, event: QEvent) -> bool:
        # With the focus here, these keys are not meant for the tab behind the dock.
        is_shortcut = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride
        if is_shortcut and any(map(event.matches, (_KEY.Delete, _KEY.SelectAll))):  # type: ignore[attr-defined]
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(_KEY.Delete):
            self.delete_pressed.emit()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._open(self.currentItem())
        else:
            super().keyPressEvent(event)

    def _add_row(self, group: QTreeWidgetItem, place: Place, part: Part) -> None:
        entry, (caption, figure) = Entry(place, type(part), part.name), key_figure(part)
        item = self.rows[entry] = QTreeWidgetItem(group, [part.name, figure])
        item.setForeground(1, QColor(look.colors.muted))
        item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        lines = [part.name, f"{caption}: {figure}", f"Source: {part.source or 'not stated'}"]
        if place == "project":
            users = self._shelves.users(entry)
            lines.append(f"Used by: {listed(users)}" if users else "Not in use")
            if self._shelves.original(part):
                item.setIcon(0, icon("not-equal-variant", look.colors.warning))
                lines.append("Differs from the catalogue's entry")
        for index in (0, 1):
            item.setToolTip(index, tooltip("\n".join(lines)))

    def _open(self, item: QTreeWidgetItem | None) -> None:
        if entry := next((entry for entry, each in self.rows.items() if each is item), None):
            self.opened.emit(entry)


def _searched(part: Part) -> str:
    return f"{part.name} {part.source}".casefold()
