"""What stands still: the sky, a far park, the paving, the scale, the figure and the nozzles."""

import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QImage,
    QLinearGradient,
    QPainter,
    QPainterPath,
    QPen,
    QPolygonF,
    QRadialGradient,
)

from fountainstudio.units import LENGTH

from ..widgets.theme import faded
from .scene import FIGURE_M, Scene

INK = "#a9bbd6"
_SKY = ((0, "#03060f"), (0.45, "#081127"), (0.8, "#111e3e"), (1, "#262b4f"))
_PAVING = ((0, "#151c35"), (0.2, "#0c1325"), (1, "#04070e"))
# The right half of a standing person, from the neck to the crotch, in metres.
_BODY = (
    (0.04, 1.56), (0.05, 1.49), (0.19, 1.45), (0.225, 1.38), (0.255, 1.12), (0.265, 0.88),
    (0.255, 0.77), (0.215, 0.79), (0.205, 0.92), (0.185, 1.14), (0.17, 1.29), (0.15, 1.08),
    (0.18, 0.88), (0.155, 0.52), (0.155, 0.36), (0.125, 0.08), (0.18, 0.0), (0.05, 0.0),
    (0.05, 0.1), (0.045, 0.48), (0.012, 0.82),
)  # fmt: skip


def label_font(scene: Scene) -> QFont:
    font = QFont()
    font.setPixelSize(10 if scene.height < 400 else max(12, scene.height // 64))
    return font


def paint_backdrop(scene: Scene, ratio: float) -> QImage:
    size = (math.ceil(scene.width * ratio), math.ceil(scene.height * ratio))
    image = QImage(*size, QImage.Format.Format_RGB32)
    image.fill(QColor(_SKY[0][1]))
    image.setDevicePixelRatio(ratio)
    horizon = scene.ground - min(0.42 * scene.zoom, 0.07 * scene.height)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        _sky(painter, scene, horizon)
        _park(painter, scene, horizon)
        _paving(painter, scene, horizon)
        _scale(painter, scene)
        _figure(painter, scene)
        _nozzles(painter, scene)
    return image


def _gradient(top: float, bottom: float, *stops: tuple[float, str | QColor]) -> QLinearGradient:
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


def _sky(painter: QPainter, scene: Scene, horizon: float) -> None:
    painter.fillRect(QRectF(0, 0, scene.width, horizon + 1), _gradient(0, horizon, *_SKY))
    dusk = faded("#8a5a7a", 0.3)
    _glow(painter, scene.width * 0.82, horizon, scene.width * 0.5, horizon * 0.5, dusk)
    count = min(scene.width * scene.height // 3500 + 30, 400)
    for across, down, bright in np.random.default_rng(3).random((count, 3)).tolist():
        painter.setBrush(faded("#d5e2ff", (0.12 + 0.6 * bright**4) * (1 - down)))
        radius = 0.55 + 0.5 * bright**4
        painter.drawEllipse(QPointF(across * scene.width, down * horizon * 0.9), radius, radius)


def _park(painter: QPainter, scene: Scene, horizon: float) -> None:
    rng = np.random.default_rng(11)
    size = max(scene.height * 0.055, 14)
    xs = np.arange(-2, scene.width + 3, 1.0)
    for color, tall in (("#121934", 1.35), ("#0a1023", 0.8)):
        crowns = np.full(len(xs), 0.2)
        for centre, wide, high in rng.random((int(scene.width / size * 1.6) + 1, 3)).tolist():
            offset = (xs - centre * scene.width) / (size * (0.35 + 0.6 * wide))
            dome = np.maximum(1 - offset**2, 0) ** 0.4
            crowns = np.maximum(crowns, dome * (0.35 + 0.65 * high**2))
        leaves = np.interp(xs, xs[::3], rng.normal(0, 0.025, len(xs[::3])))
        ys = horizon - (crowns + leaves) * size * tall
        outline = [QPointF(x, y) for x, y in zip(xs.tolist(), ys.tolist(), strict=True)]
        outline += [QPointF(xs[-1], horizon + 1), QPointF(xs[0], horizon + 1)]
        painter.setBrush(QColor(color))
        painter.drawPolygon(QPolygonF(outline))


def _paving(painter: QPainter, scene: Scene, horizon: float) -> None:
    width, height = scene.width, scene.height
    painter.fillRect(QRectF(0, horizon, width, height), _gradient(horizon, height, *_PAVING))
    depth, middle = height - horizon, width / 2
    joints = _gradient(
        horizon, height, (0, faded(INK, 0)), (0.35, faded(INK, 0.055)), (1, faded(INK, 0.04))
    )
    painter.setPen(QPen(joints, 1))
    for row in range(1, 14):
        y = horizon + depth * 2.6 / (row + 1.9)
        painter.drawLine(QLineF(0, y, width, y))
    slab = max(depth * 1.1, width / 12)
    for column in range(-24, 25):
        x = (column + 0.5) * slab
        painter.drawLine(QLineF(middle + x * 0.22, horizon, middle + x, height))
    size = max(height * 0.011, 3.5)
    for lamp, (jitter, bright) in enumerate(np.random.default_rng(5).random((19, 2)).tolist()):
        x, y = (lamp + jitter * 0.8) / 19 * width, horizon - size * (0.5 + 0.5 * bright)
        _glow(painter, x, y, size * 2.2, size * 2.2, faded("#ffb163", 0.08 + 0.14 * bright))
        _glow(painter, x, y, size * 0.42, size * 0.42, faded("#ffe2b0", 0.5 + 0.5 * bright))
        _glow(painter, x, horizon + size * 1.6, size * 0.6, size * 2.6, faded("#ffb163", 0.13))


def scale_marks(scene: Scene) -> list[float]:
    """The numbered heights in metres, at round values of the unit on show."""
    unit = LENGTH.unit.size
    least = max(2.4 * label_font(scene).pixelSize() / scene.zoom, scene.scale_m / 10) / unit
    decade = 10.0 ** max(math.floor(math.log10(least)), 0)
    step = next(decade * each for each in (1, 2, 5, 10) if decade * each >= least) * unit
    return [step * mark for mark in range(int(scene.scale_m / step + 1e-9) + 1)]


def _scale(painter: QPainter, scene: Scene) -> None:
    x = round(scene.scale_x) + 0.5
    painter.setFont(label_font(scene))
    painter.setPen(QPen(faded(INK, 0.45), 1))
    painter.drawLine(QLineF(x, scene.ground, x, scene.y_of(scene.scale_m)))
    right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
    for metres in scale_marks(scene):
        y = scene.y_of(metres)
        if metres:
            painter.setPen(QPen(faded(INK, 0.06), 1))
            painter.drawLine(QLineF(x, y, scene.figure_x, y))
        painter.setPen(QPen(faded(INK, 0.8), 1))
        painter.drawLine(QLineF(x - 4, y, x, y))
        painter.drawText(QRectF(x - 108, y - 20, 100, 40), right, LENGTH.text(metres, 0))


def _figure(painter: QPainter, scene: Scene) -> None:
    outline = np.array([*_BODY, *((-x, z) for x, z in reversed(_BODY))])
    # Cutting the corners twice rounds the outline.
    for _ in range(2):
        after = np.roll(outline, -1, axis=0)
        outline = np.hstack([0.8 * outline + 0.2 * after, 0.2 * outline + 0.8 * after])
        outline = outline.reshape(-1, 2)
    body = QPainterPath()
    body.addPolygon(QPolygonF([QPointF(x, z) for x, z in outline.tolist()]))
    head = QPainterPath()
    head.addEllipse(QPointF(0, FIGURE_M - 0.115), 0.088, 0.115)
    lit = QLinearGradient(-0.27, 0, 0.2, 0)
    lit.setColorAt(0, QColor("#6683ad"))
    lit.setColorAt(1, QColor("#283556"))
    mirrored = _gradient(0, FIGURE_M, (0, faded("#56709c", 0.3)), (1, faded("#56709c", 0)))
    for stretch, brush in ((0.55, mirrored), (-1, lit)):
        painter.save()
        painter.translate(scene.figure_x, scene.ground)
        painter.scale(scene.zoom, stretch * scene.zoom)
        painter.fillPath(body, brush)
        painter.fillPath(head, brush)
        painter.restore()


def _nozzles(painter: QPainter, scene: Scene) -> None:
    radius = min(max(0.09 * scene.zoom, 1), 14)
    for x, y in np.unique(scene.outlets[:, :2].round(1), axis=0).tolist():
        if y < scene.ground - 1:
            painter.setPen(QPen(QColor("#33415f"), radius * 0.5))
            painter.drawLine(QLineF(x, y, x, scene.ground))
        painter.setPen(QPen(QColor("#566b91"), 1))
        painter.setBrush(QColor("#0a1020"))
        painter.drawEllipse(QPointF(x, y), radius, radius * 0.28)
