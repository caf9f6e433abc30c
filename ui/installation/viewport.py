"""Which part of the site a plan shows, and at what scale."""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from fountainstudio.hydraulics.numeric import Array, as_array
from fountainstudio.show.placement import Point, tidy
from fountainstudio.units import LENGTH

_SCALES = (0.02, 2000.0)
_LEAST_EXTENT = 4.0


class Viewport:
    """x runs to the right and y upwards, at one scale, in pixels a metre."""

    def __init__(self) -> None:
        self.scale = 40.0
        self.origin = QPointF()

    def pixel(self, x: float, y: float) -> QPointF:
        return QPointF(self.origin.x() + x * self.scale, self.origin.y() - y * self.scale)

    def pixels(self, points: Sequence[Point]) -> Array:
        """A row of x and y for each point."""
        origin = np.array([self.origin.x(), self.origin.y()])
        return as_array(origin + as_array(points).reshape(-1, 2) * (self.scale, -self.scale))

    def place(self, pixel: QPointF) -> Point:
        offset = pixel - self.origin
        return offset.x() / self.scale, -offset.y() / self.scale

    def zoom(self, factor: float, about: QPointF) -> None:
        scale = min(max(self.scale * factor, _SCALES[0]), _SCALES[1])
        self.origin = about + (self.origin - about) * (scale / self.scale)
        self.scale = scale

    def fit(self, points: Sequence[Point], margin: float, area: QRectF) -> None:
        xs, ys = zip(*(points or [(-5.0, -5.0), (5.0, 5.0)]), strict=True)
        width, height = (max(max(v) - min(v) + 2 * margin, _LEAST_EXTENT) for v in (xs, ys))
        self.scale = max(min(area.width() / width, area.height() / height), _SCALES[0])
        middle = QPointF(max(xs) + min(xs), -max(ys) - min(ys)) / 2
        self.origin = area.center() - middle * self.scale

    def round_length(self, least_pixels: float) -> float:
        """The shortest 1, 2 or 5 times a power of ten, in the unit on show, that is this long."""
        least = least_pixels / self.scale / LENGTH.unit.size
        power = 10.0 ** math.floor(math.log10(least))
        return (
            next(k for k in (1, 2, 5, 10) if k * power >= least * 0.999) * power * LENGTH.unit.size
        )

    @property
    def step(self) -> float:
        """Between grid lines."""
        return self.round_length(14)

    def snapped(self, point: Point) -> Point:
        step = self.step
        return tidy(round(point[0] / step) * step), tidy(round(point[1] / step) * step)
