from dataclasses import replace

import numpy as np
import pytest

from fountainstudio.errors import FountainError
from fountainstudio.hydraulics.drift import drift
from fountainstudio.show.analysis import analyse
from fountainstudio.show.wind import Band, Wind, WindStep
from fountainstudio.show.wind_checks import Spill, check_step, spill
from tests.builders import held, on_manifold, upb, with_jets


def carried(height, speed):
    return drift(np.array([height]), np.array([0.012]), speed)[0]


def with_installation(project, **changes):
    return replace(project, installation=replace(project.installation, **changes))


def test_a_step_holds_above_its_speed_and_the_pumps_stop_above_14():
    wind = Wind(steps=(WindStep(above=5, share=0.6),))
    assert [wind.share_at(speed) for speed in (0, 5, 5.01, 14, 14.01)] == [1, 1, 0.6, 0.6, 0]
    assert Wind(steps=()).bands == (Band(0, 14, 1),)


@pytest.mark.parametrize(
    ("speeds", "cause"),
    [
        ((5, 5), "Two wind steps start at 5 m/s"),
        ((6, 5), "order"),
        ((14,), "below the shutdown, at 14 m/s"),
        (range(1, 14), "12 wind steps at most"),
    ],
)
def test_steps_that_make_no_ladder_are_refused(speeds, cause):
    with pytest.raises(FountainError, match=cause):
        Wind(steps=tuple(WindStep(above=speed, share=0.5) for speed in speeds))


def test_a_new_step_splits_its_band_until_there_is_no_room():
    wind = Wind(steps=(WindStep(above=4, share=0.6), WindStep(above=4.1, share=0.5)))
    assert wind.step_within(wind.bands[0]) == WindStep(above=2, share=0.8)
    with pytest.raises(FountainError, match="no room"):
        wind.step_within(wind.bands[1])


def test_lowering_pushes_a_jet_into_the_dead_band():
    """UPB's dead band ends at 0.65 m, and a jet of 1 m draws 8.941 W."""
    project = upb(J3=held(2.0))
    half, quarter = (check_step(project, Band(0, 1, share)) for share in (0.5, 0.25))
    assert (half.errors, half.first_error) == (0, None)
    assert half.energy_kj == pytest.approx(8.941 * 10 / 1000, rel=1e-3)
    assert (quarter.errors, quarter.energy_kj) == (1, 0)
    assert (quarter.first_error.kind, quarter.first_error.jet) == ("too_low", "J3")


def test_a_share_of_nothing_stops_shared_pumps_too():
    project = on_manifold(upb(J1=held(2.0)))
    check = check_step(project, Band(14, 20, 0))
    assert (check.errors, check.energy_kj, check.spill) == (0, 0, Spill())


def test_water_blown_along_the_line_is_caught_by_the_neighbours():
    analysis = analyse(upb(J1=held(3.0), J6=held(3.0), J9=held(0.8)))
    beyond = pytest.approx(carried(3, 7) - 2, abs=1e-3)
    assert spill(analysis, 7, towards=0) == Spill()
    assert spill(analysis, 7, towards=180) == Spill(("J1",), beyond)
    assert spill(analysis, 7, towards=90) == Spill(("J1", "J6"), beyond)
    assert spill(analysis, 7) == Spill(("J1", "J6"), beyond)
    assert spill(analysis, 2) == Spill()


def test_an_inclined_jet_lands_at_its_reach_and_a_head_wind_brings_it_back():
    """A parabola at 45° is four times as long as it is high."""
    analysis = analyse(with_jets(upb(J6=held(0.6)), tilt=45, aim=90))
    assert spill(analysis, 0).beyond == pytest.approx(2.4 - 2, abs=1e-3)
    assert spill(analysis, 5).beyond == pytest.approx(2.4 + carried(0.6, 5) - 2, abs=1e-3)
    assert spill(analysis, 5, towards=270) == Spill()


def test_a_rising_jet_wets_the_ground_between_two_catchments():
    project = upb(J1=[(0, 0.7, "linear"), (9000, 4.0, "hold")])
    first, second = project.installation.jets[:2]
    gap = carried(4, 12)
    jets = (first, replace(second, x=first.x + gap))
    found = spill(analyse(with_installation(project, jets=jets, groups=())), 12, towards=0)
    assert found.jets == ("J1",)
    assert found.beyond == pytest.approx(gap / 2 - 2, abs=gap / 10)


def test_any_direction_finds_what_each_direction_finds():
    rng = np.random.default_rng(14)
    for _ in range(8):
        project = upb(**{f"J{n}": held(rng.uniform(0.7, 4)) for n in range(1, 13)})
        jets = tuple(
            replace(jet, x=rng.uniform(-6, 6), y=rng.uniform(-6, 6))
            for jet in project.installation.jets
        )
        analysis, speed = analyse(with_installation(project, jets=jets)), rng.uniform(5, 12)
        each = [spill(analysis, speed, towards) for towards in range(0, 360, 15)]
        assert set(spill(analysis, speed).jets) == {jet for one in each for jet in one.jets}


def test_no_jets_spill_nothing():
    project = with_installation(upb(), jets=(), groups=())
    assert check_step(project, Band(0, 4, 1)).spill == Spill()
