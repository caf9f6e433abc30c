from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from fountainstudio.equipment.curve import Curve
from fountainstudio.show.analysis import analyse
from fountainstudio.show.ramp import follow
from tests.builders import circuit_of, held, upb, with_nozzle, with_pump


def found(project, kind):
    return [problem for problem in analyse(project).problems if problem.kind == kind]


def spans(project, kind):
    return [(problem.start_s, problem.end_s) for problem in found(project, kind)]


def height_at(speed):
    return float(circuit_of(upb()).at_speed(speed).height)


def frame_by_frame(heights):
    return upb(25 * len(heights), J1=[(25 * i, h, "hold") for i, h in enumerate(heights)])


def test_a_message_says_what_to_do():
    (problem,) = found(upb(180_000, J4=held(5.0, 72_000, 74_500)), "too_high")
    assert problem.message == (
        "J4 asks for 5.00 m from 1:12.0 to 1:14.5. That needs ω 1.25 and the limit is 1.20. "
        "The highest is 4.62 m."
    )


@pytest.mark.parametrize(
    ("speed", "errors"), [(0.47, ["too_low"]), (0.4701, []), (1.2, []), (1.2001, ["too_high"])]
)
def test_the_speed_limits_in_a_show(speed, errors):
    analysis = analyse(upb(J1=held(height_at(speed))))
    assert [problem.kind for problem in analysis.problems if problem.is_error] == errors
    assert analysis.feasible == (not errors)


def test_a_height_that_no_speed_gives():
    (problem,) = found(upb(J1=held(30.0)), "too_high")
    assert "No speed gives that" in problem.message


def test_a_height_held_in_the_dead_band():
    (problem,) = found(upb(J1=held(0.5, 1000, 3000)), "too_low")
    assert (problem.start_s, problem.end_s) == (1, 3)
    assert "needs ω 0.42" in problem.message and "0.65 m or more" in problem.message


@pytest.mark.parametrize(
    ("heights", "passes"),
    [
        ([0, 0.2, 0.4, 1], True),
        ([0.2, 0.4, 1], True),
        ([0, *np.linspace(0.01, 0.6, 40), 1], True),
        ([0, *np.linspace(0.01, 0.6, 41), 1], False),
        ([0, 0.2, 0.2, 1], False),
        ([0, 0.4, 0.2, 1], False),
        ([0, 0.2, 0.4, 0], False),
        ([0, 0.2, 0], False),
        ([1, 0.4, 1], False),
        ([0.3], False),
    ],
)
@pytest.mark.parametrize("direction", [1, -1])
def test_passing_through_the_dead_band(heights, passes, direction):
    assert len(found(frame_by_frame(heights[::direction]), "too_low")) == (0 if passes else 1)


def test_each_passage_is_judged_by_itself():
    project = frame_by_frame([0.5, 1, 0.3, 0.3, 0, 0.1, 1, 0.6, 0.2])
    assert spans(project, "too_low") == [(0.05, 0.1)]


def test_a_slower_pump_may_take_longer_to_pass():
    project = upb(J1=[(0, 0.0, "linear"), (3000, 1.0, "hold")])
    assert found(project, "too_low")
    assert not found(with_pump(project, ramp_s=2.0), "too_low")


@pytest.mark.parametrize(("rating", "expected"), [(57.2, [(1, 3)]), (57.3, [])])
def test_over_power(rating, expected):
    """3.55 m draws 57.268 W."""
    project = with_pump(upb(J1=held(3.55, 1000, 3000)), power_rating=rating)
    assert spans(project, "over_power") == expected


def test_over_power_names_a_height_within_the_rating():
    (problem,) = found(with_pump(upb(J1=held(3.55)), power_rating=24.03), "over_power")
    assert "57.3 W" in problem.message and "under 2.00 m" in problem.message


@pytest.mark.parametrize(("jump", "lags"), [(0.24, False), (0.3, True), (-0.3, True)])
def test_lag(jump, lags):
    keys = [
        (0, 0.0, "smooth"),
        (2000, height_at(0.85), "hold"),
        *held(height_at(0.85 + jump), 5000),
    ]
    analysis = analyse(upb(J1=keys))
    assert [(p.kind, p.start_s) for p in analysis.problems] == ([("lag", 5)] if lags else [])
    assert analysis.feasible


def test_the_delivered_height_follows_the_ramp():
    run = analyse(upb(J1=held(3.55, 1000))).jets["J1"]
    assert run.pump.actual_speed[59] == approx(0.5)
    assert run.delivered[[39, 43, 79, 90]] == approx([0, 0, 3.26, 3.55], abs=0.005)


@pytest.mark.parametrize("seed", range(20))
def test_ramp_following_equals_a_plain_loop(seed):
    rng = np.random.default_rng(seed)
    asked = np.repeat(rng.uniform(0, 1.2, 30), rng.integers(1, 20, 30))
    asked = np.convolve(asked, np.ones(seed + 1) / (seed + 1)).astype(np.float32)
    step, speed, expected = rng.uniform(0.005, 0.2), 0.0, []
    for wanted in asked.tolist():
        speed += min(max(wanted - speed, -step), step)
        expected.append(speed)
    np.testing.assert_allclose(follow(asked, step), expected, atol=1e-6)


def test_off_the_pumps_curve():
    project = upb(J1=held(1.0, 1000, 3000))
    assert not found(project, "off_curve")
    (problem,) = found(with_nozzle(project, diameter=0.016), "off_curve")
    assert (problem.start_s, problem.end_s, problem.severity) == (1, 3, "warning")
    assert "Its pump" in problem.message


@pytest.mark.parametrize(("height", "outside"), [(1.99, False), (2.01, True)])
def test_off_the_nozzles_curve(height, outside):
    """2 m takes 0.7154 L/s."""
    project = with_nozzle(upb(J1=held(height)), loss=Curve(((0, 0), (0.7154e-3, 0.3))))
    assert ["Its nozzle" in p.message for p in found(project, "off_curve")] == [True] * outside


def test_a_dry_inlet_and_a_doubtful_outlet_are_named_as_assumptions():
    project = upb()
    assert analyse(project).assumptions == []
    circuits = (replace(project.installation.circuits[0], pump_elevation=0.7),)
    dry = replace(project, installation=replace(project.installation, circuits=circuits))
    assert "above the water" in analyse(dry).assumptions[0]
    wide = with_nozzle(project, diameter=0.024)
    assert wide.equipment.nozzles[0].likelier_outlet() == pytest.approx(0.012, rel=0.05)
    assert "its datasheet points to" in analyse(wide).assumptions[0]
