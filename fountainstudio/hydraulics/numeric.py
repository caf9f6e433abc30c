"""Array types, gravity, and root finding that needs no scipy at start-up."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]
Function = Callable[[Array], Array]

GRAVITY = 9.81
ATMOSPHERE = 101_325.0


def as_array(values: Any) -> Array:
    return np.asarray(values, dtype=float)


def root_between(function: Function, low: float, high: float) -> float:
    """Where a function changes sign. Narrows on a grid, since one array call is the cheap unit."""
    for _ in range(3):
        grid = np.linspace(low, high, 129)
        values = function(grid)
        changes = np.flatnonzero((values[1:] > 0) != (values[0] > 0))
        if not changes.size:
            return float(grid[np.argmin(np.abs(values))])
        first = changes[0]
        low, high = grid[first], grid[first + 1]
    before, after = values[first], values[first + 1]
    return float(low + (high - low) * before / (before - after))


def positive_ranges(function: Function, grid: Array) -> list[tuple[float, float]]:
    """The stretches of a rising grid on which a function is positive, with exact inner ends."""
    starts, ends = runs(function(grid) > 0)
    return [
        (
            root_between(function, grid[start - 1], grid[start]) if start else -np.inf,
            root_between(function, grid[end - 1], grid[end]) if end < len(grid) else np.inf,
        )
        for start, end in zip(starts, ends, strict=True)
    ]


def runs(mask: Mask) -> tuple[Indices, Indices]:
    """First index and one-past-last index of each run of True."""
    padded = np.zeros(len(mask) + 2, dtype=bool)
    padded[1:-1] = mask
    edges = np.flatnonzero(padded[1:] != padded[:-1])
    return edges[::2], edges[1::2]


def run_starts(cells: Indices, width: int) -> Indices:
    """Where in a rising list of a table's cells a new run along one row begins."""
    begins = cells % width == 0
    begins[1:] |= cells[1:] != cells[:-1] + 1
    begins[:1] = True
    return np.flatnonzero(begins)


def lowest_from_here(values: Array) -> Array:
    """Each value lowered to the least that follows it, so that the series never falls."""
    return as_array(np.minimum.accumulate(values[::-1])[::-1])


def polish(function: Function, target: Array, guess: Array, steps: int = 2) -> Array:
    """Newton steps that turn a table's answer to function(x) = target into the exact one."""
    for _ in range(steps):
        nudge = np.abs(guess) * 1e-7 + 1e-14
        value = function(guess)
        slope = (function(guess + nudge) - value) / nudge
        change = np.divide(target - value, slope, out=np.zeros_like(value), where=slope > 0)
        reach = 0.05 * np.abs(guess)
        guess = guess + np.minimum(np.maximum(change, -reach), reach)
        # The error that is left is about the square of the last step.
        if (np.abs(change) <= 1e-4 * reach).all():
            break
    return guess


def horner(coefficients: Sequence[float], x: Array) -> Array:
    """c₀ + c₁·x + …, with far less overhead on short arrays than numpy's own."""
    value = np.full_like(x, coefficients[-1], dtype=float)
    for coefficient in coefficients[-2::-1]:
        value *= x
        value += coefficient
    return value
