"""The one plot widget. It shows a `Chart` in the theme and units of the moment."""

import html
import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFont,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPixmap,
    QWheelEvent,
)

from fountainstudio.chart import Axis, Chart, Ink, Markers, Series, Span, thinned
from fountainstudio.units import clock

from .theme import faded, look

_CLOCK_STEPS = (0.001, 0.01, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600)
_SWATCH = 16
_POINT_RADIUS = 5


def color_of(ink: Ink) -> QColor:
    series = look.colors.series
    return QColor(series[ink % len(series)] if isinstance(ink, int) else getattr(look.colors, ink))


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


class _Ruler(pg.AxisItem):
    def boundingRect(self) -> QRectF:
        # pyqtgraph drops a number that sticks out of this, as those at an axis's ends do.
        return QRectF(super().boundingRect()).adjusted(-30, -10, 30, 10)


class Plot(pg.GraphicsView):
    """The chart is drawn once and kept as a picture. The playhead and the point move over it."""

    picked = Signal(float)
    """The x under the pointer, for a click and all through a drag."""

    def __init__(self) -> None:
        super().__init__(background=None)
        self.chart: Chart | None = None
        self.empty_text = ""
        self.playhead: float | None = None
        self.point: tuple[float, float] | None = None
        self._picture: QPixmap | None = None
        self._area = QRectF()
        self._spans: tuple[Span, Span] = ((0, 1), (0, 1))
        self._axes_state: object = None
        self._curves: list[Any] = []
        self._scatters: list[Any] = []
        self._box = pg.ViewBox(enableMouse=False, enableMenu=False)
        self._box.disableAutoRange()
        self._bottom, self._left = _Ruler("bottom"), _Ruler("left")
        self._grid = pg.GraphicsLayout()
        self._grid.setSpacing(0)
        self._grid.addItem(self._left, 0, 0)
        self._grid.addItem(self._box, 0, 1)
        self._grid.addItem(self._bottom, 1, 1)
        for item in (self._bottom, self._left):
            item.linkToView(self._box)
            item.enableAutoSIPrefix(False)
        self.setCentralItem(self._grid)
        self.setViewportUpdateMode(self.ViewportUpdateMode.NoViewportUpdate)
        self.setInteractive(False)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumSize(160, 100)
        look.changed.connect(self._redraw)

    def sizeHint(self) -> QSize:
        return QSize(300, 180)

    def show_chart(self, chart: Chart | None, empty_text: str = "") -> None:
        """Without a chart, the text stands in its place."""
        if chart is not self.chart or empty_text != self.empty_text:
            self.chart, self.empty_text = chart, empty_text
            self.setAccessibleName(f"{chart.y.name} by {chart.x.name}" if chart else empty_text)
            self._redraw()

    def set_playhead(self, x: float | None) -> None:
        before = self._playhead_rect()
        self.playhead = x
        if (after := self._playhead_rect()) != before:
            self.viewport().update(before)
            self.viewport().update(after)

    def set_point(self, point: tuple[float, float] | None) -> None:
        if point != self.point:
            self.viewport().update(self._point_rect())
            self.point = point if point and all(map(math.isfinite, point)) else None
            self.viewport().update(self._point_rect())

    def position_of(self, x: float, y: float) -> QPointF:
        """Where a point lies in the widget, as it was last drawn."""
        (left, right), (bottom, top) = self._spans
        across, up = (x - left) / (right - left), (y - bottom) / (top - bottom)
        return QPointF(
            self._area.left() + min(max(across, -9), 9) * self._area.width(),
            self._area.bottom() - min(max(up, -9), 9) * self._area.height(),
        )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.chart and self._area.width() > 0 and event.buttons() & Qt.MouseButton.LeftButton:
            share = (event.position().x() - self._area.left()) / self._area.width()
            low, high = self._spans[0]
            self.picked.emit(low + min(max(share, 0), 1) * (high - low))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        event.accept()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def paintEvent(self, event: QPaintEvent) -> None:
        ratio = self.devicePixelRatioF()
        size = self.viewport().size() * ratio
        if self._picture is None or self._picture.size() != size:
            self._picture = QPixmap(size)
            self._picture.setDevicePixelRatio(ratio)
            self._draw(self._picture)
        with QPainter(self.viewport()) as painter:
            painter.drawPixmap(0, 0, self._picture)
            if self.chart is None:
                return
            painter.fillRect(self._playhead_rect(), color_of("text"))
            if self.point:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(QPen(QColor(look.colors.panel), 1.5))
                painter.setBrush(color_of("text"))
                painter.drawEllipse(self.position_of(*self.point), _POINT_RADIUS, _POINT_RADIUS)

    def _redraw(self) -> None:
        self._picture = None
        self.viewport().update()

    def _playhead_rect(self) -> QRect:
        if self.playhead is None:
            return QRect()
        x = round(self.position_of(self.playhead, 0).x())
        return QRect(x, round(self._area.top()), 1, round(self._area.height()))

    def _point_rect(self) -> QRect:
        if self.point is None:
            return QRect()
        centre, reach = self.position_of(*self.point).toPoint(), _POINT_RADIUS + 3
        return QRect(centre, centre).adjusted(-reach, -reach, reach, reach)

    def _draw(self, picture: QPixmap) -> None:
        picture.fill(QColor(look.colors.panel))
        whole, chart = self.viewport().rect(), self.chart
        with QPainter(picture) as painter:
            painter.setFont(self.font())
            if chart is None:
                painter.setPen(color_of("muted"))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(whole.adjusted(12, 0, -12, 0), flags, self.empty_text)
                return
            font = QFont(self.font())
            font.setPointSizeF(max(self.fontInfo().pointSizeF() - 1, 7))
            painter.setFont(font)
            self._spans = chart.span("x"), chart.span("y")
            self._lay_out(chart, painter, top=self._draw_legend(chart, painter))
            self._load(chart)
            painter.save()
            self.render(painter, QRectF(whole), whole)
            painter.restore()
            self._draw_words(chart, painter)

    def _lay_out(self, chart: Chart, painter: QPainter, top: int) -> None:
        state = (chart.x, chart.y, chart.x.title, chart.y.title, self._spans, look.theme, top)
        if (state, self.size()) == self._axes_state:
            return
        self._axes_state = (state, self.size())
        font, metrics = painter.font(), painter.fontMetrics()
        across = ticks(chart.x, self._spans[0], (self.width() - 60) / 42)
        up = ticks(chart.y, self._spans[1], (self.height() - top - 36) / 22)
        for item, axis, marks in ((self._bottom, chart.x, across), (self._left, chart.y, up)):
            item.setPen(look.colors.border)
            item.setTextPen(look.colors.muted)
            item.setStyle(tickFont=font, hideOverlappingLabels=False)
            item.setGrid(130)
            item.setZValue(-1000)
            item.setTicks([marks])
            item.label.setFont(font)
            item.setLabel(html.escape(axis.title), color=look.colors.muted)
        widest = max((metrics.horizontalAdvance(text) for _, text in up), default=0)
        self._left.setWidth(widest + metrics.height() + 10)
        self._bottom.setHeight(2 * metrics.height() + 5)
        self._grid.setContentsMargins(4, top, 16, 3)
        self._grid.layout.activate()
        x, y = np.divide(self._spans, [[chart.x.unit_size], [chart.y.unit_size]])
        self._box.setRange(xRange=x, yRange=y, padding=0)
        self._area = self._box.mapRectToScene(self._box.rect())

    def _load(self, chart: Chart) -> None:
        x_size, y_size = chart.x.unit_size, chart.y.unit_size
        self._provide(self._curves, len(chart.series), pg.PlotCurveItem)
        for item, series in zip(self._curves, chart.series, strict=False):
            x, y = thinned(series.x, series.y, max(round(self._area.width()), 1))
            dense = len(x) < len(series.x)
            item.setData(
                x / x_size,
                y / y_size,
                # Qt takes many times longer over a wide or smoothed pen on a jagged line.
                pen=_pen(series.ink, 1 if dense else series.width, series.dashed),
                antialias=not dense,
                connect="finite",
                fillLevel=0 if series.filled else None,
                brush=faded(color_of(series.ink), 0.2) if series.filled else None,
            )
        self._provide(self._scatters, len(chart.markers), pg.ScatterPlotItem)
        for item, marks in zip(self._scatters, chart.markers, strict=False):
            item.setData(
                marks.x / x_size, marks.y / y_size, size=7, pen=None, brush=color_of(marks.ink)
            )
            item.setZValue(1)

    def _provide(self, items: list[Any], count: int, make: Callable[..., Any]) -> None:
        while len(items) < count:
            items.append(make(antialias=True))
            self._box.addItem(items[-1], ignoreBounds=True)
        for index, item in enumerate(items):
            item.setVisible(index < count)

    def _draw_legend(self, chart: Chart, painter: QPainter) -> int:
        """In rows above the axes, where it hides no data. Returns the height that it took."""
        metrics, left = painter.fontMetrics(), 10
        x, y, bottom = left, 3, 9
        named: list[Series | Markers] = [each for each in chart.data if each.name]
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for each in named:
            text = metrics.elidedText(each.name, Qt.TextElideMode.ElideRight, self.width() - 50)
            width = _SWATCH + 4 + metrics.horizontalAdvance(text)
            if x > left and x + width > self.width() - 4:
                x, y = left, y + metrics.height()
            middle = y + metrics.height() / 2
            if isinstance(each, Series):
                painter.setPen(_pen(each.ink, each.width, each.dashed))
                painter.drawLine(QPointF(x, middle), QPointF(x + _SWATCH, middle))
            else:
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(color_of(each.ink))
                painter.drawEllipse(QPointF(x + _SWATCH / 2, middle), 3.5, 3.5)
            painter.setPen(color_of("muted"))
            painter.drawText(x + _SWATCH + 4, y + metrics.ascent(), text)
            x, bottom = x + width + 10, y + metrics.height() + 6
        painter.restore()
        return bottom

    def _draw_words(self, chart: Chart, painter: QPainter) -> None:
        """Limits and notes. A note that would cover an earlier one is left out."""
        area, metrics = self._area, painter.fontMetrics()
        painter.setClipRect(area)
        words = []
        for limit in chart.limits:
            at = self.position_of(limit.value, limit.value)
            if limit.axis == "x":
                start, end = QPointF(at.x(), area.top()), QPointF(at.x(), area.bottom())
            else:
                start, end = QPointF(area.left(), at.y()), QPointF(area.right(), at.y())
            painter.setPen(_pen(limit.ink, 1, dashed=True))
            painter.drawLine(start, end)
            words.append((start, limit.text, limit.ink))
        words += [(self.position_of(note.x, note.y), note.text, note.ink) for note in chart.notes]
        taken: list[QRectF] = []
        for at, text, ink in words:
            width, height = metrics.horizontalAdvance(text) + 1, metrics.height()
            left = min(at.x() + 4, area.right() - width)
            box = QRectF(left, max(at.y() - height - 1, area.top()), width, height)
            if text and not any(box.adjusted(0, 1, 0, -1).intersects(each) for each in taken):
                taken.append(box)
                painter.setPen(color_of(ink))
                painter.drawText(box, Qt.AlignmentFlag.AlignLeft, text)


def _pen(ink: Ink, width: float, dashed: bool) -> QPen:
    pen = QPen(color_of(ink), width, Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    pen.setCosmetic(True)
    return pen
