"""Drawing that several parts of the timeline share."""

from collections.abc import Iterable

import numpy as np
from pyqtgraph.functions import create_qpolygonf, ndarray_from_qpolygonf
from PySide6.QtCore import QLineF, QRect, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QPainter, QPolygonF
from PySide6.QtWidgets import QLabel

from fountainstudio.hydraulics.numeric import Array
from fountainstudio.show.problems import Problem

from ..widgets.text import label
from ..widgets.theme import faded, icon, look, mix
from .axis import HEADER_WIDTH, TimeAxis

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
LABEL_PIXELS = 70


def polygon(x: Array, y: Array) -> QPolygonF:
    made: QPolygonF = create_qpolygonf(len(x))
    if len(x):
        ndarray_from_qpolygonf(made)[:] = np.column_stack([x, y])
    return made


def smaller(font: QFont) -> QFont:
    small = QFont(font)
    small.setPointSizeF(max(font.pointSizeF() * 0.82, 6.5))
    return small


def small_label(text: str) -> QLabel:
    made = label(text, "muted")
    made.setFont(smaller(made.font()))
    return made


def draw_elided(painter: QPainter, box: QRectF, text: str) -> None:
    shown = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(box.width()))
    painter.drawText(box, LEFT, shown)


def draw_row_ground(painter: QPainter, axis: TimeAxis, height: int, duration_ms: int) -> None:
    """The time grid, the shade past the show's end, and the line under the row."""
    colors = look.colors
    painter.setPen(faded(colors.border, 0.55))
    ticks = (axis.x_of(time) for time in axis.ticks(axis.step_ms(LABEL_PIXELS)))
    painter.drawLines([QLineF(x, 0, x, height) for x in ticks])
    end = axis.clamped_x(duration_ms)
    painter.fillRect(QRectF(end, 0, axis.width - end + 20, height), faded(colors.border, 0.7))
    painter.fillRect(QRectF(0, height - 1, axis.width, 1), QColor(colors.border))


def draw_header(painter: QPainter, height: int, *, selected: bool) -> None:
    colors = look.colors
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.fillRect(QRect(0, 0, HEADER_WIDTH, height), QColor(colors.border))
    ground = mix(colors.panel, colors.accent, 0.25 if selected else 0)
    painter.fillRect(QRect(0, 0, HEADER_WIDTH - 1, height - 1), ground)
    if selected:
        painter.fillRect(QRect(0, 0, 3, height - 1), QColor(colors.accent))


def problem_spans(
    problems: Iterable[Problem], axis: TimeAxis, *, errors: bool
) -> list[tuple[float, float]]:
    """Left and right pixels of problems in time order, with those that touch joined."""
    first, last = (time / 1000 for time in axis.visible)
    spans: list[tuple[float, float]] = []
    for problem in problems:
        if problem.start_s > last:
            break
        if problem.end_s >= first and problem.is_error == errors:
            left = axis.clamped_x(problem.start_s * 1000)
            right = max(axis.clamped_x(problem.end_s * 1000), left + 2)
            if spans and left <= spans[-1][1]:
                spans[-1] = (spans[-1][0], max(right, spans[-1][1]))
            else:
                spans.append((left, right))
    return spans


def draw_problem(painter: QPainter, box: QRectF, *, error: bool) -> None:
    """Pattern as well as colour: errors are hatched, and warnings dotted."""
    color = look.colors.error if error else look.colors.warning
    pattern = Qt.BrushStyle.BDiagPattern if error else Qt.BrushStyle.Dense6Pattern
    painter.fillRect(box, faded(color, 0.3 if error else 0.14))
    painter.fillRect(box, QBrush(faded(color, 0.8 if error else 0.55), pattern))


def draw_problem_icon(painter: QPainter, x: float, y: float, *, error: bool) -> None:
    name, color = ("close-octagon", look.colors.error) if error else ("alert", look.colors.warning)
    icon(name, color).paint(painter, QRect(round(x), round(y), 15, 15))
