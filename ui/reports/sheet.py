"""Flows plain text down A4 pages. Lengths are in pixels of 96 to the inch."""

from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPdfWriter, QTextOption

from fountainstudio.progress import Progress

from ..widgets.colors import PAPER

_MARGIN = 62
_FOOT = 70


class Style(NamedTuple):
    size: int = 11
    bold: bool = False
    color: str = PAPER.text
    right: bool = False


class Cell(NamedTuple):
    text: str
    left: float
    width: float
    style: Style = Style()


class Sheet:
    def __init__(
        self, writer: QPdfWriter, painter: QPainter, footer: str, progress: Progress
    ) -> None:
        self.painter = painter
        self._writer, self._footer, self._progress = writer, footer, progress
        self.width: float = writer.width() - 2 * _MARGIN
        self._bottom = writer.height() - _MARGIN - _FOOT
        self.y = 0.0
        self.page = 1
        painter.translate(_MARGIN, _MARGIN)
        self._draw_footer()

    def use(self, style: Style) -> QFontMetricsF:
        font = QFont()
        font.setPixelSize(style.size)
        font.setBold(style.bold)
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        self.painter.setFont(font)
        self.painter.setPen(QColor(style.color))
        return QFontMetricsF(font, self._writer)

    def need(self, height: float) -> bool:
        """Start a new page if this one lacks the room, and say whether it did."""
        self._progress.report()
        if self.y + height <= self._bottom or not self.y:
            return False
        self._writer.newPage()
        self.page += 1
        self.y = 0
        self._draw_footer()
        return True

    def height_of(self, *cells: Cell) -> float:
        return max(self._place(cell, draw=False) for cell in cells)

    def line(self, *cells: Cell, after: float = 2) -> None:
        """Cells side by side, each wrapped to its width."""
        height = self.height_of(*cells)
        self.need(height)
        for cell in cells:
            self._place(cell, draw=True)
        self.y += height + after

    def paragraph(self, text: str, style: Style = Style(), after: float = 6) -> None:  # noqa: B008
        for part in text.split("\n"):
            self.line(Cell(part, 0, self.width, style))
        self.y += after

    def rule(self, color: str = PAPER.border, after: float = 3) -> None:
        self.painter.fillRect(QRectF(0, self.y, self.width, 0.6), QColor(color))
        self.y += after

    def _place(self, cell: Cell, *, draw: bool) -> float:
        self.use(cell.style)
        option = QTextOption(
            Qt.AlignmentFlag.AlignRight if cell.style.right else Qt.AlignmentFlag.AlignLeft
        )
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        box = QRectF(cell.left, self.y, cell.width, 10_000)
        if draw:
            self.painter.drawText(box, cell.text, option)
            return 0
        return self.painter.boundingRect(box, cell.text or " ", option).height()

    def _draw_footer(self) -> None:
        metrics = self.use(Style(9, color=PAPER.muted))
        box = QRectF(0, self._bottom + 26, self.width, 16)
        text = metrics.elidedText(self._footer, Qt.TextElideMode.ElideRight, self.width - 70)
        self.painter.drawText(box, Qt.AlignmentFlag.AlignLeft, text)
        self.painter.drawText(box, Qt.AlignmentFlag.AlignRight, f"Page {self.page}")
        self.painter.setPen(QColor(PAPER.border))
        self.painter.drawLine(QLineF(0, box.top() - 4, self.width, box.top() - 4))
