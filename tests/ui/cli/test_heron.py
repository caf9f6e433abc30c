import csv
from pathlib import Path

import pytest

import fountainstudio
from tests.heron.samples import LOSS, START, write_tracker_export
from tests.ui.test_reports import text_of

INPUTS = {"l1": 1.2, "l2": 0.4, "diameter": 6, "area": 0.0177, "tank_height": 0.25, "fill": 0.2}
HERON = ["heron", *(f"--{name.replace('_', '-')}={value}" for name, value in INPUTS.items())]


def test_the_command_and_the_api_give_the_reference_run(run):
    result = run(*HERON, "--density", 1230, "--viscosity", "15,1", "--json")
    assert result.status == 0 and result.json["duration_s"] == pytest.approx(380.21, rel=0.005)
    found = fountainstudio.simulate_heron(**INPUTS, density=1230, viscosity=15.1)
    assert found.pop("time_s")[-1] == found["duration_s"]
    assert max(found.pop("height_m")) == pytest.approx(0.00875, rel=0.005)
    assert found == result.json


def test_the_api_refuses_what_it_does_not_know():
    with pytest.raises(fountainstudio.FountainError, match="no input “drop”"):
        fountainstudio.simulate_heron(**INPUTS, drop=1)


def test_no_jet_is_explained_with_status_1(run):
    result = run(*HERON, "--l2", 3)
    assert result.status == 1 and "There is no jet" in result.out


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--fill 0.5", "--fill: Fill must be at most"),
        ("--diameter 0", "--diameter: Pipe bore must be from"),
        ("--peak-height 0.3", "--peak-height: With these pipes"),
        ("--unit cm", "--unit has no effect without --measured"),
        ("--measured jet.txt", "Add --unit"),
        ("--measured jet.txt --column z", "It has: x, y"),
        ("--csv jet.txt", "--force"),
    ],
)
def test_bad_input_names_its_flag(run, flags, message):
    write_tracker_export(Path("jet.txt"))
    result = run(*HERON, *flags.split(), "--json")
    assert (result.status, result.out) == (2, "") and message in result.err


def test_it_fits_a_tracker_export(run):
    path = write_tracker_export(Path("jet.txt"))
    found = run(*HERON, "--measured", path, "--unit", "cm", "--json").json
    assert abs(found["minor_loss"] - LOSS) < 3 * found["minor_loss_error"] < 0.1
    assert abs(found["start_s"] - START) < 3 * found["start_error_s"] < 0.5


def test_it_designs_backwards(run):
    found = run(*HERON, "--l1", 3, "--peak-height", 0.08714, "--as-published", "--json").json
    assert found["l1_m"] == pytest.approx(1.2, rel=0.005)


def test_it_writes_the_series_and_a_report(run, qapp):
    assert run(*HERON, "--csv", "run.csv", "--report", "run.pdf").status == 0
    last = list(csv.DictReader(Path("run.csv").read_text("utf-8-sig").splitlines()))[-1]
    found = [float(last[name]) for name in ("Time (s)", "Jet height (m)", "Air pressure (Pa)")]
    assert found == pytest.approx([119.99, 0.04368, 5741], rel=0.005)
    assert "120.0 s" in text_of("run.pdf") and "tank C is empty" in text_of("run.pdf")
