"""How high a jet rises from its theoretical head hₜ = v²/2g, and the reverse."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from .friction import bore_area, velocity_head
from .numeric import GRAVITY, Array, as_array


class HeightModel(Protocol):
    def height(self, head: Array) -> Array: ...

    def head(self, height: Array) -> Array:
        """Infinite for a height that no head gives."""


@dataclass(frozen=True)
class HighestDrops:
    """h = (1 − 0.113e-3·hₜ/d)·hₜ on its rising branch, and level past its top."""

    diameter: float

    @property
    def _drag(self) -> float:
        return 0.113e-3 / self.diameter

    def height(self, head: Array) -> Array:
        head = np.minimum(head, 0.5 / self._drag)
        return as_array((1 - self._drag * head) * head)

    def head(self, height: Array) -> Array:
        left = 1 - 4 * self._drag * height
        return np.where(left > -1e-12, 2 * height / (1 + np.sqrt(np.maximum(left, 0))), np.inf)


def lueger_drag(diameter: float) -> float:
    """φ = 0.25/(d + (0.1·d)³) in 1/m, where the formula takes d in millimetres."""
    millimetres = diameter * 1000
    return 0.25 / (millimetres + (0.1 * millimetres) ** 3)


@dataclass(frozen=True)
class Lueger:
    """h = hₜ/(1 + φ·hₜ)."""

    diameter: float

    def height(self, head: Array) -> Array:
        return head / (1 + lueger_drag(self.diameter) * head)

    def head(self, height: Array) -> Array:
        left = 1 - lueger_drag(self.diameter) * height
        return np.where(left > 0, height / np.maximum(left, 1e-300), np.inf)


@dataclass(frozen=True)
class Tabulated:
    """Straight lines through rising points from the origin, and in proportion past the last."""

    heads: tuple[float, ...]
    heights: tuple[float, ...]

    def height(self, head: Array) -> Array:
        return _through_origin(head, self.heads, self.heights)

    def head(self, height: Array) -> Array:
        return _through_origin(height, self.heights, self.heads)


def _through_origin(x: Array, xs: tuple[float, ...], ys: tuple[float, ...]) -> Array:
    return as_array(np.interp(x, (0, *xs), (0, *ys)) * np.maximum(x / xs[-1], 1))


@dataclass(frozen=True)
class JetLaw:
    """Flow to height for one outlet. An inclined jet's top is sin²α of the vertical height."""

    diameter: float
    model: HeightModel
    scale: float = 1.0

    def height(self, flow: Array) -> Array:
        return self.scale * self.model.height(velocity_head(flow, self.diameter))

    def flow(self, height: Array) -> Array:
        head = self.model.head(height / self.scale)
        return as_array(bore_area(self.diameter) * np.sqrt(2 * GRAVITY * head))
