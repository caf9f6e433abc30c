"""The papers' tables, and their formulas worked independently of the calculators."""

import math

import numpy as np
import pytest
from pytest import approx

from fountainstudio.show.circuits import Fitting

from .cases import LINE, TALL, bundled, calculate, example, figures

LARGE_ROTORS = {
    "length": 0.2, "radius": 0.15, "piston_height": 0.1, "piston_volume": 0, "pressure": 1e5,
}  # fmt: skip


def printed(text):
    """Equal to within half of the last digit shown."""
    return approx(float(text), abs=0.501 * 10 ** -len(text.partition(".")[2]))


@pytest.mark.parametrize(
    ("name", "changes", "expected"),
    [
        ("jet", {"diameter": 0.012, "height": 3, "reach": 0},
         "angle_deg 90.00 theoretical_head_m 3.1734 inlet_head_m 4.7195 flow_l_s 0.8924"),
        ("jet", {},
         "angle_deg 56.31 theoretical_head_m 2.2789 inlet_head_m 3.3892 flow_l_s 0.5252"),
        ("jet", {"given": "head", "angle": 56.31, "head": 2.2789}, "height_m 1.500 reach_m 4.000"),
        ("fountain", {}, "flow_m3_h 29.005 supply_od_mm 75 manifold_od_mm 75 "
         "height_spread 0.01715 required_head_m 4.205"),
        ("fountain", LINE,
         "supply_od_mm 75 manifold_od_mm 125 height_spread 0.01102 required_head_m 4.183"),
        ("irrigation", {}, "flow_m3_s 0.3333 diameter_m 0.5319 friction_factor 0.01644 "
         "pressure_bar 0.8956 hydraulic_power_kw 29.85 rpm 398"),
        ("irrigation", {"lift": 10}, "pressure_bar 1.8766 hydraulic_power_kw 62.55"),
        ("storage", {}, "multi_level_kwh 0.26504 overhead_kwh 0.45435 saving 0.4167"),
        ("storage", {"minor_loss": 5}, "multi_level_kwh 0.28012 overhead_kwh 0.46943"),
    ],
)  # fmt: skip
def test_reference_values(name, changes, expected):
    found, words = figures(name, **changes), expected.split()
    for key, value in zip(words[::2], words[1::2], strict=True):
        assert found[key] == printed(value), key


def test_stoicans_tables_hold_to_their_rounding_of_pi():
    small, large = figures("rotary"), figures("rotary", **LARGE_ROTORS)
    assert (small["flow_m3_h"], small["power_w"]) == approx((8.1058, 88.353), rel=0.002)
    assert (large["flow_m3_h"] / 3600, large["power_w"]) == approx((0.0837, 8370), rel=0.002)
    duty = figures("rotary", **LARGE_ROTORS, given="flow", flow=0.333)
    assert (duty["rpm"], duty["power_w"]) == approx((398, 33_300), rel=0.002)


def test_leakage_costs_flow_and_friction_costs_power():
    ideal = figures("rotary")
    real = figures("rotary", volumetric_efficiency=0.9, mechanical_efficiency=0.8)
    assert real["flow_m3_h"] == approx(0.9 * ideal["flow_m3_h"])
    assert real["power_w"] == approx(ideal["power_w"] / 0.8)


def test_the_plotted_path_is_the_papers_parabola():
    path = calculate("jet").pictures[0].series[-1]
    head, angle, drag = 2.2789, math.radians(56.31), 0.25 / 11
    fall = path.x**2 * (1 + drag * head) / (4 * head * math.cos(angle) ** 2)
    assert path.y == approx(path.x * math.tan(angle) - fall, abs=1e-3)


def test_a_short_pipes_coefficient():
    friction = 0.11 * (68 * 1.14e-6 / (math.sqrt(2 * 9.81 * 2.2789) * 0.01) + 0.01) ** 0.25
    found = figures("jet", nozzle="short-pipe")
    assert found["inlet_head_m"] == approx(2.2789 * (1.5 + friction * 20), rel=1e-4)


@pytest.mark.parametrize(("head", "warned"), [(7, False), (7.01, True)])
def test_a_head_beyond_the_experiments_is_said(head, warned):
    assert bool(figures("jet", given="head", head=head)["warnings"]) == warned


