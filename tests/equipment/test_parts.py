import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from fountainstudio.equipment.curve import Curve
from fountainstudio.equipment.nozzle import Nozzle
from fountainstudio.equipment.pump import Pump
from fountainstudio.errors import FieldError, FountainError
from tests.builders import upb


@pytest.fixture
def comet():
    return upb().equipment.nozzles[0]


@pytest.fixture
def varionaut():
    return upb().equipment.pumps[0]


def test_refitting_the_datasheet_gives_the_printed_loss(comet):
    q = np.array(comet.datasheet)[:, 1]
    printed = -3.6e11 * q**4 + 1.4e9 * q**3 - 6.71e5 * q**2 + 310.77 * q
    assert comet.loss_data(q) == approx(printed)
    assert replace(comet, loss=None).loss_data(q) == approx(printed, abs=0.045)


def test_a_loss_fit_does_not_turn_over_past_its_data(comet):
    assert np.all(np.diff(comet.head(np.linspace(0, 0.02, 400), 1e-6)) > 0)
    assert (comet.beyond_data(np.array([97, 99]) / 60_000) > 0).tolist() == [False, True]


def test_a_plain_nozzle_needs_the_jets_head_over_mu_squared():
    """A 3 m jet from 12 mm, by Mandrus and Regush's method."""
    nozzle = Nozzle(name="Generic", diameter=0.012, height_model="lueger")
    flow = nozzle.law().flow(np.array(3.0))
    assert (flow * 1000, nozzle.head(flow, 1e-6)) == approx((0.8924, 4.7195), rel=1e-3)


def test_one_measurement_calibrates_a_nozzle(comet):
    twice = comet.calibrated(0.918e-3, 2.0).calibrated(0.918e-3, 3.5)
    assert twice.law().height(np.array(0.918e-3)) == approx(3.5)


def test_affinity_laws(varionaut):
    curves, flow, one, half = varionaut.curves, np.array(8e-4), np.array(1.0), np.array(0.5)
    assert curves.head(flow, one) == approx(-1.43e6 * 8e-4**2 + 260.17 * 8e-4 + 5.23)
    assert curves.head(flow / 2, half) == approx(curves.head(flow, one) / 4)
    assert curves.power(flow / 2, half, 1000) == approx(curves.power(flow, one, 1000) / 8)


def test_a_head_curve_never_rises_outside_its_data():
    head = Curve(((1e-3, 9), (2e-3, 5), (3e-3, 4.5)), "polynomial")
    curves = Pump(name="Generic", head=head).curves
    for flows in (np.linspace(0, 1e-3), np.linspace(3e-3, 3e-2)):
        assert np.all(np.diff(curves.rated_head(flows)) <= 0)
    assert curves.rated_head(np.array(curves.runout_flow)) == approx(0, abs=1e-6)


def test_a_shape_preserving_curve_does_not_overshoot():
    curve = Curve(((0, 10), (1, 10), (2, 9.9), (2.1, 2), (4, 0)))
    assert np.all(np.diff(curve.data(np.linspace(0, 4, 400))) <= 1e-12)
    assert curve.rms_error == approx(0)


def test_a_polynomial_is_fitted_by_least_squares():
    line = Curve(((0, 0), (1, 3), (2, 0)), "polynomial", 1)
    assert line.data(np.array([0, 2])) == approx([1, 1])
    assert line.rms_error == approx(math.sqrt(2))


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("head", Curve(((0, 1), (1e-3, 2)))),
        ("efficiency", Curve(((0, 0), (1e-3, 76)))),
        ("lowest_rpm", 5000.0),
        ("lowest_flow", 1.0),
        ("ramp_s", math.nan),
    ],
)
def test_an_impossible_pump_is_refused_by_field(varionaut, field, value):
    with pytest.raises(FieldError) as refusal:
        replace(varionaut, **{field: value})
    assert refusal.value.field == field


def test_points_out_of_order_are_refused_by_number():
    with pytest.raises(FieldError, match="Point 3"):
        Curve(((0, 3), (2, 2), (1, 1)))


def test_a_catalogue_replaces_namesakes_and_names_what_it_lacks(varionaut):
    slower = replace(varionaut, ramp_s=2.0)
    catalogue = upb().equipment.with_part(slower)
    assert catalogue.pumps == (slower,)
    with pytest.raises(FountainError, match="no pump named “OASE"):
        catalogue.without(Pump, slower.name).get(Pump, slower.name)


def test_a_loss_curve_below_zero_adds_no_energy():
    nozzle = Nozzle(name="Generic", diameter=0.012, loss=Curve(((0, 0), (1e-3, -9))))
    assert nozzle.head(np.array(1e-3), 1e-6) == approx((1e-3 / (math.pi * 0.006**2)) ** 2 / 19.62)
