"""Tempo and beats, by dynamic programming over the onsets."""

from dataclasses import dataclass

import numpy as np

from ..hydraulics.numeric import Array, Indices, as_array
from ..progress import Progress
from .decoding import Audio
from .onsets import STEP_S, Onsets, find_onsets, harmonic_change
from .tempo import drifting_period, repetition, usual_period

_FEWEST_BEATS = 4
_STIFFNESS = 600
"""What a beat pays for straying from the period, against onsets with a deviation of 1."""
_FAINTEST_NOVELTY = 0.3
_FAINTEST_PULSE = 0.13
_SLOWEST_BPM, _FASTEST_BPM = 60, 185
_EVENNESS_NEEDED = ((120, 138, 185), (0.45, 0.65, 0.72))
"""Tempi, and the weight of the light strokes over the heavy ones that makes each the beat."""


@dataclass(frozen=True)
class Beats:
    tempo_bpm: float
    """The usual tempo, or 0 where there are no beats."""
    times_s: tuple[float, ...]

    def halved(self) -> "Beats":
        """Every other beat, from the first."""
        return Beats(self.tempo_bpm / 2, self.times_s[::2])

    def doubled(self) -> "Beats":
        times = as_array(self.times_s)
        both = np.concatenate([times, (times[:-1] + times[1:]) / 2])
        return Beats(self.tempo_bpm * 2, tuple(np.sort(both).round(4).tolist()))


_NO_BEATS = Beats(0.0, ())


def find_beats(audio: Audio, progress: Progress | None = None) -> Beats:
    """Silence, noise and steady tones have none."""
    progress = progress or Progress()
    if audio.length_ms < 1000:
        return _NO_BEATS
    onsets = find_onsets(audio, progress)
    if np.percentile(onsets.novelty, 99.5) < _FAINTEST_NOVELTY:
        return _NO_BEATS
    strength = _even(_even(onsets.novelty) + 1.5 * _even(onsets.accent))
    repeats = repetition(strength)
    if not _is_pulse(repeats):
        return _NO_BEATS
    period = drifting_period(repeats, usual_period(repeats), len(strength))
    period = period * _octave(onsets, strength, period, progress)
    beats = _track(_beat_likeness(onsets, strength, period), period, progress)
    beats = _trimmed(beats, onsets)
    if len(beats) < _FEWEST_BEATS:
        return _NO_BEATS
    times = beats * STEP_S
    return Beats(_tempo(times), tuple(np.round(times, 3).tolist()))


def _even(values: Array) -> Array:
    return as_array(values / (values.std() + 1e-9))


def _is_pulse(repeats: Array) -> bool:
    best = repeats.max(axis=1)
    sounding = best[best >= 0.1 * best.max()]
    return len(sounding) > 0 and bool(np.percentile(sounding, 75) > _FAINTEST_PULSE)


def _track(strength: Array, period: Array, progress: Progress) -> Indices:
    """The steps that gather the most strength while keeping to the period."""
    gaps = np.arange(int(0.6 * period.min()), int(1.6 * period.max()) + 1)
    lead, count = gaps[-1], len(strength)
    total, before = np.zeros(lead + count), np.zeros(count, np.intp)
    # No step depends on one nearer than the shortest gap, so that many are settled at once.
    for first in range(0, count, gaps[0]):
        progress.report(progress.share)
        steps = np.arange(first, min(first + gaps[0], count))
        straying = _STIFFNESS * np.log(gaps / period[steps, None]) ** 2
        options = total[lead + steps[:, None] - gaps] - straying
        total[lead + steps] = strength[steps] + options.max(axis=1)
        before[steps] = steps - gaps[options.argmax(axis=1)]
    ending = min(int(period[-1]) + 1, count)
    beats = [count - ending + int(total[-ending:].argmax())]
    while before[beats[-1]] >= 0:
        beats.append(before[beats[-1]])
    return np.array(beats[::-1])


def _near(values: Array, steps: Array | Indices) -> Array:
    """The highest value within 30 ms of each step."""
    around = np.rint(steps).astype(int)[:, None] + np.arange(-3, 4)
    return as_array(values[around.clip(0, len(values) - 1)].max(axis=1))


def _between(beats: Indices, share: float) -> Array:
    return as_array(beats[:-1] + share * np.diff(beats))


def _octave(onsets: Onsets, strength: Array, period: Array, progress: Progress) -> float:
    """The factor to the period at which listeners would tap.

    Of two pulses an octave apart, the quick one is the beat if its strokes weigh alike. If every
    other one is light, those are off-beats. The nearer it is to a usual tempo, the less it takes.
    """
    bpm = 60 / STEP_S / np.median(period)
    factor = 2.0 ** np.ceil(np.log2(bpm / _FASTEST_BPM))
    quick_bpm = bpm / factor
    if quick_bpm / 2 < _SLOWEST_BPM:
        return float(factor)
    beats = _track(strength, period * factor, progress)
    if len(beats) < 16:
        return 1.0
    weights = _near(onsets.accent, beats)
    runs = weights[: len(beats) // 8 * 8].reshape(-1, 4, 2).mean(axis=1)
    evenness = runs.min(axis=1).sum() / (runs.max(axis=1).sum() + 1e-9)
    inner = max(_near(onsets.novelty, _between(beats, share)).mean() for share in (1 / 2, 2 / 3))
    # Notes between the quick strokes speak for them too.
    division = min(inner / (_near(onsets.novelty, beats).mean() + 1e-9), 0.2)
    needed = np.interp(quick_bpm, *_EVENNESS_NEEDED) - division
    return float(factor if evenness > needed else 2 * factor)


def _beat_likeness(onsets: Onsets, strength: Array, period: Array) -> Array:
    """Off-beat chords and snares can outweigh the beat, but harmony and bass move on it."""
    change = harmonic_change(onsets.tones, round(float(np.median(period))))
    bass = onsets.bass / (onsets.bass.std() + 0.02)
    return _even((strength + bass) * np.exp(0.3 * np.tanh(change / (change.std() + 0.002))))


def _trimmed(beats: Indices, onsets: Onsets) -> Indices:
    """Without those in the silence before the music, and in the ring of its last note."""
    novelty = _near(onsets.novelty, beats)
    played = np.flatnonzero(novelty > 0.15 * np.median(novelty[novelty >= novelty.mean()]))
    return beats[played[0] : played[-1] + 1] if len(played) else beats[:0]


def _tempo(times: Array) -> float:
    """Measured over many beats, since each is known only to a step."""
    span = min(16, len(times) - 1)
    periods = (times[span:] - times[:-span]) / span
    middle = np.quantile(periods, 0.5, method="nearest")
    return round(float(60 / periods[np.abs(periods / middle - 1) < 0.02].mean()), 2)
