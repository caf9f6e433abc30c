"""Tempo and beats."""

from dataclasses import dataclass

import numpy as np

from ..progress import Progress
from .decoding import Audio
from .onsets import STEP_S, find_onsets


@dataclass(frozen=True)
class Beats:
    tempo_bpm: float
    """0 where there are no beats."""
    times_s: tuple[float, ...]


def find_beats(audio: Audio, progress: Progress | None = None) -> Beats:
    accent = find_onsets(audio, progress or Progress()).accent
    if len(accent) < 200 or not accent.any():
        return Beats(0.0, ())
    period = max(range(35, 86), key=lambda lag: accent[lag:] @ accent[:-lag])
    phase = max(range(period), key=lambda first: accent[first::period].sum())
    times = np.arange(phase, len(accent), period) * STEP_S
    return Beats(60 / (period * STEP_S), tuple(times.tolist()))
