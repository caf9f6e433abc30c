import json
import math
import random
import re

import numpy as np
import pytest

import fountainstudio
from fountainstudio.chart import Chart
from fountainstudio.errors import FieldError, FountainError
from fountainstudio.params import Choice, Number, params_of
from fountainstudio.sizing.fountain import JetGroup
from fountainstudio.sizing.inputs import CALCULATORS

from .cases import TALL, bundled, calculate, example

NAMES = [name for name in CALCULATORS if name != "show_pump"]


@pytest.mark.parametrize("name", NAMES)
def test_every_number_is_refused_outside_its_range(name):
    for field, param in params_of(CALCULATORS[name]).items():
        if not isinstance(param, Number):
            continue
        wrong = [math.nan, math.inf, -math.inf, -1000, param.high * 2, *[0] * (param.low > 0)]
        for value in wrong:
            limit = "from .* to" if math.isfinite(value) else "a finite number"
            with pytest.raises(FieldError, match=f"^{param.label} must be {limit}") as caught:
                example(name, **{field: value})
            assert caught.value.field == field


@pytest.mark.parametrize(
    ("name", "changes", "field", "limit"),
    [
        # 1/φ = (3 + 0.3³)/0.25
        ("jet", {"diameter": 0.003, "height": 30}, "height", "12.11 m"),
        # 4·√(Z/φ − Z²)
        ("jet", {"reach": 40}, "reach", "31.94 m"),
        ("rotary", {"piston_height": 0.05}, "piston_height", "0.04 m"),
        ("rotary", {"piston_height": 0.04}, "piston_height", "0.04 m"),
        ("rotary", {"piston_volume": 0.001}, "piston_volume", "0.000704"),
        ("irrigation", {"piston_height": 0.2}, "piston_height", "0.15 m"),
        ("fountain", {"diameter": 0.2, "count": 100}, "count", "largest pipe, .* carries"),
        ("fountain", {"count": 200, "manifold_length": 1e4}, "manifold_length", "2 %"),
        ("fountain", {"more_groups": (JetGroup(**{**vars(TALL), "height": 60}),)},
         "more_groups.0.height", "Group 2: .*54.91 m"),
        ("pump", {"static_head": 8}, "static_head", "7 m"),
        ("storage", {"volumes": (1, math.nan)}, "volumes", "floor 1 must be from 0"),
        ("storage", {"top_floor": 1, "volumes": (0, 0)}, "volumes", "above 0"),
    ],
)  # fmt: skip
def test_impossible_inputs_name_the_field_and_its_limit(name, changes, field, limit):
    with pytest.raises(FieldError, match=limit) as caught:
        calculate(name, **changes)
    assert caught.value.field == field


def _any_value(rng, param):
    if isinstance(param, Choice):
        return rng.choice(param.options)[0]
    low = max(param.low, param.high * 1e-7) if param.low <= 0 else param.low
    inside = math.exp(rng.uniform(math.log(low), math.log(param.high)))
    value = rng.choice([param.low, param.high, inside, inside, inside])
    return round(value) if param.whole else value


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", NAMES)
def test_inputs_in_range_give_finite_figures_or_a_named_limit(name):
    rng, declared, answered = random.Random(name), params_of(CALCULATORS[name]), 0
    for _ in range(80):
        share = rng.choice([0.2, 0.5, 1])
        changes = {
            field: _any_value(rng, param)
            for field, param in declared.items()
            if isinstance(param, Number | Choice) and rng.random() < share
        }
        try:
            found = calculate(name, pumps=rng.sample(bundled().pumps, 3), **changes)
        except FieldError as error:
            named = declared[error.field].label in str(error) and re.search(r"\d", str(error))
            if not named:
                raise
            continue
        answered += 1
        json.dumps(found.as_dict(), allow_nan=False)
        assert all(figure.value >= -1e-6 for figure in found.figures), changes
        said = f"{found.verdict} {found.steps} {found.warnings} {[t.rows for t in found.tables]}"
        assert not re.search(r"\b(nan|inf)\b", said), changes
        for chart in (each for each in found.pictures if isinstance(each, Chart)):
            assert all(np.isfinite([*each.x, *each.y]).all() for each in chart.series), changes
    assert answered >= 15


def test_the_python_api_takes_the_commands_units():
    found = fountainstudio.size("jet", diameter=12, height=3)
    assert found["flow_l_s"] == pytest.approx(0.8924, abs=1e-4)
    show = fountainstudio.load("example:upb")
    assert show.equipment.pumps[0].name in str(fountainstudio.size("pump", show=show)["pumps"])


@pytest.mark.parametrize(
    ("what", "inputs", "words"),
    [
        ("geyser", {}, "no calculator"),
        ("jet", {"height": 3}, "diameter"),
        ("jet", {"diameter": 12, "heigth": 3}, "no input “heigth”"),
        ("jet", {"diameter": "12", "height": 3}, "must be a number"),
        ("jet", {"diameter": 12, "height": 3, "angle": 45}, "Angle has no effect"),
        ("pump", {"show": "example:upb"}, "project from load"),
    ],
)
def test_the_python_api_refuses_bad_input(what, inputs, words):
    with pytest.raises(FountainError, match=words):
        fountainstudio.size(what, **inputs)
