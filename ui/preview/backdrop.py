"""What stands still: the sky, the ground, the scale, the figure and the nozzles."""

import math
from functools import cache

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
)

from fountainstudio.hydraulics.numeric import Array, as_array
from fountainstudio.units import LENGTH

from ..widgets.theme import faded
from .scene import FIGURE_M, Scene
from .sky import ZENITH, gradient_down

INK = "#a9bbd6"
_PAVING = ((0, "#0a1023"), (0.04, "#151b35"), (0.3, "#0d1427"), (1, "#060912"))
_SKY_DEG = 90
"""The turn that slides the sky by the picture's width."""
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


def paint_backdrop(scene: Scene, sky: QImage, ratio: float, with_scale: bool) -> QImage:
    size = (math.ceil(scene.width * ratio), math.ceil(scene.height * ratio))
    image = QImage(*size, QImage.Format.Format_RGB32)
    image.fill(QColor("#090e1c" if scene.view == "plan" else ZENITH))
    image.setDevicePixelRatio(ratio)
    with QPainter(image) as painter:
        if scene.view != "plan":
            _land_and_sky(painter, scene, sky)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if scene.view == "front":
            _figure(painter, _column(scene, scene.sides()[1] - 0.1), scene.ground, scene.zoom, 1)
        else:
            _joints(painter, scene)
            _basin(painter, scene)
        if scene.view == "perspective":
            _onlooker(painter, scene)
        _nozzles(painter, scene)
        if with_scale and scene.view != "perspective":
            painter.setFont(label_font(scene))
            (_scale if scene.view == "front" else _scale_bar)(painter, scene)
    return image


def _land_and_sky(painter: QPainter, scene: Scene, sky: QImage) -> None:
    width, height = scene.width, scene.height
    if scene.view == "front":
        horizon = round(scene.ground - min(0.42 * scene.zoom, 0.07 * height))
    else:
        horizon = round(max(scene.camera.horizon, -3 * height))
    paving = gradient_down(horizon, max(height, horizon + 1), *_PAVING)
    painter.fillRect(QRectF(0, max(horizon, 0), width + 1, height + 1), paving)
    tall = round(sky.deviceIndependentSize().height())
    slide = round(scene.camera.yaw_deg / _SKY_DEG * width) % (2 * width)
    # Every other copy is mirrored, so that the edges meet.
    for start, flip in ((-2, 1), (0, -1), (0, 1), (2, -1)):
        painter.save()
        painter.translate(slide + start * width, horizon)
        painter.scale(flip, 1)
        painter.drawImage(0, -tall, sky)
        painter.restore()


def _polygon(scene: Scene, points: Array) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y, _ in scene.camera.project(points).tolist()])


def _joints(painter: QPainter, scene: Scene) -> None:
    """The paving's joints, which show how the camera turns."""
    camera = scene.camera
    in_plan = scene.view == "plan"
    far = max(scene.width, scene.height) / scene.zoom if in_plan else 0.8 * camera.distance
    slab = _round_length(far / (24 if in_plan else 9))
    places = np.arange(-int(far / slab), int(far / slab) + 1) * slab
    halves, level = np.sqrt(np.maximum(far**2 - places**2, 0)), 0 * places
    starts, ends = (
        camera.project(
            np.column_stack([np.r_[places, half], np.r_[half, places], np.r_[level, level]])
        )
        for half in (-halves, halves)
    )
    first = float(min(starts[:, 1].min(), ends[:, 1].min()))
    stops = ((0, faded(INK, 0)), (1, faded(INK, 0.05)))
    pen = QPen(gradient_down(first, first + 0.25 * scene.height, *stops), 1)
    pen.setCosmetic(True)
    painter.setPen(pen)
    painter.drawLines([QLineF(*line) for line in np.hstack([starts[:, :2], ends[:, :2]]).tolist()])


def _basin(painter: QPainter, scene: Scene) -> None:
    site = scene.site
    kerb = 0.22 + 0.02 * site.radius
    outer, inner = (site.basin(scene.peaks, beyond) for beyond in (kerb, 0))
    water = _polygon(scene, inner)
    top, bottom = water.boundingRect().top(), water.boundingRect().bottom() + 1
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor("#04060d"))
    painter.drawPolygon(_polygon(scene, outer - (0, 0, 0.4 * kerb)))
    painter.setBrush(QColor("#1c253f"))
    painter.drawPolygon(_polygon(scene, outer))
    painter.setBrush(gradient_down(top, bottom, (0, "#0a142b"), (1, "#030814")))
    painter.drawPolygon(water)


