"""Synthetic footage of a show from the front, with texture and noise, to try tracing on."""

import math

import numpy as np

from ..hydraulics.numeric import Array, as_array
from ..show.installation import Installation
from .measurements import Pair, Point
from .tracer import Picture


class SampleCamera:
    """Draws every jet upright. `bright` gives dark water against a bright background."""

    def __init__(
        self,
        installation: Installation,
        tallest: float,
        size: tuple[int, int] = (640, 360),
        *,
        roll_deg: float = 0.0,
        bright: bool = False,
        noise: float = 6.0,
        seed: int = 1,
    ) -> None:
        width, height = size
        self._random = random = np.random.default_rng(seed)
        xs = as_array([jet.x for jet in installation.jets])
        lifts = as_array([jet.elevation for jet in installation.jets])
        lifts -= lifts.min()
        self.pixels_per_metre = scale = min(
            0.84 * width / max(float(np.ptp(xs)), 1), 0.72 * height / max(tallest + lifts.max(), 1)
        )
        self._origin, self._roll = (width / 2, 0.84 * height), math.radians(roll_deg)
        along = (xs - (xs.min() + xs.max()) / 2) * scale
        self.feet = {
            jet.name: self._place(x, lift * scale)
            for jet, x, lift in zip(installation.jets, along, lifts, strict=True)
        }
        self.ground: Pair = (self._place(-0.46 * width, 0), self._place(0.46 * width, 0))

        y, x = np.mgrid[:height, :width] + 0.5
        x, y = x - self._origin[0], y - self._origin[1]
        cos, sin = math.cos(self._roll), math.sin(self._roll)
        right, up = x * cos + y * sin, x * sin - y * cos
        texture = np.zeros((height, width))
        for cell, depth in ((height / 9, 9), (height / 31, 8), (height / 90, 6)):
            rows, columns = (up // cell % 128).astype(int), (right // cell % 512).astype(int)
            texture += random.normal(0, depth, (128, 512))[rows, columns]
        grey = (190 if bright else 58) + texture - 26 * (up < 0)
        self._water = as_array([70, 84, 100] if bright else [205, 230, 255])
        self._columns = []
        for x0, lift in zip(along, lifts * scale, strict=True):
            aside, rise = (right - x0).ravel(), (up - lift).ravel()
            grey.ravel()[(np.abs(aside) < 3) & (rise < 0) & (rise > -3)] = 20 if bright else 190
            spread = 0.8 + width / 640 + 0.012 * np.maximum(rise, 0)
            pixels = np.flatnonzero((np.abs(aside) < 2.2 * spread) & (rise > 0))
            cover = np.exp(-((aside[pixels] / spread[pixels]) ** 2))
            self._columns.append((pixels, rise[pixels], cover))
        self._backdrop = (grey[..., None] * (0.92, 1.0, 1.1)).astype(np.float32)
        self._grain = random.normal(0, noise, 2 * self._backdrop.size).astype(np.float32)

    def _place(self, right: float, up: float) -> Point:
        cos, sin = math.cos(self._roll), math.sin(self._roll)
        x, y = self._origin
        return float(x + right * cos + up * sin), float(y + right * sin - up * cos)

    def picture(self, heights: Array) -> Picture:
        shift = self._random.integers(self._backdrop.size)
        image = self._backdrop.reshape(-1, 3).copy()
        for (pixels, rise, cover), top in zip(
            self._columns, heights * self.pixels_per_metre, strict=True
        ):
            if top > 0:
                beads = 0.8 + 0.2 * np.sin(rise * 0.5 + self._random.uniform(0, 7))
                thinning = 0.95 - 0.3 * np.minimum(rise / top, 1)
                alpha = (cover * beads * thinning * np.clip(top - rise + 0.5, 0, 1))[:, None]
                image[pixels] += alpha * (self._water - image[pixels])
        image += self._grain[shift : shift + image.size].reshape(image.shape)
        picture: Picture = np.clip(image, 0, 255, out=image).astype(np.uint8)
        return picture.reshape(self._backdrop.shape)
