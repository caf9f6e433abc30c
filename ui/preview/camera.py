"""From metres on site to pixels."""

import math
from dataclasses import dataclass, replace

import numpy as np

from fountainstudio.hydraulics.numeric import Array, as_array

_SIDE_PX = 60
"""Room for the scale's numbers."""


@dataclass(frozen=True)
class Camera:
    """A parallel projection, so that one scale measures near and far jets alike.

    With no yaw and no pitch it is the front view: x runs to the right, y away, z up.
    """

    yaw_deg: float = 0.0
    pitch_deg: float = 0.0
    pixels_per_metre: float = 1.0
    origin: tuple[float, float] = (0.0, 0.0)
    """The pixel at which x = y = z = 0 appears."""

    def project(self, points: Array) -> Array:
        """Rows of x, y, z become rows of pixel x, pixel y and metres away from the viewer."""
        yaw, pitch = math.radians(self.yaw_deg), math.radians(self.pitch_deg)
        right = as_array([math.cos(yaw), math.sin(yaw), 0])
        away = as_array([-math.sin(yaw), math.cos(yaw), 0]) * math.cos(pitch)
        away[2] = -math.sin(pitch)
        zoom = self.pixels_per_metre
        axes = np.array([right * zoom, np.cross(away, right) * zoom, away])
        return as_array(points @ axes.T + (*self.origin, 0))

    def framing(self, points: Array, width: int, height: int) -> "Camera":
        """The same direction of view, with all points in the picture and paving below them."""
        seen = Camera(self.yaw_deg, self.pitch_deg).project(points)
        (left, top, _), (right, bottom, _) = seen.min(axis=0), seen.max(axis=0)
        tall = max(bottom - top, 1.0)
        room = max(height * 0.76 - 8, 1)
        zoom = min(max(width - 2 * _SIDE_PX, 1) / max(right - left, 1.0), room / tall)
        ground = height * 0.8 - (room - tall * zoom) * 0.35
        origin = (round(width / 2 - (left + right) / 2 * zoom), round(ground - bottom * zoom))
        return replace(self, pixels_per_metre=float(zoom), origin=origin)
