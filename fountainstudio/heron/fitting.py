"""Fitting the minor-loss coefficient and the start time to measured jet heights."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..errors import FountainError
from ..hydraulics.numeric import Array, as_array
from ..progress import Progress
from .apparatus import Apparatus
from .simulation import Run, simulate
from .study import Measurement

_FEWEST_POINTS = 6
_LARGEST_LOSS = 1000.0
# Cauchy's loss at this many deviations keeps 95 % of least squares' precision on normal noise.
_CAUCHY_WIDTH = 2.385
_MOST_SEARCHED = 600


@dataclass(frozen=True)
class Fit:
    apparatus: Apparatus
    measurement: Measurement
    loss_error: float
    start_error: float
    """One standard error each. Infinite where the data do not decide the value."""
    outliers: int
    warnings: tuple[str, ...]

    @property
    def summary(self) -> str:
        loss = _with_error(self.apparatus.minor_loss, self.loss_error)
        start = _with_error(self.measurement.start, self.start_error, " s")
        return f"K = {loss}, start = {start} (one standard error)."


def rms_error(run: Run, measurement: Measurement) -> float:
    times = as_array(measurement.times) - measurement.start
    return float(np.sqrt(np.mean((run.jet_at(times) - measurement.heights) ** 2)))


def fit(built: Apparatus, measurement: Measurement, progress: Progress | None = None) -> Fit:
    """Robust, because a jet's tip scatters: far points count less and less (Cauchy's loss).

    Each K costs a simulation and each start time only a shift, so the second is searched within
    the first. The scale of the scatter comes from the points themselves.
    """
    from scipy.optimize import minimize_scalar

    times, heights = as_array(measurement.times), as_array(measurement.heights)
    if len(times) < _FEWEST_POINTS or heights.max() <= 0:
        raise FountainError(f"A fit needs {_FEWEST_POINTS} or more points, with a jet in them.")
    if not simulate(built).has_jet:
        raise FountainError(simulate(built).explanation)
    # The second differences of a smooth curve are its noise, √6 times over.
    scatter = max(_deviation(np.diff(heights, 2)) / math.sqrt(6), 0.002 * heights.max())
    tried: dict[float, tuple[float, float]] = {}

    def cost(log_loss: float) -> float:
        if progress:
            progress.report(min(len(tried) / 30, 0.95))
        run = simulate(replace(built, minor_loss=min(math.expm1(log_loss), _LARGEST_LOSS)))
        tried[log_loss] = _best_start(run, times, heights, _CAUCHY_WIDTH * scatter)
        return tried[log_loss][0]

    grid = np.linspace(0, 1, 14) ** 1.5 * math.log1p(_LARGEST_LOSS)
    best = int(np.argmin([cost(each) for each in grid.tolist()]))
    bounds = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    minimize_scalar(cost, bounds=bounds, method="bounded", options={"xatol": 2e-4})
    log_loss = min(tried, key=tried.__getitem__)
    fitted = replace(built, minor_loss=min(round(math.expm1(log_loss), 4), _LARGEST_LOSS))
    return _judged(fitted, replace(measurement, start=round(tried[log_loss][1], 4)), scatter)


def _deviation(values: Array) -> float:
    """The standard deviation, from the median so that outliers do not swell it."""
    return 1.4826 * float(np.median(np.abs(values)))


def _best_start(run: Run, times: Array, heights: Array, width: float) -> tuple[float, float]:
    """The least cost and its start time, on ever finer grids."""
    every = max(len(times) // _MOST_SEARCHED, 1)
    low, high = times[0] - run.duration, float(times[-1])
    for depth in range(4):
        starts = np.linspace(low, high, 41 if depth else 301)
        used = slice(None, None, 1 if depth > 1 else every)
        misses = run.jet_at(times[used] - starts[:, None]) - heights[used]
        costs = np.log1p((misses / width) ** 2).sum(axis=1)
        best = int(costs.argmin())
        low, high = starts[max(best - 2, 0)], starts[min(best + 2, len(starts) - 1)]
    return float(costs[best]), float(starts[best])


def _judged(built: Apparatus, measurement: Measurement, scatter: float) -> Fit:
    """Standard errors from the slopes of the fitted curve, at the points that it runs through."""
    run = simulate(built)
    times = as_array(measurement.times) - measurement.start
    misses = run.jet_at(times) - measurement.heights
    nudge = 0.01 * (1 + built.minor_loss) * (1 if built.minor_loss < 900 else -1)
    other = simulate(replace(built, minor_loss=built.minor_loss + nudge))
    inside = (times > 0) & (times < min(run.duration, other.duration))
    spread = _deviation(misses[inside]) if inside.any() else math.inf
    weights = 1 / (1 + (misses / (_CAUCHY_WIDTH * max(spread, scatter))) ** 2)
    by_time = np.interp(times, run.series.time, np.gradient(run.series.jet, run.series.time))
    slopes = np.column_stack([(other.jet_at(times) - run.jet_at(times)) / nudge, by_time])
    slopes = slopes[inside] * np.sqrt(weights[inside])[:, None]
    (a, b), (_, d) = slopes.T @ slopes
    errors = [math.inf] * 2
    if a * d - b * b > 0:
        errors = [spread * math.sqrt(each / (a * d - b * b)) for each in (d, a)]
    warnings = []
    if built.minor_loss < 1e-3 or built.minor_loss > 0.99 * _LARGEST_LOSS:
        warnings.append("K ended at a limit of its range. Check the unit, bore and pipe lengths.")
    if spread > 3 * scatter:
        warnings.append(
            "The curve misses the points by more than they scatter, so the fit is less certain "
            "than its errors say."
        )
    outliers = int(np.count_nonzero(np.abs(misses) > 3 * max(spread, scatter)))
    return Fit(built, measurement, errors[0], errors[1], outliers, tuple(warnings))


def _with_error(value: float, error: float, unit: str = "") -> str:
    if not math.isfinite(error):
        return f"{value:.3g}{unit}, which the data do not decide"
    places = min(max(1 - math.floor(math.log10(max(error, 1e-4))), 0), 4)
    return f"{value:z.{places}f} ± {max(error, 1e-4):.{places}f}{unit}"
