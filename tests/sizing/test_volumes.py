"""Unequal demands, from a script and in a report."""

import numpy as np
import pytest
from pytest import approx

import fountainstudio

from .cases import example

TOWER = {
    "top_floor": 2,
    "floor_height": 3,
    "flow": 2,
    "diameter": 40,
    "friction": 0,
    "efficiency": 1,
}


@pytest.mark.parametrize(
    "demands",
    [{"volumes": [4, 0, 2]}, {"volumes": np.array([4, 0, 2])}, {"volumes": (4, 0), "volume": 2}],
)
def test_a_script_gives_unequal_volumes(demands):
    found = fountainstudio.size("storage", **TOWER, **demands)
    assert found["multi_level_kwh"] == approx(9810 * (4 * 3 + 2 * 9) / 3.6e6)
    assert found["overhead_kwh"] == approx(9810 * 6 * 9 / 3.6e6)


@pytest.mark.parametrize(
    "volumes",
    [3, "402", None, {1, 2, 3}, [1, "2", 3], [1, True, 3], [1, np.nan, 3], [1, 2], [0] * 3],
)
def test_bad_volumes_are_refused(volumes):
    with pytest.raises(fountainstudio.FountainError, match=r"(?i)volume"):
        fountainstudio.size("storage", **TOWER, volumes=volumes)


def test_the_inputs_of_a_report_state_the_volumes_in_use():
    facts = dict(example("storage", volumes=(4, 0)).facts())
    assert (facts["Floor 0"], facts["Floor 1"], facts["Each floor above"]) == (
        "4 m³",
        "0 m³",
        "1 m³",
    )
    assert "Volume a floor" not in facts
