"""Draws one group's row and its clips."""

from bisect import bisect_right

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from fountainstudio.show.effects import EFFECTS
from fountainstudio.show.timeline import Clip, Show

from ..widgets.theme import faded, look, mix
from . import marks
from .axis import HEADER_WIDTH, TimeAxis
from .colour_strip import draw_clip_colours
from .rows import Row


def effect_color(kind: str) -> str:
    series = look.colors.series
    return series[(list(EFFECTS).index(kind) + 1) % len(series)]


def fade_handles(clip: Clip, box: QRectF, axis: TimeAxis) -> tuple[QPointF, QPointF]:
    """On the clip's top edge, where the fade in ends and the fade out begins."""
    ends = (clip.start_ms + clip.fade_in_ms, clip.end_ms - clip.fade_out_ms)
    fade_in, fade_out = (min(max(axis.x_of(time), box.left()), box.right()) for time in ends)
    return QPointF(fade_in, box.top() + 2), QPointF(fade_out, box.top() + 2)


def draw_clips(
    painter: QPainter, axis: TimeAxis, row: Row, show: Show, selected: frozenset[int]
) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    start, end = axis.visible
    starts = sorted((lane, show.clips[index].start_ms) for index, lane in row.lanes.items())
    for index, lane in row.lanes.items():
        clip = show.clips[index]
        if clip.end_ms >= start and clip.start_ms <= end:
            box = row.clip_rect(index, clip, axis)
            _draw_clip(painter, axis, clip, box, index in selected)
            # The next clip in the lane may fade in over this one's end.
            after = bisect_right(starts, (lane, clip.start_ms))
            is_last = after == len(starts) or starts[after][0] != lane
            _draw_title(painter, clip, box, box.right() if is_last else axis.x_of(starts[after][1]))
            if clip.effect.is_colour:
                draw_clip_colours(painter, axis, clip, show.score, box)


def _draw_clip(painter: QPainter, axis: TimeAxis, clip: Clip, box: QRectF, chosen: bool) -> None:
    colors = look.colors
    color = colors.muted if clip.effect.is_colour else effect_color(clip.effect.kind)
    painter.setPen(QPen(QColor(colors.text if chosen else color), 1.6 if chosen else 1))
    painter.setBrush(mix(colors.field, color, 0.5 if chosen else 0.33))
    painter.drawRoundedRect(box.adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
    fade_in, fade_out = fade_handles(clip, box, axis)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(faded(colors.field, 0.55))
    inner = box.adjusted(1, 1, -1, -1)
    if clip.fade_in_ms:
        painter.drawPolygon(
            [inner.bottomLeft(), inner.topLeft(), QPointF(fade_in.x(), inner.top())]
        )
    if clip.fade_out_ms:
        corner = QPointF(fade_out.x(), inner.top())
        painter.drawPolygon([inner.bottomRight(), inner.topRight(), corner])
    if chosen:
        painter.setBrush(QColor(colors.text))
        for handle in (fade_in, fade_out):
            painter.drawEllipse(handle + QPointF(0, 1), 3.8, 3.8)


def _draw_title(painter: QPainter, clip: Clip, box: QRectF, free_until: float) -> None:
    text_box = box.adjusted(8, 0, 0, -4 * clip.effect.is_colour)
    text_box.setRight(min(box.right(), free_until) - 2)
    text_box.setLeft(max(text_box.left(), HEADER_WIDTH + 6))
    if text_box.width() > 14:
        painter.setPen(QColor(look.colors.text))
        marks.draw_elided(painter, text_box, clip.effect.title)


def draw_name(painter: QPainter, row: Row, jets: int) -> None:
    box = QRectF(9, 0, HEADER_WIDTH - 16, row.height)
    count = str(jets)
    painter.setPen(QColor(look.colors.text))
    room = -painter.fontMetrics().horizontalAdvance(count) - 2
    marks.draw_elided(painter, box.adjusted(0, 0, room, 0), row.name)
    painter.setFont(marks.smaller(painter.font()))
    painter.setPen(QColor(look.colors.muted))
    painter.drawText(box, marks.RIGHT, count)
