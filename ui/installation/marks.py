"""The plan's small pictures. Each is drawn once and then copied, which is far quicker."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPixmap, QPolygonF

from fountainstudio.hydraulics.numeric import Array

CROSS = 4.0
_SIDE = 20
_WIDEST_NAME = 110


def stamp(painter: QPainter, picture: QPixmap, centres: Array) -> None:
    ratio = picture.devicePixelRatio()
    corners = np.rint(centres - picture.width() / ratio / 2).astype(int)
    for x, y in corners.tolist():
        painter.drawPixmap(x, y, picture)


@lru_cache(maxsize=64)
def dot(color: str, radius: float, outline: str | None, ratio: float) -> QPixmap:
    def draw(painter: QPainter) -> None:
        painter.setPen(Qt.PenStyle.NoPen)
        for ink, size in ((outline, radius * 1.2 + 0.8), (color, radius)):
            if ink:
                painter.setBrush(QColor(ink))
                painter.drawEllipse(QPointF(), size, size)

    return _picture(draw, color, ratio)


@lru_cache(maxsize=32)
def cross(color: str, ratio: float) -> QPixmap:
    arms = [QLineF(-CROSS, -y, CROSS, y) for y in (CROSS, -CROSS)]
    return _picture(lambda painter: painter.drawLines(arms), color, ratio)


@lru_cache(maxsize=3000)
def arrowhead(color: str, aim: int, ratio: float) -> QPixmap:
    """Its tip is in the middle."""

    def draw(painter: QPainter) -> None:
        painter.rotate(-aim)
        painter.drawPolygon(QPolygonF([QPointF(), QPointF(-7, 3), QPointF(-7, -3)]))

    return _picture(draw, color, ratio)


@lru_cache(maxsize=5000)
def caption(name: str, font: str) -> tuple[str, int]:
    """A name as it is written in the font that `font` describes, and its width."""
    face = QFont()
    face.fromString(font)
    metrics = QFontMetrics(face)
    text = metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, _WIDEST_NAME)
    return text, metrics.horizontalAdvance(text)


def _picture(draw: Callable[[QPainter], None], color: str, ratio: float) -> QPixmap:
    picture = QPixmap(round(_SIDE * ratio), round(_SIDE * ratio))
    picture.setDevicePixelRatio(ratio)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(_SIDE / 2, _SIDE / 2)
        painter.setPen(QColor(color))
        painter.setBrush(QColor(color))
        draw(painter)
    return picture
