"""Tops that were found frame by frame, held against how fast water can rise and fall."""

import numpy as np

from ..hydraulics.numeric import GRAVITY, Array, Mask, runs

_LONGEST_PASSING_S = 2.0
_ONE_DOUBT_S = 0.3


def as_water_moves(
    heights: Array, doubtful: Mask, detached: Mask, times_s: Array, least: float
) -> tuple[Array, Mask]:
    """`detached` frames have a top and no water at the foot. Less than `least` metres is noise."""
    heights, doubtful = heights.copy(), doubtful.copy()
    # Water that has left the nozzle is falling after a stop, unless something hides the nozzle.
    if detached.sum() < 0.5 * np.count_nonzero(heights):
        for start, end in zip(*runs(detached), strict=True):
            flight_s = 2 * np.sqrt(2 * heights[start:end].max() / GRAVITY)
            is_falling = times_s[end - 1] - times_s[start] < flight_s
            doubtful[start:end] = not is_falling
            if is_falling:
                heights[start:end] = 0
    if (hidden := _hidden(heights, times_s, least)).any():
        heights = np.interp(times_s, times_s[~hidden], heights[~hidden])
    return heights, _joined(doubtful | hidden | _spikes(heights, times_s, least), times_s)


def _hidden(heights: Array, times_s: Array, least: float) -> Mask:
    """A jet that vanishes, and is soon back faster than water rises, was behind something."""
    hidden = np.zeros(len(heights), dtype=bool)
    for start, end in zip(*runs(heights <= 0), strict=True):
        if start and end < len(heights) and times_s[end] - times_s[start] < _LONGEST_PASSING_S:
            sides = heights[[start - 1, end]]
            gaps_s = times_s[[start, end]] - times_s[[start - 1, end - 1]]
            is_sudden = np.all(sides > np.sqrt(2 * GRAVITY * sides) * gaps_s + least)
            hidden[start:end] = is_sudden and sides.max() < 3 * sides.min()
    return hidden


def _spikes(heights: Array, times_s: Array, least: float) -> Mask:
    """Tops that leave their neighbours in time and come back faster than water can."""
    if len(heights) < 5:
        return np.zeros(len(heights), dtype=bool)
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(heights, 2, mode="edge"), 5)
    usual = np.median(windows, axis=1)
    free_fall = GRAVITY / 2 * (2 * np.gradient(times_s)) ** 2
    spikes: Mask = np.abs(heights - usual) > np.maximum(0.15 * usual, least) + free_fall
    return spikes


def _joined(doubtful: Mask, times_s: Array) -> Mask:
    """Doubts that follow closely are one, so that the user looks at them once."""
    starts, ends = runs(doubtful)
    for end, start in zip(ends[:-1], starts[1:], strict=True):
        doubtful[end:start] = times_s[start] - times_s[end] < _ONE_DOUBT_S
    return doubtful
