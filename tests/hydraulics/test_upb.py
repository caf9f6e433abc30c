"""Pîrăianu et al., “Dry Fountains of UPB”: Table 2, and a separate solution of its equations."""

import numpy as np
import pytest
from pytest import approx

from tests.builders import circuit_of, upb, with_nozzle, with_pump


@pytest.mark.parametrize(
    ("speed", "litres", "head"),
    [
        (1.0, 0.918, 4.26),
        (0.9, 0.825, 3.45),
        (0.8, 0.731, 2.73),
        (0.7, 0.635, 2.10),
        (0.6, 0.538, 1.55),
        (0.5, 0.437, 1.09),
    ],
)
def test_table_2(speed, litres, head):
    duty = circuit_of(upb()).at_speed(speed)
    assert duty.flow * 1000 == approx(litres, abs=0.002)
    assert duty.head == approx(head, abs=0.01)
    assert duty.efficiency == approx(0.766, abs=0.001)


@pytest.mark.parametrize(
    ("height", "expected"),
    [
        (0.5, (0.4230, 0.3551, 0.7946, 3.615)),
        (1, (0.5660, 0.5034, 1.3872, 8.941)),
        (2, (0.7833, 0.7154, 2.6231, 24.024)),
        (3.55, (1.0453, 0.9607, 4.6563, 57.268)),
        (5, (1.2507, 1.1490, 6.6672, 98.076)),
    ],
)
def test_height_to_speed_flow_head_and_power(height, expected):
    duty = circuit_of(upb()).at_height(height)
    assert (duty.speed, duty.flow * 1000, duty.head, duty.power) == approx(expected, rel=1e-3)


def test_the_limits_come_out_of_the_data():
    circuit = circuit_of(upb())
    band = circuit.band
    assert circuit.at_flow(0.4e-3).speed == approx(0.4652, abs=1e-4)
    assert (band.lowest_speed, band.highest_speed) == (0.47, 1.2)
    assert (band.lowest_height, band.highest_height) == approx((0.6496, 4.6241), abs=1e-4)


def test_the_lowest_speed_is_refused_and_the_highest_allowed():
    circuit = circuit_of(upb())
    heights = circuit.at_speed([0, 0.47, 0.47001, 1.2, 1.20001]).height
    assert circuit.band.dead(heights).tolist() == [False, True, False, False, False]
    assert circuit.band.too_high(heights).tolist() == [False, False, False, False, True]


@pytest.mark.parametrize(("rpm", "lowest"), [(2000, 0.52), (1960, 0.5), (2156, 0.55)])
def test_a_drive_that_turns_no_slower_sets_the_lowest_speed(rpm, lowest):
    assert circuit_of(with_pump(upb(), lowest_rpm=rpm)).band.lowest_speed == lowest


@pytest.mark.parametrize(
    ("model", "height", "within"),
    [
        ("drops", 3.26, 0.01),
        ("compact", 3.26 * 2 / 3, 0.01),
        ("lueger", 3.17, 0.01),
        ("datasheet", 2.6, 0.1),
    ],
)
def test_height_models_at_rated_speed(model, height, within):
    circuit = circuit_of(with_nozzle(upb(), height_model=model))
    reached = circuit.at_speed(1.0).height
    assert reached == approx(height, abs=within)
    assert circuit.at_height(reached).speed == approx(1)


def test_off_takes_nothing_and_no_speed_passes_the_top_of_the_parabola():
    top = 0.012 / (4 * 0.113e-3)
    speeds = circuit_of(upb()).at_height([0, top * 0.999, top * 1.001]).speed
    assert speeds[0] == 0 and np.isfinite(speeds[1]) and speeds[2] == np.inf
