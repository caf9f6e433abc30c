"""How far a steady, level wind carries a jet's water. Our own estimate, not a measured law.

The water rises as a round column of the outlet's diameter, which the wind pushes sideways. At the
top it parts into drops of one size, which fall to the nozzle's level with quadratic air drag.
"""

from functools import cache

import numpy as np

from .numeric import GRAVITY, Array, Indices, as_array

AIR_OVER_WATER = 1.2 / 1000
COLUMN_DRAG = 1.2
DROP_DRAG = 0.6
DROP_OVER_OUTLET = 1.89
"""The drops into which surface tension parts a column."""
LARGEST_DROP = 0.005
"""Metres. The air tears larger drops apart."""

# The table of the fall is in units of the drop's terminal speed vₜ, and of vₜ²/g for lengths.
_SLIPS = np.linspace(0, 5, 101) ** 2
_DEPTHS = np.linspace(0, 3, 121) ** 2


def drift(heights: Array, diameters: Array, wind_speed: float) -> Array:
    """Metres downwind at which the water lands, for tops and outlets in metres and wind in m/s.

    >>> drift(np.array([0.0, 3.0]), np.array([0.012, 0.012]), 5.0).round(1).tolist()
    [0.0, 2.0]
    """
    heights, diameters = np.broadcast_arrays(np.maximum(heights, 0.0), diameters)
    if wind_speed <= 0:
        return np.zeros(heights.shape)
    # The column gains speed as du/dt = push·(wind − u)², which has a closed form.
    rise_time = np.sqrt(2 * heights / GRAVITY)
    push = 2 * COLUMN_DRAG * AIR_OVER_WATER / (np.pi * diameters)
    gain = push * wind_speed * rise_time
    bend = (gain - np.log1p(gain)) / push
    slip = wind_speed / (1 + gain)

    drops = np.minimum(DROP_OVER_OUTLET * diameters, LARGEST_DROP)
    length = 4 * drops / (3 * DROP_DRAG * AIR_OVER_WATER)
    terminal = np.sqrt(GRAVITY * length)
    time, lag = _fall(heights / length, slip / terminal)
    return as_array(bend + (wind_speed * time - slip * lag) * terminal / GRAVITY)


def _fall(depth: Array, slip: Array) -> tuple[Array, Array]:
    """The time to fall a depth, and how far the drop stays behind the air for each unit of slip."""
    tabled = np.minimum(depth, _DEPTHS[-1])
    row, down = _cell(slip, _SLIPS)
    column, across = _cell(tabled, _DEPTHS)
    table = _fall_table()
    near = table[:, row, column] * (1 - across) + table[:, row, column + 1] * across
    far = table[:, row + 1, column] * (1 - across) + table[:, row + 1, column + 1] * across
    time, lag = (near * (1 - down) + far * down) * np.sqrt(2 * tabled)
    # Below the table, a drop moves with the wind and sinks at its terminal speed.
    return time + depth - tabled, lag


def _cell(values: Array, squares: Array) -> tuple[Indices, Array]:
    """Where values lie on a grid whose roots are evenly spaced: an index, and a share of a step."""
    place = np.sqrt(np.minimum(values, squares[-1]) / squares[1])
    index = np.minimum(place.astype(np.intp), len(squares) - 2)
    return index, place - index


@cache
def _fall_table() -> Array:
    """Time and lag by slip and depth, each as a share of the time to fall in a vacuum."""

    def rates(state: Array) -> Array:
        _, _, slip_left, sinking = state
        airspeed = np.hypot(slip_left * _SLIPS, sinking)
        return np.array([slip_left, sinking, -airspeed * slip_left, 1 - airspeed * sinking])

    times = np.r_[0, np.geomspace(0.005, 14, 160)]
    states = [np.outer([0.0, 0.0, 1.0, 0.0], np.ones(len(_SLIPS)))]
    # Runge-Kutta by hand: every slip at once, without the cost of importing scipy on a first frame.
    for step in np.diff(times):
        k1 = rates(states[-1])
        k2 = rates(states[-1] + step / 2 * k1)
        k3 = rates(states[-1] + step / 2 * k2)
        k4 = rates(states[-1] + step * k3)
        states.append(states[-1] + step / 6 * (k1 + 2 * k2 + 2 * k3 + k4))
    lags, depths, _, _ = np.moveaxis(np.array(states[1:]), 0, -1)
    wanted = np.sqrt(2 * _DEPTHS)
    table = np.ones((2, len(_SLIPS), len(_DEPTHS)))
    for row, vacuum in enumerate(np.sqrt(2 * depths)):
        table[0, row, 1:] = np.interp(wanted[1:], vacuum, times[1:] / vacuum)
        table[1, row, 1:] = np.interp(wanted[1:], vacuum, lags[row] / vacuum)
    return table
