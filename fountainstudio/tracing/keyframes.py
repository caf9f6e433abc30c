"""From measured heights to a show of keyframes that pumps can play."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..errors import FountainError
from ..hydraulics.circuit import Band
from ..hydraulics.numeric import GRAVITY, Array, runs
from ..progress import Progress
from ..show.plant import Plant
from ..show.production import AnyProduction, Production
from ..show.timeline import Key, Show, Track
from .measurements import Tracing
from .sight import Sight, heights

_FLICKER_S = 0.2
_TOLERANCE = 0.02
_OVERSHOOT = 1.03
"""A height within this of the pump's highest is taken for an error of measurement."""


def measured_show(
    production: Production, tracing: Tracing, sight: Sight, progress: Progress
) -> Show:
    jets = [jet for jet in sight.feet if tracing.marks(jet).is_measured]
    if not jets:
        raise FountainError("No top has been measured yet. Trace the video, or click some tops.")
    plant = Plant(production.installation, production.equipment)
    times, rate = tracing.times_s, production.show.frame_rate
    # Tops are good to about a pixel of a picture 960 wide, however large the video is.
    least = max(max(sight.size) / 960, 1) / sight.pixels_per_metre
    tracks = {}
    for number, jet in enumerate(jets):
        progress.report(number / len(jets))
        marks, measured = tracing.marks(jet), heights(tracing, sight, jet)
        if marks.traced:
            measured = np.where(marks.corrected, measured, _steadied(measured, times))
        circuit = plant.circuit(jet)
        pumped = without_falling_water(measured, times)
        tracks[jet] = track_of(pumped, times, circuit.band, circuit.drive.ramp_s, rate, least)
    return Show(duration_ms=tracing.duration_ms, frame_rate=rate, tracks=tracks)


def with_show(project: AnyProduction, measured: Show) -> AnyProduction:
    """The measured keyframes take the place of all that sets heights. Music and colours stay."""
    show = replace(
        project.show,
        duration_ms=measured.duration_ms,
        tracks=measured.tracks,
        clips=project.show.colour_clips,
        mends={},
    )
    return replace(project, show=show)


def _steadied(measured: Array, times: Array) -> Array:
    """A running median, which takes out a crown's flicker and keeps steps and ramps."""
    reach = int(_FLICKER_S / 2 / np.median(np.diff(times)) + 0.5) if len(times) > 1 else 0
    reach = min(reach, 25)
    padded = np.pad(measured, reach, mode="edge")
    steady: Array = np.median(np.lib.stride_tricks.sliding_window_view(padded, 2 * reach + 1), 1)
    return steady


def without_falling_water(measured: Array, times: Array) -> Array:
    """A top that falls freely all the way to the ground has no pump behind it."""
    pumped = measured.copy()
    for start, end in zip(*runs(measured > 0), strict=True):
        if end == len(measured):
            continue
        fall_s = np.sqrt(2 * measured[start:end] / GRAVITY)
        left_s = times[end] - times[start:end]
        misses = {}
        for first in start + np.flatnonzero((left_s < 1.25 * fall_s) & (left_s > 0.6 * fall_s)):
            falling = measured[first] - GRAVITY / 2 * (times[first : end + 1] - times[first]) ** 2
            miss = np.abs(np.maximum(falling, 0) - measured[first : end + 1]) / measured[first]
            if end - first >= 4 and miss.mean() < 0.04:
                misses[first] = miss.mean()
        if misses:
            pumped[min(misses, key=misses.__getitem__) + 1 : end] = 0
    return pumped


def track_of(
    measured: Array, times: Array, band: Band, ramp_s: float, frame_rate: int, least: float
) -> Track:
    """Keyframes within 2 %, or `least` metres, of the heights. None stays in the dead band."""
    ms = np.round(times * 1000).astype(int)
    lowest = 0.0 if band.is_empty else math.ceil(band.lowest_height * 1000 + 1) / 1000
    playable = np.maximum(measured, lowest)
    if not band.is_empty:
        highest = math.floor(band.highest_height * 1000) / 1000
        playable[(playable > highest) & (playable < highest * _OVERSHOOT)] = highest
    frame_ms = math.ceil(1000 / frame_rate)
    longest_ms = max(int(int(ramp_s * frame_rate) * 1000 / frame_rate) - 1, 1)
    spans = _spans(measured, ms, lowest, ramp_s * 1000, frame_ms)
    # Between two spans the jet must be off for a whole frame of the show.
    middles = [(ms[before[1] - 1] + ms[after[0]]) // 2 for before, after in pairwise(spans)]
    limits = [-math.inf, *middles, math.inf]
    dry = np.r_[-longest_ms, ms[measured <= 0], ms[-1] + longest_ms]
    keys = []
    for number, (start, end) in enumerate(spans):
        first, last = ms[start], ms[end - 1]
        # Of a burst shorter than a frame, the show might play only the way up or down.
        shape = "linear" if last - first >= frame_ms else "hold"
        if start:
            seen_off = dry[np.searchsorted(dry, first) - 1]
            rise = max(seen_off, first - longest_ms, limits[number] + frame_ms, 0)
            keys.append(Key(int(rise), 0.0, shape))
        for index in _thinned(times[start:end], playable[start:end], least):
            keys.append(Key(ms[start + index], round(playable[start + index], 3), shape))
        if end < len(ms):
            seen_off = dry[np.searchsorted(dry, last, side="right")]
            fall = min(seen_off, last + longest_ms, limits[number + 1] - frame_ms)
            keys.append(Key(int(fall), 0.0, "linear"))
    return Track.of(keys)


def _spans(
    measured: Array, ms: Array, lowest: float, ramp_ms: float, frame_ms: int
) -> list[tuple[int, int]]:
    """The stretches in which the pump runs, less its quick ways in and out of the dead band."""
    spans: list[tuple[int, int]] = []
    for start, end in zip(*runs(measured > lowest / 2), strict=True):
        clear = start + np.flatnonzero(measured[start:end] >= lowest)
        if not clear.size and ms[end - 1] - ms[start] < ramp_ms:
            continue
        if clear.size and ms[clear[0]] - ms[start] <= ramp_ms:
            start = clear[0]
        if clear.size and ms[end - 1] - ms[clear[-1]] <= ramp_ms:
            end = clear[-1] + 1
        if spans and ms[start] - ms[spans[-1][1] - 1] < 2 * frame_ms + 4:
            start = spans.pop()[0]
        spans.append((int(start), int(end)))
    return spans


def _thinned(times: Array, values: Array, least: float) -> list[int]:
    """Ramer, Douglas and Peucker's method, with the error measured in height."""
    allowed = np.maximum(_TOLERANCE * values, least)
    kept, stack = {0, len(values) - 1}, [(0, len(values) - 1)]
    while stack:
        first, last = stack.pop()
        if last - first < 2:
            continue
        slope = (values[last] - values[first]) / (times[last] - times[first])
        line = values[first] + slope * (times[first:last] - times[first])
        excess = np.abs(values[first:last] - line) - allowed[first:last]
        worst = first + int(excess.argmax())
        if excess[worst - first] > 0:
            kept.add(worst)
            stack += [(first, worst), (worst, last)]
    return sorted(kept)
