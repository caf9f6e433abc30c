"""Where notes start, and how much each start weighs."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..hydraulics.numeric import Array, as_array
from ..progress import Progress
from .decoding import Audio

STEP_S = 0.01
_WINDOW_S = 0.046
_EDGES_HZ = 30 * 2 ** (np.arange(103) / 12)
"""Semitones up to 10 kHz. Those finer than the spectrum are merged."""
_BASS_HZ = 160
_HARMONY_HZ = 2000
_BLOCK = 500
_SILENCE = 2e-4
_LAG = 2
_CUT_STEPS = 3
"""A sound that is cut off at the end of its file clicks, and that is no note."""


class Onsets(NamedTuple):
    """A value for each step. A quiet passage counts nearly as much as a loud one."""

    novelty: Array
    """Any new sound, however faint. It shows the pulse."""
    accent: Array
    """How much louder it gets, with little regard for hiss. It tells heavy strokes from light."""
    bass: Array
    """The same for the lowest sounds alone."""
    tones: Array
    """Steps × bands: the spectrum where the harmony lies."""


def find_onsets(audio: Audio, progress: Progress) -> Onsets:
    from scipy.ndimage import maximum_filter1d, uniform_filter1d

    bands, hz = _spectrum(audio, progress)
    level = np.sqrt(uniform_filter1d(as_array((bands**2).sum(axis=1)), 200).clip(0))
    level = np.maximum(maximum_filter1d(level, 50), max(0.02 * level.max(), _SILENCE))
    bands /= level[:, None]
    # Comparing with the neighbouring bands too keeps vibrato from counting as new notes.
    before = maximum_filter1d(np.pad(bands, ((_LAG, 0), (0, 0)))[:-_LAG], 3, axis=1)
    now = np.maximum(bands, before)
    now[-_CUT_STEPS:] = before[-_CUT_STEPS:]
    novelty = np.log((now + 0.02) / (before + 0.02)).sum(axis=1)
    weight = np.where(hz < _BASS_HZ, 2.0, np.minimum(1, 2000 / hz))
    accent = (now**0.6 - before**0.6) @ weight.astype(np.float32)
    bass = (now - before)[:, hz < _BASS_HZ].sum(axis=1)
    return Onsets(_peaks(novelty), _peaks(accent), _peaks(bass), bands[:, hz < _HARMONY_HZ])


def harmonic_change(tones: Array, span: int) -> Array:
    """How much the `span` steps after each step differ from those before, above the usual."""
    from scipy.ndimage import uniform_filter1d

    means = np.pad(uniform_filter1d(tones, span, axis=0), ((span // 2,) * 2, (0, 0)), "edge")
    means /= np.linalg.norm(means, axis=1, keepdims=True) + 0.05
    change = as_array(((means[-len(tones) :] - means[: len(tones)]) ** 2).sum(axis=1))
    return as_array(change - uniform_filter1d(change, span))


def _peaks(flux: Array) -> Array:
    from scipy.ndimage import gaussian_filter1d, uniform_filter1d

    flux = gaussian_filter1d(as_array(flux), 1.0, mode="constant")
    return as_array(np.maximum(flux - uniform_filter1d(flux, 41), 0))


def _spectrum(audio: Audio, progress: Progress) -> tuple[Array, Array]:
    from scipy import fft

    size = round(_WINDOW_S * audio.rate)
    padded = fft.next_fast_len(size, real=True)
    window = (np.hanning(size) / (size * 32768)).astype(np.float32)
    edges = np.unique(np.rint(_EDGES_HZ * padded / audio.rate).astype(int).clip(1, padded // 2))
    centres = np.rint(np.arange(0, len(audio.samples), STEP_S * audio.rate)).astype(int)
    bands = np.zeros((len(centres), len(edges) - 1), np.float32)
    for first in range(0, len(centres), _BLOCK):
        progress.report(0.8 * first / len(centres))
        starts = centres[first : first + _BLOCK] - size // 2
        sound = _mono(audio, starts[0], starts[-1] + size)
        frames = sliding_window_view(sound, size)[starts - starts[0]] * window
        power = np.abs(fft.rfft(frames, padded)[:, : edges[-1]]) ** 2
        bands[first : first + _BLOCK] = np.sqrt(np.add.reduceat(power, edges[:-1], axis=1))
    return bands, (edges[:-1] + edges[1:] - 1) / 2 * audio.rate / padded


def _mono(audio: Audio, start: int, end: int) -> Array:
    left, right = audio.samples[max(start, 0) : end].T.astype(np.float32, order="C")
    # Channels in opposite phase would cancel.
    mono = left + right if left @ right > -0.45 * (left @ left + right @ right) else left - right
    return np.pad(mono - mono.mean(), (max(-start, 0), max(end - len(audio.samples), 0)))
