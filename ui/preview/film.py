"""A photographic plate: it gathers coloured light, and is developed into an image."""

import math

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from fountainstudio.hydraulics.numeric import Array, Indices

_RUN = 8
"""Cells of a row that are developed together, or skipped if all are dark."""
_BAND_RUNS = 3000
"""Developed at a time, which keeps the work within the processor's cache."""


class Plate:
    """Used again and again, because fresh memory costs more than the drawing."""

    def __init__(self) -> None:
        self._memory = np.zeros(0, np.float32)
        self.cover((0, 0, 0, 0), 1)

    def cover(self, box: tuple[float, float, float, float], sharpness: float) -> None:
        """Start in the dark, with `sharpness` cells a pixel. A border catches stray points."""
        self._sharpness = sharpness
        # On a fixed grid, or still water would shimmer as the box changes.
        self._left, self._top = (math.floor(edge * sharpness) - 2 for edge in box[:2])
        self._columns = max(math.ceil((box[2] * sharpness + 2 - self._left) / _RUN), 1) * _RUN
        self._rows = max(math.ceil(box[3] * sharpness) + 2 - self._top, 5)
        cells = self._rows * self._columns
        if len(self._memory) < 4 * cells:
            self._memory = np.empty(5 * cells, np.float32)
        planes = self._memory[: 4 * cells].reshape(4, self._rows, self._columns)
        self._light, self._pixels = planes[:3], planes[3].view(np.uint32)
        self._light.fill(0)

    def add_points(self, x: Array, y: Array, light: Array, colours: Array) -> None:
        """Arrays whose last axis runs over the 3 × n `colours`. Light is in lit pixels."""
        scale = self._sharpness
        # Half a cell, because developing spreads each cell over the one before it.
        column = (x * scale + (0.5 - self._left)).astype(np.int32)
        row = (y * scale + (0.5 - self._top)).astype(np.int32)
        # Unsigned, a negative place is a huge one, so one comparison guards both ends.
        cells = np.minimum(row.view(np.uint32), self._rows - 1) * self._columns
        cells += np.minimum(column.view(np.uint32), self._columns - 1)
        flat, spread = cells.ravel().astype(np.intp), np.empty(cells.shape, np.float32)
        for plane, colour in zip(self._light, colours * scale**2, strict=True):
            np.multiply(light, colour, out=spread)
            np.add.at(plane.ravel(), flat, spread.ravel())

    def add_glows(self, x: Array, y: Array, wide: Array, tall: Array, colours: Array) -> None:
        """Soft ellipses, each as bright in its middle as its colour."""

        def bell(first: int, count: int, middle: Array, radius: Array) -> Array:
            pixels = (np.arange(count, dtype=np.float32) + first) / self._sharpness
            radius = np.maximum(radius, 0.6 / self._sharpness).astype(np.float32)
            away = (pixels[:, None] - middle.astype(np.float32)) / radius
            shape: Array = 1 / (1 + away * away / 2) ** 2
            return shape

        across = np.ascontiguousarray(bell(self._left, self._columns, x, wide).T)
        down = bell(self._top, self._rows, y, tall) * colours[:, None].astype(np.float32)
        # Small products stay on this thread. Waking the linear algebra's own costs more.
        rows = max(250_000 // max(across.size, 1), 2)
        for first in range(0, self._rows, rows):
            self._light[:, first : first + rows] += down[:, first : first + rows] @ across

    def soften(self, *reaches: int) -> None:
        """Blur once for each reach, in cells."""
        self._clear_border()
        light = self._light.ravel()
        for step in (reach * along for reach in reaches for along in (1, self._columns)):
            before = light * 0.25
            light *= 0.5
            light[step:] += before[:-step]
            light[:-step] += before[step:]

    def shine(self, painter: QPainter, paling: float) -> None:
        """Lay the light over the picture. The strongest is `paling` of the way to white."""
        self._clear_border()
        columns, runs = self._columns, self._lit_runs()
        light, pixels = self._light.reshape(3, -1, _RUN), self._pixels.reshape(-1, _RUN)
        pixels.fill(0)
        whole_runs = pixels.view(f"V{4 * _RUN}").ravel()
        for first in range(0, len(runs), _BAND_RUNS):
            # One run more, which the last one takes light from.
            some = runs[first : first + _BAND_RUNS + 1]
            upright = light.take(some, axis=1) + light.take(some + columns // _RUN, axis=1)
            band = upright.reshape(3, -1)
            band[:, :-1] += band[:, 1:]
            whole_runs[some] = _developed(band, paling).view(whole_runs.dtype)
        rows, layout = self._rows - 2, QImage.Format.Format_ARGB32_Premultiplied
        image = QImage(pixels.data, columns - 1, rows, 4 * columns, layout)
        box = (self._left, self._top, columns - 1, rows)
        painter.drawImage(QRectF(*(edge / self._sharpness for edge in box)), image)

    def _lit_runs(self) -> Indices:
        """Those with light in them, just below them or just after them."""
        red, green, blue = self._light.reshape(3, -1)
        lit = (red > 0) | (green > 0) | (blue > 0)
        lit = lit[: -self._columns] | lit[self._columns :]
        return np.flatnonzero((lit.view(np.uint64) > 0) | np.append(lit[_RUN::_RUN], False))

    def _clear_border(self) -> None:
        light = self._light
        light[:, 0] = light[:, -1] = light[:, :, 0] = light[:, :, -1] = 0


def _developed(light: Array, paling: float) -> NDArray[np.uint32]:
    """Premultiplied pixels from 3 × cells, which it overwrites."""
    strongest = np.maximum(np.maximum(light[0], light[1]), light[2])
    gain = 255 / (strongest + 4)
    level = strongest * gain
    white = level * level
    white *= white * (paling / 255**4)
    light *= gain * (1 - white)
    light += level * white
    red, green, blue = light.astype(np.int32).view(np.uint32)
    alpha = (level + 0.01).astype(np.int32).view(np.uint32)
    pixels: NDArray[np.uint32] = ((alpha << 8 | red) << 8 | green) << 8 | blue
    return pixels
