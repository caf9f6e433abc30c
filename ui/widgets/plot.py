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
    QContextMenuEvent,
    QFont,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPixmap,
    QWheelEvent,
)

from fountainstudio.chart import Chart, Ink, Span, thinned

from .chart_marks import ChartArea, color_of, draw_legend, draw_words, pen_of, ticks
from .picture_files import picture_menu
from .theme import faded, look

_POINT_RADIUS = 5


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
        return ChartArea(self._area, self._spans).position_of(x, y)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self.chart:
            picture_menu(self, self.chart).popup(event.globalPos())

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
            painter.fillRect(self._playhead_rect(), _color("text"))
            if self.point:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(QPen(QColor(look.colors.panel), 1.5))
                painter.setBrush(_color("text"))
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
                painter.setPen(_color("muted"))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(whole.adjusted(12, 0, -12, 0), flags, self.empty_text)
                return
            font = QFont(self.font())
            font.setPointSizeF(max(self.fontInfo().pointSizeF() - 1, 7))
            painter.setFont(font)
            self._spans = chart.span("x"), chart.span("y")
            self._lay_out(
                chart, painter, top=draw_legend(painter, chart, self.width(), look.colors)
            )
            self._load(chart)
            painter.save()
            self.render(painter, QRectF(whole), whole)
            painter.restore()
            draw_words(painter, chart, ChartArea(self._area, self._spans), look.colors)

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
                brush=faded(_color(series.ink), 0.2) if series.filled else None,
            )
        self._provide(self._scatters, len(chart.markers), pg.ScatterPlotItem)
        for item, marks in zip(self._scatters, chart.markers, strict=False):
            item.setData(
                marks.x / x_size,
                marks.y / y_size,
                size=7 if len(marks.x) < 50 else 3,
                pen=None,
                brush=_color(marks.ink),
            )
            item.setZValue(1)

    def _provide(self, items: list[Any], count: int, make: Callable[..., Any]) -> None:
        while len(items) < count:
            items.append(make(antialias=True))
            self._box.addItem(items[-1], ignoreBounds=True)
        for index, item in enumerate(items):
            item.setVisible(index < count)


def _color(ink: Ink) -> QColor:
    return color_of(ink, look.colors)


def _pen(ink: Ink, width: float, dashed: bool) -> QPen:
    pen = pen_of(ink, look.colors, width, dashed)
    pen.setCosmetic(True)
    return pen
