"""Small pictures of effects, drawn by the effects themselves on a line of jets."""

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from fountainstudio.hydraulics.numeric import Array, as_array
from fountainstudio.show.colour import written
from fountainstudio.show.effects import Comfort, Cue, Effect
from fountainstudio.show.stage import stage_at

_JETS = 9
_COMFORT = Comfort(0.6, 3.0, 1.0, radius=4.0)
_STAGE = stage_at(np.column_stack([np.arange(_JETS, dtype=float), np.zeros(_JETS)]))
_NIGHT, _WATER = "#0b1226", "#7fd4ff"


def _made_up_loudness(time: Array) -> Array:
    return as_array(0.5 + 0.3 * np.sin(time * 2.1) + 0.2 * np.sin(time * 5.3))


def _played(kind: type[Effect], times: Array) -> Array:
    effect, cue = kind.suited_to(_COMFORT), Cue(times, 3600.0, _made_up_loudness)
    return effect.colours(_STAGE, cue) if kind.is_colour else effect.heights(_STAGE, cue)


def telling_moment(kind: type[Effect]) -> float:
    """When the jets are high and differ most, so that a still picture says what the effect does."""
    times = np.arange(0.1, 8, 0.1)
    if kind.is_colour:
        return 0.1
    heights = _played(kind, times)
    return float(times[np.argmax(heights.std(axis=0) + 0.15 * heights.mean(axis=0))])


def draw_thumbnail(painter: QPainter, box: QRectF, kind: type[Effect], seconds: float) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(_NIGHT))
    painter.drawRoundedRect(box, 4, 4)
    values = _played(kind, np.array([seconds]))[..., 0]
    shares = np.full(_JETS, 0.75) if kind.is_colour else values / _COMFORT.high
    floor, step = box.bottom() - 3, (box.width() - 6) / _JETS
    for jet, share in enumerate(shares.tolist()):
        colour = QColor(written(values[:, jet]) if kind.is_colour else _WATER)
        painter.setPen(QPen(colour, step * 0.45, c=Qt.PenCapStyle.RoundCap))
        x = box.left() + 3 + (jet + 0.5) * step
        painter.drawLine(QLineF(x, floor, x, floor - 0.1 - share * (box.height() - 7)))
