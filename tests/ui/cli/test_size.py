from pathlib import Path

import pytest
from pytest import approx

RING = (
    "fountain --diameter 10 --height 2 --count 16 --manifold ring --manifold-length 12.57 "
    "--supply-length 10 --elevation 0.2"
)
ROTARY = "rotary --length 0.2 --radius 0.15 --piston-height 0.1 --pressure 1"
FIELD = "irrigation --area 1 --depth 10 --minutes 5 --velocity 1.5 --length 2000 --roughness 0.2"
STORAGE = (
    "storage --top-floor 5 --floor-height 3 --volume 1 --flow 2 --diameter 40 --friction 0.025 "
    "--efficiency 0.7"
)
ANSWERS = {
    "jet --diameter 10 --height 1,5 --reach 4": {
        "angle_deg": 56.31, "theoretical_head_m": 2.2789, "inlet_head_m": 3.3892,
        "flow_l_s": 0.5252,
    },
    "jet --diameter 12 --height 3 --mu 1": {"inlet_head_m": 3.1734},
    "jet --diameter 10 --angle 56.31 --head 2.2789": {"height_m": 1.5, "reach_m": 4},
    f"{RING} --material pe": {
        "flow_m3_h": 29.005, "supply_od_mm": 75, "manifold_od_mm": 75, "height_spread": 0.01715,
        "required_head_m": 4.205,
    },
    f"{ROTARY} --rpm 100 --piston-volume 0": {"rpm": 100, "flow_m3_h": 301.59, "power_w": 8378},
    f"{ROTARY} --flow 1200": {"rpm": 397.9, "power_w": 33_333},
    f"{FIELD} --local-loss 0.2 --lift 10": {
        "flow_m3_s": 0.3333, "diameter_m": 0.5319, "friction_factor": 0.01644,
        "pressure_bar": 1.8766, "hydraulic_power_kw": 62.55,
    },
    f"{FIELD} --minor-loss 8": {"pressure_bar": 0.7856},
    f"{STORAGE} --minor-loss 5": {"multi_level_kwh": 0.28012, "overhead_kwh": 0.46943},
    f"{STORAGE} --volumes 6 0 0 0 0 0": {"saving": 5 / 6},
    f"{STORAGE.replace(' --volume 1', '')} --volumes 6 0 0 0 0 0": {"saving": 5 / 6},
}  # fmt: skip


@pytest.fixture
def size(run):
    return lambda line: run("size", *line.split())


@pytest.mark.parametrize("line", ANSWERS)
def test_json_has_the_reference_values(size, line):
    result = size(f"{line} --json")
    assert (result.status, result.err) == (0, "")
    assert {key: result.json[key] for key in ANSWERS[line]} == approx(ANSWERS[line], rel=3e-4)


@pytest.mark.parametrize("line", [RING, "pump --flow 39 --head 7", "pump --show example:upb"])
def test_pumps_are_listed(size, line):
    result = size(f"{line} --json")
    assert result.status == 0
    assert result.json["pumps"]
    assert all({"name", "count", "speed", "power_w"} <= p.keys() for p in result.json["pumps"])


@pytest.mark.parametrize("line", ["pump --flow 39 --head 700", f"{RING} --elevation 250"])
def test_no_pump_is_status_1_with_the_nearest_miss(size, line):
    result = size(line)
    assert result.status == 1
    assert "too little" in result.out
    assert size(f"{line} --json").json["pumps"] == []


def test_the_working_and_us_units_are_printed_on_request(size):
    assert "Altshul" not in size(RING).out
    assert "Altshul" in size(f"{RING} --working").out
    assert "13.8" in size(f"{RING} --units us").out  # 4.205 m in feet


def test_a_limit_in_feet_says_that_the_flag_is_metric(size):
    assert "Flags are metric" in size("jet --diameter 3 --height 30 --units us").err
    assert "Flags are metric" not in size("jet --diameter 3 --height 30").err


def test_a_report_replaces_a_file_only_with_force(qapp, size):
    Path("out.pdf").write_text("mine")
    line = "jet --diameter 12 --height 3 --json --report out.pdf"
    assert size(line).status == 2
    assert Path("out.pdf").read_text() == "mine"
    assert "flow_l_s" in size(f"{line} --force").json
    assert Path("out.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("jet --diameter 3 --height 30", "--height: Height must be under 12.11 m"),
        ("jet --diameter 0 --height 3", "--diameter: Nozzle diameter must be from 1 mm"),
        ("jet --diameter 10 --height -3", "--height: Height must be from"),
        ("jet --diameter nan --height 3", "--diameter"),
        ("jet --diameter 10", "height or head"),
        ("jet --diameter 10 --height 3 --angle 45", "--angle: Angle has no effect"),
        ("jet --diameter 10 --head 3 --reach 4", "--reach: Reach has no effect"),
        ("jet --diameter 10 --height 3 --mu 0.9 --pipe-length 1", "--pipe-length"),
        ("jet --diameter 10 --height 3 --report out.txt", "must end in .pdf"),
        (f"{RING} --count 2.5", "--count: Count must be a whole number"),
        (f"{RING} --diameter 200", "the largest pipe"),
        (f"{ROTARY} --rpm 1 --piston-height 0.2", "--piston-height"),
        (f"{ROTARY} --rpm 1 --flow 1", "rpm or flow"),
        (f"{ROTARY} --rpm 1 --given flow", "--rpm: Speed has no effect"),
        (FIELD, "--local-loss"),
        (f"{FIELD} --local-loss 0.2 --minor-loss 8", "not both"),
        (f"{STORAGE} --efficiency 70", "--efficiency: Pump efficiency must be from 0.01 to 1"),
        (f"{STORAGE} --volumes 1 2 3 4 5 6 7", "7 values, and there are only floors 0 to 5"),
        (f"{STORAGE} --volumes 1 -2", "--volumes: The volume of floor 1 must be from 0"),
        (STORAGE.replace("--volume 1", "--volumes 1 2"), "one for each of the 6 floors"),
        (STORAGE.replace("--volume 1", ""), "--volume: Volume a floor"),
        ("pump --flow 39", "--head"),
        ("pump --show example:upb --flow 3", "not both"),
        ("pump --flow 39 --head 7 --installation example:upb", "--show"),
        ("pump --show missing.fountain", "missing.fountain"),
    ],
)
def test_bad_input_is_status_2_and_names_the_flag(size, line, words):
    result = size(f"{line} --json")
    assert (result.status, result.out) == (2, "")
    assert words in result.err