def test_slow_flow_in_a_fountains_pipe_is_said():
    (warning,) = figures("fountain", diameter=0.003, height=1, count=2)["warnings"][:1]
    assert "not fully turbulent" in warning


def test_the_polyethylene_sizes_are_sdr_17():
    walls = {32: 2, 40: 2.4, 50: 3, 63: 3.8, 75: 4.5, 90: 5.4, 110: 6.6, 125: 7.4, 140: 8.3}
    walls |= {160: 9.5, 180: 10.7, 200: 11.9, 225: 13.4, 250: 14.8}
    sizes = {round(p.outside_diameter * 1000): p for p in bundled().pipes if p.material == "pe"}
    for outside, wall in walls.items():
        assert sizes[outside].bore * 1000 == approx(outside - 2 * wall)
        assert sizes[outside].roughness == approx(1e-5)


def test_steel_takes_the_smallest_pipe_within_2_m_s():
    supply = example("fountain", material="steel").design(bundled()).supply
    narrowest = math.sqrt(4 * 29.005 / 3600 / (math.pi * 2))
    bores = [p.bore for p in bundled().pipes if p.material == "steel" and p.bore >= narrowest]
    assert (supply.size.bore, supply.size.roughness) == approx((min(bores), 1e-4))


def test_an_odd_ring_is_sized_by_its_fuller_arm():
    assert figures("fountain", count=15)["height_spread"] == printed("0.01715")


def test_the_most_demanding_group_sets_the_head_and_the_other_throttles():
    def loss(flow, bore, length):
        speed = flow / (math.pi * bore**2 / 4)
        friction = 0.11 * (68 * 1.14e-6 / (speed * bore) + 1e-5 / bore) ** 0.25
        return friction * length / bore * speed**2 / 19.62

    # The tall jets need PE 50 as feed and as ring (PE 40 spreads them 2.8 %). All need PE 90.
    each, total = 0.8924e-3, 29.005 / 3600 + 4 * 0.8924e-3
    supply = loss(total, 0.0792, 10)
    tall = 0.2 + 4.7195 + 1.1 * (supply + loss(4 * each, 0.044, 3) + loss(1.55 * each, 0.044, 2))
    ring = 4.205 + 1.1 * (supply - loss(29.005 / 3600, 0.066, 10))
    found = figures("fountain", more_groups=(TALL,))
    assert found["flow_m3_h"] == approx(total * 3600, rel=1e-4)
    assert found["required_head_m"] == approx(tall, abs=1e-3)
    assert found["throttle_m"] == approx([tall - ring, 0], abs=2e-3)


def test_fittings_lose_their_velocity_heads():
    found = figures("irrigation", local="fittings", fittings=(), minor_loss=8)
    assert found["pressure_bar"] == approx(0.6956 + 8 * 500 * 1.5**2 / 1e5, abs=1e-4)
    one, three = (
        figures("irrigation", local="fittings", fittings=(Fitting("elbow", n),))["pressure_bar"]
        - figures("irrigation", local_loss=0)["pressure_bar"]
        for n in (1, 3)
    )
    assert three == approx(3 * one)
    assert one > 0


@pytest.mark.parametrize("top", [0, 1, 5, 40])
def test_equal_floors_save_n_over_twice_n_plus_one(top):
    assert figures("storage", top_floor=top)["saving"] == approx(top / (2 * (top + 1)))


def test_minor_losses_lower_the_share_saved_but_not_the_energy():
    plain, lossy = figures("storage"), figures("storage", minor_loss=5)
    assert lossy["saving"] < plain["saving"]
    assert lossy["yearly_saving_kwh"] == approx(365 * (0.45435 - 0.26504), rel=1e-4)
    assert lossy["yearly_saving"] == approx(0.25 * plain["yearly_saving_kwh"])


def test_unequal_demands_weigh_each_floor():
    volumes = np.array([4, 0, 2, 1, 1, 1])
    found = figures("storage", volumes=(4, 0, 2), friction=0)
    assert found["multi_level_kwh"] == approx(9810 * 3 * volumes @ np.arange(1, 7) / 0.7 / 3.6e6)
    assert found["overhead_kwh"] == approx(9810 * 18 * 9 / 0.7 / 3.6e6)
