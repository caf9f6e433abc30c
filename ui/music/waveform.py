"""A song's outline, small enough to thin to the pixel at every repaint."""

from dataclasses import dataclass

import numpy as np

from fountainstudio.hydraulics.numeric import Array, as_array
from fountainstudio.music.decoding import Audio
from fountainstudio.progress import Progress
from fountainstudio.show.score import LOUDNESS_STEP_MS, Score

_FRAMES_A_STEP = 128
_STEPS_AT_ONCE = 4096


@dataclass(frozen=True, eq=False)
class Waveform:
    step_ms: float
    peaks: Array
    """From 0 to 1."""
    power: Array
    """Mean squares, on the same scale."""

    @classmethod
    def of(cls, audio: Audio, progress: Progress) -> "Waveform":
        steps = len(audio.samples) // _FRAMES_A_STEP
        peaks, power = np.zeros(steps), np.zeros(steps)
        for first in range(0, steps, _STEPS_AT_ONCE):
            progress.report(progress.share)
            last = min(first + _STEPS_AT_ONCE, steps)
            piece = audio.samples[first * _FRAMES_A_STEP : last * _FRAMES_A_STEP]
            squares = piece.reshape(last - first, -1).astype(np.float32) ** 2
            peaks[first:last] = np.sqrt(squares.max(axis=1))
            power[first:last] = squares.mean(axis=1)
        highest = peaks.max(initial=1)
        return cls(_FRAMES_A_STEP * 1000 / audio.rate, peaks / highest, power / highest**2)

    @classmethod
    def of_loudness(cls, score: Score) -> "Waveform":
        """All that a project knows of a song without its file."""
        levels = as_array(score.loudness) / 100
        return cls(LOUDNESS_STEP_MS, levels, np.zeros_like(levels))

    def columns(self, edges_ms: Array) -> tuple[Array, Array]:
        """The peak and the root mean square from each edge to the next, in the music's time."""
        edges = np.floor(edges_ms / self.step_ms).astype(int)
        peaks, body = np.zeros(len(edges) - 1), np.zeros(len(edges) - 1)
        inside = (np.maximum(edges[:-1], edges[1:] - 1) >= 0) & (edges[:-1] < len(self.peaks))
        if len(self.peaks) and inside.any():
            starts = np.maximum(edges[:-1][inside], 0)
            end = min(max(edges[-1], starts[-1] + 1), len(self.peaks))
            counts = np.maximum(np.diff(starts, append=end), 1)
            peaks[inside] = np.maximum.reduceat(self.peaks[:end], starts)
            body[inside] = np.sqrt(np.add.reduceat(self.power[:end], starts) / counts)
        return peaks, body
