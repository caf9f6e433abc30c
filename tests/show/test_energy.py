from dataclasses import replace

import pytest
from pytest import approx

from fountainstudio.errors import FieldError
from fountainstudio.show.analysis import analyse
from fountainstudio.show.season import Season, totals
from tests.builders import circuit_of, held, upb


def test_all_jets_at_the_papers_plateau():
    keys = {f"J{number}": held(3.55, 106_000, 139_000) for number in range(1, 13)}
    analysis = analyse(upb(180_000, **keys))
    assert analysis.energy_kj == approx(22.68, rel=1e-3)
    assert analysis.jets["J5"].energy_j == approx(57.268 * 33, rel=1e-3)
    assert analysis.power.max() == approx(12 * 57.268, rel=1e-3)


def test_the_papers_season():
    year = totals(74_360, 180_000, replace(upb().season, tariff=0.2))
    assert (year.shows_a_day, year.days) == (220, 214)
    figures = (year.daily_kwh, year.monthly_kwh, year.yearly_kwh, year.yearly_total_kwh)
    assert figures == approx((4.54, 139, 972.5, 1264), rel=1e-3)
    assert year.yearly_cost == approx(0.2 * 1264, rel=1e-3)


def test_shows_a_day_are_rounded_down():
    assert totals(1, 180_001, upb().season).shows_a_day == 219


@pytest.mark.parametrize("frame_rate", [1, 7, 40, 200])
@pytest.mark.parametrize("duration_ms", [1, 1010])
def test_energy_is_power_times_time_at_any_frame_rate(frame_rate, duration_ms):
    analysis = analyse(upb(duration_ms, frame_rate=frame_rate, J1=held(2.0)))
    assert analysis.energy_kj == approx(24.024 * duration_ms / 1e6, rel=1e-3)


def test_a_pump_asked_for_too_much_counts_at_its_highest_speed():
    watts = circuit_of(upb()).at_speed(1.2).power
    assert analyse(upb(1000, J1=held(9.0))).energy_kj == approx(watts / 1000, rel=1e-4)


def test_the_dead_band_costs_nothing_when_held_but_does_in_passing():
    assert analyse(upb(J1=held(0.5))).energy_kj == 0
    passing = analyse(upb(50, J1=[*held(0.5), *held(1.0, 25)]))
    assert passing.energy_kj == approx((3.615 + 8.941) * 0.025 / 1000, rel=1e-3)


@pytest.mark.parametrize(
    ("times", "hours"),
    [
        (("20:00", "2:00", "", ""), 6),
        (("0:00", "24:00", "", ""), 24),
        (("20:00", "2:00", "23:30", "0:30"), 5),
        (("10:00", "22:00", "21:00", "23:00"), 11),
    ],
)
def test_opening_hours(times, hours):
    season = Season(**dict(zip(("opens", "closes", "pause_from", "pause_to"), times, strict=True)))
    assert season.open_seconds == hours * 3600


def test_a_season_may_span_the_new_year():
    assert Season(first_month=12, last_month=2, last_day=28).days == 31 + 31 + 28


@pytest.mark.parametrize("wrong", [{"opens": "25:00"}, {"last_month": 4, "last_day": 31}])
def test_an_impossible_season_is_refused(wrong):
    with pytest.raises(FieldError):
        Season(**wrong)
