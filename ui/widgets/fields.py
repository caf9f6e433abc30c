"""One editor for each kind of declared field."""

import re
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QEvent, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QKeyEvent, QKeySequence, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QColorDialog,
    QComboBox,
    QLineEdit,
    QSizePolicy,
)

from fountainstudio.errors import FountainError
from fountainstudio.params import Choice, Colour, Flag, Number, Param
from fountainstudio.units import MILLISECONDS, parse_clock, parse_number

from .theme import icon, look


class TextField(QLineEdit):
    """Says `committed` on Enter or on leaving it after a change, and `typed` for every key."""

    committed = Signal()
    typed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setMinimumWidth(70)
        self._value: Any = None
        self.textEdited.connect(self.typed)
        self.editingFinished.connect(self._finish)

    def value(self) -> Any:
        return self.text().strip()

    def set_value(self, value: Any) -> None:
        self._value = value
        if (text := self._format(value)) != self.text():
            self.setText(text)
            if not self.hasFocus():
                self.setCursorPosition(0)
        self.setModified(False)

    def _format(self, value: Any) -> str:
        return "" if value is None else str(value)

    def event(self, event: QEvent) -> bool:
        # With nothing typed, undo and redo belong to the project and not to this field.
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            keys = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
            if not self.isModified() and any(event.matches(key) for key in keys):
                return False
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.text() != self._format(self._value):
            self.set_value(self._value)
            self.committed.emit()
        else:
            super().keyPressEvent(event)

    def _finish(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.committed.emit()


def finish_typing() -> None:
    """Menus and tool buttons leave the focus in a field, with its value not yet applied."""
    if isinstance(field := QApplication.focusWidget(), TextField):
        field.editingFinished.emit()


class NumberField(TextField):
    """A number in the unit on show. It takes 1,5 as well as 1.5, and steps with the arrow keys."""

    def __init__(self, param: Number) -> None:
        super().__init__()
        self.param = param
        self.setPlaceholderText("none" if param.optional else "")
        self._unit = param.quantity.unit

    def value(self) -> Any:
        text = self.text().strip()
        # Text that was not touched keeps the digits that it does not show.
        if text == self._format(self._value):
            return self._value
        if not text:
            return None
        text = text.removesuffix(self._unit.symbol)
        is_time = self.param.quantity is MILLISECONDS
        value = (parse_clock(text) if is_time else parse_number(text)) * self._unit.size
        value = float(f"{value:.14g}")
        if self.param.whole and abs(value) < 1e15 and (is_time or value.is_integer()):
            return round(value)
        return value

    def set_value(self, value: Any) -> None:
        self._unit = self.param.quantity.unit
        self.setTextMargins(0, 0, self.fontMetrics().horizontalAdvance(self._unit.symbol) + 4, 0)
        super().set_value(value)

    def _format(self, value: Any) -> str:
        digits = 9 if self.param.whole else 6
        return "" if value is None else f"{value / self._unit.size:z.{digits}g}"

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down) and not self.isReadOnly():
            self._step(1 if event.key() == Qt.Key.Key_Up else -1)
        else:
            super().keyPressEvent(event)

    def _step(self, direction: int) -> None:
        try:
            value = self.value() or 0
        except FountainError:
            return
        unit, param = self._unit, self.param
        step = 1 if param.whole and unit.size == 1 else 10.0 ** min(1 - unit.decimals, 0)
        value = min(max(value + direction * step * unit.size, param.low), param.high)
        self.setText(self._format(value))
        self.committed.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setPen(look.colors.muted)
            right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            painter.drawText(QRectF(self.rect()).adjusted(0, 0, -6, 0), right, self._unit.symbol)


class ColourField(TextField):
    """As #rrggbb or a name such as "gold". Its swatch, or Alt+Down, opens a colour picker."""

    def __init__(self) -> None:
        super().__init__()
        self.swatch = self.addAction(QIcon(), self.ActionPosition.LeadingPosition)
        self.swatch.setToolTip("Choose a colour (Alt+Down)")
        self.swatch.setShortcut(QKeySequence("Alt+Down"))
        self.swatch.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.swatch.triggered.connect(self._pick)

    def value(self) -> Any:
        text = self.text().strip()
        colour = QColor(f"#{text}" if re.fullmatch("[0-9a-fA-F]{6}", text) else text)
        return colour.name() if colour.isValid() and colour.alpha() == 255 else text or None

    def set_value(self, value: Any) -> None:
        super().set_value(value)
        self.swatch.setIcon(icon("square-rounded", value) if value else icon("palette-outline"))

    def _pick(self) -> None:
        colour = QColorDialog.getColor(QColor(self._value or "white"), self, "Colour")
        if colour.isValid():
            self.setText(colour.name())
            self.committed.emit()


class ChoiceField(QComboBox):
    committed = Signal()

    def __init__(self, options: Sequence[tuple[Any, str]] = ()) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._options: list[tuple[Any, str]] = []
        self.set_options(options)
        self.activated.connect(self.committed)

    def set_options(self, options: Sequence[tuple[Any, str]]) -> None:
        if list(options) != self._options:
            chosen = self.value()
            self._options = list(options)
            self.clear()
            self.addItems([title for _, title in options])
            if chosen is not None:
                self.set_value(chosen)
            widest = self.view().sizeHintForColumn(0)
            self.view().setMinimumWidth(min(widest + 30, 480))

    def value(self) -> Any:
        return self._options[self.currentIndex()][0] if self.currentIndex() >= 0 else None

    def set_value(self, value: Any) -> None:
        values = [option for option, _ in self._options]
        self.setCurrentIndex(values.index(value) if value in values else -1)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling a panel must not change the values that pass under the pointer."""
        event.ignore()


class FlagField(QCheckBox):
    committed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.clicked.connect(self.committed)

    def value(self) -> Any:
        return self.isChecked()

    def set_value(self, value: Any) -> None:
        self.setChecked(bool(value))


Field = TextField | ChoiceField | FlagField


def field_for(param: Param) -> Field:
    if isinstance(param, Number):
        return NumberField(param)
    if isinstance(param, Choice):
        return ChoiceField(param.options)
    if isinstance(param, Colour):
        return ColourField()
    return FlagField() if isinstance(param, Flag) else TextField()
