"""Height or pump speed against pixels, within one jet's row."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fountainstudio.hydraulics.circuit import PumpCircuit
from fountainstudio.hydraulics.numeric import Array, as_array
from fountainstudio.units import LENGTH

_PADDING = 4
# Room above the limit, so that a curve can be seen to cross it.
_HEADROOM = 1.2


@dataclass(frozen=True)
class RowScale:
    """A value is a height, or ω where the row shows speed. y counts from the row's top."""

    circuit: PumpCircuit
    pixels: int
    shows_speed: bool

    @property
    def limits(self) -> tuple[float, float]:
        band = self.circuit.band
        if self.shows_speed:
            return band.lowest_speed, band.highest_speed
        return band.heights

    @property
    def top(self) -> float:
        return max(self.limits[1], 0.1) * _HEADROOM

    @property
    def per_pixel(self) -> float:
        return self.top / (self.pixels - 2 * _PADDING)

    def y_of(self, values: ArrayLike) -> Array:
        return as_array(self.pixels - _PADDING - np.minimum(values, self.top) / self.per_pixel)

    def value_at(self, y: float) -> float:
        return max((self.pixels - _PADDING - y) * self.per_pixel, 0)

    def values_of(self, heights: ArrayLike) -> Array:
        return self.circuit.at_height(heights).speed if self.shows_speed else as_array(heights)

    def height_of(self, value: float) -> float:
        return float(self.circuit.at_speed(max(value, 0)).height) if self.shows_speed else value

    def rounded(self, height: float, fineness: float = 1.0) -> float:
        """To the roundest step that the pointer can still reach."""
        unit = LENGTH.unit.size
        highest = max(self.circuit.band.highest_height, 0.1) * _HEADROOM
        per_pixel = highest / (self.pixels - 2 * _PADDING) * fineness / unit
        steps = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0)
        step = next((step for step in steps if step >= per_pixel), steps[-1]) * unit
        return round(round(height / step) * step, 6)

    def label(self, value: float) -> str:
        return f"ω {value:.2f}" if self.shows_speed else LENGTH.text(value)
