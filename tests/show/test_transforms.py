"""Mirror, reverse, stretch, bake, and starting early for the beat."""

import numpy as np
import pytest

import fountainstudio
from fountainstudio.errors import FountainError
from fountainstudio.hydraulics.numeric import runs
from fountainstudio.show import edits
from fountainstudio.show.analysis import analyse
from fountainstudio.show.bake import bake
from fountainstudio.show.colour import ColourKey
from fountainstudio.show.effects import Chase, PopUp, Splash, Swell, Wave
from fountainstudio.show.light import colours
from fountainstudio.show.on_beat import hit_the_beat
from fountainstudio.show.score import Score
from fountainstudio.show.selection import Selection, everything_in
from fountainstudio.show.timeline import Clip
from fountainstudio.show.transforms import mirror, reverse, stretch
from tests.builders import held, upb
from tests.show.songs import LIGHT, song, wild_show
from tests.show.test_effects import asked

RISE = [(0, 0.0, "smooth"), (2000, 3.0, "hold"), (4000, 3.0, "linear"), (10_000, 0.0, "hold")]


def whole(project):
    return project, everything_in(project.show, Selection())


def sample():
    chase = Clip(group="Right", length_ms=10_000, fade_in_ms=1500, effect=Chase())
    return upb(clips=[chase], J2=RISE)


def test_mirroring_swaps_the_ends_of_a_line():
    project = upb(clips=[Clip(group="All jets", start_ms=5000, effect=Chase())], J2=RISE)
    assert asked(mirror(*whole(project))[0]) == pytest.approx(asked(project)[::-1], abs=1e-4)


def test_reversing_plays_the_same_frames_backwards():
    before, after = asked(sample()), asked(reverse(*whole(sample()))[0])
    assert after[:, 1:] == pytest.approx(before[:, :0:-1], abs=1e-4)


def test_stretching_to_twice_the_length_plays_at_half_the_speed():
    longer = edits.change_show(stretch(*whole(sample()), 20_000)[0], duration_ms=20_000)
    assert asked(longer)[:, ::2] == pytest.approx(asked(sample()), abs=1e-4)


def test_stretching_never_merges_keyframes():
    project = upb(J1=[(0, 1.0), (10, 2.0), (9000, 1.0)])
    with pytest.raises(FountainError, match="fall on each other"):
        stretch(*whole(project), 100)


@pytest.mark.parametrize("seed", range(12))
def test_baking_keeps_the_heights_within_a_centimetre_and_off_exactly(seed):
    project = wild_show(upb(), seed, frame_rate=(40, 30, 25)[seed % 3])
    project = edits.add_clips(
        project, [Clip(group="Left", start_ms=900, length_ms=3000, effect=Wave())]
    )[0]
    top = len(project.show.clips) - 1
    baked, _ = bake(project, {top})
    assert project.show.clips[top] not in baked.show.clips
    # Keyframes are on whole milliseconds, which frames at 30 a second are not.
    assert asked(baked) == pytest.approx(asked(project), abs=0.02)
    assert np.array_equal(asked(baked) > 0, asked(project) > 0)


@pytest.mark.parametrize("effect", LIGHT)
def test_baking_keeps_the_colours(effect):
    clip = Clip(group="Left", start_ms=2000, length_ms=5000, fade_in_ms=700, effect=effect())
    keys = {"J1": [ColourKey(0, "#ff0000"), ColourKey(9000, "#0000ff")]}
    project = edits.add_colours(upb(clips=[clip]), keys)[0]
    baked, _ = bake(project, {0})
    before, after = (colours(analyse(each), 0, 400) for each in (project, baked))
    assert not baked.show.clips and after == pytest.approx(before, abs=0.015)


def test_after_hitting_the_beat_the_top_of_a_step_arrives_on_its_cue():
    project = upb(J1=held(3.0, 5000, 8000))
    early, _ = hit_the_beat(*whole(project), analyse(project).plant)
    analysis = analyse(early)
    full_s = np.argmax(analysis.jets["J1"].delivered > 2.99) / 40
    assert full_s + np.sqrt(2 * 3.0 / 9.81) == pytest.approx(5.0, abs=0.03)
    assert not [problem for problem in analysis.problems if problem.start_s < 7]


def test_after_hitting_the_beat_a_clips_tops_arrive_on_beats():
    clip = Clip(group="All jets", start_ms=1030, length_ms=18_000, effect=Swell(period=5.9, dome=0))
    project = edits.change_show(upb(20_000, clips=[clip]), score=song(120))
    plant = analyse(project).plant
    early, _ = hit_the_beat(*whole(project), plant)
    row = analyse(early).jets["J1"].delivered
    tops = np.flatnonzero((row[1:-1] > row[:-2]) & (row[1:-1] >= row[2:]) & (row[1:-1] > 2.99)) + 1
    arrivals = tops / 40 + np.sqrt(2 * 3.0 / 9.81)
    assert len(tops) >= 2 and arrivals == pytest.approx(np.round(arrivals * 2) / 2, abs=0.03)
    assert hit_the_beat(*whole(early), plant)[0] == early


@pytest.mark.parametrize("score", [Score(), song(113)], ids=["silent", "to music"])
@pytest.mark.parametrize("effect", [PopUp(period=4.25), Splash(period=4.25)], ids=type)
def test_hitting_the_beat_keeps_every_burst_and_brings_the_first_to_its_cue(effect, score):
    clip = Clip(group="All jets", start_ms=5000, length_ms=11_500, effect=effect)
    project = edits.change_show(upb(20_000, clips=[clip]), score=score)
    early, _ = hit_the_beat(*whole(project), analyse(project).plant)
    before, after = (runs(asked(each)[0] > 2)[0] / 40 for each in (project, early))
    assert len(before) == len(after) == 3
    assert before - after == pytest.approx(np.sqrt(2 * effect.high / 9.81), abs=0.3)


def test_hitting_the_beat_twice_is_the_same_as_once():
    project = fountainstudio.load("example:upb")
    plant = analyse(project).plant
    early, _ = hit_the_beat(*whole(project), plant)
    assert early.show.tracks != project.show.tracks and analyse(early).feasible
    assert hit_the_beat(*whole(early), plant)[0] == early
