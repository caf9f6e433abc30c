import doctest
import importlib
import math
from pathlib import Path

import pytest

import fountainstudio
from fountainstudio import units
from fountainstudio.errors import FountainError


@pytest.mark.parametrize(
    ("quantity", "value", "metric", "us"),
    [
        (units.LENGTH, 3.048, "3.05 m", "10.00 ft"),
        (units.DIAMETER, 0.0254, "25.4 mm", "1.000 in"),
        (units.FLOW, 1e-3, "1.000 L/s", "15.85 gpm"),
        (units.PRESSURE, 1e5, "1.000 bar", "14.50 psi"),
        (units.DENSITY, 1000, "1000 kg/m³", "62.43 lb/ft³"),
        (units.POWER, 130, "130.0 W", "130.0 W"),
        (units.LENGTH, -1e-9, "0.00 m", "0.00 ft"),
        (units.LENGTH, math.nan, "– m", "– ft"),
    ],
)
def test_text_in_both_systems(quantity, value, metric, us):
    assert quantity.text(value) == metric
    units.use_system("us")
    try:
        assert quantity.text(value) == us
    finally:
        units.use_system("metric")


@pytest.mark.parametrize(
    ("text", "seconds"), [("1,5", 1.5), (" 72.5 ", 72.5), ("1:12,5", 72.5), ("1:02:03", 3723)]
)
def test_typed_times(text, seconds):
    assert units.parse_clock(text) == seconds


@pytest.mark.parametrize("text", ["", "nan", "1e999", "1,000.5", "1_0", "1:60", "1:", "-1:10"])
def test_what_is_no_time_is_refused(text):
    with pytest.raises(FountainError, match="is not a"):
        units.parse_clock(text)


@pytest.mark.parametrize(("seconds", "text"), [(0, "0:00.0"), (72.5, "1:12.5"), (59.96, "1:00.0")])
def test_clock(seconds, text):
    assert units.clock(seconds) == text


def test_the_examples_in_docstrings():
    root = Path(fountainstudio.__file__).parent
    results = [
        doctest.testmod(
            importlib.import_module(".".join(path.relative_to(root.parent).with_suffix("").parts))
        )
        for path in root.rglob("*.py")
        if ">>> " in path.read_text(encoding="utf-8")
    ]
    assert sum(result.attempted for result in results) > 0
    assert sum(result.failed for result in results) == 0


def test_a_range_is_rounded_inwards():
    assert [units.LENGTH.number(end) for end in units.LENGTH.inwards(0.462, 11.737)] == [
        "0.47",
        "11.73",
    ]
    assert units.LENGTH.inwards(0.5, 0.57) == pytest.approx((0.5, 0.57))
