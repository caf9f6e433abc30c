import numpy as np
import pytest
from scipy.integrate import solve_ivp

from fountainstudio.hydraulics.drift import drift

G, AIR, WATER = 9.81, 1.2, 1000.0


def landing(height, diameter, wind):
    return drift(np.array([height]), np.array([diameter]), wind)[0]


def drop_drag(diameter):
    """Drag force over mass and airspeed squared, from a sphere's area and volume."""
    size = min(1.89 * diameter, 0.005)
    return 0.5 * AIR * 0.6 * (np.pi * size**2 / 4) / (WATER * np.pi * size**3 / 6)


def integrated(height, diameter, wind):
    column = 0.5 * AIR * 1.2 * diameter / (WATER * np.pi * diameter**2 / 4)

    def rising(_, state):
        return [state[1], column * (wind - state[1]) ** 2]

    def falling(_, state):
        _, u, _, v = state
        drag = drop_drag(diameter) * np.hypot(wind - u, v)
        return [u, drag * (wind - u), v, -G - drag * v]

    def ground(_, state):
        return state[2]

    ground.terminal = True
    exact = {"rtol": 1e-8, "atol": 1e-10}
    top = solve_ivp(rising, (0, np.sqrt(2 * height / G)), [0, 0], **exact).y[:, -1]
    return solve_ivp(falling, (0, 1e3), [*top, height, 0], events=ground, **exact).y[0, -1]


def test_drift_agrees_with_integrating_the_forces():
    rng = np.random.default_rng(6)
    for _ in range(60):
        case = np.exp(rng.uniform(np.log([0.1, 0.001, 0.3]), np.log([150, 0.15, 40])))
        assert landing(*case) == pytest.approx(integrated(*case), rel=0.01), case


def test_nothing_drifts_in_a_calm_or_from_a_jet_that_is_off():
    assert landing(5, 0.012, 0) == 0
    assert landing(0, 0.012, 14) == 0
    assert drift(np.zeros(0), np.zeros(0), 3).shape == (0,)


def test_fine_drops_from_a_great_height_move_with_the_wind():
    height, diameter, wind = 300, 0.0005, 6
    flight = np.sqrt(2 * height / G) + height / np.sqrt(G / drop_drag(diameter))
    assert 0.98 * wind * flight < landing(height, diameter, wind) < 1.01 * wind * flight


def test_drift_grows_with_height_and_wind_and_shrinks_with_the_outlet():
    heights, diameters = np.linspace(0.1, 60, 300)[:, None], np.linspace(0.002, 0.1, 30)
    drifts = np.array([drift(heights, diameters, wind) for wind in (0.5, 2, 5, 14, 40)])
    assert (drifts > 0).all()
    assert (np.diff(drifts, axis=0) > 0).all()
    assert (np.diff(drifts, axis=1) > 0).all()
    assert (np.diff(drifts, axis=2) < 0).all()
