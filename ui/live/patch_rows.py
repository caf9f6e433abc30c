"""The patch as rows of a table."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QIcon

from fountainstudio.show.patch import SACN, Fixture, Protocol, faults

from ..widgets.text import tooltip
from ..widgets.theme import icon, look

Index = QModelIndex | QPersistentModelIndex
COLUMNS = ("device", "profile", "universe", "channel", "status")
_EDITED = ("profile", "universe", "channel")
_HELP = {
    "profile": "A change goes to every selected row of the same kind.",
    "universe": "sACN counts universes from 1, and Art-Net counts the same ones from 0.",
    "channel": "The first channel. Several selected rows follow each other from it.",
}
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()


class PatchRows(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.patch: list[Fixture] = []
        self.faults: dict[int, str] = {}
        self.protocol = SACN
        self.locked = False
        self._mark = QIcon()

    def show_patch(self, patch: list[Fixture], protocol: Protocol) -> None:
        resized = len(patch) != len(self.patch)
        if resized:
            self.beginResetModel()
        self.patch, self.protocol, self.faults = patch, protocol, faults(patch, protocol)
        self._mark = icon("close-octagon", look.colors.error)
        if resized:
            self.endResetModel()
        elif patch:
            self.dataChanged.emit(self.index(0, 0), self.index(len(patch) - 1, len(COLUMNS) - 1))
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(COLUMNS) - 1)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.patch)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(COLUMNS)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if COLUMNS[index.column()] in _EDITED and not self.locked else _FIXED

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        column = COLUMNS[section]
        if role == _Role.DisplayRole:
            return f"{self.protocol.title} universe" if column == "universe" else column.title()
        if role == _Role.ToolTipRole:
            return tooltip(_HELP.get(column, ""))
        return _alignment(column) if role == _Role.TextAlignmentRole else None

    def data(self, index: Index, role: int = 0) -> Any:
        row, column = index.row(), COLUMNS[index.column()]
        if role == _Role.DisplayRole:
            return self.text(row, column)
        if role == _Role.ToolTipRole and column in ("device", "profile", "status"):
            return tooltip(self.text(row, column))
        if role == _Role.TextAlignmentRole:
            return _alignment(column)
        if role == _Role.ForegroundRole and row in self.faults:
            return QColor(look.colors.error)
        if role == _Role.ForegroundRole and column == "status":
            return QColor(look.colors.muted)
        if role == _Role.DecorationRole and column == "status" and row in self.faults:
            return self._mark
        return None

    def text(self, row: int, column: str) -> str:
        fixture = self.patch[row]
        address, profile = fixture.address, fixture.profile
        if column == "device":
            return fixture.title
        if column == "status" and row in self.faults:
            return self.faults[row]
        if not (address and profile):
            return "No address, not sent" if column == "status" else ""
        if column == "status":
            channels = enumerate(profile.channels, address.channel)
            return ", ".join(f"{number} {name}" for number, name in channels)
        if column == "profile":
            return profile.name
        return str(
            self.protocol.shown(address.universe) if column == "universe" else address.channel
        )


_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable


def _alignment(column: str) -> Qt.AlignmentFlag:
    is_number = column in ("universe", "channel")
    side = Qt.AlignmentFlag.AlignHCenter if is_number else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter
