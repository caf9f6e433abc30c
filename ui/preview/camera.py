"""From metres on site to pixels."""

import math
from dataclasses import dataclass, replace

import numpy as np

from fountainstudio.hydraulics.numeric import Array, as_array

_NEAREST = 0.15
"""Of the distance to the fountain. What comes closer is drawn as if it were here."""


@dataclass(frozen=True)
class Camera:
    """With no yaw and no pitch it looks from the front: x runs to the right, y away, z up."""

    yaw_deg: float = 0.0
    pitch_deg: float = 0.0
    distance: float = math.inf
    """Metres from x = y = z = 0. From infinitely far, one scale measures near and far alike."""
    pixels_per_metre: float = 1.0
    origin: tuple[float, float] = (0.0, 0.0)
    """The pixel at which x = y = z = 0 appears."""

    @property
    def axes(self) -> Array:
        """The directions to the picture's right, to its bottom, and into it."""
        yaw, pitch = math.radians(self.yaw_deg), math.radians(self.pitch_deg)
        (cos, sin), level, steep = (math.cos(yaw), math.sin(yaw)), math.cos(pitch), math.sin(pitch)
        return as_array(
            [
                (cos, sin, 0),
                (sin * steep, -cos * steep, -level),
                (-sin * level, cos * level, -steep),
            ]
        )

    @property
    def horizon(self) -> float:
        """The pixel row of the horizon, in perspective."""
        slope = math.tan(math.radians(self.pitch_deg))
        return self.origin[1] - self.pixels_per_metre * self.distance * slope

    def see(self, x: Array, y: Array, z: Array) -> tuple[Array, Array, Array]:
        """Pixel x, pixel y, and the pixels that a metre covers there."""
        right, down, away = (a * x + b * y + c * z for a, b, c in self.axes.tolist())
        scale = self.pixels_per_metre / np.maximum(1 + away / self.distance, _NEAREST)
        return right * scale + self.origin[0], down * scale + self.origin[1], scale

    def project(self, points: Array) -> Array:
        """`see`, for rows of x, y, z."""
        return np.column_stack(self.see(*points.T))

    def framing(
        self, points: Array, box: tuple[float, float, float, float], lowered: Array | None = None
    ) -> "Camera":
        """The same direction of view, with the points filling left, top, right and bottom.

        It may close in until only the `lowered` points stay below the top.
        """
        plain = Camera(self.yaw_deg, self.pitch_deg, self.distance)
        seen = plain.project(points)
        (left, top, _), (right, bottom, _) = seen.min(axis=0).tolist(), seen.max(axis=0).tolist()
        wide, tall = max(box[2] - box[0], 1), max(box[3] - box[1], 1)
        needed = top if lowered is None else float(plain.project(lowered)[:, 1].min())
        zoom = min(wide / max(right - left, 1), tall / max(bottom - needed, 1))
        spare = max(tall - (bottom - top) * zoom, 0) * 0.4
        origin = ((box[0] + box[2] - (left + right) * zoom) / 2, box[3] - spare - bottom * zoom)
        return replace(self, pixels_per_metre=zoom, origin=origin)

    def magnified(self, factor: float, about: tuple[float, float], by: Array) -> "Camera":
        """Enlarged about a pixel, then moved by some pixels."""
        x, y = ((as_array(self.origin) - about) * factor + about + by).tolist()
        return replace(self, pixels_per_metre=self.pixels_per_metre * factor, origin=(x, y))