def _onlooker(painter: QPainter, scene: Scene) -> None:
    edge = scene.site.basin(scene.peaks, 0.9 + 0.02 * scene.site.radius)
    x, y, scale = scene.camera.project(edge[-9:-8])[0].tolist()
    _figure(painter, x, y, scale, math.cos(math.radians(scene.camera.pitch_deg)))


def _round_length(least: float) -> float:
    """Metres: the next round value of the unit on show."""
    unit = LENGTH.unit.size
    decade = 10.0 ** max(math.floor(math.log10(least / unit)), 0)
    return next(decade * each * unit for each in (1, 2, 5, 10, 20) if decade * each * unit >= least)


def _column(scene: Scene, x: float) -> float:
    return float(scene.camera.project(as_array([(x, 0, 0)]))[0, 0])


def scale_marks(scene: Scene) -> list[float]:
    """The numbered heights in metres."""
    step = _round_length(max(2.4 * label_font(scene).pixelSize() / scene.zoom, scene.scale_m / 10))
    return [step * mark for mark in range(int(scene.scale_m / step + 1e-9) + 1)]


def _scale(painter: QPainter, scene: Scene) -> None:
    left, end = (_column(scene, side) for side in scene.sides())
    x = max(round(left), 52) + 0.5
    painter.setPen(QPen(faded(INK, 0.45), 1))
    painter.drawLine(QLineF(x, scene.ground, x, scene.y_of(scene.scale_m)))
    right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
    for metres in scale_marks(scene):
        y = scene.y_of(metres)
        if metres:
            painter.setPen(QPen(faded(INK, 0.06), 1))
            painter.drawLine(QLineF(x, y, end, y))
        painter.setPen(QPen(faded(INK, 0.8), 1))
        painter.drawLine(QLineF(x - 4, y, x, y))
        painter.drawText(QRectF(x - 108, y - 20, 100, 40), right, LENGTH.text(metres, 0))


def _scale_bar(painter: QPainter, scene: Scene) -> None:
    metres = _round_length(50 / scene.zoom)
    left, right, y = 16.5, 16.5 + metres * scene.zoom, scene.height - 14.5
    painter.setPen(QPen(faded(INK, 0.8), 1))
    painter.drawLines([QLineF(left, y, right, y), *(QLineF(x, y - 4, x, y) for x in (left, right))])
    painter.drawText(QPointF(left + 6, y - 6), LENGTH.text(metres, 0))


@cache
def _outline() -> list[list[float]]:
    outline = np.array([*_BODY, *((-side, z) for side, z in reversed(_BODY))])
    # Cutting the corners twice rounds the outline.
    for _ in range(2):
        after = np.roll(outline, -1, axis=0)
        outline = np.hstack([0.8 * outline + 0.2 * after, 0.2 * outline + 0.8 * after])
        outline = outline.reshape(-1, 2)
    return [[side, z] for side, z in outline.tolist()]


def _figure(painter: QPainter, x: float, y: float, scale: float, upright: float) -> None:
    body = QPainterPath()
    body.addPolygon(QPolygonF([QPointF(side, z) for side, z in _outline()]))
    head = QPainterPath()
    head.addEllipse(QPointF(0, FIGURE_M - 0.115), 0.088, 0.115)
    lit = QLinearGradient(-0.27, 0, 0.2, 0)
    lit.setColorAt(0, QColor("#4d6488"))
    lit.setColorAt(1, QColor("#1c2640"))
    mirrored = gradient_down(0, FIGURE_M, (0, faded("#56709c", 0.3)), (1, faded("#56709c", 0)))
    for stretch, brush in ((0.55, mirrored), (-1, lit)):
        painter.save()
        painter.translate(x, y)
        painter.scale(scale, stretch * scale * upright)
        painter.fillPath(body, brush)
        painter.fillPath(head, brush)
        painter.restore()


def _nozzles(painter: QPainter, scene: Scene) -> None:
    flat = max(math.sin(math.radians(scene.camera.pitch_deg)), 0.28)
    feet = scene.camera.project(scene.site.outlets * (1, 1, 0))
    places = np.unique(np.hstack([scene.outlets, feet[:, :2]]).round(1), axis=0)
    rim = QPen(QColor("#44567a"), 1)
    painter.setBrush(QColor("#0a1020"))
    painter.setPen(rim)
    if len(places) > 150:
        painter.drawPoints(_polygon(scene, scene.site.outlets))
        return
    for x, y, scale, foot_x, foot_y in places.tolist():
        radius = min(max(0.09 * scale, 1), 14)
        if y < foot_y - 1:
            painter.setPen(QPen(QColor("#33415f"), radius * 0.5))
            painter.drawLine(QLineF(x, y, foot_x, foot_y))
            painter.setPen(rim)
        painter.drawEllipse(QPointF(x, y), radius, radius * flat)
