"""Effects on lines, rings and grids, and the colours of the lights."""

from dataclasses import replace

import numpy as np
import pytest

import fountainstudio
from fountainstudio.show import edits
from fountainstudio.show.analysis import analyse
from fountainstudio.show.colour import ColourKey
from fountainstudio.show.effects import Chase, Follow, Rainbow, Random, Ripple, Swell, Wash
from fountainstudio.show.light import colours_at
from fountainstudio.show.new_clip import new_clip
from fountainstudio.show.plant import Plant
from fountainstudio.show.score import Score
from fountainstudio.show.timeline import Clip
from tests.builders import held, upb
from tests.show.songs import LIGHT, WATER, song, to_music

ANGLES = np.arange(12) * np.pi / 6
LAYOUTS = {
    "line": [(x, 0) for x in range(12)],
    "ring": list(zip(3 * np.cos(ANGLES), 3 * np.sin(ANGLES), strict=True)),
    "grid": [(x, y) for x in range(4) for y in range(3)],
}


def placed(project, layout):
    pairs = zip(project.installation.jets, LAYOUTS[layout], strict=True)
    jets = tuple(replace(jet, x=float(x), y=float(y)) for jet, (x, y) in pairs)
    return replace(project, installation=replace(project.installation, jets=jets))


def asked(project):
    return np.array([run.asked for run in analyse(project).jets.values()])


def playing(effect, layout="line", **clip):
    return placed(upb(clips=[Clip(group="All jets", effect=effect, **clip)]), layout)


@pytest.mark.parametrize("effect", WATER)
def test_a_new_effect_is_within_the_heights_and_ramps_of_its_jets(effect):
    plaza = fountainstudio.load("example:plaza")
    cases = [(placed(upb(), layout), "All jets") for layout in LAYOUTS]
    for project, group in cases + [(plaza, group) for group in ("Crown", "Arches", "Ring")]:
        project = to_music(project, song(seconds=20))
        plant = Plant(project.installation, project.equipment)
        clip = new_clip(plant, project.show, effect, group, 1000)
        analysis = analyse(edits.add_clips(project, [clip])[0])
        assert [problem.message for problem in analysis.problems] == []
        assert analysis.energy_kj > 0


@pytest.mark.parametrize("layout", ["line", "ring"])
def test_a_chase_visits_the_jets_in_turn(layout):
    heights = asked(playing(Chase(period=9.6, width=0.1), layout, length_ms=9600))
    assert np.diff(heights.argmax(axis=1)) == pytest.approx(9.6 * 40 / 12, abs=1)


def test_a_ripple_reaches_a_jet_by_its_distance():
    heights = asked(playing(Ripple(period=10, wavelength=10, x=-1.5, y=-1), "grid"))
    distances = np.hypot(*np.array(LAYOUTS["grid"]).T)
    assert heights.argmax(axis=1) / 40 == pytest.approx(5 + distances, abs=0.03)


def test_random_depends_on_its_seed_alone():
    first, again, other = (asked(playing(Random(seed=seed))) for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert np.abs(first - other).mean() > 0.2


def test_following_the_music_is_low_in_silence_and_high_when_loud():
    score = Score(length_ms=10_000, loudness=(0,) * 50 + (100,) * 50)
    heights = asked(edits.change_show(playing(Follow(low=1, high=3)), score=score))
    assert heights[:, 80] == pytest.approx(1) and heights[:, 320] == pytest.approx(3)


def test_a_period_in_beats_follows_a_tempo_that_drifts():
    beats = np.round(np.cumsum([0, *np.linspace(400, 700, 20)]))
    score = Score(length_ms=12_000, beats_ms=tuple(int(beat) for beat in beats))
    project = edits.change_show(playing(Swell(beats=4, growing=0.5, dome=0)), score=score)
    row = asked(project)[0]
    tops = np.flatnonzero((row[1:-1] > row[:-2]) & (row[1:-1] >= row[2:])) + 1
    assert tops * 25 == pytest.approx(beats[[2, 6, 10, 14, 18]], abs=25)


def test_colour_keyframes_fade_or_hold_and_clips_cover_them():
    keys = [
        ColourKey(1000, "#ff0000"),
        ColourKey(3000, "#0000ff", False),
        ColourKey(5000, "#fff000"),
    ]
    wash = Clip(group="Left", start_ms=8000, effect=Wash(colour="#00ff00"))
    analysis = analyse(edits.add_colours(upb(clips=[wash]), {"J1": keys})[0])
    seen = [colours_at(analysis, time)[0] for time in (500, 2000, 4900, 9000)]
    assert np.array(seen) == pytest.approx(
        np.array([(0, 0, 0), (0.5, 0, 0.5), (0, 0, 1), (0, 1, 0)])
    )


@pytest.mark.parametrize("effect", LIGHT)
def test_a_colour_effect_leaves_the_water_alone(effect):
    analysis = analyse(upb(J1=held(2.0), clips=[Clip(group="All jets", effect=effect())]))
    assert analysis.energy_kj == analyse(upb(J1=held(2.0))).energy_kj
    assert colours_at(analysis, 3100).max(axis=1).min() > 0.3


def test_a_rainbow_spreads_the_hues_over_the_group():
    colours = colours_at(analyse(playing(Rainbow(saturation=1))), 0)
    assert colours[[0, 4, 8]] == pytest.approx(
        np.array([(1, 0, 0), (0, 0, 1), (0, 1, 0)]), abs=1e-5
    )


@pytest.mark.parametrize(("share", "apart"), [(0, False), (5, False), (5, True)])
def test_the_lights_are_counted_once(share, apart):
    project = upb(J1=held(2.0), clips=[Clip(group="Left", effect=Wash(colour="#ffffff"))])
    season = replace(project.season, auxiliary_share=share, lights_apart=apart)
    totals = analyse(replace(project, season=season)).totals
    watts = 6 * project.equipment.lights[0].power
    lights = watts * 10 * totals.shows_a_day * totals.days / 3.6e6
    assert totals.lights_kwh == pytest.approx(lights)
    others = share * totals.yearly_kwh
    assert share == 0 or others > lights
    expected = others + lights if apart or not share else others
    assert totals.yearly_total_kwh == pytest.approx(totals.yearly_kwh + expected)
