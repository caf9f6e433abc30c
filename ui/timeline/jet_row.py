"""Draws one jet's row: its bands, its curve, its problems and its keyframes."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen, QPolygonF

from fountainstudio.hydraulics.numeric import Array
from fountainstudio.show.mend import Mend
from fountainstudio.show.results import JetRun
from fountainstudio.show.timeline import Show, Track
from fountainstudio.units import LENGTH

from ..widgets.theme import faded, look
from . import marks
from .axis import HEADER_WIDTH, TimeAxis
from .scale import RowScale

_ICON_PIXELS = 48
_DIAMOND = QPolygonF([QPointF(0, -5), QPointF(5, 0), QPointF(0, 5), QPointF(-5, 0)])


class Handles(NamedTuple):
    """The keyframes in view: the index of the first, and where each is."""

    first: int
    x: Array
    y: Array


def handles(track: Track, axis: TimeAxis, scale: RowScale) -> Handles:
    start, end = axis.visible
    first, last = bisect_left(track.times_ms, start), bisect_right(track.times_ms, end)
    x = axis.x_of(0) + np.array(track.times_ms[first:last], dtype=float) / axis.ms_per_pixel
    return Handles(first, x, scale.y_of(scale.values_of(track.heights[first:last])))


def draw_bands(painter: QPainter, axis: TimeAxis, scale: RowScale) -> None:
    colors = look.colors
    floor, lowest, highest = scale.y_of([0, *scale.limits])
    left, width = HEADER_WIDTH, axis.width - HEADER_WIDTH
    painter.fillRect(QRectF(left, highest, width, max(lowest - highest, 0)), QColor(colors.panel))
    dead = QBrush(faded(colors.muted, 0.35), Qt.BrushStyle.FDiagPattern)
    painter.fillRect(QRectF(left, lowest, width, floor - lowest), dead)
    for y, color in ((highest, faded(colors.error, 0.4)), (lowest, faded(colors.muted, 0.35))):
        painter.fillRect(QRectF(left, round(y), width, 1), color)


def draw_run(painter: QPainter, axis: TimeAxis, scale: RowScale, run: JetRun, show: Show) -> None:
    """The asked curve, filled up to what is delivered."""
    colors = look.colors
    asked, delivered = (
        (run.pump.needed_speed, run.pump.actual_speed)
        if scale.shows_speed
        else (run.asked, run.delivered)
    )
    color = colors.series[2] if scale.shows_speed else colors.accent
    x, _, tops = _thinned(delivered, axis, show)
    if len(x):
        outline = marks.polygon(np.r_[x[0], x, x[-1]], scale.y_of(np.r_[0, tops, 0]))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(faded(color, 0.22))
        painter.drawPolygon(outline)
    _draw_problems(painter, axis, scale.pixels - 1, run)
    x, bottoms, tops = _thinned(asked, axis, show)
    if bottoms is not tops:
        falling = np.diff(tops, prepend=tops[:1]) < 0
        pairs = np.where(falling, (tops, bottoms), (bottoms, tops))
        x, tops = np.column_stack([x, x + 0.5]).ravel(), pairs.T.ravel()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    # A pen one device pixel wide takes Qt's quick path; two passes give the line its weight.
    painter.setPen(QPen(QColor(color), 0))
    line = marks.polygon(x, scale.y_of(tops))
    painter.drawPolyline(line)
    painter.drawPolyline(line.translated(0.3, 0.4))


def _draw_problems(painter: QPainter, axis: TimeAxis, height: int, run: JetRun) -> None:
    icons: dict[int, tuple[float, bool]] = {}
    for error in (False, True):
        for left, right in marks.problem_spans(run.problems, axis, errors=error):
            marks.draw_problem(painter, QRectF(left, 0, right - left, height), error=error)
            icons[int(left // _ICON_PIXELS)] = (left, error)
    # One icon to a stretch, and an error's before a warning's.
    drawn: list[float] = []
    for left, error in sorted(icons.values(), key=lambda icon: not icon[1]):
        if all(abs(left - other) > 16 for other in drawn):
            marks.draw_problem_icon(painter, max(left - 16, HEADER_WIDTH), 1, error=error)
            drawn.append(left)


def draw_mends(painter: QPainter, axis: TimeAxis, mends: Iterable[Mend]) -> None:
    """A bar along the row's top, where a repair has left a limit."""
    start, end = axis.visible
    for mend in mends:
        if mend.start_ms <= end and mend.end_ms >= start:
            left, right = axis.clamped_x(mend.start_ms), axis.clamped_x(mend.end_ms)
            painter.fillRect(QRectF(left, 0, max(right - left, 2), 3), QColor(look.colors.good))


