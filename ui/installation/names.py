"""Finds room on the plan for jets' names, clear of everything else that it shows."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRectF

from fountainstudio.hydraulics.numeric import Array

_CELL = 3.0
_GAP = 2.5
# Not at the corners, where a name would seem to be a neighbour's.
_SIDES = np.array([(0, 1), (0, -1), (1, 0), (-1, 0)], float)
_MOST_SAMPLES = 10_000


class Room:
    """Which small squares of a view are taken. Points are rows of x and y, in pixels."""

    def __init__(self, width: float, height: float) -> None:
        self._size = np.array([width, height])
        self._taken = np.zeros((int(height / _CELL) + 1, int(width / _CELL) + 1), bool)

    def take_box(self, box: QRectF) -> None:
        edges = (box.left(), box.top(), box.right(), box.bottom())
        x0, y0, x1, y1 = (max(int(each / _CELL), 0) for each in edges)
        self._taken[y0 : y1 + 1, x0 : x1 + 1] = True

    def take_squares(self, centres: Array, half: float) -> None:
        steps = np.linspace(-half, half, int(2 * half / _CELL) + 2)
        columns, rows = self._cells(centres[:, None] + steps[:, None])
        self._taken[rows[:, :, None], columns[:, None, :]] = True

    def take_lines(self, starts: Array, ends: Array) -> None:
        # Only the part in sight is sampled, because zooming makes lines very long.
        span = np.where(ends == starts, 1e-9, ends - starts)
        entries, exits = np.sort([-starts / span, (self._size - starts) / span], axis=0)
        first, last = np.clip(entries.max(axis=1), 0, 1), np.clip(exits.min(axis=1), 0, 1)
        lengths = np.hypot(*span.T) * np.maximum(last - first, 0)
        step = max(_CELL * 0.9, lengths.sum() / _MOST_SAMPLES)
        counts = np.ceil(lengths / step).astype(int)
        line = np.repeat(np.arange(len(counts)), counts)
        share = (np.arange(len(line)) - (counts.cumsum() - counts)[line]) / counts[line]
        along = first[line] + share * (last - first)[line]
        columns, rows = self._cells(starts[line] + span[line] * along[:, None])
        self._taken[rows, columns] = True

    def place(
        self, jets: Array, widths: Array, height: float, radius: float
    ) -> Iterator[tuple[int, float, float]]:
        """In the order given, the index and top left corner of each name that finds room."""
        half = np.stack([widths, np.full_like(widths, height)], -1)[:, None] / 2
        middles = jets[:, None] + _SIDES * (half + radius + _CELL + _GAP)
        lows, highs = middles - half, middles + half
        in_sight = ((lows >= 0) & (highs <= self._size)).all(axis=-1)
        (x0, y0), (x1, y1) = self._cells(lows), self._cells(highs) + 1
        sums = np.pad(self._taken, (1, 0)).cumsum(0, np.int32).cumsum(1, np.int32)
        free = in_sight & (sums[y1, x1] - sums[y0, x1] - sums[y1, x0] + sums[y0, x0] == 0)
        boxes, corners = np.stack([x0, y0, x1, y1], -1)[free].tolist(), lows[free].tolist()
        done = -1
        for jet, box, (x, y) in zip(free.nonzero()[0].tolist(), boxes, corners, strict=True):
            left, top, right, bottom = box
            if jet != done and not np.count_nonzero(self._taken[top:bottom, left:right]):
                self._taken[top:bottom, max(left - 1, 0) : right + 1] = True
                done = jet
                yield jet, x, y

    def _cells(self, points: Array) -> NDArray[np.intp]:
        """Their columns, then their rows."""
        return np.moveaxis((np.clip(points, 0, self._size) / _CELL).astype(np.intp), -1, 0)
