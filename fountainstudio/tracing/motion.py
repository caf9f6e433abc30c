"""Tops that were found frame by frame, held against how fast water can rise and fall."""

from itertools import pairwise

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
    """A top that drops and is soon back, both faster than water moves, was behind something."""
    hidden, change = np.zeros(len(heights), dtype=bool), np.diff(heights)
    fastest = np.sqrt(2 * GRAVITY * np.maximum(heights[:-1], heights[1:]))
    jumps = np.flatnonzero(np.abs(change) > fastest * np.diff(times_s) + least)
    for down, up in pairwise(jumps):
        is_dip = change[down] < 0 < change[up] and 1 / 3 < heights[down] / heights[up + 1] < 3
        hidden[down + 1 : up + 1] = is_dip and times_s[up] - times_s[down] < _LONGEST_PASSING_S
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
