"""Jet names, and the marks of selected jets and of jets with an error."""

import math
from collections.abc import Collection

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen, QPolygonF

from ..widgets.colors import THEMES
from ..widgets.theme import faded
from .backdrop import INK, label_font
from .scene import Scene

# It is night in the picture whatever the window's theme.
_COLORS = THEMES["dark"]
_MOST_NAME_PX = 120
_MOST_NAMES = 300


class Marks:
    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._font = label_font(scene)
        self._metrics = QFontMetricsF(self._font)
        self._xs: list[float] = scene.outlets[:, 0].tolist()
        self._ys: list[float] = scene.outlets[:, 1].tolist()
        self._fitting = self._names_that_fit()

    def draw(self, painter: QPainter, selected: Collection[str], failing: Collection[str]) -> None:
        index = self._scene.site.index
        chosen = sorted(index[name] for name in selected if name in index)
        wrong = sorted(index[name] for name in failing)
        painter.setFont(self._font)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for jet in self._apart(chosen, 6):
            self._ring(painter, jet)
        for jet, (box, text) in self._fitting.items():
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(faded("#0b1122", 0.7))
            painter.drawRoundedRect(box, 4, 4)
            painter.setPen(QColor(_COLORS.error) if jet in wrong else faded(INK, 0.75))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
        for jet in chosen:
            if len(chosen) == 1 or jet in self._fitting:
                self._badge(painter, jet)
        for jet in self._apart(wrong, 14):
            self._alert(painter, jet)

    def _name(self, jet: int) -> tuple[QRectF, str]:
        name = self._scene.site.names[jet]
        text = self._metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, _MOST_NAME_PX)
        width = self._metrics.horizontalAdvance(text) + 8
        foot = self._scene.ground if self._scene.view == "front" else self._ys[jet]
        top = foot + 0.9 * self._font.pixelSize()
        return QRectF(self._xs[jet] - width / 2, top, width, self._metrics.height() + 2), text

    def _names_that_fit(self) -> dict[int, tuple[QRectF, str]]:
        """Only where a name is clear of its neighbours, so that it cannot be taken for theirs."""
        view = self._scene.view
        if view == "perspective" or len(self._xs) > _MOST_NAMES:
            return {}
        across, down = (np.abs(np.subtract.outer(each, each)) for each in (self._xs, self._ys))
        np.fill_diagonal(across, np.inf)
        if view == "plan":
            across[down > 2.2 * self._font.pixelSize()] = np.inf
        rooms = enumerate(across.min(axis=1).tolist())
        names = ((jet, room, self._name(jet)) for jet, room in rooms if room > 12)
        return {jet: name for jet, room, name in names if name[0].width() - 4 <= room}

    def _apart(self, jets: list[int], pixels: int) -> Collection[int]:
        return {(self._xs[jet] // pixels, self._ys[jet] // pixels): jet for jet in jets}.values()

    def _ring(self, painter: QPainter, jet: int) -> None:
        radius = min(max(0.26 * self._scene.outlets[jet, 2], 6), 26)
        painter.setPen(QPen(QColor(_COLORS.accent), 1.5))
        centre = QPointF(self._xs[jet], self._ys[jet])
        flat = max(math.sin(math.radians(self._scene.camera.pitch_deg)), 0.3)
        painter.drawEllipse(centre, radius, radius * flat)

    def _badge(self, painter: QPainter, jet: int) -> None:
        box, text = self._name(jet)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(_COLORS.accent))
        painter.drawRoundedRect(box, 4, 4)
        painter.setPen(QColor(_COLORS.on_accent))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def _alert(self, painter: QPainter, jet: int) -> None:
        size = 1.15 * self._font.pixelSize()
        x = self._xs[jet]
        top = min(self._name(jet)[0].bottom() + 4, self._scene.height - size - 2)
        corners = ((0, 0), (0.56, 1), (-0.56, 1))
        pen = QPen(QColor(_COLORS.error), 2)
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        painter.setPen(pen)
        painter.setBrush(pen.color())
        painter.drawPolygon(QPolygonF([QPointF(x + a * size, top + b * size) for a, b in corners]))
        painter.setPen(QPen(QColor(_COLORS.field), size / 7))
        painter.drawLine(QLineF(x, top + 0.33 * size, x, top + 0.58 * size))
        painter.drawPoint(QPointF(x, top + 0.85 * size))
