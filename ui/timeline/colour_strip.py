"""Colours along the timeline: under each jet's curve, and inside colour clips."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from fountainstudio.hydraulics.numeric import Array
from fountainstudio.show.colour import ColourTrack
from fountainstudio.show.cue import cue_of
from fountainstudio.show.render import Renderer
from fountainstudio.show.score import Score
from fountainstudio.show.stage import stage_at
from fountainstudio.show.timeline import Clip, Show

from ..widgets.theme import look
from .axis import HEADER_WIDTH, TimeAxis

STRIP_HEIGHT = 10
_PIXELS_A_SAMPLE = 3
_ONE_JET = stage_at(np.zeros((1, 2)))


def _times(axis: TimeAxis, left: float, right: float) -> Array:
    count = max(int((right - left) / _PIXELS_A_SAMPLE), 1)
    return axis.time_at(left) + (np.arange(count) + 0.5) * (
        (right - left) / count * axis.ms_per_pixel
    )


def _image(levels: Array) -> QImage:
    """One pixel high, from red, green and blue × times."""
    pixels = np.round(np.clip(levels.T, 0, 1) * 255).astype(np.uint8).tobytes()
    return QImage(pixels, levels.shape[1], 1, len(pixels), QImage.Format.Format_RGB888).copy()


def _played(axis: TimeAxis, show: Show) -> tuple[float, float]:
    return max(axis.x_of(0), HEADER_WIDTH), min(axis.x_of(show.duration_ms), axis.width)


def strips_of(
    renderer: Renderer, show: Show, axis: TimeAxis, jets: Sequence[str]
) -> dict[str, QImage]:
    """For several rows at once, because each clip costs as much for one jet as for ten."""
    levels = renderer.colours(show, jets, _times(axis, *_played(axis, show)))
    return {jet: _image(levels[:, row]) for row, jet in enumerate(jets)}


def draw_strip(painter: QPainter, axis: TimeAxis, show: Show, height: int, strip: QImage) -> None:
    left, right = _played(axis, show)
    if right > left:
        box = QRectF(left, height - STRIP_HEIGHT + 1, right - left, STRIP_HEIGHT - 4)
        painter.drawImage(box, strip)


def handles(track: ColourTrack, axis: TimeAxis) -> list[tuple[int, float]]:
    """The keyframes in view: each one's index, and where it is."""
    start, end = axis.visible
    indices = range(bisect_left(track.times_ms, start), bisect_right(track.times_ms, end))
    return [(index, axis.x_of(track.times_ms[index])) for index in indices]


def draw_handles(
    painter: QPainter, axis: TimeAxis, height: int, track: ColourTrack, selected: frozenset[int]
) -> None:
    """A round one fades into the next colour, and a square one holds."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    last_x = -10.0
    for index, x in handles(track, axis):
        chosen = track.times_ms[index] in selected
        if x - last_x >= (2 if chosen else 5):
            last_x, radius = x, 4 * track.fades[index]
            colors = look.colors
            painter.setPen(QPen(QColor(colors.text if chosen else colors.muted), 1 + chosen))
            painter.setBrush(QColor(track.colours[index]))
            painter.drawRoundedRect(QRectF(x - 4, height - STRIP_HEIGHT, 8, 8), radius, radius)


def draw_clip_colours(
    painter: QPainter, axis: TimeAxis, clip: Clip, score: Score, box: QRectF
) -> None:
    """Along the clip's lower edge, as one of its jets sees them."""
    band = QRectF(box.left() + 2, box.bottom() - 5, max(box.width() - 4, 1), 4)
    effect, cue = cue_of(clip, score, _times(axis, band.left(), band.right()))
    painter.drawImage(band, _image(effect.colours(_ONE_JET, cue)[:, 0]))
