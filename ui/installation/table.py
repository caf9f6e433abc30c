"""The table of jets. An edit of one cell goes to every selected row."""

from functools import partial
from itertools import groupby
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QEvent, QItemSelection, QItemSelectionModel, Qt
from PySide6.QtGui import QMouseEvent, QShowEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from fountainstudio.equipment.nozzle import Nozzle
from fountainstudio.equipment.parts import Light, Part
from fountainstudio.errors import FountainError
from fountainstudio.show.jet_edits import change_jets, rename_jets
from fountainstudio.show.selection import Selection

from ..shell.workspace import Studio
from ..widgets.fields import ChoiceField, NumberField, TextField
from ..widgets.text import label, restyle
from ..widgets.theme import look
from .jet_rows import COLUMNS, NUMBERS, Index, JetRows

_KINDS: dict[str, type[Part]] = {"nozzle": Nozzle, "light": Light}
_SAMPLES = {"x": "-000.00", "y": "-000.00", "heights": "00.00 – 00.00"}
_WIDEST_COLUMN = 240
_Flag = QItemSelectionModel.SelectionFlag
_Hint = QAbstractItemDelegate.EndEditHint


class JetTable(QTableView):
    def __init__(self, studio: Studio) -> None:
        super().__init__()
        self.document, self._library = studio.document, studio.library
        self.rows = JetRows(self.document)
        self.note = label("", "readout", wrap=True)
        self.note.setParent(self)
        self.note.hide()
        self._following = self._applying = False
        self._fitted: dict[str, int] = {}
        self.setModel(self.rows)
        self.setItemDelegate(_Editors(self))
        self.setAccessibleName("Jets")
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.selectionModel().selectionChanged.connect(self._picked)
        for signal in (self.document.project_changed, self.document.analysis_changed, look.changed):
            signal.connect(self._refresh)
        self.document.selection_changed.connect(self._follow)
        self.document.project_changed.connect(self._drop_editor)

    def options(self, column: str) -> list[tuple[Any, str]]:
        if column == "circuit":
            return [(each.name, each.name) for each in self.document.project.installation.circuits]
        parts = [(part.name, part.name) for part in self._library.parts(_KINDS[column])]
        return [(None, "No light"), *parts] if column == "light" else parts

    def apply(self, index: Index, editor: TextField | ChoiceField) -> None:
        """Commit the editor's value, or explain at its cell why not."""
        self._applying = True
        try:
            self._commit(self.rows.jets[index.row()].name, COLUMNS[index.column()], editor.value())
            self.note.hide()
        except FountainError as error:
            restyle(editor, "wrong", True)
            self._explain(index, str(error))
        finally:
            self._applying = False

    def closeEditor(self, editor: QWidget, hint: _Hint) -> None:
        refused = not self.note.isHidden() and hint != _Hint.RevertModelCache
        if refused and editor.hasFocus():
            return
        if refused:
            self.document.said.emit(self.note.text(), True)
        self.note.hide()
        super().closeEditor(editor, hint)

    def selectionCommand(self, index: Index, event: QEvent | None = None) -> _Flag:
        # The first click of a double click must not drop the other rows that are to change.
        plain = isinstance(event, QMouseEvent) and not event.modifiers()
        held = plain and index.column() > 0 and self.selectionModel().isSelected(index)
        if held and event and event.type() != QEvent.Type.MouseMove:
            return _Flag.NoUpdate
        return super().selectionCommand(index, event)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _fit_columns(self) -> None:
        """Names get their full width, since parts of one range differ only at their ends."""
        width = self.fontMetrics().horizontalAdvance
        for number, column in enumerate(COLUMNS):
            texts = {
                self.rows.headerData(number, Qt.Orientation.Horizontal),
                _SAMPLES.get(column, ""),
            }
            if column not in NUMBERS and column != "heights":
                texts |= {getattr(jet, column) or "" for jet in self.rows.jets}
            fitted = min(max(map(width, texts)) + 14, _WIDEST_COLUMN)
            # A width that the user has dragged stays until the contents need another.
            if self._fitted.get(column) != fitted:
                self._fitted[column] = fitted
                self.setColumnWidth(number, fitted)

    def _commit(self, jet: str, column: str, value: Any) -> None:
        project, selected = self.document.project, self.document.selection.jets
        order = project.installation.jet_index
        names = sorted(selected, key=order.__getitem__) if jet in selected else [jet]
        if column == "name":
            project = rename_jets(project, names, value)
            renamed = tuple(project.installation.jets[order[name]].name for name in names)
            self.document.commit("Rename Jets", project, Selection(jets=renamed))
            return
        shelf = self._library.parts(_KINDS[column]) if column in _KINDS else []
        parts = [part for part in shelf if part.name == value]
        title = NUMBERS[column].label if column in NUMBERS else column.title()
        self.document.commit(
            f"Change {title}", change_jets(project, names, parts, **{column: value})
        )

    def _explain(self, index: Index, message: str) -> None:
        note, cell = self.note, self.visualRect(index).translated(self.viewport().pos())
        note.setText(message)
        note.setStyleSheet(f"color: {look.colors.error}; border-color: {look.colors.error};")
        width = min(note.fontMetrics().horizontalAdvance(message) + 30, self.width() - 20)
        height = note.heightForWidth(width)
        top = cell.bottom() + 2 if cell.bottom() + height < self.height() else cell.top() - height
        note.setGeometry(min(cell.left(), self.width() - width - 12), top, width, height)
        note.show()
        note.raise_()

    def _drop_editor(self) -> None:
        """What is being typed was meant for a project that has now changed."""
        editor = self.indexWidget(self.currentIndex())
        if editor and not self._applying:
            self.closeEditor(editor, _Hint.RevertModelCache)

    def _refresh(self) -> None:
        if self.isVisible():
            self._following = True
            self.rows.refresh()
            self._fit_columns()
            self._following = False
            self._follow()

    def _selected_rows(self) -> list[int]:
        selection = self.selectionModel().selection()
        spans = (selection.at(number) for number in range(selection.count()))
        return sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)})

    def _picked(self) -> None:
        if not self._following:
            names = tuple(self.rows.jets[row].name for row in self._selected_rows())
            self.document.select(Selection(jets=names))

    def _follow(self) -> None:
        chosen = set(self.document.selection.jets)
        rows = [row for row, jet in enumerate(self.rows.jets) if jet.name in chosen]
        if not self.isVisible() or rows == self._selected_rows():
            return
        selection = QItemSelection()
        for _, pairs in groupby(enumerate(rows), lambda pair: pair[1] - pair[0]):
            run = [row for _, row in pairs]
            selection.select(self.rows.index(run[0], 0), self.rows.index(run[-1], len(COLUMNS) - 1))
        self._following = True
        self.selectionModel().select(selection, _Flag.ClearAndSelect)
        if rows and self.currentIndex().row() not in rows:
            first = self.rows.index(rows[0], max(self.currentIndex().column(), 0))
            self.selectionModel().setCurrentIndex(first, _Flag.NoUpdate)
            self.scrollTo(first, self.ScrollHint.PositionAtTop)
        self._following = False


class _Editors(QStyledItemDelegate):
    """An editor that was only opened and left changes nothing."""

    def __init__(self, table: JetTable) -> None:
        super().__init__(table)
        self._table = table

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column = COLUMNS[index.column()]
        editor: TextField | ChoiceField
        if column == "name" or column in NUMBERS:
            editor = NumberField(NUMBERS[column]) if column in NUMBERS else TextField()
            editor.typed.connect(partial(editor.setProperty, "touched", True))
        else:
            editor = ChoiceField(self._table.options(column))
            editor.committed.connect(self._chosen)
        editor.committed.connect(partial(editor.setProperty, "touched", True))
        editor.set_value(getattr(self._table.rows.jets[index.row()], column))
        editor.setParent(parent)
        editor.setMinimumWidth(90)
        editor.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """It got its value when it was made, and a new verdict must not wipe what is typed."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, TextField | ChoiceField) and editor.property("touched"):
            self._table.apply(index, editor)

    def _chosen(self) -> None:
        editor = self.sender()
        editor.setProperty("touched", True)
        self.commitData.emit(editor)
        self.closeEditor.emit(editor, _Hint.NoHint)
