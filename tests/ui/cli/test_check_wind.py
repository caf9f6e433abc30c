from pathlib import Path

import pytest


@pytest.fixture
def steady(run):
    """A jet of 2 m for 10 s, which draws 24.024 W. At 1 m it draws 8.941 W."""
    Path("steady.csv").write_text("time,J1\n0,2\n10,0\n")
    return "steady.csv"


@pytest.mark.parametrize(
    ("speed", "status", "share", "watts"),
    [(0, 0, 1, 24.024), ("8,5", 0, 0.5, 8.941), (14, 1, 0.3, 0), (14.1, 0, 0, 0)],
)
def test_check_in_a_wind(run, steady, speed, status, share, watts):
    result = run("check", steady, "--wind", speed, "--json")
    assert (result.status, result.json["wind"]["height_share"]) == (status, share)
    assert result.json["energy_kj"] == pytest.approx(watts * 10 / 1000, rel=1e-3)


def test_the_steps_as_json(run, steady):
    result = run("check", steady, "--wind-steps", "--json")
    steps = result.json["wind_steps"]
    assert (result.status, result.json["feasible"]) == (1, True)
    assert [step["feasible"] for step in steps] == [True, True, True, False]
    assert steps[-1]["first_error"]["kind"] == "too_low"
    assert (steps[0]["jets_outside"], steps[2]["jets_outside"]) == ([], ["J1"])


def test_the_text_names_the_failing_step_and_owns_the_estimate(run, steady):
    out = run("check", steady, "--wind-steps", "--wind", 10).out
    assert "Water from J1 lands up to" in out
    assert "10.0 to 14.0 m/s: J1 " in out
    assert "our own estimate" in out
    assert "all pumps stop above 14 m/s" in run("check", steady, "--wind", 20).out


@pytest.mark.parametrize("speed", ["-1", "nan", "gale"])
def test_a_wrong_speed_is_refused(run, speed):
    result = run("check", "example:upb", "--wind", speed)
    assert result.status == 2
    assert "--wind" in result.err
