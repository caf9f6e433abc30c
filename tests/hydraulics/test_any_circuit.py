"""Laws that hold for any pump on any nozzle."""

import numpy as np
import pytest

from fountainstudio.hydraulics.lookup import DutyTable
from tests.builders import circuit_of, random_equipment, upb

pytestmark = pytest.mark.filterwarnings("error")

# The last ones have kinks, a jet at the top of its parabola, or a dip in the head curve.
SEEDS = [*range(30), 33, 73, 76, 200, 257, 359, 467, 539]


@pytest.fixture(scope="module", params=SEEDS)
def circuit(request):
    return circuit_of(random_equipment(upb(), request.param))


def usable_heights(circuit, count):
    band = circuit.band
    if band.is_empty:
        return np.zeros(0)
    return np.linspace(band.lowest_height, band.highest_height, count + 1)[1:]


def crossing_by_bisection(circuit, speed):
    """The largest flow at which the pump gives more head than the circuit takes."""

    def surplus(flow):
        return circuit.pump.head(flow, np.asarray(speed)) - circuit.demand(flow)[1]

    grid = np.geomspace(1e-16, 1.001, 4000) * circuit.pump.runout_flow * speed
    above = np.flatnonzero(surplus(grid) > 0)
    if not above.size:
        return 0.0
    low, high = grid[above[-1]], grid[above[-1] + 1]
    for _ in range(25):
        middle = np.asarray((low + high) / 2)
        low, high = (middle, high) if surplus(middle) > 0 else (low, middle)
    return float(low)


def test_the_duty_point_is_where_the_curves_cross(circuit):
    speeds = np.array([0.1, 0.5, 1]) * circuit.drive.highest_speed
    expected = [crossing_by_bisection(circuit, speed) for speed in speeds]
    assert circuit.at_speed(speeds).flow == pytest.approx(expected, rel=1e-4, abs=0)


def test_forward_and_inverse_agree(circuit):
    heights = usable_heights(circuit, 30)
    duty = circuit.at_height(heights)
    # Over a dip in the head curve, a larger flow can take less speed, and the pump goes there.
    larger = duty.jet_flow[:, None] * np.geomspace(1.001, 5, 60)
    stable = np.all(circuit.at_flow(larger).speed > duty.speed[:, None], axis=1)
    reached = circuit.at_speed(duty.speed).height
    assert reached[stable] == pytest.approx(heights[stable], rel=1e-4, abs=0)
    assert np.all(reached[~stable] > heights[~stable])
    assert np.all(duty.speed > circuit.band.lowest_speed)
    assert np.all(duty.speed <= circuit.band.highest_speed * (1 + 1e-6))
    assert np.all(duty.flow >= circuit.drive.lowest_flow)
    assert np.all((duty.efficiency > 0) & (duty.efficiency <= 1 + 1e-6))


def test_the_table_is_within_a_hundredth_of_a_percent(circuit):
    heights = usable_heights(circuit, 200)
    exact = circuit.at_height(heights)
    columns = ("speed", "flow", "head", "power")
    for name, values in zip(columns, DutyTable(circuit).at_heights(heights, *columns), strict=True):
        np.testing.assert_allclose(values, getattr(exact, name), rtol=1e-4, err_msg=name)
