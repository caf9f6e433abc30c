"""What a chart shows, apart from how it is drawn. Values are in stored units. It needs no Qt."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from .hydraulics.numeric import Array
from .units import PLAIN, Quantity

Ink = Literal["accent", "text", "muted", "border", "good", "warning", "error"] | int
"""A colour of the theme by its role, or by its place among the theme's series."""
Span = tuple[float, float]


@dataclass(frozen=True)
class Axis:
    """An end left as None follows the data. A clock axis takes seconds and shows m:ss."""

    name: str
    quantity: Quantity = PLAIN
    low: float | None = 0.0
    high: float | None = None
    is_clock: bool = False

    @property
    def title(self) -> str:
        return f"{self.name} (m:ss)" if self.is_clock else self.quantity.label(self.name)

    @property
    def unit_size(self) -> float:
        return 1.0 if self.is_clock else self.quantity.unit.size

    def span(self, values: list[ArrayLike]) -> Span:
        """Free ends are rounded outwards, so that a small change of the data leaves them still."""
        known = np.concatenate([np.zeros(0), *map(np.ravel, values)])
        known = known[np.isfinite(known)]
        least, most = (float(known.min()), float(known.max())) if known.size else (0.0, 0.0)
        low = least if self.low is None else self.low
        high = most if self.high is None else self.high
        if high <= low:
            return low, low + self.unit_size
        step = 10.0 ** math.floor(math.log10((high - low) / self.unit_size)) * self.unit_size / 4
        if self.low is None:
            low = math.floor(low / step - 0.2) * step
        if self.high is None:
            high = math.ceil(high / step + 0.2) * step
        return low, high


@dataclass(frozen=True, eq=False)
class Series:
    """A line, broken where a value is not finite. One with a name is in the legend."""

    x: Array
    y: Array
    name: str = ""
    ink: Ink = "accent"
    width: float = 1.5
    dashed: bool = False
    filled: bool = False


@dataclass(frozen=True, eq=False)
class Markers:
    x: Array
    y: Array
    name: str = ""
    ink: Ink = "accent"


@dataclass(frozen=True)
class Limit:
    """A dashed line across the chart, at a value of one axis."""

    axis: Literal["x", "y"]
    value: float
    text: str = ""
    ink: Ink = "error"


@dataclass(frozen=True)
class Note:
    """Words above and to the right of a point."""

    x: float
    y: float
    text: str
    ink: Ink = "muted"


@dataclass(frozen=True, eq=False)
class Chart:
    x: Axis
    y: Axis
    series: tuple[Series, ...] = ()
    markers: tuple[Markers, ...] = ()
    limits: tuple[Limit, ...] = ()
    notes: tuple[Note, ...] = ()
    title: str = ""

    @property
    def data(self) -> tuple[Series | Markers, ...]:
        return (*self.series, *self.markers)

    def span(self, axis: Literal["x", "y"]) -> Span:
        ruler = self.x if axis == "x" else self.y
        if ruler.low is not None and ruler.high is not None:
            return ruler.span([])
        values: list[ArrayLike] = [getattr(each, axis) for each in self.data]
        return ruler.span([*values, [limit.value for limit in self.limits if limit.axis == axis]])


def thinned(x: Array, y: Array, columns: int) -> tuple[Array, Array]:
    """A long series cut down to its lowest and highest value in each column, so no peak is lost."""
    if len(x) <= 4 * columns or np.any(x[1:] < x[:-1]):
        return x, y
    starts = np.unique(np.searchsorted(x, np.linspace(x[0], x[-1], columns, endpoint=False)))
    ends = np.append(starts[1:], len(x)) - 1
    low, high = np.fmin.reduceat(y, starts), np.fmax.reduceat(y, starts)
    rising = y[starts] <= y[ends]
    values = np.column_stack([np.where(rising, low, high), np.where(rising, high, low)])
    return np.column_stack([x[starts], x[ends]]).ravel(), values.ravel()
