"""Paints a chart or a drawing in vectors, on any device and any thread."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from fountainstudio.chart import Chart, thinned
from fountainstudio.hydraulics.numeric import Array, runs
from fountainstudio.report import Drawing, Picture

from .chart_marks import ChartArea, color_of, draw_legend, draw_words, pen_of, ticks
from .colors import Colors

_Align = Qt.AlignmentFlag
_ANCHORS = {"left": 0.0, "centre": 0.5, "right": 1.0}


def paint_picture(painter: QPainter, picture: Picture, box: QRectF, colors: Colors) -> None:
    """In the painter's present font, without the title."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(box.topLeft())
    if isinstance(picture, Chart):
        _paint_chart(painter, picture, box.size(), colors)
    else:
        _paint_drawing(painter, picture, box.size(), colors)
    painter.restore()


def _paint_chart(painter: QPainter, chart: Chart, size: QSizeF, colors: Colors) -> None:
    metrics, spans = painter.fontMetrics(), (chart.span("x"), chart.span("y"))
    line, top = metrics.height(), draw_legend(painter, chart, size.width(), colors)
    height = size.height() - top - 2 * line - 8
    up = ticks(chart.y, spans[1], height / 20)
    left = max((metrics.horizontalAdvance(text) for _, text in up), default=0) + line + 10
    area = QRectF(left, top, size.width() - left - 14, height)
    frame = ChartArea(area, spans)
    grid = pen_of("border", colors, 0.6)
    for value, text in ticks(chart.x, spans[0], area.width() / 45):
        x = frame.position_of(value * chart.x.unit_size, 0).x()
        painter.setPen(grid)
        painter.drawLine(QLineF(x, area.top(), x, area.bottom()))
        painter.setPen(QColor(colors.muted))
        painter.drawText(QRectF(x - 50, area.bottom() + 3, 100, line), _Align.AlignCenter, text)
    for value, text in up:
        y = frame.position_of(0, value * chart.y.unit_size).y()
        painter.setPen(grid)
        painter.drawLine(QLineF(area.left(), y, area.right(), y))
        painter.setPen(QColor(colors.muted))
        painter.drawText(QRectF(0, y - line / 2, left - 4, line), _Align.AlignRight, text)
    painter.setPen(QColor(colors.text))
    below = QRectF(left, area.bottom() + line + 5, area.width(), line)
    painter.drawText(below, _Align.AlignCenter, chart.x.title)
    painter.save()
    painter.translate(0, area.center().y())
    painter.rotate(-90)
    painter.drawText(QRectF(-200, 0, 400, line), _Align.AlignCenter, chart.y.title)
    painter.restore()
    painter.setClipRect(area.adjusted(-2, -2, 2, 2))
    _paint_data(painter, chart, frame, colors)
    draw_words(painter, chart, frame, colors)


def _paint_data(painter: QPainter, chart: Chart, frame: ChartArea, colors: Colors) -> None:
    def points(x: Array, y: Array) -> list[QPointF]:
        return list(map(frame.position_of, x.tolist(), y.tolist()))

    for series in chart.series:
        x, y = thinned(series.x, series.y, max(round(frame.rect.width()), 1))
        for start, end in zip(*runs(np.isfinite(x) & np.isfinite(y)), strict=True):
            line = points(x[start:end], y[start:end])
            if series.filled:
                floor = frame.position_of(0, 0).y()
                _fill(painter, color_of(series.ink, colors))
                painter.drawPolygon(
                    [QPointF(line[0].x(), floor), *line, QPointF(line[-1].x(), floor)]
                )
            painter.setPen(pen_of(series.ink, colors, series.width, series.dashed))
            painter.drawPolyline(line)
    painter.setPen(Qt.PenStyle.NoPen)
    for markers in chart.markers:
        painter.setBrush(color_of(markers.ink, colors))
        radius = 3.5 if len(markers.x) < 50 else 1.5
        for point in points(markers.x, markers.y):
            painter.drawEllipse(point, radius, radius)


def _paint_drawing(painter: QPainter, drawing: Drawing, size: QSizeF, colors: Colors) -> None:
    xs = np.concatenate([*(each.x for each in drawing.outlines), [c.x for c in drawing.captions]])
    ys = np.concatenate([*(each.y for each in drawing.outlines), [c.y for c in drawing.captions]])
    metrics = painter.fontMetrics()
    beside = {
        side: max(
            (metrics.horizontalAdvance(c.text) for c in drawing.captions if c.align == side),
            default=0,
        )
        for side in ("left", "right")
    }
    left, right = (beside[side] * drawing.captions_outside + 8 for side in ("right", "left"))
    width, height = size.width() - left - right, size.height() - metrics.height() - 8
    scale = max(min(width / max(np.ptp(xs), 1e-9), height / max(np.ptp(ys), 1e-9)), 0)
    middle_x, middle_y = (xs.min() + xs.max()) / 2, (ys.min() + ys.max()) / 2

    def place(x: float, y: float) -> QPointF:
        return QPointF(
            left + width / 2 + (x - middle_x) * scale, size.height() / 2 - (y - middle_y) * scale
        )

    for outline in drawing.outlines:
        line = QPolygonF(list(map(place, outline.x.tolist(), outline.y.tolist())))
        if outline.opacity:
            _fill(painter, color_of(outline.ink, colors), outline.opacity)
            painter.drawPolygon(line)
        if outline.dots:
            _fill(painter, color_of(outline.ink, colors), 1)
            for point in line.toList():
                painter.drawEllipse(point, 2, 2)
        elif outline.stroked:
            painter.setPen(
                pen_of(outline.ink, colors, 1 if outline.dashed else 1.5, outline.dashed)
            )
            painter.drawPolyline(line)
    painter.setPen(QColor(colors.text))
    for caption in drawing.captions:
        shift = metrics.horizontalAdvance(caption.text) * _ANCHORS[caption.align]
        at = place(caption.x, caption.y) + QPointF(-shift, metrics.ascent() / 2 - 1)
        painter.drawText(at, caption.text)


def _fill(painter: QPainter, color: QColor, opacity: float = 0.22) -> None:
    color.setAlphaF(opacity)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(color)
