from dataclasses import replace
from pathlib import Path

import pytest

import fountainstudio
from fountainstudio import units
from fountainstudio.files.project_file import write_project


def test_check_gives_the_documented_keys(run):
    result = run("check", "example:upb", "--json")
    keys = "feasible duration_s jets frames energy_kj daily_kwh monthly_kwh yearly_kwh problems"
    assert {*keys.split(), "yearly_total_kwh"} <= result.json.keys()
    assert (result.status, result.err, result.json["jets"]) == (0, "", 12)
    assert run("--json", "check", "example:upb").json == result.json


def test_an_infeasible_table_is_a_no_and_its_notes_stay_out_of_the_json(run):
    Path("t.csv").write_text("time,J4\n0,5\n2,0\n")
    result = run("check", "t.csv", "--json")
    errors = [p for p in result.json["problems"] if p["severity"] == "error"]
    assert [(p["jet"], p["start_s"], p["end_s"]) for p in errors] == [("J4", 0, 2)]
    assert result.status == 1
    assert "no column" in result.err
    assert "J4 asks for 16.40 ft" in run("check", "t.csv", "--units", "us").out
    assert units.system() == "metric"


@pytest.mark.parametrize(("speed", "flow", "head"), [("1", 0.918, 4.26), ("0,5", 0.437, 1.09)])
def test_duty_matches_table_2_of_the_paper(run, speed, flow, head):
    duty = run("duty", "--speed", speed, "--jet", "j3", "--json").json
    assert duty["flow_l_s"] == pytest.approx(flow, abs=0.002)
    assert duty["head_m"] == pytest.approx(head, abs=0.01)
    assert duty["efficiency"] == pytest.approx(0.766, abs=0.001)


@pytest.mark.parametrize(
    ("flag", "allowed", "refused"),
    [
        ("--speed", [0, 0.4701, 1.2], [1e-300, 0.1, 0.47, 1.2001, 9, 1e300]),
        ("--height", [0, 0.65, 4.624], [1e-300, 0.649, 4.625, 100, 1e300]),
    ],
)
def test_duty_limits(run, flag, allowed, refused):
    for value in allowed + refused:
        result = run("duty", flag, value, "--json")
        is_allowed = value in allowed
        assert (result.status, result.json["feasible"]) == (int(not is_allowed), is_allowed), value
        assert bool(result.json["reason"]) != is_allowed


def test_a_height_that_no_speed_gives_has_no_figures(run):
    assert run("duty", "--height", 100, "--json").json["speed"] is None
    assert "inf" not in run("duty", "--height", 100).out


def test_over_power_is_infeasible(run):
    project = fountainstudio.load("example:upb")
    weak = replace(project.equipment.pumps[0], power_rating=30.0)
    write_project("weak.fountain", replace(project, equipment=project.equipment.with_part(weak)))
    result = run("duty", "--speed", 1, "--installation", "weak.fountain")
    assert result.status == 1
    assert "rated for 30.0 W" in result.out


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("duty", "--speed --height"),
        ("duty --speed nan", "not a number"),
        ("duty --speed 1e999", "not a number"),
        ("duty --height -1,5", "negative"),
        ("duty --speed 1 --height 1", "not allowed"),
        ("duty --speed 1 --jet J99", "no jet named “J99”"),
        ("check", "SHOW"),
        ("check gone.fountain", "gone.fountain cannot be read"),
        ("check gone.csv", "gone.csv cannot be read"),
        ("check example:moon", "example:upb"),
        ("check example:upb --jsno", "--jsno"),
        ("export example:upb out.docx", "must end in .fountain or .csv"),
        ("export example:upb out.fountain --speeds", "must end in .csv"),
        ("export example:upb gone/out.csv", "folder does not exist"),
    ],
)
def test_bad_input_gets_one_message(run, line, words):
    result = run(*line.split(), "--json")
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
    assert words in result.err
    assert not list(Path().iterdir())


def test_export_replaces_a_file_only_by_force(run):
    Path("out.fountain").write_text("mine")
    assert run("export", "example:upb", "out.fountain").status == 2
    assert Path("out.fountain").read_text() == "mine"
    assert run("export", "example:upb", "out.fountain", "--force").status == 0
    assert fountainstudio.load("out.fountain") == fountainstudio.load("example:upb")


def test_exported_tables_keep_the_energy_and_give_speeds(run):
    Path("t.csv").write_text("time,J1\n0,2\n2,0\n")
    assert run("export", "t.csv", "heights.CSV").status == 0
    energies = [run("check", name, "--json").json["energy_kj"] for name in ("t.csv", "heights.CSV")]
    assert energies[1] == pytest.approx(energies[0])
    assert run("export", "t.csv", "speeds.csv", "--speeds").status == 0
    assert "J1 (ω)" in Path("speeds.csv").read_text(encoding="utf-8")
