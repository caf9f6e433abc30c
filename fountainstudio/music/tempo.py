"""The length of a beat, and how it drifts, from how the onsets repeat."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..hydraulics.numeric import Array, as_array
from .onsets import STEP_S

_WINDOW = 800
_HOP = 100
_TEMPI = 40 * 2 ** (np.arange(260) / 100)
_PERIODS = 60 / STEP_S / _TEMPI
"""Every beat length that is tried, in steps."""
_USUAL_BPM = 112
_DRIFT_COST = 0.02
_JUMP_COST = 1.2
_WIDEST_DRIFT = 0.45
"""In octaves: short of the ratios 2 : 3 and 1 : 2, at which the same pulse shows again."""


def repetition(onsets: Array) -> Array:
    """Seconds × periods: how well the onsets repeat at a period and its multiples, up to 1."""
    from scipy import fft
    from scipy.ndimage import gaussian_filter1d

    # Smoothing forgives the timing of human players.
    padded = np.pad(gaussian_filter1d(onsets - onsets.mean(), 1.0), _WINDOW // 2)
    windows = sliding_window_view(padded, _WINDOW)[::_HOP]
    windows = (windows - windows.mean(axis=1, keepdims=True)) * np.hanning(_WINDOW) ** 0.5
    likeness = fft.irfft(np.abs(fft.rfft(windows, 2 * _WINDOW)) ** 2)[:, :_WINDOW]
    likeness /= likeness[:, :1] + 0.1 * likeness[:, 0].mean() + 1e-12

    def at(multiple: float) -> Array:
        lower, share = np.divmod(multiple * _PERIODS, 1)
        index = lower.astype(int)
        return as_array(likeness[:, index] * (1 - share) + likeness[:, index + 1] * share)

    return (at(1) + at(2) + np.maximum(at(3), at(4))) / 3


def usual_period(repeats: Array) -> int:
    """An index into the periods. It may be an octave from the beat."""
    from scipy.ndimage import maximum_filter1d

    fit = maximum_filter1d(repeats, 5, axis=1).clip(0).mean(axis=0)
    fit += 0.1 * repeats.mean(axis=0)
    # The preference is nearly flat from 75 to 170, or two thirds of a quick tempo would win.
    octaves = np.abs(np.log2(_TEMPI / _USUAL_BPM))
    preference = np.exp(-2 * np.maximum(octaves - 0.6, 0) ** 2 - 0.05 * octaves)
    return int(np.argmax(fit * preference))


def drifting_period(repeats: Array, usual: int, steps: int) -> Array:
    """The period at each step: the path near the usual one that fits best and changes least."""
    distance = np.abs(np.log2(_PERIODS / _PERIODS[usual]))
    near = np.flatnonzero(distance <= _WIDEST_DRIFT)
    gains = repeats[:, near] - 0.3 * distance[near]
    cost = np.minimum(_DRIFT_COST * np.abs(near[:, None] - near), _JUMP_COST)
    total, came_from = np.zeros(len(near)), []
    for gain in gains:
        arriving = total - cost
        came_from.append(arriving.argmax(axis=1))
        total = arriving.max(axis=1) + gain
    path = [int(total.argmax())]
    for origins in came_from[:0:-1]:
        path.append(origins[path[-1]])
    periods = _PERIODS[near[path[::-1]]]
    return as_array(np.interp(np.arange(steps), np.arange(len(path)) * _HOP, periods))
