"""Repair, drafts and the energy budget."""

import numpy as np
import pytest

import fountainstudio
from fountainstudio.errors import FountainError
from fountainstudio.show.analysis import analyse
from fountainstudio.show.budget import fit_budget
from fountainstudio.show.draft import draft
from fountainstudio.show.draft_styles import STYLES
from fountainstudio.show.reach import safe_ranges
from fountainstudio.show.remedies import wrong_frames
from fountainstudio.show.repair import repair, scope_of
from fountainstudio.show.selection import Selection
from tests.builders import circuit_of, held, on_manifold, random_equipment, upb
from tests.show.songs import song, to_music, wild_show


@pytest.mark.parametrize("seed", range(24))
def test_a_repair_leaves_no_error_and_only_touches_errors_and_a_second_does_nothing(seed):
    project = random_equipment(upb(), seed) if seed % 2 else upb()
    top = min(max(circuit_of(project).band.highest_height * 1.5, 1), 300)
    result = repair(wild_show(project, seed, top, frame_rate=(40, 30, 7)[seed % 3]))
    assert result.before.errors and not result.left
    assert analyse(result.project).errors == 0
    assert repair(result.project).project is result.project
    # A pump with no usable height is switched off, down to the last frames of its fades.
    usable = safe_ranges(result.before.plant, project.installation.jets[0])
    for name, run in result.before.jets.items() if usable else ():
        wrong = wrong_frames([p for p in run.problems if p.is_error], result.before.show)
        assert np.array_equal(result.after.jets[name].asked[~wrong], run.asked[~wrong])


def test_the_change_is_the_smallest():
    """The paper's pump gives from 0.65 m to 4.62 m."""
    result = repair(upb(J1=held(6.0), J2=held(0.5), J3=held(0.1), J4=held(2.0)))
    heights = [run.asked[-1] for run in result.after.jets.values()][:4]
    assert heights == pytest.approx([4.62, 0.65, 0, 2], abs=0.01)
    assert result.jets == ["J1", "J2", "J3"]


def test_a_selection_limits_what_is_mended():
    project = upb(J1=[*held(6.0, 0, 3000), *held(6.0, 6000, 9000)], J2=held(6.0))
    scope = scope_of(project, Selection(keys=frozenset({("J1", 6000)})))
    errors = [p for p in repair(project, wanted=scope).after.problems if p.is_error]
    assert [(each.jet, each.start_s) for each in errors] == [("J1", 0), ("J2", 0)]


def test_a_shared_pump_is_brought_within_its_curve():
    project = on_manifold(upb(**{f"J{n}": held(9.0) for n in range(1, 13)}), pumps=4)
    result = repair(project)
    assert result.before.errors and result.after.feasible and result.after.energy_kj > 0


@pytest.mark.parametrize("example", ["upb", "plaza"])
@pytest.mark.parametrize(("style", "bpm"), list(zip(STYLES, (72, 168, 120), strict=True)))
def test_every_draft_is_feasible_and_follows_the_loudness(example, style, bpm):
    project = to_music(fountainstudio.load(f"example:{example}"), song(bpm))
    for seed in range(2):
        drafted = draft(project, STYLES[style], seed).project
        analysis = analyse(drafted)
        assert analysis.feasible and drafted.show.height_clips and drafted.show.colour_clips
        quiet, loud = analysis.power[2 * 40 : 10 * 40], analysis.power[38 * 40 : 46 * 40]
        assert loud.mean() > quiet.mean() > 0
        assert np.mean(analysis.power[2 * 40 : 58 * 40] > 0) > 0.98


def test_a_draft_needs_music():
    with pytest.raises(FountainError, match="needs music"):
        draft(upb(), STYLES["calm"])


@pytest.mark.parametrize("share", [0.4, 0.8, 1.2])
def test_a_budget_is_met_from_below_without_the_dead_band(share):
    project = fountainstudio.load("example:upb")
    target = analyse(project).totals.daily_kwh * share
    analysis = analyse(fit_budget(project, target).project)
    assert target * 0.99 <= analysis.totals.daily_kwh <= target
    assert analysis.feasible
    for before, after in zip(analyse(project).jets.values(), analysis.jets.values(), strict=True):
        assert after.asked[before.asked > 0.7].min(initial=1) > 0


def test_a_budget_that_cannot_be_met_says_what_can():
    with pytest.raises(FountainError, match=r"still draws \d+\.\d\d kWh a day"):
        fit_budget(fountainstudio.load("example:upb"), 0.001)
