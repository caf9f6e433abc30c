"""Pump selection against parabolas solved by hand, and against whole shows."""

import math
from dataclasses import replace

import pytest
from pytest import approx

import fountainstudio
from fountainstudio.equipment.curve import Curve
from fountainstudio.equipment.pump import Pump
from fountainstudio.errors import FountainError
from fountainstudio.show.circuit_edits import swap_pump
from tests.builders import held, upb

from .cases import bundled, calculate, figures

DUTY = {"flow": 0.01, "head": 6, "static_head": 4}


def parabola(name="Parabola", shutoff=20, **more):
    """H = shutoff·ω² − 50 000·Q², at 60 % efficiency."""
    head = Curve(coefficients=(shutoff, 0, -5e4), valid_to=math.sqrt(shutoff / 5e4))
    return Pump(name=name, head=head, **more)


def by_count(found):
    return {each["count"]: each for each in found["pumps"]}


def test_the_speed_comes_from_the_system_curve():
    found = figures("pump", pumps=[parabola()], **DUTY, pump="Parabola")
    assert found["speed"] == approx(math.sqrt((6 + 5) / 20))
    # Unthrottled, 20 − 50 000·Q² = 4 + 20 000·Q². Scaling that flow would give ω 0.66.
    assert found["unthrottled_flow_m3_h"] == approx(3600 * math.sqrt(16 / 7e4))
    assert found["power_w"] == approx(98.1 * 6 / 0.6)
    assert found["throttled_power_w"] == approx(98.1 * 15 / 0.6)
    assert found["yearly_kwh"] == approx(981 * 2)
    assert found["yearly_saving"] == approx(98.1 * 9 / 0.6 * 2 * 0.25)
    assert "60 % is assumed" in found["warnings"][0]


def test_two_in_parallel_share_the_flow():
    pair = by_count(figures("pump", pumps=[parabola()], **DUTY))[2]
    assert pair["speed"] == approx(math.sqrt((6 + 1.25) / 20))
    assert pair["throttled_power_w"] == approx(98.1 * 18.75 / 0.6)
    assert list(by_count(figures("pump", pumps=[parabola()], flow=0.02, head=10))) == [2]


def test_efficiency_is_read_at_the_similar_point():
    pump = parabola(efficiency=Curve(coefficients=(0, 160, -8000), valid_to=0.02))
    similar = 0.01 / math.sqrt(0.55)
    found = by_count(figures("pump", pumps=[pump], **DUTY))[1]
    assert found["efficiency"] == approx(160 * similar - 8000 * similar**2)


def test_the_npsh_margin_and_cavitation():
    pump = parabola(npsh=Curve(coefficients=(2, 0, 1e4), valid_to=0.02))
    margin = (101_325 - 2340) / 9810 - (2 * 0.55 + 1)
    found = figures("pump", pumps=[pump], **DUTY, suction_head=3)
    assert by_count(found)[1]["npsh_margin_m"] == approx(margin - 3)
    assert 1 not in by_count(figures("pump", pumps=[pump], **DUTY, suction_head=margin + 0.01))
    assert "cavitate" in calculate("pump", pumps=[pump], **DUTY, suction_head=12).verdict


def test_less_power_ranks_first_unless_oversized():
    pumps = [
        parabola("Poor", 12, assumed_efficiency=0.4),
        parabola("Huge", 90, assumed_efficiency=0.9),
        parabola("Good", 12, assumed_efficiency=0.7),
    ]
    names = [each["name"] for each in figures("pump", pumps=pumps, **DUTY)["pumps"]]
    assert names == ["Good", "Good", "Poor", "Poor", "Huge", "Huge"]


def test_the_nearest_miss_says_by_how_much():
    found = calculate("pump", pumps=[parabola("Weak", 10), parabola()], flow=0.01, head=21)
    assert not found.is_yes
    assert found.as_dict()["pumps"] == []
    for words in ("2 × Parabola", "18.75 m", "2.25 m too little", "ω 1.05"):
        assert words in found.verdict


@pytest.mark.parametrize(
    ("limit", "words"),
    [
        ({"lowest_rpm": 2500}, "must run above 0.86"),
        ({"power_rating": 400}, "90.5 W more than its rating"),
        ({"lowest_flow": 0.011}, "3.60 m³/h less"),
    ],
)
def test_a_drives_limits_rule_a_pump_out(limit, words):
    assert words in calculate("pump", pumps=[parabola(**limit)], **DUTY).verdict


def swell(low, high):
    return upb(8000, J1=[(0, low, "linear"), (6000, high, "hold")])


def players(project, pumps=None):
    return figures("show_pump", project=project, pumps=pumps)["pumps"]


def test_a_shows_low_heights_count_as_well_as_its_high_ones():
    own = upb().equipment.pumps[0]
    pumps = [own, replace(own, name="No slow running", lowest_rpm=0.7 * own.rated_rpm)]
    assert len(players(swell(3.4, 3.5), pumps)) == 2
    assert [each["name"] for each in players(swell(1, 3.5), pumps)] == [own.name]


def test_the_ranking_agrees_with_checking_the_show_after_each_swap():
    project = swell(2, 6)
    ranked = {each["name"]: each["yearly_kwh"] for each in players(project)}
    assert 0 < len(ranked) < len(bundled().pumps)
    assert list(ranked.values()) == sorted(ranked.values())
    for pump in bundled().pumps:
        swapped = swap_pump(project, project.installation.circuits[0].name, pump)
        analysis = fountainstudio.check(swapped)
        assert analysis.feasible == (pump.name in ranked), pump.name
        if analysis.feasible:
            assert ranked[pump.name] == approx(analysis.totals.yearly_kwh)


def test_a_show_that_no_pump_plays():
    found = calculate("show_pump", project=swell(2, 90), pumps=upb().equipment.pumps)
    assert not found.is_yes
    assert found.verdict.startswith("No pump can play")
    with pytest.raises(FountainError, match="no jets"):
        calculate("show_pump")


def test_a_picked_pump_is_not_replaced_without_a_word():
    pumps = [parabola("Small", 12), parabola("Large", 20)]

    def told(**changes):
        return " ".join(calculate("pump", pumps=pumps, **DUTY | changes).warnings)

    # At 10 L/s the small one gives 12 − 5 = 7 m.
    assert "picked" not in told(pump="Small")
    assert "picked, Small, does not fit" in told(pump="Small", head=9)
    assert "2.00 m too little" in told(pump="Small", head=9)
    assert "Gone, is not in the catalogue" in told(pump="Gone")


def test_an_oversized_best_for_a_show_comes_with_a_warning():
    own = upb().equipment.pumps[0]
    huge = replace(own, name="Huge", highest_speed=2.0, efficiency=None, assumed_efficiency=0.9)
    found = calculate("show_pump", pumps=[huge, own], project=upb(J1=held(2)))
    # 2 m takes ω 0.78: under 60 % of 2.0, and over 60 % of 1.2.
    (warning,) = found.warnings
    assert warning.startswith("Huge is oversized")
    assert f"not oversized is {own.name}" in warning
