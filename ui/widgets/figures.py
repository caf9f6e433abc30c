"""Captioned numbers in a grid, cheap enough to change with every frame."""

from collections.abc import Mapping

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from .theme import look

_MARGIN = 8
_GAP = 4


class Figures(QWidget):
    def __init__(self, columns: int, rows: int = 1) -> None:
        super().__init__()
        self.values: Mapping[str, str] = {}
        self._rows = rows
        self._widths = [0] * columns
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        look.changed.connect(self.update)

    def sizeHint(self) -> QSize:
        return QSize(280, self._rows * (2 * self.fontMetrics().height() + _GAP) + _GAP)

    def show_values(self, values: Mapping[str, str]) -> None:
        """Each value under its caption, row by row."""
        if values == self.values:
            return
        columns = len(self._widths)
        if values.keys() != self.values.keys():
            self._widths = [0] * columns
        self.values = values
        self.setAccessibleName(", ".join(f"{name} {value}" for name, value in values.items()))
        small, normal = QFontMetrics(self._caption_font()), self.fontMetrics()
        # Columns only grow, so that running numbers do not shift about.
        for index, (caption, value) in enumerate(values.items()):
            width = max(small.horizontalAdvance(caption), normal.horizontalAdvance(value)) + _GAP
            self._widths[index % columns] = max(self._widths[index % columns], width)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        columns, line = len(self._widths), self.fontMetrics().height()
        room, needed = self.width() - 2 * _MARGIN, sum(self._widths)
        spare = max(room - needed, 0) / columns
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), look.colors.window)
            painter.translate(_MARGIN, _GAP)
            if needed > room > 0:
                painter.scale(room / needed, room / needed)
            for texts, font, color, drop in (
                (self.values.keys(), self._caption_font(), look.colors.muted, 0),
                (self.values.values(), self.font(), look.colors.text, line),
            ):
                painter.setFont(font)
                painter.setPen(color)
                for index, text in enumerate(texts):
                    row, column = divmod(index, columns)
                    left = sum(self._widths[:column]) + spare * column
                    box = QRectF(left, row * (2 * line + _GAP) + drop, self._widths[column], line)
                    painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, text)

    def _caption_font(self) -> QFont:
        font = QFont(self.font())
        font.setPointSizeF(max(self.fontInfo().pointSizeF() - 1, 7))
        return font
