"""What a chart needs on screen and on paper alike: ticks, pens, its legend and its words."""

import math
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from fountainstudio.chart import Axis, Chart, Ink, Markers, Series, Span
from fountainstudio.units import clock

from .colors import Colors

_CLOCK_STEPS = (0.001, 0.01, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600)
_SWATCH = 16


def color_of(ink: Ink, colors: Colors) -> QColor:
    series = colors.series
    return QColor(series[ink % len(series)] if isinstance(ink, int) else getattr(colors, ink))


def pen_of(ink: Ink, colors: Colors, width: float, dashed: bool = False) -> QPen:
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    return QPen(color_of(ink, colors), width, style, Qt.PenCapStyle.FlatCap)


def ticks(axis: Axis, span: Span, most: float) -> list[tuple[float, str]]:
    """Round values in the unit on show, each with its text."""
    low, high = (end / axis.unit_size for end in span)
    least = (high - low) / max(most, 2)
    decade = 10.0 ** math.floor(math.log10(least))
    steps = (*(_CLOCK_STEPS if axis.is_clock else ()), *(m * decade for m in (1, 2, 5, 10)))
    step = next(each for each in steps if each >= least * (1 - 1e-9))
    decimals = max(-math.floor(math.log10(step) + 1e-9), 0)
    counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    values = [count * step for count in counts]
    return [(v, clock(v, decimals) if axis.is_clock else f"{v:z.{decimals}f}") for v in values]


@dataclass(frozen=True)
class ChartArea:
    """The rectangle between the axes, and the values at its edges."""

    rect: QRectF
    spans: tuple[Span, Span]

    def position_of(self, x: float, y: float) -> QPointF:
        (left, right), (bottom, top) = self.spans
        across, up = (x - left) / (right - left), (y - bottom) / (top - bottom)
        return QPointF(
            self.rect.left() + min(max(across, -9), 9) * self.rect.width(),
            self.rect.bottom() - min(max(up, -9), 9) * self.rect.height(),
        )


def draw_legend(painter: QPainter, chart: Chart, room: float, colors: Colors) -> int:
    """In rows above the axes, where it hides no data. Returns the height that it took."""
    metrics, left = painter.fontMetrics(), 10
    x, y, bottom = left, 3, 9
    named: list[Series | Markers] = [each for each in chart.data if each.name]
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for each in named:
        text = metrics.elidedText(each.name, Qt.TextElideMode.ElideRight, int(room) - 50)
        width = _SWATCH + 4 + metrics.horizontalAdvance(text)
        if x > left and x + width > room - 4:
            x, y = left, y + metrics.height()
        middle = y + metrics.height() / 2
        if isinstance(each, Series):
            painter.setPen(pen_of(each.ink, colors, each.width, each.dashed))
            painter.drawLine(QPointF(x, middle), QPointF(x + _SWATCH, middle))
        else:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(color_of(each.ink, colors))
            painter.drawEllipse(QPointF(x + _SWATCH / 2, middle), 3.5, 3.5)
        painter.setPen(color_of("muted", colors))
        painter.drawText(x + _SWATCH + 4, y + metrics.ascent(), text)
        x, bottom = x + width + 10, y + metrics.height() + 6
    painter.restore()
    return bottom


def draw_words(painter: QPainter, chart: Chart, frame: ChartArea, colors: Colors) -> None:
    """Limits and notes. A note that would cover an earlier one is left out."""
    area, metrics = frame.rect, painter.fontMetrics()
    painter.setClipRect(area)
    words = []
    for limit in chart.limits:
        at = frame.position_of(limit.value, limit.value)
        if limit.axis == "x":
            start, end = QPointF(at.x(), area.top()), QPointF(at.x(), area.bottom())
        else:
            start, end = QPointF(area.left(), at.y()), QPointF(area.right(), at.y())
        painter.setPen(pen_of(limit.ink, colors, 1, dashed=True))
        painter.drawLine(start, end)
        words.append((start, limit.text, limit.ink))
    words += [(frame.position_of(note.x, note.y), note.text, note.ink) for note in chart.notes]
    taken: list[QRectF] = []
    for at, text, ink in words:
        width, height = metrics.horizontalAdvance(text) + 1, metrics.height()
        left = min(at.x() + 4, area.right() - width)
        box = QRectF(left, max(at.y() - height - 1, area.top()), width, height)
        if text and not any(box.adjusted(0, 1, 0, -1).intersects(each) for each in taken):
            taken.append(box)
            painter.setPen(color_of(ink, colors))
            painter.drawText(box, Qt.AlignmentFlag.AlignLeft, text)
