"""A table of numbers to type or paste into, which explains a wrong cell in place."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QBrush, QIcon, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QHeaderView,
    QLineEdit,
    QMenu,
    QStyledItemDelegate,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from fountainstudio.errors import FountainError
from fountainstudio.params import Number
from fountainstudio.units import Unit, parse_number

from .panel import fill
from .text import label, tooltip
from .theme import faded, icon, look

Rows = tuple[tuple[float, ...], ...]
_KEY = QKeySequence.StandardKey
_EXACT = Qt.ItemDataRole.UserRole
_ROWS_IN_SIGHT = 16
_MOST_ROWS = 2000


class RowError(FountainError):
    """A refusal of one row, counted from 0 among the rows that were offered."""

    def __init__(self, index: int, message: str) -> None:
        super().__init__(message)
        self.index = index


class NumberTable(QWidget):
    """`apply(rows, final)` gets stored units, and raises FountainError to refuse them.

    It is called for every key, and with `final` when a cell is left. Refused text stays.
    Empty rows are skipped, unless rows have titles: then their place counts and they hold 0.
    """

    def __init__(
        self,
        columns: Sequence[Number],
        apply: Callable[[Rows, bool], object],
        *,
        row_title: Callable[[int], str] | None = None,
        paste_table: Callable[[str], object] | None = None,
    ) -> None:
        """`paste_table` takes over a paste of several rows and columns, whose units may differ."""
        super().__init__()
        self.fault = ""
        self.grid = _Grid(self.copy, self.paste, self.clear_selected)
        self.grid.setColumnCount(len(columns))
        self._columns, self._apply = columns, apply
        self._row_title, self._paste_table = row_title, paste_table
        self._rows: Rows | None = None
        self._units: list[Unit] = [column.quantity.unit for column in columns]
        self._applying = self._read_only = False
        self._note = label("", "error", wrap=True)
        fill(self, self._note, self.grid).setSpacing(4)
        delegate = _Delegate(self.grid)
        self.grid.setItemDelegate(delegate)
        delegate.typed.connect(self._typed)
        delegate.closeEditor.connect(self._finish)
        look.changed.connect(self._convert)
        self._convert()

    def set_read_only(self, read_only: bool) -> None:
        self._read_only = read_only
        if read_only:
            self.grid.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self._fit()

    def show_rows(self, rows: Rows) -> None:
        """What is being typed stays, unless the rows change."""
        if rows != self._rows:
            self._rows = rows
            if not self._applying:
                self.revert()

    def revert(self) -> None:
        """Drop whatever was typed and not accepted."""
        rows = self._rows or ()
        self.grid.clearContents()
        self.grid.setRowCount(len(rows))
        for at, values in enumerate(rows):
            for index, value in enumerate(values):
                self._put(at, index, value)
        self._fit()
        self._explain("", [])

    def copy(self) -> None:
        """Whole rows go with the headings, so that their units go with them."""
        cells = self.grid.selectedIndexes()
        rows, columns = sorted({c.row() for c in cells}), sorted({c.column() for c in cells})
        lines = [[self._text(at, index) for index in columns] for at in rows]
        if len(rows) > 1 and len(columns) == len(self._columns) > 1:
            lines = [self._headings(), *filter(any, lines)]
        QApplication.clipboard().setText("\n".join("\t".join(line) for line in lines))

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        if self._read_only or not text.strip():
            return
        lines = [line.split("\t") for line in text.rstrip("\r\n").splitlines()]
        is_column = all(len(line) == 1 and _is_cell(line[0]) for line in lines)
        if self._paste_table and len(lines) > 1 and not is_column:
            self._paste_table(text)
            return
        if len(self._columns) == len(lines) == 1:
            lines = [[cell] for cell in lines[0]]
        top, left = max(self.grid.currentRow(), 0), max(self.grid.currentColumn(), 0)
        if left + max(map(len, lines)) > len(self._columns) or top + len(lines) > _MOST_ROWS:
            self._explain("The pasted cells do not fit into the table from this cell.", [])
            return
        self.grid.setRowCount(max(self.grid.rowCount(), top + len(lines)))
        for at, line in enumerate(lines, top):
            for index, cell in enumerate(line, left):
                self._item(at, index).setText(cell.strip())
        self._finish()

    def clear_selected(self) -> None:
        if not self._read_only:
            for item in self.grid.selectedItems():
                item.setText("")
            self._finish()

    def _typed(self) -> None:
        self._offer(final=False)

    def _finish(self) -> None:
        self._offer(final=True)

    def _offer(self, *, final: bool) -> None:
        self._fit()
        width = range(len(self._columns))
        places = self._filled()
        if self._row_title and places:
            places = list(range(places[-1] + 1))
        values, faults = {}, {}
        for at in places:
            for index in width:
                try:
                    values[at, index] = self._value(at, index)
                except FountainError as error:
                    title = self._row_title(at) if self._row_title else f"Row {at + 1}"
                    faults[at, index] = f"{title}: {error}"
        message, wrong = next(iter(faults.values()), ""), list(faults)
        if not faults:
            self._applying = True
            try:
                self._apply(tuple(tuple(values[at, i] for i in width) for at in places), final)
            except RowError as error:
                at = places[error.index]
                message, wrong = f"Row {at + 1}: {error}", [(at, index) for index in width]
            except FountainError as error:
                message = str(error)
            finally:
                self._applying = False
        # Half a number is no mistake yet, and a message would move the table under the hand.
        if final:
            self._explain(message, wrong)

    def _value(self, at: int, index: int) -> float:
        column, text = self._columns[index], self._text(at, index)
        if not text and self._row_title:
            return 0.0
        if not text:
            raise FountainError(f"{column.label} needs a value.")
        value = self._number(at, index)
        if fault := column.check(value):
            raise FountainError(f"{column.label} {fault}.")
        return value

    def _number(self, at: int, index: int) -> float:
        """Text that was not touched keeps the digits that it does not show."""
        text, unit = self._text(at, index), self._units[index]
        exact = self._item(at, index).data(_EXACT)
        if exact is not None and text == self._format(exact, index):
            return float(exact)
        return float(f"{parse_number(text.removesuffix(unit.symbol)) * unit.size:.14g}")

    def _convert(self) -> None:
        """Follow the units on show, also with numbers that have not been accepted yet."""
        numbers = {}
        for at in self._filled():
            for index in range(len(self._columns)):
                try:
                    numbers[at, index] = self._number(at, index)
                except FountainError:
                    continue
        self._units = [column.quantity.unit for column in self._columns]
        for (at, index), value in numbers.items():
            self._put(at, index, value)
        self.grid.setHorizontalHeaderLabels(self._headings())

    def _headings(self) -> list[str]:
        return [column.quantity.label(column.label) for column in self._columns]

    def _format(self, value: float, index: int) -> str:
        return f"{value / self._units[index].size:z.6g}"

    def _put(self, at: int, index: int, value: float) -> None:
        self._item(at, index).setText(self._format(value, index))
        self._item(at, index).setData(_EXACT, value)

    def _item(self, at: int, index: int) -> QTableWidgetItem:
        item = self.grid.item(at, index)
        if item is None:
            item = QTableWidgetItem()
            item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            self.grid.setItem(at, index, item)
        return item

    def _text(self, at: int, index: int) -> str:
        item = self.grid.item(at, index)
        return item.text().strip() if item else ""

    def _filled(self) -> list[int]:
        width = range(len(self._columns))
        return [at for at in range(self.grid.rowCount()) if any(self._text(at, i) for i in width)]

    def _fit(self) -> None:
        """One empty row waits at the end, and the table is as high as its rows."""
        grid = self.grid
        needed = max(self._filled(), default=-1) + (1 if self._read_only else 2)
        count = max(needed, grid.currentRow() + 1)
        grid.setRowCount(count)
        if self._row_title:
            grid.setVerticalHeaderLabels([self._row_title(at) for at in range(count)])
        rows = min(count, _ROWS_IN_SIGHT) * grid.verticalHeader().defaultSectionSize()
        grid.setFixedHeight(rows + grid.horizontalHeader().sizeHint().height() + 4)

    def _explain(self, message: str, wrong: list[tuple[int, int]]) -> None:
        if message or self.fault:
            tint, sign = faded(look.colors.error, 0.2), icon("alert-circle", look.colors.error)
            for at in range(self.grid.rowCount()):
                for index in range(len(self._columns)):
                    item, is_wrong = self._item(at, index), (at, index) in wrong
                    item.setBackground(QBrush(tint) if is_wrong else QBrush())
                    item.setIcon(sign if is_wrong else QIcon())
                    item.setToolTip(tooltip(message) if wrong[:1] == [(at, index)] else "")
        self.fault = message
        self._note.setText(message)
        self._note.setVisible(bool(message))


def _is_cell(text: str) -> bool:
    try:
        parse_number(text.strip().removesuffix("%") or "0")
    except FountainError:
        return False
    return True


class _Grid(QTableWidget):
    def __init__(self, *actions: Callable[[], None]) -> None:
        super().__init__()
        self._keys = dict(zip((_KEY.Copy, _KEY.Paste, _KEY.Delete), actions, strict=True))
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def event(self, event: QEvent) -> bool:
        # The window has shortcuts for these keys, but here they are meant for the cells.
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            is_plain = not event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
            is_typing = is_plain and event.text().isprintable() and bool(event.text())
            if is_typing or any(map(event.matches, (*self._keys, _KEY.SelectAll, _KEY.Cut))):
                event.accept()
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(_KEY.Cut):
            self._keys[_KEY.Copy]()
            self._keys[_KEY.Delete]()
        elif run := next((run for key, run in self._keys.items() if event.matches(key)), None):
            run()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: Any) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for title, run in zip(("&Copy", "&Paste", "C&lear"), self._keys.values(), strict=True):
            menu.addAction(title, run)
        menu.popup(event.globalPos())


class _Delegate(QStyledItemDelegate):
    """Writes every key through to its cell, and Escape puts the old text back."""

    typed = Signal()

    def createEditor(self, parent: QWidget, option: Any, index: Any) -> QWidget:
        editor = QLineEdit(parent)
        editor.setProperty("before", index.data() or "")
        editor.textEdited.connect(lambda: self._write_through(editor))
        return editor

    def setEditorData(self, editor: QWidget, index: Any) -> None:
        if isinstance(editor, QLineEdit) and editor.text() != (index.data() or ""):
            editor.setText(index.data() or "")

    def eventFilter(self, editor: Any, event: QEvent) -> bool:
        is_key = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress
        if is_key and isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape:
            editor.setText(editor.property("before"))
            self.commitData.emit(editor)
        return super().eventFilter(editor, event)

    def _write_through(self, editor: QLineEdit) -> None:
        self.commitData.emit(editor)
        self.typed.emit()
