"""Draws the ruler: times, the loop, and the problems of all jets."""

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QPainter

from fountainstudio.show.analysis import Analysis
from fountainstudio.units import clock

from ..widgets.theme import faded, look
from . import marks
from .axis import HEADER_WIDTH, TimeAxis

RULER_HEIGHT = 26


def draw_ruler(
    painter: QPainter,
    axis: TimeAxis,
    analysis: Analysis | None,
    loop: tuple[int, int] | None,
    looping: bool,
) -> None:
    colors = look.colors
    painter.fillRect(QRectF(0, 0, axis.width, RULER_HEIGHT), QColor(colors.window))
    if loop:
        left, right = (axis.clamped_x(time) for time in loop)
        color = colors.accent if looping else colors.muted
        painter.fillRect(QRectF(left, 0, right - left, RULER_HEIGHT), faded(color, 0.25))
        painter.fillRect(QRectF(left, 0, right - left, 3), QColor(color))
    for error in (False, True):
        color = colors.error if error else colors.warning
        for left, right in marks.problem_spans(
            analysis.problems if analysis else (), axis, errors=error
        ):
            if error:
                marks.draw_problem(painter, QRectF(left, 0, right - left, RULER_HEIGHT), error=True)
            painter.fillRect(QRectF(left, RULER_HEIGHT - 4, right - left, 4), QColor(color))
    step = axis.step_ms(marks.LABEL_PIXELS)
    decimals = 0 if step % 1000 == 0 else 1 if step % 100 == 0 else 3
    painter.setFont(marks.smaller(painter.font()))
    painter.setPen(QColor(colors.muted))
    for time in axis.ticks(step):
        x = axis.x_of(time)
        painter.drawLine(QLineF(x, 8, x, RULER_HEIGHT))
        text = clock(time / 1000, decimals)
        if x + 4 + painter.fontMetrics().horizontalAdvance(text) <= axis.width:
            painter.drawText(QRectF(x + 4, 3, 70, 16), marks.LEFT, text)
        for fifth in range(1, 5):
            minor = axis.x_of(time + step * fifth / 5)
            painter.drawLine(QLineF(minor, RULER_HEIGHT - 4, minor, RULER_HEIGHT))
    painter.fillRect(QRectF(0, 0, HEADER_WIDTH, RULER_HEIGHT), QColor(colors.window))
    painter.drawText(QRectF(9, 0, HEADER_WIDTH, RULER_HEIGHT), marks.LEFT, "Time (m:ss)")
    painter.fillRect(QRectF(0, RULER_HEIGHT - 1, axis.width, 1), QColor(colors.border))