def draw_keys(
    painter: QPainter, axis: TimeAxis, scale: RowScale, track: Track, selected: frozenset[int]
) -> None:
    """The outline tells the shape: a square holds, a diamond is linear, a circle is smooth."""
    colors = look.colors
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    first, xs, ys = handles(track, axis, scale)
    last_x = -10.0
    for index, (x, y) in enumerate(zip(xs.tolist(), ys.tolist(), strict=True), first):
        chosen = track.times_ms[index] in selected
        if x - last_x < (2 if chosen else 4):
            continue
        last_x = x
        painter.setPen(QColor(colors.text if chosen else colors.accent))
        painter.setBrush(QColor(colors.text if chosen else colors.field))
        if track.shapes[index] == "hold":
            painter.drawRect(QRectF(x - 3.5, y - 3.5, 7, 7))
        elif track.shapes[index] == "linear":
            painter.drawPolygon(_DIAMOND.translated(x, y))
        else:
            painter.drawEllipse(QPointF(x, y), 3.8, 3.8)


def draw_name(
    painter: QPainter, name: str, height: int, run: JetRun | None, scale: RowScale | None
) -> None:
    colors = look.colors
    labelled = scale is not None and height >= 40 and not scale.circuit.band.is_empty
    painter.setPen(QColor(colors.text))
    # A long name takes the whole first line, and the limits move down out of its way.
    long_name = painter.fontMetrics().horizontalAdvance(name) > 50
    marks.draw_elided(painter, QRectF(9, 0, HEADER_WIDTH - 14, min(height, 22)), name)
    if run and run.problems and height >= 40:
        error = any(problem.is_error for problem in run.problems)
        marks.draw_problem_icon(painter, 8, 22, error=error)
    if scale and labelled:
        painter.setFont(marks.smaller(painter.font()))
        painter.setPen(QColor(colors.muted))
        free_from = 25.0 if long_name else 0.0
        limits = scale.limits if scale.shows_speed else LENGTH.inwards(*scale.limits)
        for value in reversed(limits):
            y = max(min(float(scale.y_of(value)), height - 8), free_from)
            if y < height - 6:
                box = QRectF(0, y - 7, HEADER_WIDTH - 7, 14)
                painter.drawText(box, marks.RIGHT, scale.label(value))
                painter.drawLine(QLineF(HEADER_WIDTH - 4, y, HEADER_WIDTH - 1, y))
            free_from = y + 11


def _thinned(values: Array, axis: TimeAxis, show: Show) -> tuple[Array, Array, Array]:
    """x, and the lowest and highest value there: at most one point a pixel."""
    frame_ms = 1000 / show.frame_rate
    start, end = axis.visible
    first = max(int(start / frame_ms), 0)
    part = values[first : max(int(end / frame_ms) + 2, 0)]
    frames_a_pixel = axis.ms_per_pixel / frame_ms
    if frames_a_pixel <= 2 or not len(part):
        x = axis.x_of(first * frame_ms) + np.arange(len(part)) / frames_a_pixel
        return x, part, part
    edges = np.arange(0, len(part), frames_a_pixel).astype(np.intp)
    x = axis.x_of(first * frame_ms) + edges / frames_a_pixel
    return x, np.minimum.reduceat(part, edges), np.maximum.reduceat(part, edges)
