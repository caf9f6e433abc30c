"""The night sky and a far park, painted once and slid along as the camera turns."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QImage, QLinearGradient, QPainter, QPolygonF, QRadialGradient

from ..widgets.theme import faded

ZENITH = "#03060f"
_SKY = ((0, ZENITH), (0.45, "#071025"), (0.8, "#101c3b"), (1, "#25294c"))


def paint_sky(size: QSize, ratio: float) -> QImage:
    """As wide as the picture. Its bottom edge is the horizon."""
    width, height = max(size.width(), 1), max(size.height(), 1)
    horizon = math.ceil(0.7 * height)
    image = QImage(math.ceil(width * ratio), math.ceil(horizon * ratio), QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(ratio)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        _stars(painter, width, horizon)
        _park(painter, width, horizon)
        _lamps(painter, width, horizon)
    return image


def gradient_down(top: float, bottom: float, *stops: tuple[float, str | QColor]) -> QLinearGradient:
    gradient = QLinearGradient(0, top, 0, bottom)
    for place, color in stops:
        gradient.setColorAt(place, QColor(color))
    return gradient


def _glow(painter: QPainter, x: float, y: float, wide: float, tall: float, color: QColor) -> None:
    gradient = QRadialGradient(0, 0, 1)
    for place, share in ((0, 1), (0.3, 0.45), (0.65, 0.1), (1, 0)):
        gradient.setColorAt(place, faded(color, color.alphaF() * share))
    painter.save()
    painter.translate(x, y)
    painter.scale(wide, tall)
    painter.fillRect(QRectF(-1, -1, 2, 2), gradient)
    painter.restore()


def _stars(painter: QPainter, width: int, horizon: int) -> None:
    painter.fillRect(QRectF(0, 0, width + 1, horizon + 1), gradient_down(0, horizon, *_SKY))
    dusk = faded("#8a5a7a", 0.3)
    _glow(painter, width * 0.82, horizon, width * 0.5, horizon * 0.5, dusk)
    count = min(width * horizon // 2500 + 30, 400)
    for across, down, bright in np.random.default_rng(3).random((count, 3)).tolist():
        painter.setBrush(faded("#d5e2ff", (0.12 + 0.6 * bright**4) * (1 - down)))
        radius = 0.55 + 0.5 * bright**4
        painter.drawEllipse(QPointF(across * width, down * horizon * 0.9), radius, radius)


def _park(painter: QPainter, width: int, horizon: int) -> None:
    rng = np.random.default_rng(11)
    size = max(horizon * 0.06, 11)
    xs = np.arange(-2, width + 3, 1.0)
    for color, tall in (("#121934", 1.35), ("#0a1023", 0.8)):
        crowns = np.full(len(xs), 0.2)
        for centre, wide, high in rng.random((int(width / size * 1.6) + 1, 3)).tolist():
            offset = (xs - centre * width) / (size * (0.35 + 0.6 * wide))
            dome = np.maximum(1 - offset**2, 0) ** 0.4
            crowns = np.maximum(crowns, dome * (0.35 + 0.65 * high**2))
        leaves = np.interp(xs, xs[::3], rng.normal(0, 0.025, len(xs[::3])))
        ys = horizon - (crowns + leaves) * size * tall
        outline = [QPointF(x, y) for x, y in zip(xs.tolist(), ys.tolist(), strict=True)]
        outline += [QPointF(xs[-1], horizon + 1), QPointF(xs[0], horizon + 1)]
        painter.setBrush(QColor(color))
        painter.drawPolygon(QPolygonF(outline))


def _lamps(painter: QPainter, width: int, horizon: int) -> None:
    size = max(horizon * 0.014, 3)
    for lamp, (jitter, bright) in enumerate(np.random.default_rng(5).random((19, 2)).tolist()):
        x, y = (lamp + jitter * 0.8) / 19 * width, horizon - size * (0.8 + 0.5 * bright)
        _glow(painter, x, y, size * 2.2, size * 2.2, faded("#ffb163", 0.08 + 0.14 * bright))
        _glow(painter, x, y, size * 0.42, size * 0.42, faded("#ffe2b0", 0.5 + 0.5 * bright))
