"""How loud a piece is from moment to moment, on its own scale."""

import numpy as np

from ..hydraulics.numeric import Array
from .decoding import Audio

_STEPS_A_SECOND = 10
_SILENCE_DB = -70.0
_NARROWEST_DB = 6.0
"""A steady sound must not have its ripple blown up to the whole range."""
_WIDEST_DB = 36.0
"""A long fade must not squeeze the rest of the song into the top."""
_FLOOR = 5
"""Where the quiet parts lie, so that 0 is left for silence."""


def loudness(audio: Audio) -> tuple[int, ...]:
    """From 0 to 100 for each 100 ms: even in decibels, from the quiet parts to the loud ones."""
    power = _power(audio)
    heard = _decibels(power) > _SILENCE_DB
    if not heard.any():
        return (0,) * len(power)
    # The ear takes about 0.3 s to judge a level, so the gaps between drum strokes are not quiet.
    level = _decibels(np.convolve(np.pad(power, 1, "edge"), (0.25, 0.5, 0.25), "valid"))
    quiet, loud = np.percentile(level[heard], (3, 98))
    span = np.clip(loud - quiet, _NARROWEST_DB, _WIDEST_DB)
    scaled = np.clip(100 + (100 - _FLOOR) * (level - loud) / span, 0, 100)
    return tuple(np.rint(scaled * heard).astype(int).tolist())


def _power(audio: Audio) -> Array:
    steps = -(-len(audio.samples) * _STEPS_A_SECOND // audio.rate)
    edges = np.arange(steps + 1) * audio.rate // _STEPS_A_SECOND
    power = np.zeros(steps)
    for step in range(steps):
        channels = audio.samples[edges[step] : edges[step + 1]].T.astype(np.float32, order="C")
        power[step] = channels.var(axis=1).mean()  # The variance leaves out a constant offset.
    return power / 32768**2


def _decibels(power: Array) -> Array:
    return 10 * np.log10(np.maximum(power, 1e-12))
