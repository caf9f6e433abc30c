"""What holds for every valid project, and for every edit."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest

from fountainstudio.show.analysis import analyse
from fountainstudio.show.effects import PopUp, Splash, Wave
from fountainstudio.show.timeline import BLENDS, SHAPES, Clip, Key, Track
from tests.builders import held, random_equipment, upb, with_jets

pytestmark = pytest.mark.filterwarnings("error")

PUMP_SERIES = ("needed_speed", "speed", "actual_speed", "power", "flow", "head")


def assert_sound(analysis):
    text = json.dumps(analysis.as_dict(), allow_nan=False)
    assert not re.search(r"\b(nan|inf)\b", text)
    for run in analysis.jets.values():
        band = run.circuit.band
        for values in (run.asked, run.delivered, *(getattr(run.pump, s) for s in PUMP_SERIES)):
            assert values.shape == (analysis.show.frames,)
            assert np.all(np.isfinite(values) & (values >= 0))
        assert run.pump.actual_speed.max() <= band.highest_speed * (1 + 1e-6)
        assert run.delivered.max() <= band.highest_height * (1 + 1e-4)
    for problem in analysis.problems:
        assert 0 <= problem.start_s < problem.end_s <= analysis.show.duration_ms / 1000


@pytest.mark.parametrize("seed", range(36))
def test_any_equipment_gives_sound_figures(seed):
    sweep = [(0, 0.0, "smooth"), (2000, 3.0, "linear"), (3000, 300.0, "hold"), (3500, 0.0, "hold")]
    project = random_equipment(upb(4000, J1=sweep, J2=held(1e-9), J3=held(300.0)), seed)
    analysis = analyse(project)
    assert_sound(analysis)
    run = analysis.jets["J3"]
    if run.circuit.band.highest_height < 300:
        at_the_limit = run.circuit.at_speed(run.circuit.band.highest_speed)
        assert run.pump.power[-1] == pytest.approx(at_the_limit.power, rel=1e-4)
        assert run.pump.flow[-1] == pytest.approx(at_the_limit.flow, rel=1e-4)


def test_no_jets():
    project = upb(clips=[Clip(group="All jets", effect=e()) for e in (PopUp, Wave, Splash)])
    bare = replace(project.installation, jets=(), groups=())
    analysis = analyse(replace(project, installation=bare))
    assert_sound(analysis)
    assert analysis.feasible and analysis.energy_kj == 0


@pytest.mark.parametrize("height", [0, 5e-324, 0.3, 2, 300])
@pytest.mark.parametrize("frame_rate", [1, 40, 200])
def test_a_show_of_one_millisecond(height, frame_rate):
    assert_sound(analyse(upb(1, frame_rate=frame_rate, J1=held(height))))


def test_a_pump_that_cannot_lift_the_water_says_so():
    analysis = analyse(with_jets(upb(J1=held(1.0)), elevation=400.0))
    assert_sound(analysis)
    assert "choose another pump" in analysis.problems[0].message
    assert not analysis.jets["J1"].delivered.any()


def random_clip(rng):
    start, length, fade_in, fade_out = (int(ms) for ms in rng.integers(25, 5000, 4))
    return Clip(
        group=str(rng.choice(["All jets", "Left", "Right"], p=[0.2, 0.4, 0.4])),
        start_ms=start,
        length_ms=length,
        fade_in_ms=fade_in,
        fade_out_ms=fade_out,
        blend=str(rng.choice(list(BLENDS))),
        effect=(PopUp, Wave, Splash)[rng.integers(3)](high=float(rng.uniform(0, 6))),
    )


def random_edit(show, rng):
    clips, kind = list(show.clips), rng.integers(6)
    if kind == 0:
        keys = [
            Key(int(rng.integers(7000)), rng.uniform(0, 6), str(rng.choice(list(SHAPES))))
            for _ in range(rng.integers(5))
        ]
        return replace(show, tracks={**show.tracks, f"J{rng.integers(1, 13)}": Track.of(keys)})
    if kind == 1:
        length, rate = int(rng.integers(1, 7000)), int(rng.choice([7, 40]))
        return replace(show, duration_ms=length, frame_rate=rate)
    if kind == 2 and clips:
        del clips[rng.integers(len(clips))]
    elif kind == 3:
        rng.shuffle(clips)
    else:
        clips.insert(rng.integers(len(clips) + 1), random_clip(rng))
    return replace(show, clips=tuple(clips))


@pytest.mark.parametrize("seed", range(4))
def test_analysing_after_an_edit_equals_analysing_afresh(seed):
    rng = np.random.default_rng(seed)
    project = upb(6000)
    stepwise = analyse(project)
    for _ in range(15):
        project = replace(project, show=random_edit(project.show, rng))
        stepwise, afresh = analyse(project, stepwise), analyse(project)
        assert stepwise.as_dict() == afresh.as_dict()
        assert np.array_equal(stepwise.power, afresh.power)
        for name, run in afresh.jets.items():
            assert np.array_equal(stepwise.jets[name].delivered, run.delivered)
    assert_sound(afresh)


def test_an_edit_redoes_only_its_own_jets_and_new_equipment_redoes_all():
    project = upb(J1=held(2.0))
    before = analyse(project)
    clips = (Clip(group="Right", effect=Wave()),)
    after = analyse(replace(project, show=replace(project.show, clips=clips)), before)
    assert after.jets["J1"] is before.jets["J1"]
    assert after.jets["J7"].asked.any()
    assert analyse(with_jets(project, elevation=1.5), before).energy_kj > before.energy_kj
