"""A pump's speed when it can change only so fast."""

import numpy as np

from ..hydraulics.numeric import Array, Indices, runs

LATE_AFTER_S = 0.25


def follow(asked: Array, step: float) -> Array:
    """The speeds of a pump that starts at rest and changes by at most `step` a frame.

    Returns `asked` itself if the pump keeps up. Only the frames in which it is behind are visited.
    """
    too_fast = np.flatnonzero(np.abs(asked[1:] - asked[:-1]) > step) + 1
    starts = ([0] if asked[0] > step else []) + too_fast.tolist()
    if not starts:
        return asked
    actual = asked.copy()
    wanted, written = asked.data, actual.data
    count, frame = len(asked), -1
    for start in starts:
        if start <= frame:
            continue
        frame = start
        speed: float = written[frame - 1] if frame else 0.0
        while frame < count:
            gap = wanted[frame] - speed
            if gap > step:
                speed += step
            elif gap < -step:
                speed -= step
            else:
                break
            written[frame] = speed  # type: ignore[call-overload]
            frame += 1
    return actual


def late_spans(asked: Array, actual: Array, ramp_s: float) -> tuple[Indices, Indices, Array]:
    """The stretches in which the pump is behind by more than it makes up in 0.25 s."""
    gap = np.abs(asked - actual)
    starts, ends = runs(gap > 0)
    late = np.maximum.reduceat(gap, starts) * ramp_s if starts.size else np.zeros(0)
    chosen = late > LATE_AFTER_S + 1e-5
    return starts[chosen], ends[chosen], late[chosen]
