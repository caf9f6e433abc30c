import math

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

from fountainstudio.errors import FieldError
from fountainstudio.heron.apparatus import Apparatus
from fountainstudio.heron.comparison import Comparison
from fountainstudio.heron.pipe import Tube, regime
from fountainstudio.heron.simulation import simulate
from fountainstudio.heron.study import Study
from fountainstudio.params import params_of
from tests.heron.samples import built

G, ATMOSPHERE = 9.81, 101325


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, (119.99, 0.07179, 0.04368, 5741)),
        ({"as_published": True}, (109.26, 0.08714, 0.05230, 5559)),
        ({"density": 1230, "viscosity": 15.1e-6}, (380.21, 0.00875, 0.00345, 6619)),
    ],
)
def test_the_reference_runs_of_a_separate_implementation(changes, expected):
    found = simulate(built(**changes)).as_dict()
    keys = ("duration_s", "peak_height_m", "final_height_m", "peak_gauge_pa")
    assert [found[key] for key in keys] == pytest.approx(expected, rel=0.005)
    assert found["ended"] == "source_empty"


@st.composite
def apparatuses(draw):
    """Over every field's whole range, evenly in the logarithm, and with both ends."""
    random = draw(st.randoms(use_true_random=True))
    values = {"as_published": random.random() < 0.25}

    def choose(name, most=math.inf):
        param = params_of(Apparatus)[name]
        low, high = param.low, min(param.high, most)
        inside = math.exp(random.uniform(math.log(low or 1e-3), math.log(high)))
        value = random.choices([low, high, min(max(inside, low), high)], [1, 1, 10])[0]
        values[name] = None if param.optional and random.random() < 0.5 else value

    for name in params_of(Apparatus):
        if name not in ("as_published", "fill", "nozzle"):
            choose(name)
    if random.random() < 0.7:  # Or half of them would make no jet.
        values["l2"], values["l1"] = sorted([values["l1"], values["l2"]])
    choose("fill", values["source_height"] or values["tank_height"])
    choose("nozzle", values["jet_pipe"] or values["diameter"])
    return Apparatus(**values)


@settings(max_examples=80)
@given(apparatuses())
@example(built(diameter=0.5, jet_pipe=0.0005, nozzle=0.0002, minor_loss=0, viscosity=1e-7))
@example(built(l1=50, l2=0.01, area=12, source_area=8e-4, jet_pipe=0.4, fill=0.07))
@example(built(l2=0.2))
@example(
    Apparatus(
        l1=0.175758, l2=0.0909076, diameter=0.5, area=1.35036, tank_height=0.294947,
        fill=0.0182074, minor_loss=0.0096, density=20_000, viscosity=2.2755e-7,
        source_area=0.00127329, jet_pipe=0.296696, exponent=1.18703,
    )
)  # fmt: skip
@example(
    Apparatus(
        l1=0.136386, l2=0.0824232, diameter=0.0134422, area=27.5303, tank_height=0.885752,
        fill=0.0701211, minor_loss=0.036, density=17_487, viscosity=1.11e-4,
        source_area=0.015165, jet_pipe=0.0890768, nozzle=0.0016527, exponent=1.16262,
    )
)  # fmt: skip
@example(
    Apparatus(
        l1=0.0391973, l2=0.01, diameter=0.036673, area=1.70612e-4, tank_height=0.336126,
        fill=0.00697624, minor_loss=6.47363, density=300, viscosity=1e-7, source_area=0.476742,
        source_height=0.212065, jet_pipe=0.5, nozzle=0.00405529, exponent=1.43455,
    )
)  # fmt: skip
@example(
    Apparatus(
        l1=0.555194, l2=0.0161278, diameter=0.126829, area=0.00514816, tank_height=3.10445,
        fill=3.10445, minor_loss=1000, density=19_667.7, viscosity=4.74095e-7,
        source_area=0.732402, exponent=1,
    )
)  # fmt: skip
def test_every_run_ends_and_keeps_the_laws(apparatus):
    run = simulate(apparatus)
    time, level_b, level_c, pressure, speed_1, speed_2, jet = run.series
    assert np.isfinite(run.series).all() and (np.diff(time) > 0).all()
    assert len(time) < 3000, "the solver crawled"

    head_1 = apparatus.l1 - level_b - pressure / (apparatus.density * G)
    head_2 = pressure / (apparatus.density * G) + level_c - apparatus.l2
    reached = {
        "source_empty": level_c[-1],
        "receiver_full": apparatus.tank_height - level_b[-1],
        "stalled": max(head_1[-1], head_2[-1]) - 1e-5,
    }
    assert reached[run.ended] == pytest.approx(0, abs=1e-8)

    # Each tank gains or loses the water that its pipe carries.
    for moved, speed, bore, area in (
        (level_b[-1], speed_1, apparatus.diameter, apparatus.area),
        (apparatus.fill - level_c[-1], speed_2, apparatus.bore_2, apparatus.area_c),
    ):
        carried = np.sum(np.diff(time) * (speed[1:] + speed[:-1]) / 2) * math.pi * bore**2 / 4
        assert carried / area == pytest.approx(moved, rel=0.005, abs=1e-8)

    air = apparatus.area * (apparatus.tank_height - level_b)
    air += apparatus.area_c * (apparatus.height_c - level_c)
    # PV^γ holds. Near a vacuum, 1e-5 of the gauge pressure is all that the solver promises.
    polytrope = ATMOSPHERE * (air[0] / air) ** apparatus.exponent
    np.testing.assert_allclose(pressure + ATMOSPHERE, polytrope, rtol=2e-4, atol=1e-5 * ATMOSPHERE)

    if not apparatus.as_published:
        assert (jet <= np.maximum(head_2, 0) + 1e-9).all()
    assert "nan" not in str(Comparison.of(Study(apparatus=apparatus), ()).figures)


