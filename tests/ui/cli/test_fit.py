from pathlib import Path

import numpy as np
import pytest

INPUTS = Path(__file__).parents[2] / "data" / "inputs"
FLOWS = np.arange(7) * 3 / 3.6
HEADS = np.array([12, 12, 11.6, 10.7, 9.3, 7.4, 5])


@pytest.mark.parametrize("name", ["clean", "across", "us-units"])
def test_every_sample_gives_the_least_squares_parabola(run, name):
    result = run("fit", "pump", INPUTS / f"pump-{name}.csv", "--json")
    terms = np.vander(FLOWS, 3)
    fitted = terms @ np.linalg.solve(terms.T @ terms, terms.T @ HEADS)
    assert result.status == 0
    assert result.json["flow_l_s"] == pytest.approx(FLOWS, abs=1e-3)
    assert result.json["head_m"] == pytest.approx(HEADS, abs=1e-3)
    assert result.json["fitted_head_m"] == pytest.approx(fitted, abs=1e-3)
    assert result.json["rms_error_m"] == pytest.approx(np.std(fitted - HEADS), abs=1e-4)


@pytest.mark.parametrize("flags", [("--fit", "shape"), ("--degree", "6"), ("--degree", "7")])
def test_fits_that_pass_through_every_point(run, flags):
    result = run("fit", "pump", INPUTS / "pump-clean.csv", "--json", *flags)
    assert result.json["fitted_head_m"] == pytest.approx(HEADS)
    assert ("degree 6 at most" in result.err) == ("7" in flags)


def test_missing_units_are_refused_with_the_flag_that_gives_them(run):
    Path("p.csv").write_text("Q,H (m)\n0,10\n60,8\n120,2\n")
    refused = run("fit", "pump", "p.csv")
    assert (refused.status, refused.out) == (2, "")
    assert "p.csv" in refused.err and "--flow-unit" in refused.err
    assert "--head-unit" not in refused.err
    assert run("fit", "pump", "p.csv", "--flow-unit", "buckets").status == 2
    result = run("fit", "pump", "p.csv", "--flow-unit", "l/min", "--json")
    assert result.json["flow_l_s"] == pytest.approx([0, 1, 2])
    assert result.json["efficiency"] == [None] * 3


def test_readable_output_follows_the_units(run):
    out = run("fit", "pump", INPUTS / "pump-across.csv", "--units", "us").out
    assert all(text in out for text in ("Flow (gpm)", "79.25", "39.37", "2900 rpm"))
