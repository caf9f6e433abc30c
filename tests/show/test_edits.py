import pytest

from fountainstudio.errors import FountainError
from fountainstudio.show import clipboard, edits, grouping
from fountainstudio.show.analysis import analyse
from fountainstudio.show.effects import EFFECTS, Wave
from fountainstudio.show.installation import Group
from fountainstudio.show.new_clip import new_clip
from fountainstudio.show.plant import Plant
from fountainstudio.show.selection import Selection
from fountainstudio.show.timeline import Clip
from tests.builders import upb, with_pump

KEYS = [(1000, 1, "linear"), (3000, 2, "hold")]


def all_keys(project, *jets):
    return Selection(frozenset((j, t) for j in jets for t in project.show.track(j).times_ms))


def test_a_move_stops_at_the_ends_and_shares_what_it_did_not_touch():
    project = upb(10_000, J1=KEYS, J2=KEYS)
    early, _ = edits.move(project, all_keys(project, "J1"), -5000, -1.5)
    assert early.show.track("J1").keys == [(0, 0, "linear"), (2000, 0.5, "hold")]
    assert early.show.track("J2") is project.show.track("J2")
    late, _ = edits.move(project, all_keys(project, "J1"), 50_000)
    assert late.show.track("J1").times_ms == (8000, 10_000)


def test_several_jets_paste_onto_one_and_those_after_it():
    project = upb(10_000, J1=KEYS, J2=KEYS[:1])
    copied = clipboard.copy(project, all_keys(project, "J1", "J2"))
    pasted, _ = clipboard.paste(project, copied, 500, ["J7"])
    assert pasted.show.track("J7").times_ms == (500, 2500)
    assert pasted.show.track("J8").times_ms == (500,)
    with pytest.raises(FountainError, match="2 jets do not fit on 1"):
        clipboard.paste(project, copied, 500, ["J12"])


def test_clips_follow_their_group():
    project = upb(10_000, clips=[Clip(group="Left", effect=Wave())])
    renamed = grouping.change_group(project, "Left", Group("West", ("J1",)))
    assert renamed.show.clips[0].group == "West"
    assert grouping.delete_group(renamed, "West").show.clips == ()
    with pytest.raises(FountainError, match="Two groups"):
        grouping.change_group(project, "Left", Group("right", ("J1",)))


@pytest.mark.parametrize("ramp_s", [0.3, 1.0, 4.0])
@pytest.mark.parametrize("effect", EFFECTS.values())
def test_a_new_clip_has_no_errors(effect, ramp_s):
    project = with_pump(upb(60_000), ramp_s=ramp_s)
    plant = Plant(project.installation, project.equipment)
    clip = new_clip(plant, project.show, effect, "All jets", 5000)
    analysis = analyse(edits.add_clips(project, [clip])[0])
    assert (
        analysis.feasible
        and (analysis.totals.lights_kwh if effect.is_colour else analysis.energy_kj) > 0
    )
