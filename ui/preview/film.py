"""Looping films of a jet's brightness, exposed from drops in flight, to be tinted and stretched."""

import math
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QColor, QImage

from fountainstudio.hydraulics.numeric import Array

FRAMES = 64
FRAME_MS = 25
SIDE = 0.2
"""Room for spray and glow on each side, in jet heights."""
_HEADROOM = 0.08
_MOST_ARC_PIXELS = 200_000
_CLUMPS, _CLUMP_DROPS, _SPRAY_DROPS, _SPLASH_DROPS = 80, 26, 640, 160


class Film:
    """A jet one unit high that lands `lean` units to the right. One loop is one drop's flight."""

    def __init__(self, rows: int, lean: float) -> None:
        self._lean = lean
        self._width = math.ceil(rows * (lean + 2 * SIDE))
        self._height = math.ceil(rows * (1 + _HEADROOM))
        self.rows = rows
        self._frames: dict[int, NDArray[np.uint8]] = {}
        self._glow = self._make_glow()

    def image(self, frame: int, color: int) -> QImage:
        if frame not in self._frames:
            self._frames[frame] = self._expose(frame / FRAMES)
        return tinted(self._frames[frame], color)

    def _expose(self, phase: float) -> NDArray[np.uint8]:
        parts = [self._core(phase), self._drops(phase), self._splash(phase)]
        x, z, light = (np.concatenate([part[i].ravel() for part in parts]) for i in range(3))
        plate = self._gather(x, z, light)
        plate *= self.rows**2 * (1e-5 + 3e-4 / self.rows)
        for _ in range(self.rows // 500 + (self.rows > 1000)):
            plate[:, 1:-1] = (plate[:, :-2] + plate[:, 2:]) * 0.25 + plate[:, 1:-1] * 0.5
            plate[1:-1] = (plate[:-2] + plate[2:]) * 0.25 + plate[1:-1] * 0.5
        plate += self._glow
        return (255 * plate / (plate + 0.8)).astype(np.uint8)

    def _core(self, phase: float) -> tuple[Array, Array, Array]:
        """The unbroken stream: twisting strands that part on the way up."""
        end = 1.0 if self._lean else 0.5
        count = int(self.rows * (2 + min(self._lean, 8) / 2) * 2.6 * end)
        age = np.linspace(0, end, count)
        strand = np.linspace(-1, 1, 7)[:, None]
        born = 2 * np.pi * (phase - age)
        offset = 40 * (strand + 1.3) ** 2
        sway = 0.6 * np.sin(3 * born) + 0.5 * np.sin(8 * born + 1)
        twist = np.sin(11 * born + offset) + 0.7 * np.sin(23 * born + 3 * offset)
        x = strand * (0.005 + 0.03 * age) + age**1.5 * (0.009 * sway + 0.011 * twist)
        speed = np.hypot(4 - 8 * age, self._lean) + 0.2
        beads = 1 + np.minimum(0.2 + 2.4 * age, 1) * np.sin(19 * born + 2 * offset)
        light = beads * speed * np.exp(-2.4 * age) * 580 * end / count
        light *= 1.5 - np.abs(strand)
        # The outer strands fall short, which rounds the crown and gives an arc its thickness.
        z = 4 * age * (1 - age) * (1 - np.abs(strand + 0.1) * (0.022 + 0.008 * twist))
        return x + self._lean * age, z, light

    def _drops(self, phase: float) -> tuple[Array, Array, Array]:
        """Slugs of water that gather in the crown and burst as they fall, and finer spray."""
        born, vigour, drift, light = _drops()
        samples = min(max(3, self.rows // 36), 18)
        age = (phase + born) % 1 + np.linspace(-0.008, 0, samples)[:, None]
        parted = np.maximum(age - 0.27, 0)
        x = self._lean * age + drift * (0.02 * age + 0.1 * parted**1.15)
        fading = np.clip(age * 3.2, 0, 1) ** 2 * np.where(age > 0.5, 1.5 - age, 1)
        if self._lean:
            fading = fading * (1 + 2 * parted)
        return x, vigour * 4 * age * (1 - age), light * fading / samples

    def _splash(self, phase: float) -> tuple[Array, Array, Array]:
        born, vigour, drift, light = (values[-_SPLASH_DROPS:] for values in _drops())
        age = (4 * (phase + born)) % 1 + np.linspace(-0.04, 0, 3)[:, None]
        x = self._lean + drift * 0.035 + np.roll(drift, 1) * 0.03 * age
        return x, vigour**5 * 0.2 * age * (1 - age), light * (1 - age) * 0.3

    def _make_glow(self) -> NDArray[np.float32]:
        """Light scattered by the mist around the stream, and low over the paving."""
        x = (np.arange(self._width) + 0.5) / self.rows - SIDE
        z = (self._height - 0.5 - np.arange(self._height)) / self.rows
        age = np.linspace(0, 1, 160)[:, None]
        path_x, path_z = self._lean * age, 3.84 * age * (1 - age)
        weight = (np.hypot(4 - 8 * age, self._lean) + 0.5) * (1.25 - age) / 160
        glow = np.zeros((self._height, self._width))
        for radius, strength in ((0.022, 0.09), (0.085, 0.15)):
            across = np.exp(-(((x - path_x) / radius) ** 2)) * weight * strength / radius / 2
            glow += np.exp(-(((z - path_z) / min(radius, 0.05)) ** 2)).T @ across
        glow *= np.minimum(1.25 - 0.7 * z, 1.2)[:, None]
        glow *= np.clip((1 + _HEADROOM - z) / 0.12, 0, 1)[:, None]
        glow += 0.3 * np.outer(np.exp(-z / 0.05), np.exp(-(((x - self._lean) / 0.1) ** 2)))
        return glow.astype(np.float32)

    def _gather(self, x: Array, z: Array, light: Array) -> NDArray[np.float32]:
        """Each point's light, shared among its four nearest pixels."""
        width, height = self._width, self._height
        across, down = (x + SIDE) * self.rows - 0.5, height - z * self.rows - 0.5
        inside = (across >= 0) & (across < width - 1.01) & (down >= 0) & (down < height - 1.01)
        column, row, light = (each[inside].astype(np.float32) for each in (across, down, light))
        (right, left), (lower, upper) = np.modf(column), np.modf(row)
        first = upper.astype(np.intp) * width + left.astype(np.intp)
        plate = np.zeros(width * height, np.float32)
        for pixel, share in ((first, light * (1 - lower)), (first + width, light * lower)):
            np.add.at(plate, pixel, share * (1 - right))
            np.add.at(plate, pixel + 1, share * right)
        return plate.reshape(height, width)


@cache
def _drops() -> tuple[Array, Array, Array, Array]:
    """Each drop's moment of birth, share of the full height, sideways drift and brightness."""
    rng = np.random.default_rng(7)
    clump = np.repeat(np.arange(_CLUMPS), _CLUMP_DROPS)
    count = len(clump)
    born = (clump + rng.random(_CLUMPS)[clump]) / _CLUMPS + rng.normal(0, 0.006, count)
    loss = np.abs(rng.normal(0, 0.05, _CLUMPS)[clump] + rng.normal(0, 0.014, count))
    drift = rng.normal(0, 0.62, _CLUMPS)[clump] + rng.normal(0, 0.2, count)
    spray = rng.normal(0, 1.15, _SPRAY_DROPS)
    spray_loss = rng.random(_SPRAY_DROPS) ** 1.5 * 0.35
    drifts = np.r_[drift, spray]
    return (
        np.r_[born, rng.random(_SPRAY_DROPS)],
        1 - np.r_[loss, spray_loss] - 0.022 * np.minimum(drifts**2, 9),
        drifts,
        np.r_[rng.lognormal(-0.55, 0.7, count), rng.lognormal(-0.45, 0.7, _SPRAY_DROPS)],
    )


def film_for(rows: float, lean: float) -> tuple[Film, float]:
    """The nearest film to a wanted sharpness and lean, and the lean that it really has."""
    lean = 1.5 ** round(math.log(lean, 1.5)) if lean > 0.02 else 0.0
    if lean:
        rows = min(rows, math.sqrt(_MOST_ARC_PIXELS / (lean + 2 * SIDE)) / 1.6)
    power = min(max(math.ceil(math.log2(max(rows, 1) * (1 if rows < 256 else 0.8))), 5), 10)
    return _film(2**power, lean), lean


_film = lru_cache(maxsize=96)(Film)


def tinted(brightness: NDArray[np.uint8], color: int) -> QImage:
    height, width = brightness.shape
    image = QImage(brightness.data, width, height, width, QImage.Format.Format_Indexed8)
    image.setColorTable(_shades(color))
    return image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)


@lru_cache(maxsize=2048)
def _shades(color: int) -> list[int]:
    """From clear, through the colour, to the white of the brightest water."""
    tint = QColor(color)
    level = np.linspace(0, 1, 256)[:, None]
    full = np.array([tint.red(), tint.green(), tint.blue()])
    white = np.clip((level - 0.26) / 0.62, 0, 1) ** 1.2 * tint.valueF()
    red, green, blue = (full + (255 - full) * white).astype(np.int64).T
    alpha = (255 * np.minimum(level[:, 0] * 1.25, 1)).astype(np.int64)
    shades: list[int] = (alpha << 24 | red << 16 | green << 8 | blue).tolist()
    return shades


@lru_cache(maxsize=256)
def lamp_glow(color: int) -> QImage:
    """A round glow with a white heart."""
    axis = np.linspace(-1, 1, 96)
    radius = np.hypot(axis, axis[:, None])
    light = 0.42 * np.maximum(1 - radius, 0) ** 2 + 0.58 * np.exp(-((radius / 0.16) ** 2))
    return tinted((255 * light).astype(np.uint8), color)
