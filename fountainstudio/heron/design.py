"""Backwards: the drop for a peak height, and the fill for a duration."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..errors import FieldError
from ..hydraulics.numeric import Array
from ..progress import Progress
from ..units import LENGTH, SECONDS
from .apparatus import LONGEST_PIPE, Apparatus
from .simulation import Run, simulate
from .study import Goal


def drop_for(built: Apparatus, peak_height: float, progress: Progress | None = None) -> Apparatus:
    drops = np.geomspace(0.01, LONGEST_PIPE, 13)
    found, (least, most) = _solve(
        lambda drop: replace(built, l1=drop),
        lambda run: run.peak_height,
        peak_height,
        drops,
        progress,
    )
    if found is None:
        limit = (
            f"at most {LENGTH.text(most, 3)}: more drop is also more pipe, and its friction. "
            "Widen the pipes or add a nozzle"
            if peak_height > most
            else f"at least {LENGTH.text(least, 3)}, which the fill alone gives"
        )
        raise FieldError("peak_height", f"With these pipes the peak height must be {limit}.")
    return found


def fill_for(built: Apparatus, duration: float, progress: Progress | None = None) -> Apparatus:
    def lasts(run: Run) -> float:
        return run.duration if run.has_jet else 0.0

    fills = np.linspace(0.001, built.height_c, 9)
    found, (least, most) = _solve(
        lambda fill: replace(built, fill=fill), lasts, duration, fills, progress
    )
    if found is None:
        if not most:
            raise FieldError("duration", simulate(replace(built, fill=built.height_c)).explanation)
        advice = (
            f"Tanks of {duration / most:.2g} times the area, or a narrower jet, would do it."
            if duration > most
            else "Smaller tanks would end sooner."
        )
        reach = f"{SECONDS.text(least, 1)} to {SECONDS.text(most, 1)}"
        raise FieldError("duration", f"No fill gives that: these tanks last {reach}. {advice}")
    return found


def meet(
    built: Apparatus, goal: Goal, parts: tuple[str, ...], progress: Progress | None = None
) -> Apparatus:
    """The goal's peak height, duration or both. Both are met in turn, as each moves the other."""
    if "duration" not in parts:
        return drop_for(built, goal.peak_height, progress)
    if "peak_height" not in parts:
        return fill_for(built, goal.duration, progress)
    for _ in range(8):
        built = fill_for(drop_for(built, goal.peak_height, progress), goal.duration, progress)
        if abs(simulate(built).peak_height / goal.peak_height - 1) < 1e-3:
            return built
    raise FieldError("duration", "No drop and fill give both. Change the tanks or the pipes.")


def _solve(
    vary: Callable[[float], Apparatus],
    measure: Callable[[Run], float],
    wanted: float,
    grid: Array,
    progress: Progress | None,
) -> tuple[Apparatus | None, tuple[float, float]]:
    """The smallest value that gives what is wanted, and the range of what was seen."""
    from scipy.optimize import brentq

    def miss(value: float) -> float:
        if progress:
            progress.report()
        return measure(simulate(vary(value))) - wanted

    values, misses = grid.tolist(), list[float]()
    for index, value in enumerate(values):
        misses.append(miss(value))
        if index and misses[-2] * misses[-1] <= 0:
            root = float(f"{brentq(miss, values[index - 1], value, rtol=1e-5):.5g}")
            root = min(max(root, values[index - 1]), value)
            # A jump, such as from no jet to a slow one, is no solution.
            if abs(miss(root)) <= 2e-3 * wanted:
                return vary(root), (wanted, wanted)
    return None, (min(misses) + wanted, max(misses) + wanted)
