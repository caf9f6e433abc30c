"""A pump's speed when it can change only so fast."""

from typing import NamedTuple

import numpy as np

from ..hydraulics.numeric import Array, Indices, run_starts

LATE_AFTER_S = 0.25


class Lag(NamedTuple):
    """Where pumps are behind their patterns, and the speeds that they have there."""

    cells: Indices
    """Into the flattened pumps × frames."""
    speeds: Array

    def applied_to(self, asked: Array) -> Array:
        if not self.cells.size:
            return asked
        actual = asked.copy()
        actual.flat[self.cells] = self.speeds
        return actual


def lag_of(asked: Array, step: float) -> Lag:
    """For pumps that start at rest and change by at most `step` a frame.

    Only the frames in which one is behind are visited.
    """
    frames, flat = asked.shape[-1], asked.reshape(-1)
    change = np.empty_like(flat)
    np.subtract(flat[1:], flat[:-1], out=change[1:])
    change[::frames] = flat[::frames]
    wanted, cell = flat.data, -1
    cells: list[int] = []
    speeds: list[float] = []
    for start in np.flatnonzero(np.abs(change, out=change) > step).tolist():
        if start <= cell:
            continue
        speed: float = wanted[start - 1] if start % frames else 0.0
        for cell in range(start, start - start % frames + frames):
            gap = wanted[cell] - speed
            if gap > step:
                speed += step
            elif gap < -step:
                speed -= step
            else:
                break
            cells.append(cell)
            speeds.append(speed)
    return Lag(np.array(cells, dtype=np.intp), np.array(speeds, dtype=asked.dtype))


def follow(asked: Array, step: float) -> Array:
    """The speeds that the pump has. Returns `asked` itself if it keeps up."""
    return lag_of(asked, step).applied_to(asked)


def late_spans(asked: Array, lag: Lag, ramp_s: float) -> list[tuple[int, int, float]]:
    """Where a pump is behind by more than it makes up in 0.25 s: cells from, to, and seconds."""
    if not lag.cells.size:
        return []
    firsts = run_starts(lag.cells, asked.shape[-1])
    late = np.maximum.reduceat(np.abs(asked.flat[lag.cells] - lag.speeds), firsts) * ramp_s
    starts = lag.cells[firsts]
    ends = starts + np.diff(firsts, append=len(lag.cells))
    chosen = late > LATE_AFTER_S + 1e-5
    return list(zip(*(each[chosen].tolist() for each in (starts, ends, late)), strict=True))
