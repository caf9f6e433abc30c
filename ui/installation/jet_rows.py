"""The jets as rows of a table."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from fountainstudio.params import Number, params_of
from fountainstudio.show.installation import Jet
from fountainstudio.units import LENGTH

from ..shell.document import Document
from ..widgets.text import tooltip
from ..widgets.theme import look
from .drawing import circuit_colors

Index = QModelIndex | QPersistentModelIndex
COLUMNS = ("name", "x", "y", "elevation", "tilt", "aim", "heights", "nozzle", "circuit", "light")
NUMBERS = {name: each for name, each in params_of(Jet).items() if isinstance(each, Number)}
_HEIGHTS_HELP = "Feasible heights: a jet can be off, or above the first and up to the second."
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()


class JetRows(QAbstractTableModel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.jets: tuple[Jet, ...] = ()
        self._colors: dict[str, QColor] = {}

    def refresh(self) -> None:
        installation = self._document.project.installation
        self._colors = circuit_colors(installation)
        if len(installation.jets) != len(self.jets):
            self.beginResetModel()
            self.jets = installation.jets
            self.endResetModel()
        elif self.jets:
            self.jets = installation.jets
            self.dataChanged.emit(
                self.index(0, 0), self.index(len(self.jets) - 1, len(COLUMNS) - 1)
            )
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(COLUMNS) - 1)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.jets)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(COLUMNS)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FIXED if COLUMNS[index.column()] == "heights" else _EDITABLE

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        column = COLUMNS[section]
        number = NUMBERS.get(column)
        if role == _Role.DisplayRole:
            if number:
                return number.quantity.label(number.label)
            return LENGTH.label("Heights") if column == "heights" else column.title()
        if role == _Role.ToolTipRole:
            return tooltip(number.help if number else _HEIGHTS_HELP if column == "heights" else "")
        return _alignment(column) if role == _Role.TextAlignmentRole else None

    def data(self, index: Index, role: int = 0) -> Any:
        jet, column = self.jets[index.row()], COLUMNS[index.column()]
        if role == _Role.DisplayRole:
            return self._text(jet, column)
        if role == _Role.ToolTipRole:
            return tooltip(_HEIGHTS_HELP if column == "heights" else self._text(jet, column))
        if role == _Role.TextAlignmentRole:
            return _alignment(column)
        if role == _Role.ForegroundRole and column == "circuit":
            return self._colors[jet.circuit]
        if role == _Role.ForegroundRole and column == "heights":
            return QColor(look.colors.muted)
        return None

    def _text(self, jet: Jet, column: str) -> str:
        if column in NUMBERS:
            return NUMBERS[column].quantity.number(getattr(jet, column))
        if column != "heights":
            return getattr(jet, column) or "–"
        analysis = self._document.analysis
        if analysis is None or jet.name not in analysis.jets:
            return "–" if self._document.analysis_failure else "…"
        band = analysis.jets[jet.name].circuit.band
        if band.is_empty:
            return "none"
        return " – ".join(map(LENGTH.number, LENGTH.inwards(*band.heights)))


_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable


def _alignment(column: str) -> Qt.AlignmentFlag:
    right = column in NUMBERS or column == "heights"
    side = Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter
