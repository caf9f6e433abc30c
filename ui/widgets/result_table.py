"""A read-only table of results that copies to a spreadsheet."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import Any

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QTableView

from fountainstudio.files.csv_export import as_text
from fountainstudio.report import Table

from ..docks.rows import Index, RowsModel
from .text import tooltip

_Role = Qt.ItemDataRole
_MOST_ROWS_IN_VIEW = 8


def copy_rows(rows: Iterable[Sequence[str]]) -> None:
    """Separated by tabs, which every spreadsheet pastes as cells."""
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    QApplication.clipboard().setText(text.getvalue())


def copy_table(table: Table) -> None:
    rows = (
        [as_text(cell) if column in table.text_columns else cell for column, cell in enumerate(row)]
        for row in table.rows
    )
    copy_rows([[as_text(heading) for heading in table.headings], *rows])


class _Model(RowsModel[tuple[str, ...]]):
    def __init__(self, parent: QTableView, table: Table) -> None:
        super().__init__(parent, len(table.headings))
        self.table = table

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        text = self.rows[index.row()][index.column()]
        answers: dict[int, Any] = {_Role.DisplayRole: text, _Role.ToolTipRole: tooltip(text)}
        return (
            self._alignment(index.column())
            if role == _Role.TextAlignmentRole
            else answers.get(role)
        )

    def headerData(self, section: int, _: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if section >= len(self.table.headings):
            return None
        if role == _Role.TextAlignmentRole:
            return self._alignment(section)
        return self.table.headings[section] if role == _Role.DisplayRole else None

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        is_text = column in self.table.text_columns
        side = Qt.AlignmentFlag.AlignLeft if is_text else Qt.AlignmentFlag.AlignRight
        return side | Qt.AlignmentFlag.AlignVCenter


class ResultTable(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.table: Table | None = None
        self._model: _Model | None = None
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)

    def show_table(self, table: Table) -> None:
        if self._model is None or self._model.table.headings != table.headings:
            old, self._model = self._model, _Model(self, table)
            self.setModel(self._model)
            if old:
                old.deleteLater()
        self.table = self._model.table = table
        self._model.set_rows(table.rows)
        self.setAccessibleName(table.title)
        self.horizontalHeader().setStretchLastSection(len(table.headings) - 1 in table.text_columns)
        lines = min(len(table.rows), _MOST_ROWS_IN_VIEW) + 1.7
        self.setFixedHeight(round(lines * self.verticalHeader().defaultSectionSize()))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Copy):
            if self.table and event.type() == QEvent.Type.KeyPress:
                copy_table(self.table)
            event.accept()
            return True
        return super().event(event)
