"""The checks that do not depend on how many jets a pump feeds."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ..hydraulics.circuit import PumpCircuit
from ..hydraulics.numeric import Array, Indices, Mask, as_array, run_starts, runs
from . import advice
from .problems import Problem
from .timeline import Show


class Findings:
    """Collects one jet's problems, a span for each run of frames."""

    def __init__(self, jet: str, show: Show) -> None:
        self._jet = jet
        self._show = show
        self._problems: list[Problem] = []

    def add(
        self, kind: str, frames: Mask, explain: Callable[..., str], *series: Array | Indices
    ) -> None:
        """`explain` gets each of the series, cut to the span, and then the problem."""
        for start, end in zip(*runs(frames), strict=True):
            cuts = (values[start:end] for values in series)
            self._add_span(kind, start, end, partial(explain, *cuts))

    def add_lag(self, start: int, end: int, late_s: float) -> None:
        self._add_span("lag", start, end, partial(advice.lag, late_s))

    def adopt(self, problem: Problem) -> None:
        self._problems.append(replace(problem, jet=self._jet))

    def in_order(self) -> tuple[Problem, ...]:
        return tuple(sorted(self._problems, key=lambda problem: problem.start_s))

    def _add_span(self, kind: str, start: int, end: int, explain: Callable[..., str]) -> None:
        rate = self._show.frame_rate
        end_s = min(int(end) / rate, self._show.duration_ms / 1000)
        self._problems.append(Problem(kind, self._jet, int(start) / rate, end_s, explain))


def held_in_dead_band(asked: Array, dead: Mask, circuit: PumpCircuit, frame_rate: int) -> Mask:
    """The dead frames, less those on a quick, strictly rising or falling way from or to off.

    For frames, or for jets × frames.
    """
    held, cells = np.zeros(asked.shape, dtype=bool), np.flatnonzero(dead)
    if not cells.size:
        return held
    frames, flat = asked.shape[-1], asked.reshape(-1)
    firsts = run_starts(cells, frames)
    starts, lengths = cells[firsts], np.diff(firsts, append=len(cells))
    ends = starts + lengths
    # A jet is off before and after the show.
    before = np.where(starts % frames, flat[starts - 1], 0)
    after = np.where(ends % frames, flat[ends % len(flat)], 0)
    change = np.diff(flat[cells], prepend=0)
    change[firsts] = flat[starts] - before
    rising = (before == 0) & (after > 0) & (np.minimum.reduceat(change, firsts) > 0)
    falling = (before > 0) & (after == 0) & (np.maximum.reduceat(change, firsts) < 0)
    quick = lengths <= circuit.drive.ramp_s * frame_rate + 1e-9
    held.flat[cells] = np.repeat(~(quick & (rising | falling)), lengths)
    return held


def joules(power: Array, show: Show) -> Array:
    """Σ P·Δt along the frames. The last one may be cut short by the show's end."""
    unplayed_s = power.shape[-1] / show.frame_rate - show.duration_ms / 1000
    whole = power.sum(axis=-1, dtype=float) / show.frame_rate
    return as_array(whole - as_array(power[..., -1]) * unplayed_s)
