"""Draws the music lane, and knows what lies under the pointer."""

import math
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from fountainstudio.show.score import Marker, Score

from ..timeline import marks
from ..timeline.axis import HEADER_WIDTH, TimeAxis
from ..widgets.theme import faded, look, mix
from .waveform import Waveform

HEIGHT = 44
FLAG_HEIGHT = 14
BEATS_TOP = 34
_REACH_PIXELS = 4
_SPARSE_PIXELS = 5
_WIDEST_FLAG = 140


class Beat(NamedTuple):
    time_ms: int


Item = Beat | Marker


def shows_each_beat(axis: TimeAxis, score: Score) -> bool:
    return score.beat_ms >= _SPARSE_PIXELS * axis.ms_per_pixel


def item_at(point: QPointF, axis: TimeAxis, score: Score, font: QFont) -> Item | None:
    if point.x() < HEADER_WIDTH:
        return None
    if point.y() < FLAG_HEIGHT:
        for marker, box in reversed(_flags(axis, score, font)):
            if box.left() - _REACH_PIXELS <= point.x() <= box.right():
                return marker
    elif point.y() >= BEATS_TOP and score.beats_ms and shows_each_beat(axis, score):
        nearest = int(score.beats[np.abs(score.beats - axis.time_at(point.x())).argmin()])
        if abs(axis.x_of(nearest) - point.x()) <= _REACH_PIXELS:
            return Beat(nearest)
    return None


def is_on_grip(point: QPointF, axis: TimeAxis, score: Score) -> bool:
    """The grip is the music's first edge."""
    near = abs(axis.x_of(score.offset_ms) - 3 - point.x()) <= _REACH_PIXELS
    return bool(score.music) and near and FLAG_HEIGHT <= point.y() < BEATS_TOP


def draw_lane(
    painter: QPainter,
    axis: TimeAxis,
    score: Score,
    waveform: Waveform | None,
    selected: Item | None,
    duration_ms: int,
) -> None:
    colors = look.colors
    painter.fillRect(QRectF(0, 0, axis.width, HEIGHT), QColor(colors.field))
    painter.fillRect(QRectF(0, BEATS_TOP, axis.width, HEIGHT), QColor(colors.panel))
    ink = colors.accent if waveform else colors.muted
    _draw_waveform(painter, axis, score, waveform or Waveform.of_loudness(score), ink)
    _draw_beats(painter, axis, score, selected)
    end = axis.clamped_x(duration_ms)
    painter.fillRect(QRectF(end, 0, axis.width - end, HEIGHT), faded(colors.border, 0.7))
    if score.music:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(ink))
        grip = QRectF(axis.clamped_x(score.offset_ms) - 6, FLAG_HEIGHT + 1, 4, 17)
        painter.drawRoundedRect(grip, 2, 2)
    _draw_markers(painter, axis, score, selected)
    marks.draw_header(painter, HEIGHT, selected=False)
    for y in (0, HEIGHT - 1):
        painter.fillRect(QRectF(0, y, axis.width, 1), QColor(colors.border))


def _draw_waveform(
    painter: QPainter, axis: TimeAxis, score: Score, waveform: Waveform, ink: str
) -> None:
    ratio = painter.device().devicePixelRatioF()
    x = np.arange(HEADER_WIDTH, axis.width + 1, 1 / ratio)
    edges_ms = axis.time_at(0) + x * axis.ms_per_pixel - score.offset_ms
    middle = (BEATS_TOP + 1) / 2
    for levels, share in zip(waveform.columns(edges_ms), (0.45, 1), strict=True):
        painter.setPen(QPen(mix(look.colors.field, ink, share), 0))
        reach = (levels * (middle - 2)).tolist()
        columns = zip(x.tolist(), reach, strict=False)
        painter.drawLines([QLineF(at, middle - r, at, middle + r) for at, r in columns if r])


def _draw_beats(painter: QPainter, axis: TimeAxis, score: Score, selected: Item | None) -> None:
    colors = look.colors
    beat_pixels = score.beat_ms / axis.ms_per_pixel
    # From afar, every second, fourth or eighth beat stands for the rest.
    every = 2 ** max(math.ceil(math.log2(_SPARSE_PIXELS / beat_pixels)), 0)
    beats, (first, last) = score.beats[::every], axis.visible
    for time in beats[(beats >= first) & (beats <= last)].tolist():
        x = round(axis.x_of(time))
        if every > 1:
            painter.fillRect(QRectF(x, HEIGHT - 5, 1, 3), QColor(colors.muted))
            continue
        painter.fillRect(QRectF(x, BEATS_TOP + 1, 1, HEIGHT), faded(colors.text, 0.8))
        if beat_pixels >= 3 * _SPARSE_PIXELS:
            painter.fillRect(QRectF(x, 0, 1, BEATS_TOP), faded(colors.text, 0.2))
    if isinstance(selected, Beat):
        x = round(axis.clamped_x(selected.time_ms))
        painter.fillRect(QRectF(x, 0, 1, HEIGHT), QColor(colors.warning))
        painter.fillRect(QRectF(x - 2, BEATS_TOP, 5, HEIGHT), QColor(colors.warning))


def _draw_markers(painter: QPainter, axis: TimeAxis, score: Score, selected: Item | None) -> None:
    colors, font = look.colors, painter.font()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setFont(marks.smaller(font))
    for marker, box in _flags(axis, score, font):
        color = QColor(colors.warning if marker == selected else colors.series[3])
        painter.fillRect(box, color)
        painter.fillRect(QRectF(box.left(), 0, 1, HEIGHT), color)
        painter.setPen(QColor(colors.on_accent))
        marks.draw_elided(painter, box.adjusted(4, 0, -1, 0), marker.name)


def _flags(axis: TimeAxis, score: Score, font: QFont) -> list[tuple[Marker, QRectF]]:
    """The markers in view from left to right, each with a flag that stops short of the next."""
    metrics = QFontMetricsF(marks.smaller(font))
    markers = sorted(score.markers, key=lambda marker: marker.time_ms)
    lefts = [round(axis.x_of(marker.time_ms)) for marker in markers]
    flags = []
    for marker, left, following in zip(markers, lefts, [*lefts[1:], math.inf], strict=False):
        if HEADER_WIDTH - _WIDEST_FLAG < left < axis.width:
            wanted = math.ceil(metrics.horizontalAdvance(marker.name)) + 8
            width = max(min(wanted, _WIDEST_FLAG, following - left - 1), 3)
            flags.append((marker, QRectF(left, 1, width, FLAG_HEIGHT - 1)))
    return flags
