"""The editable patch. A wrong address is taken and marked, so that two can be swapped."""

import re
from dataclasses import replace

from PySide6.QtCore import QAbstractItemModel, QEvent, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from fountainstudio.equipment.profile import Profile
from fountainstudio.errors import FountainError
from fountainstudio.show.address import CHANNELS, Address
from fountainstudio.show.patch import Fixture, Protocol
from fountainstudio.show.patch_edits import first_free, profile_for, set_addresses

from ..shell.workspace import Studio
from ..widgets.fields import ChoiceField, TextField
from .patch_rows import COLUMNS, Index, PatchRows

_WIDEST_COLUMN = 210
_Hint = QAbstractItemDelegate.EndEditHint


class PatchTable(QTableView):
    refused = Signal(str)
    """Why what was typed was not taken."""

    def __init__(self, studio: Studio) -> None:
        super().__init__()
        self._document, self.library = studio.document, studio.library
        self.rows = PatchRows(self)
        self._applying = False
        self.setModel(self.rows)
        self.setItemDelegate(_Editors(self))
        self.setAccessibleName("Patch")
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setHighlightSections(False)

    @property
    def chosen(self) -> list[Fixture]:
        selection = self.selectionModel().selection()
        spans = (selection.at(number) for number in range(selection.count()))
        rows = {row for span in spans for row in range(span.top(), span.bottom() + 1)}
        return [self.rows.patch[row] for row in sorted(rows)]

    def show_patch(self, patch: list[Fixture], protocol: Protocol) -> None:
        self.drop_editor()
        self.rows.show_patch(patch, protocol)
        longest = {
            "device": max((fixture.title for fixture in patch), key=len, default=""),
            "profile": max((f.profile.name for f in patch if f.profile), key=len, default=" " * 40),
        }
        for number, column in enumerate(COLUMNS[:-1]):
            texts = self.rows.headerData(number, Qt.Orientation.Horizontal), longest.get(column, "")
            width = max(map(self.fontMetrics().horizontalAdvance, texts)) + 22
            self.setColumnWidth(number, min(width, _WIDEST_COLUMN))

    def drop_editor(self) -> None:
        """What is being typed was meant for a patch that has changed, or is now locked."""
        if not self._applying and (editor := self.indexWidget(self.currentIndex())):
            self.closeEditor(editor, _Hint.RevertModelCache)

    def remove_addresses(self) -> None:
        changes = [(fixture, None) for fixture in self.chosen]
        self._document.edit("Remove Addresses", lambda project: set_addresses(project, changes))

    def apply(self, index: Index, value: str | None) -> None:
        edited, column = self.rows.patch[index.row()], COLUMNS[index.column()]
        chosen = self.chosen if self.selectionModel().isSelected(index) else [edited]
        if column == "profile":
            chosen = [fixture for fixture in chosen if fixture.role == edited.role]
        self._applying = True
        try:
            addresses = self._addresses(chosen, column, value) if value else [None] * len(chosen)
            changes = zip(chosen, addresses, strict=True)
            project = set_addresses(self._document.project, changes, self.library.parts(Profile))
            self._document.commit(f"Change {column.title()}", project)
        except FountainError as error:
            self.refused.emit(f"{edited.title}: {error}")
        finally:
            self._applying = False

    def selectionCommand(
        self, index: Index, event: QEvent | None = None
    ) -> QItemSelectionModel.SelectionFlag:
        # The first click of a double click must not drop the other rows that are to change.
        plain = isinstance(event, QMouseEvent) and not event.modifiers()
        held = plain and index.column() > 0 and self.selectionModel().isSelected(index)
        if held and event and event.type() != QEvent.Type.MouseMove:
            return QItemSelectionModel.SelectionFlag.NoUpdate
        return super().selectionCommand(index, event)

    def _addresses(self, chosen: list[Fixture], column: str, value: str) -> list[Address | None]:
        if column != "profile" and not re.fullmatch(r"-?[0-9]{1,9}", value):
            raise FountainError(f"“{value[:30]}” is not a {column}. Type a whole number.")
        project, at_hand = self._document.project, self.library.at_hand
        taken = {slot for fixture in self.rows.patch for slot in fixture.slots}
        addresses: list[Address | None] = []
        free, after = (1, 1), None
        for fixture in chosen:
            profile = profile_for(project, fixture, at_hand.profiles)
            if column == "profile":
                profile = at_hand.get(Profile, value)
            address = fixture.address
            if address is None:
                free = first_free(taken, profile.width, free)
                address, free = Address(profile.name, *free), (free[0], free[1] + profile.width)
            if column == "profile":
                address = replace(address, profile=value)
            elif column == "universe":
                address = replace(address, universe=self.rows.protocol.stored(int(value)))
            else:
                universe, channel = after or (address.universe, int(value))
                if after and channel + profile.width - 1 > CHANNELS:
                    universe, channel = universe + 1, 1
                address = replace(address, universe=universe, channel=channel)
                after = (universe, channel + profile.width)
            addresses.append(address)
        return addresses


class _Editors(QStyledItemDelegate):
    """An editor that was only opened and left changes nothing."""

    def __init__(self, table: PatchTable) -> None:
        super().__init__(table)
        self._table = table

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        rows, column = self._table.rows, COLUMNS[index.column()]
        editor: TextField | ChoiceField
        if column == "profile":
            role = rows.patch[index.row()].role
            names = [each.name for each in self._table.library.parts(Profile) if each.role == role]
            editor = ChoiceField([("", "No address"), *zip(names, names, strict=True)])
            editor.committed.connect(self._chosen)
        else:
            editor = TextField()
            editor.setMinimumWidth(0)
            editor.typed.connect(self._touched)
        editor.set_value(rows.text(index.row(), column))
        editor.setParent(parent)
        editor.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """It got its value when it was made."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, TextField | ChoiceField) and editor.property("touched"):
            editor.setProperty("touched", False)
            self._table.apply(index, editor.value())

    def _touched(self) -> None:
        self.sender().setProperty("touched", True)

    def _chosen(self) -> None:
        editor = self.sender()
        editor.setProperty("touched", True)
        self.commitData.emit(editor)
        self.closeEditor.emit(editor, _Hint.NoHint)