def test_the_pressure_rises_throughout_and_the_jet_rises_fast_and_sinks_slowly():
    series = simulate(built()).series
    top = series.jet.argmax()
    assert (np.diff(series.pressure) > 0).all()
    assert (np.diff(series.jet[: top + 1]) >= 0).all() and (np.diff(series.jet[top:]) < 0).all()
    assert series.time[top] < series.time[-1] / 5


@pytest.mark.parametrize(
    "builds",
    [
        [built(l1=drop) for drop in (0.8, 1.2, 1.6)],
        [built(diameter=bore) for bore in (0.004, 0.006, 0.008)],
        [
            built(density=density, viscosity=viscosity * 1e-6)
            for density, viscosity in ((1350, 61.3), (1230, 15.1), (1190, 4.7), (1000, 1))
        ],
    ],
    ids=["more drop", "a wider pipe", "a thinner fluid"],
)
def test_the_jet_is_higher_with(builds):
    assert (np.diff([simulate(each).peak_height for each in builds]) > 0).all()


def test_only_the_published_model_lets_a_jet_pass_its_head_and_it_says_so():
    lossless = {"diameter": 0.03, "minor_loss": 0.0, "area": 0.2}
    assert "above the head" in simulate(built(**lossless, as_published=True)).warnings[0]
    assert not any("above the head" in each for each in simulate(built(**lossless)).warnings)


def test_a_fountain_that_cannot_lift_its_water_stops_where_boyle_says():
    run = simulate(built(l2=3.0, exponent=1.0))
    air = 0.25 + 0.05
    level = brentq(lambda h: ATMOSPHERE * h / (air - h) - 1000 * G * (1.2 - h), 0, 0.25)
    assert run.series.level_b[-1] == pytest.approx(level, rel=1e-4)
    assert run.ended == "stalled" and not run.has_jet
    assert "must be lifted 2.80 m" in run.explanation


def test_too_much_air_is_named_as_the_cause_of_no_jet():
    run = simulate(built(source_area=10.0))
    assert run.ended == "receiver_full" and "less air" in run.explanation


def test_a_tank_that_drains_itself_to_a_vacuum_is_doubted():
    tall = built(diameter=0.0005, jet_pipe=0.05, area=1e-4, source_area=1, tank_height=20, fill=20)
    assert "boil" in " ".join(simulate(tall).warnings)
    assert "boil" not in " ".join(simulate(built(l2=0.1)).warnings)


def test_a_nozzle_speeds_the_water_up_by_continuity():
    series = simulate(built(nozzle=0.002)).series
    assert series.jet == pytest.approx((9 * series.speed_2) ** 2 / (2 * G))


@pytest.mark.parametrize(
    ("reynolds", "factor", "name"),
    [
        (1000, 0.064, "laminar"),
        (2000, 0.032, "laminar"),
        (3000, (0.032 + 0.316 / 4000**0.25) / 2, "transitional"),
        (4000, 0.316 / 4000**0.25, "turbulent"),
        (10_000, 0.0316, "turbulent"),
    ],
)
def test_a_pipe_follows_darcy_and_weisbach(reynolds, factor, name):
    speed = reynolds * 1e-6 / 0.01
    head = (factor * 200 + 1.8) * speed**2 / (2 * G)
    assert Tube(2, 0.01, 1.8, 1e-6).speed(head) == pytest.approx(speed)
    assert regime(reynolds) == name


@pytest.mark.parametrize(("name", "value"), [("fill", 0.3), ("nozzle", 0.007), ("l1", math.nan)])
def test_an_impossible_apparatus_names_its_field(name, value):
    with pytest.raises(FieldError) as refusal:
        built(**{name: value})
    assert refusal.value.field == name
