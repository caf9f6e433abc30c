from pathlib import Path

import pytest


def test_a_table_is_repaired_into_a_project_that_checks(run):
    Path("wild.csv").write_text("time,J1,J2\n0,6,2\n5,0,0\n")
    assert run("check", "wild.csv").status == 1
    repaired = run("repair", "wild.csv", "good.fountain", "--json")
    assert repaired.status == 0 and repaired.json["changed_jets"] == ["J1"]
    checked = run("check", "good.fountain", "--json").json
    assert checked["feasible"] and checked.items() <= repaired.json.items()


@pytest.mark.parametrize(("out", "cause"), [("a.csv", ".fountain"), ("b.fountain", "--force")])
def test_a_wrong_or_taken_output_is_refused(run, out, cause):
    Path("b.fountain").write_text("mine")
    result = run("repair", "example:upb", out)
    assert result.status == 2 and cause in result.err
    assert Path("b.fountain").read_text() == "mine"
