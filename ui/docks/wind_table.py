"""The wind steps with their verdicts. A row is the calm, a step or the shutdown."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QHeaderView,
    QStyledItemDelegate,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from fountainstudio.errors import FountainError
from fountainstudio.params import Number, params_of
from fountainstudio.show.wind import WIND_SPEED, Band, Wind, WindStep
from fountainstudio.show.wind_checks import StepCheck
from fountainstudio.units import ENERGY, SHARE

from ..widgets.fields import NumberField
from ..widgets.text import counted, tooltip
from ..widgets.theme import look

ABOVE, HEIGHT, ERRORS, OUTSIDE, ENERGY_USED = range(5)
_HEADINGS = {
    "Above": "The step holds above this mean wind speed. Double-click a value to change it.",
    "Height": "The share of every height in the show. The steps that a project starts with are "
    "our own suggestion.",
    "Errors": "What the pumps cannot play in the lowered show. Click a count to see the first.",
    "Outside": "Jets whose water lands outside the catchment at the step's highest wind, from "
    "any direction. This is our own estimate.",
    "kJ": "The energy of the pumps, for one show.",
}
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_EDITOR_OVERHANG = 48
_VALUE = Qt.ItemDataRole.UserRole
_COMMAND_KEYS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier


class StepTable(QTableWidget):
    typed = Signal(int, int, float)
    """A row, a column and the value in stored units."""
    misread = Signal(str)
    delete_pressed = Signal()

    def __init__(self) -> None:
        super().__init__(0, len(_HEADINGS))
        self.setAccessibleName("Wind steps")
        for column, (title, hint) in enumerate(_HEADINGS.items()):
            heading = QTableWidgetItem(title)
            heading.setToolTip(tooltip(hint))
            heading.setTextAlignment(_RIGHT)
            self.setHorizontalHeaderItem(column, heading)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(ENERGY_USED, QHeaderView.ResizeMode.Stretch)
        header.setStyleSheet("QHeaderView::section { padding: 3px 2px; }")
        header.setHighlightSections(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(0)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setItemDelegate(_Delegate(self))

    def show_steps(self, wind: Wind, checks: Mapping[Band, StepCheck], pending: str) -> None:
        bands, muted = wind.bands, look.colors.muted
        self.setRowCount(len(bands) + 1)
        for row, band in enumerate(bands):
            if row:
                self._put(row, ABOVE, WIND_SPEED.text(band.above), value=band.above)
                self._put(row, HEIGHT, SHARE.brief(band.share), value=band.share)
            else:
                self._put(row, ABOVE, "Calm", muted)
                self._put(row, HEIGHT, SHARE.brief(band.share), muted)
            if check := checks.get(band):
                self._put_verdict(row, check)
            else:
                self._put_rest(row, pending)
        self._put(len(bands), ABOVE, WIND_SPEED.text(wind.shutdown), value=wind.shutdown)
        self._put(len(bands), HEIGHT, "Off", muted)
        self._put_rest(len(bands), "")
        rows = self.rowCount() * self.verticalHeader().defaultSectionSize()
        self.setFixedHeight(rows + self.horizontalHeader().sizeHint().height() + 2)

    def _put_verdict(self, row: int, check: StepCheck) -> None:
        colors, outside = look.colors, len(check.spill.jets)
        if check.errors:
            self._put(
                row, ERRORS, f"✗ {check.errors}", colors.error, hint="Click to see the first."
            )
        else:
            self._put(row, ERRORS, "✓ 0", colors.good, hint="The pumps can play this step.")
        text, color = (counted(outside, "jet"), colors.warning) if outside else ("none", "")
        self._put(row, OUTSIDE, text, color, hint=check.spill.message)
        self._put(
            row, ENERGY_USED, ENERGY.number(check.energy_kj * 1000, int(check.energy_kj < 10))
        )

    def _put_rest(self, row: int, text: str) -> None:
        for column in (ERRORS, OUTSIDE, ENERGY_USED):
            self._put(row, column, text if column == ERRORS else "", look.colors.muted)

    def _put(
        self,
        row: int,
        column: int,
        text: str,
        color: str = "",
        *,
        value: float | None = None,
        hint: str = "",
    ) -> None:
        item = self.item(row, column)
        if item is None:
            item = QTableWidgetItem()
            item.setTextAlignment(_RIGHT)
            self.setItem(row, column, item)
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        item.setFlags(flags if value is None else flags | Qt.ItemFlag.ItemIsEditable)
        item.setText(text)
        item.setData(_VALUE, value)
        item.setForeground(QColor(color or look.colors.text))
        item.setToolTip(tooltip(hint if value is None else "Double-click to change."))

    def event(self, event: QEvent) -> bool:
        # The window has shortcuts for these keys, but here they are meant for the steps.
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            is_digit = event.text().isdigit() and not event.modifiers() & _COMMAND_KEYS
            if is_digit or event.matches(QKeySequence.StandardKey.Delete):
                event.accept()
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Delete):
            self.delete_pressed.emit()
        else:
            super().keyPressEvent(event)


class _Delegate(QStyledItemDelegate):
    """Hands what is typed to the table's signals. The cells only ever show the project."""

    def __init__(self, table: StepTable) -> None:
        super().__init__(table)
        self._table = table

    def createEditor(self, parent: QWidget, option: Any, index: Any) -> QWidget:
        param = params_of(WindStep)["above" if index.column() == ABOVE else "share"]
        assert isinstance(param, Number)
        editor = NumberField(param)
        editor.setParent(parent)
        return editor

    def updateEditorGeometry(self, editor: QWidget, option: Any, index: Any) -> None:
        editor.setGeometry(option.rect.adjusted(0, -1, _EDITOR_OVERHANG, 1))

    def setEditorData(self, editor: Any, index: Any) -> None:
        if not editor.isModified():
            editor.set_value(index.data(_VALUE))

    def setModelData(self, editor: Any, model: Any, index: Any) -> None:
        try:
            value = editor.value()
        except FountainError as error:
            self._table.misread.emit(str(error))
            return
        if value is not None and value != index.data(_VALUE):
            self._table.typed.emit(index.row(), index.column(), value)
