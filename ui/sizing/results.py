"""A calculation's figures, verdict, warnings, pictures and tables."""

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtWidgets import QGridLayout, QLabel, QSizePolicy, QVBoxLayout, QWidget

from fountainstudio.files.csv_export import as_text
from fountainstudio.report import Table
from fountainstudio.sizing.base import Calculation, Figure
from fountainstudio.sizing.matching import PumpTable

from ..widgets.panel import button, fill, icon_button, row
from ..widgets.pictures import PictureGrid
from ..widgets.result_table import ResultTable, copy_rows, copy_table
from ..widgets.text import label, restyle

_COLUMNS = 4


class TableCard(QWidget):
    picked = Signal(object, int)
    """A table of pumps, and the row to use."""

    def __init__(self) -> None:
        super().__init__()
        self.view = ResultTable()
        self._title = label("", "heading")
        self._title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.use_button = button("Use this pump", self._use_current, "swap-horizontal")
        self.use_button.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.copy_button = icon_button("content-copy", "Copy for a spreadsheet", self._copy)
        fill(self, row(self._title, self.use_button, self.copy_button), self.view).setSpacing(3)
        self.view.activated.connect(self._use)
        self.view.clicked.connect(self._clicked)

    def show_table(self, table: Table) -> None:
        self._title.setText(table.title)
        self.view.show_table(table)
        # A pick that only changes the calculation needs no button. One that swaps a pump has one.
        self.use_button.setVisible(isinstance(table, PumpTable) and table.chosen is None)
        if isinstance(table, PumpTable):
            self.view.selectRow(table.chosen or 0)

    def _clicked(self, index: QModelIndex) -> None:
        if self.use_button.isHidden():
            self._use(index)

    def _use_current(self) -> None:
        self._use(self.view.currentIndex())

    def _use(self, index: QModelIndex) -> None:
        if isinstance(self.view.table, PumpTable) and index.isValid():
            self.picked.emit(self.view.table, index.row())

    def _copy(self) -> None:
        if self.view.table:
            copy_table(self.view.table)


class ResultsView(QWidget):
    picked = Signal(object, int)

    def __init__(self) -> None:
        super().__init__()
        self.figures: tuple[Figure, ...] = ()
        self.cards: list[TableCard] = []
        self._cells: list[tuple[QLabel, QLabel]] = []
        self._grid = QGridLayout()
        self._grid.setVerticalSpacing(1)
        self.copy_button = icon_button("content-copy", "Copy for a spreadsheet", self.copy_figures)
        self._grid.addWidget(self.copy_button, 0, _COLUMNS, 2, 1, Qt.AlignmentFlag.AlignTop)
        self.verdict = label(wrap=True)
        self.warnings = label("", "warning", wrap=True)
        self.pictures = PictureGrid(least_height=225)
        self._rows = QVBoxLayout(self)
        self._rows.addLayout(self._grid)
        self._rows.addWidget(self.verdict)
        self._rows.addWidget(self.warnings)
        self._rows.addWidget(self.pictures, 1)
        for column in range(_COLUMNS):
            self._grid.setColumnStretch(column, 1)

    def show_calculation(self, calculation: Calculation) -> None:
        self._show_figures(calculation.figures)
        self.verdict.setText(calculation.verdict)
        self.verdict.setVisible(bool(calculation.verdict))
        restyle(self.verdict, "role", "good" if calculation.is_yes else "error")
        self.warnings.setText("\n".join(f"⚠ {each}" for each in calculation.warnings))
        self.warnings.setVisible(bool(calculation.warnings))
        self.pictures.show_pictures(calculation.pictures)
        while len(self.cards) < len(calculation.tables):
            self.cards.append(TableCard())
            self.cards[-1].picked.connect(self.picked)
            self._rows.insertWidget(self._rows.count() - 1, self.cards[-1])
        for index, card in enumerate(self.cards):
            card.setVisible(index < len(calculation.tables))
            if index < len(calculation.tables):
                card.show_table(calculation.tables[index])

    def copy_figures(self) -> None:
        copy_rows(
            (as_text(each.label), f"{each.value / unit.size:.6g}", unit.symbol)
            for each in self.figures
            for unit in [each.quantity.unit]
        )

    def _show_figures(self, figures: tuple[Figure, ...]) -> None:
        self.figures = figures
        self.copy_button.setVisible(bool(figures))
        for index in range(len(self._cells), len(figures)):
            line, column = divmod(index, _COLUMNS)
            self._cells.append((label("", "muted"), label("", "figure")))
            for offset, cell in enumerate(self._cells[-1]):
                self._grid.addWidget(cell, 2 * line + offset, column)
        for index, (caption, value) in enumerate(self._cells):
            for cell in (caption, value):
                cell.setVisible(index < len(figures))
            if index < len(figures):
                caption.setText(figures[index].label)
                value.setText(figures[index].text)
