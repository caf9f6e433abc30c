"""The mends that would remove a jet's errors."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from ..hydraulics.numeric import Array, Mask, runs
from .analysis import Analysis
from .mend import Mend
from .problems import Problem
from .reach import Range, safe_ranges
from .timeline import Show

# A shared pump's limits depend on which jets are open, so they are approached in steps.
_STEP_DOWN, _STEP_UP = 0.95, 1.15


def frames_of(problem: Problem, show: Show) -> slice:
    rate = show.frame_rate
    return slice(round(problem.start_s * rate), math.ceil(problem.end_s * rate - 1e-6))


def wrong_frames(problems: Sequence[Problem], show: Show) -> Mask:
    wrong = np.zeros(show.frames, dtype=bool)
    for problem in problems:
        wrong[frames_of(problem, show)] = True
    return wrong


def for_own_pump(analysis: Analysis, jet: str, problems: Sequence[Problem]) -> Iterator[Mend]:
    """Each wrong frame goes to the nearest height that is safe."""
    show, asked = analysis.show, analysis.jets[jet].asked
    ranges = safe_ranges(analysis.plant, analysis.plant.installation.jet(jet))
    for start, end in zip(*runs(wrong_frames(problems, show)), strict=True):
        heights = asked[start:end]
        targets = _nearest(heights, ranges, bool(start and asked[start - 1]), asked[end : end + 1])
        rises = targets > heights
        turns = np.flatnonzero((np.diff(targets) != 0) | (rises[1:] != rises[:-1])) + 1
        for first, last in pairwise([0, *turns, len(heights)]):
            target = float(targets[first])
            if target:
                limit = {"low" if rises[first] else "high": target}
            else:
                limit = {"off_up_to": _rounded_up(heights[first:last].max())}
            yield _mend(show, slice(start + first, start + last), **limit)


def _nearest(heights: Array, ranges: list[Range], runs_before: bool, after: Array) -> Array:
    """A pump is not stopped for a dip, nor started and stopped for parts of one low stretch."""
    if not ranges:
        return np.zeros(len(heights))
    ends = np.ravel(ranges)
    nearest = ends[np.argmin(np.abs(heights[:, None] - ends), axis=1)]
    nearer_off = heights < ends[0] / 2
    if runs_before and after.any():
        return np.asarray(nearest)
    if not (runs_before or after.any()) and heights.max() < ends[0]:
        nearer_off[:] = heights.mean() < ends[0] / 2
    return np.where(nearer_off, 0, nearest)


def for_shared_pump(
    analysis: Analysis, jets: Sequence[str], problems: Sequence[Problem]
) -> Iterator[tuple[str, Mend]]:
    """First the pump's speed is put right. Then each jet asks for what that speed gives it."""
    show, plant = analysis.show, analysis.plant
    limited = plant.renderer.limited(show, jets)
    of_speed = [problem for problem in problems if problem.kind != "shared_pump"]
    too_low = wrong_frames([p for p in of_speed if p.kind == "too_low"], show)
    too_fast = wrong_frames(of_speed, show) & ~too_low
    pump = analysis.jets[jets[0]].pump
    for jet, own in zip(jets, limited, strict=True):
        circuit = analysis.jets[jet].circuit
        band = circuit.band
        for frames in _slices(too_fast & (own > 0)):
            cut = np.minimum(pump.speed[frames] / np.maximum(pump.needed_speed[frames], 1e-9), 1)
            step = 0.998 if cut.min() < 1 else _STEP_DOWN
            top = float((own[frames] * cut**2).max())
            if cut.min() < 1 and own[frames].max() > band.highest_height:
                top = min(max(top, band.highest_height), float(own[frames].max()))
            yield jet, _mend(show, frames, high=math.floor(top * step * 1000) / 1000)
        for frames in _slices(too_low & (own > 0)):
            top, floor = float(own[frames].max()), band.lowest_height * 1.002
            if top < floor / 2:
                yield jet, _mend(show, frames, off_up_to=_rounded_up(top))
            else:
                low = floor if own[frames].min() < floor else own[frames].min() * _STEP_UP
                yield jet, _mend(show, frames, low=_rounded_up(low))
    highest = limited.max(axis=0)
    for problem in problems:
        frames = frames_of(problem, show)
        if problem.kind == "shared_pump" and not (too_low | too_fast)[frames].any():
            worst = frames.start + int(np.argmax(highest[frames]))
            station = plant.shared_pump(pump.name)
            asked = np.array([[analysis.jets[jet].asked[worst]] for jet in jets])
            given = station.given(asked)[jets.index(problem.jet), 0]
            share = min(round(float(given / max(highest[worst], 1e-9)), 3), 1000)
            yield problem.jet, _mend(show, frames, share=share)


def _slices(mask: Mask) -> list[slice]:
    return [slice(start, end) for start, end in zip(*runs(mask), strict=True)]


def _rounded_up(height: float) -> float:
    return math.ceil(height * 1000) / 1000


def _mend(show: Show, frames: slice, **limits: float) -> Mend:
    return Mend(start_ms=show.time_of(frames.start), end_ms=show.time_of(frames.stop), **limits)
