import math
from dataclasses import replace

import numpy as np
import pytest

import fountainstudio
from fountainstudio.errors import FountainError
from fountainstudio.progress import Progress
from fountainstudio.show.effects.colours import Wash
from fountainstudio.show.jet_edits import rename_jets
from fountainstudio.show.mend import Mend
from fountainstudio.show.timeline import Show
from fountainstudio.tracing import edits
from fountainstudio.tracing.keyframes import (
    measured_show,
    track_of,
    with_show,
    without_falling_water,
)
from fountainstudio.tracing.measurements import OFF, JetMarks, Tracing, pack_proposal
from fountainstudio.tracing.packing import pack, unpack
from fountainstudio.tracing.sight import heights, sight_of

# 50 pixels a metre, and ten frames a second.
LEVEL = Tracing(
    width=700,
    height=400,
    stamps=pack(np.arange(50) * 100_000),
    ground=((0, 300), (700, 300)),
    nozzles=((50, 300), (600, 300)),
    first_jet="J1",
    second_jet="J12",
)


def heights_of(tracing, upb, jet="J3"):
    return heights(tracing, sight_of(tracing, upb.installation), jet)


def clicked(tracing, upb, rows):
    for frame, row in rows.items():
        tracing = edits.set_top(tracing, upb.installation.jet("J3"), frame, row)
    return tracing


def test_packing_loses_nothing_and_is_short():
    random = np.random.default_rng(0)
    for size in (1, 2, 500):
        values = random.integers(-(10**11), 10**11, size)
        assert np.array_equal(unpack(pack(values), ""), values)
    assert len(pack(np.cumsum(random.integers(-8, 9, 5000)))) < 5000


@pytest.mark.parametrize(
    "changes",
    [
        {"stamps": "nonsense"},
        {"stamps": pack([0, 5, 5])},
        {"ground": ((0, 0), (100, 300))},
        {"ground": ((5, 5), (6, 5))},
        {"nozzles": ((50, 300), (52, 100))},
        {"nozzles": ((50, 300), (900, 300))},
        {"second_jet": "J1"},
        {"jets": {"J1": JetMarks(frames=(50,), rows=(5.0,))}},
        {"jets": {"J1": JetMarks(traced=pack([0, 0]))}},
    ],
)
def test_marks_that_make_no_sense_are_refused(changes):
    with pytest.raises(FountainError):
        replace(LEVEL, **changes)


@pytest.mark.parametrize("from_behind", [False, True])
def test_feet_and_heights_follow_a_rolled_camera(upb, from_behind):
    def seen(x, z):
        x, roll = 11 - x if from_behind else x, math.radians(5)
        cos, sin = 50 * math.cos(roll), 50 * math.sin(roll)
        return 50 + x * cos + z * sin, 300 + x * sin - z * cos

    marks = {"ground": (seen(11, -0.3), seen(0, -0.3)), "nozzles": (seen(0, 0), seen(11, 0))}
    tracing = clicked(replace(LEVEL, **marks), upb, {0: seen(2, 3)[1]})
    sight = sight_of(tracing, upb.installation)
    assert sight.feet["J3"] == pytest.approx(seen(2, 0))
    assert sight.nearest(seen(2, 3)) == "J3"
    assert heights_of(tracing, upb)[0] == pytest.approx(3, abs=0.002)
    assert heights_of(replace(tracing, distance=22), upb)[0] == pytest.approx(6, abs=0.004)


def test_clicks_alone_make_a_show(upb):
    tracing = clicked(LEVEL, upb, {10: 250, 20: 150, 30: 150, 35: OFF})
    assert heights_of(tracing, upb)[[9, 10, 15, 25, 35, 49]] == pytest.approx([0, 1, 2, 3, 0, 0])
    show = measured_show(upb, tracing, sight_of(tracing, upb.installation), Progress())
    made = fountainstudio.check(with_show(upb, show))
    assert made.feasible
    assert (show.duration_ms, list(show.tracks)) == (5000, ["J3"])
    assert len(show.tracks["J3"].keys) <= 6
    assert made.jets["J3"].asked[[60, 100]] == pytest.approx([2, 3])


def test_the_last_shows_repairs_go_and_its_colours_stay(upb):
    wash = replace(upb.show.clips[0], effect=Wash())
    mends = {"J3": (Mend(start_ms=0, end_ms=5000, high=1.0),)}
    before = replace(upb, show=replace(upb.show, clips=(*upb.show.clips, wash), mends=mends))
    tracing = clicked(LEVEL, upb, {0: 150})
    show = measured_show(before, tracing, sight_of(tracing, upb.installation), Progress())
    made = with_show(before, show)
    assert fountainstudio.check(made).jets["J3"].asked[100] == pytest.approx(3)
    assert made.show.clips == (*upb.show.colour_clips, wash)


def test_corrections_outlast_a_trace_and_settle_the_doubt_between_them(upb):
    doubtful = np.isin(np.arange(50), [*range(10, 21), 40, 41])
    proposals = {"J3": pack_proposal(np.full(50, 200.0), doubtful)}
    tracing = clicked(LEVEL, upb, {10: 250, 20: 150, 30: 100})
    tracing = edits.with_proposals(tracing, upb.installation, proposals)
    assert heights_of(tracing, upb)[[9, 10, 12, 25, 30]] == pytest.approx([2, 1, 1.4, 2, 4])
    assert tracing.marks("J3").doubts == [40]
    accepted = edits.accept(tracing, upb.installation.jet("J3"), 41)
    assert not accepted.marks("J3").doubts
    assert np.array_equal(heights_of(accepted, upb), heights_of(tracing, upb))


def test_marks_follow_a_renamed_jet(upb):
    tracing = edits.with_outermost_jets(clicked(LEVEL, upb, {0: 200}), upb.installation)
    renamed = rename_jets(rename_jets(upb, ["J3"], "Middle"), ["J1"], "End")
    followed = edits.following_renames(tracing, renamed.installation)
    assert heights_of(followed, renamed, "Middle")[0] == pytest.approx(2)


def test_a_free_fall_is_a_stop_and_a_slow_descent_is_not():
    times = np.arange(120) / 30
    falling = np.maximum(3 - 9.81 / 2 * np.maximum(times - 1, 0) ** 2, 0)
    assert np.array_equal(without_falling_water(falling, times), np.where(times <= 1, 3, 0))
    lowered = np.interp(times, [1, 3], [3, 0])
    assert np.array_equal(without_falling_water(lowered, times), lowered)


@pytest.mark.parametrize("seed", range(20))
def test_no_measurement_leaves_a_jet_in_the_dead_band(upb, truth, seed):
    random = np.random.default_rng(seed)
    times = np.cumsum([0, *random.choice([0.004, 0.03, 0.1, 1.5], 150)])
    values = np.clip(np.interp(times, times[::3], random.uniform(-1.5, 3, 51)), 0, None)
    rate, circuit = int(random.choice([1, 7, 40, 200])), truth.jets["J1"].circuit
    track = track_of(values, times, circuit.band, circuit.drive.ramp_s, rate, 0.02)
    show = Show(duration_ms=int(times[-1] * 1000), frame_rate=rate, tracks={"J1": track})
    assert fountainstudio.check(replace(upb, show=show)).feasible
    clear = values > 0.7
    played = np.interp(times * 1000, track.times_ms, track.heights)
    assert played[clear] == pytest.approx(values[clear], rel=0.021, abs=0.021)
