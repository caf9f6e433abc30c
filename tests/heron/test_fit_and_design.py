from dataclasses import replace

import numpy as np
import pytest

from fountainstudio.errors import FieldError, FountainError
from fountainstudio.heron import design
from fountainstudio.heron.fitting import fit, rms_error
from fountainstudio.heron.simulation import simulate
from fountainstudio.heron.study import Goal, Sweep
from tests.heron.samples import LOSS, NOISE, START, built, measured


def test_a_fit_recovers_the_coefficient_and_the_start_in_spite_of_splashes():
    found = fit(built(), measured(splash=0.03))
    assert abs(found.apparatus.minor_loss - LOSS) < 3 * found.loss_error
    assert abs(found.measurement.start - START) < 3 * found.start_error
    assert found.outliers in range(12, 15) and not found.warnings

    # No fit can beat the Cramér-Rao bound, and a good one comes near it.
    def curve(loss, start):
        return simulate(built(minor_loss=loss)).jet_at(np.array(found.measurement.times) - start)

    nudged = np.array([curve(LOSS + 0.01, START), curve(LOSS, START + 0.01)])
    slopes = np.delete(nudged - curve(LOSS, START), np.s_[::11], axis=1) / 0.01
    bound = NOISE * np.sqrt(np.diag(np.linalg.inv(slopes @ slopes.T)))
    assert [found.loss_error, found.start_error] == pytest.approx(1.1 * bound, rel=0.15)


def test_four_times_the_noise_gives_four_times_the_uncertainty():
    quiet, loud = (fit(built(), measured(noise=noise)) for noise in (NOISE, 4 * NOISE))
    assert loud.loss_error / quiet.loss_error == pytest.approx(4, rel=0.15)
    left = rms_error(simulate(quiet.apparatus), quiet.measurement)
    assert left == pytest.approx(NOISE, rel=0.15)


def test_heights_in_the_wrong_unit_are_doubted():
    points = measured()
    found = fit(built(), replace(points, heights=tuple(100 * each for each in points.heights)))
    assert "Check the unit" in found.warnings[0]


def test_a_fit_needs_points_and_a_jet():
    with pytest.raises(FountainError, match="6 or more points"):
        fit(built(), measured(first=20, last=25))
    with pytest.raises(FountainError, match="There is no jet"):
        fit(built(l2=3.0), measured())


def test_designing_backwards_finds_the_reference_apparatus():
    assert design.drop_for(built(l1=3.0), 0.07179).l1 == pytest.approx(1.2, rel=0.002)
    assert design.fill_for(built(fill=0.05), 119.99).fill == pytest.approx(0.2, rel=0.002)


def test_a_jet_of_30_cm_for_two_minutes():
    goal = Goal(peak_height=0.3, duration=120)
    run = simulate(design.meet(built(nozzle=0.002), goal, ("peak_height", "duration")))
    assert (run.peak_height, run.duration) == pytest.approx((0.3, 120), rel=0.002)


def test_a_goal_out_of_reach_says_what_to_change():
    with pytest.raises(FieldError, match="add a nozzle"):
        design.drop_for(built(), 0.3)
    with pytest.raises(FieldError, match="times the area"):
        design.fill_for(built(), 1000)


def test_a_narrow_sweep_keeps_all_its_curves():
    sweep = Sweep(of="drop", least_drop=1.0, most_drop=1.01, curves=6)
    drops = [each.l1 for each in sweep.variants(built(), ()).values()]
    assert drops == pytest.approx([1, 1.002, 1.004, 1.006, 1.008, 1.01])
