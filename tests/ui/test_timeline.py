import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from fountainstudio.show.effects import Wave
from fountainstudio.show.timeline import Clip, Key
from tests.builders import upb
from tests.ui.driver import CTRL, LEFT, SHIFT, drag, move_to, type_into, wheel
from ui.docks.sections import ClipSection, KeySection

KEYS = [(2000, 0, "smooth"), (5000, 2, "smooth"), (10_000, 3, "smooth"), (14_000, 0, "smooth")]
WAVE = Clip(group="All jets", start_ms=30_000, length_ms=10_000, effect=Wave())


@pytest.fixture
def small(open_window):
    return open_window(upb(60_000, clips=[WAVE], J1=KEYS, J2=KEYS))


def keys_of(studio, jet):
    return [key[:2] for key in studio.show.track(jet).keys]


def test_a_drag_shows_its_problem_before_release_and_is_one_undo_step(studio):
    before = studio.project
    start = studio.point("J4", 106_000, 3.55)
    per_pixel = studio.timeline.scale_of(studio.timeline.rows.jets["J4"]).per_pixel
    end = start - QPoint(0, round((5 - 3.55) / per_pixel))
    drag(studio.canvas, start, end, release=False)
    (problem,) = studio.settle().problems
    assert (problem.kind, problem.jet) == ("too_high", "J4")
    assert "1 error" in studio.window.verdict.text()
    assert "5.00 m · ω 1.25 · 1.149 L/s · 98.1 W" in studio.timeline.readout.text()
    inside = studio.canvas.grab().toImage().pixelColor(studio.point("J4", 110_000, 2))
    assert inside.red() > inside.blue()
    assert studio.document.undo_stack.count() == 0

    QTest.mouseRelease(studio.canvas, LEFT, pos=end)
    assert Key(106_000, 5.0) in studio.show.track("J4").keys
    assert studio.document.undo_stack.count() == 1
    studio.press("Ctrl+Z")
    assert studio.project is before and studio.settle().feasible
    assert not studio.window.isWindowModified()
    studio.press("Ctrl+Shift+Z")
    assert not studio.settle().feasible and studio.window.isWindowModified()


def test_escape_cancels_a_drag_and_commands_wait_for_it(small):
    before = small.project
    end = small.point("J1", 7000, 4)
    drag(small.canvas, small.point("J1", 5000, 2), end, release=False)
    small.press("Del")
    assert len(keys_of(small, "J1")) == 4 and small.project is not before
    small.press("Esc")
    QTest.mouseRelease(small.canvas, LEFT, pos=end)
    assert small.project is before and small.document.undo_stack.count() == 0


def test_add_nudge_and_delete_a_keyframe(small):
    QTest.mouseDClick(small.canvas, LEFT, pos=small.point("J3", 20_000, 2))
    ((time, height),) = keys_of(small, "J3")
    assert (time, height) == (20_000, pytest.approx(2, abs=0.11))
    for keys in ("Right", "Shift+Right", "Up"):
        small.press(keys)
    assert keys_of(small, "J3") == [(21_025, pytest.approx(height + 0.05))]
    small.press("Del")
    assert keys_of(small, "J3") == []


def test_box_select_then_paste_onto_other_jets_and_duplicate(small):
    drag(small.canvas, small.point("J1", 500, 5.5), small.point("J1", 16_000, 0) + QPoint(0, 3))
    assert len(small.document.selection.keys) == 4
    small.press("Ctrl+C")
    small.click_name("J3")
    small.click_name("J5", SHIFT)
    QTest.mouseClick(small.canvas, LEFT, pos=QPoint(round(small.timeline.axis.x_of(15_000)), 12))
    start = small.playback.position_ms
    assert start == pytest.approx(15_000, abs=50)
    small.press("Ctrl+V")
    expected = [(time - 2000 + start, height) for time, height, _ in KEYS]
    assert [keys_of(small, jet) for jet in ("J3", "J4", "J5")] == [expected] * 3
    small.press("Ctrl+D")
    assert keys_of(small, "J4") == expected + [(time + 13_000, h) for time, h in expected]


def test_a_drag_snaps_to_another_jets_keyframe_unless_snapping_is_off(small):
    small.document.edit("", lambda p: upb(60_000, J1=KEYS, J2=[(7125, 1, "hold")]))
    small.settle()
    near = small.point("J1", 7125, 2) + QPoint(3, 0)
    drag(small.canvas, small.point("J1", 5000, 2), near)
    assert keys_of(small, "J1")[1] == (7125, 2)
    small.press("Ctrl+Z")
    small.click_tool("snap")
    drag(small.canvas, small.point("J1", 5000, 2), near)
    assert 7200 < keys_of(small, "J1")[1][0] < 7450


def test_move_stretch_fade_and_regroup_a_clip(small):
    def right(ms):
        return QPoint(round(ms / small.timeline.axis.ms_per_pixel), 0)

    middle = small.clip_box(0).center()
    drag(small.canvas, middle, middle + right(5000))
    box = small.clip_box(0)
    edge = QPoint(box.right() - 2, box.bottom() - 3)
    drag(small.canvas, edge, edge + right(4000))
    handle = box.topLeft() + QPoint(1, 2)
    drag(small.canvas, handle, handle + right(2000))
    (clip,) = small.show.clips
    assert (clip.start_ms, clip.length_ms, clip.fade_in_ms) == (35_000, 14_000, 2000)
    middle = small.clip_box(0).center()
    drag(small.canvas, middle, middle + QPoint(0, 25))
    assert small.show.clips[0].group == "Left"
    assert small.document.undo_stack.count() == 4


def test_an_effect_on_selected_jets_makes_their_group(small):
    small.click_name("J3")
    small.click_name("J5", CTRL)
    small.click_tool("effect.splash")
    assert small.project.installation.members[small.show.clips[-1].group] == ("J3", "J5")
    playing = [name for name, run in small.settle().jets.items() if run.asked[240] > 0]
    assert playing == ["J1", "J2", "J3", "J5"]


def test_zoom_keeps_the_time_under_the_pointer(small):
    at = small.point("J1", 20_000, 1)
    before = small.timeline.axis
    wheel(small.canvas, at, 5, CTRL)
    after = small.timeline.axis
    assert after.ms_per_pixel < before.ms_per_pixel / 2
    assert after.time_at(at.x()) == pytest.approx(before.time_at(at.x()))
    wheel(small.canvas, at, -1, SHIFT)
    assert small.timeline.axis.start_ms > after.start_ms


def test_space_plays_within_the_loop(small, qtbot):
    x_of = small.timeline.axis.x_of
    drag(small.canvas, QPoint(round(x_of(20_000)), 12), QPoint(round(x_of(20_250)), 12), SHIFT)
    assert small.playback.loop_range == (20_000, 20_250)
    seen = []
    small.playback.moved.connect(lambda: seen.append(small.playback.position_ms))
    small.press("Space")
    qtbot.waitUntil(lambda: seen != sorted(seen))
    small.press("Space")
    assert not small.playback.playing and min(seen) >= 20_000 and max(seen) < 20_250


def test_speed_rows_drag_in_speed(small):
    small.press("W")
    scale = small.timeline.scale_of(small.timeline.rows.jets["J1"])
    assert scale.limits == (0.47, 1.2)
    drag(small.canvas, small.point("J1", 5000, 2), small.point("J1", 5000, 3.5))
    assert keys_of(small, "J1")[1] == (5000, pytest.approx(3.5, abs=0.25))


def test_readout_follows_the_pointer(small):
    move_to(small.canvas, small.point("J2", 5000, 2), buttons=Qt.NoButton)
    assert "2.00 m · ω 0.78 · 0.715 L/s · 24.0 W" in small.timeline.readout.text()


def test_keyboard_alone_reaches_a_keyframe(small):
    for keys in ("Down", "Down", "Down", "Down", "Ctrl+Right", "Ctrl+Right", "Shift+Up"):
        small.press(keys)
    assert keys_of(small, "J1")[1] == (5000, 2.25)


def test_inspector_edits_and_explains(small):
    QTest.mouseClick(small.canvas, LEFT, pos=small.point("J1", 5000, 2))
    form = small.panel("Inspector").findChild(KeySection).form
    type_into(form.fields["height"], "2,75")
    type_into(form.fields["time_ms"], "0:06.5")
    assert keys_of(small, "J1")[1] == (6500, 2.75)
    type_into(form.fields["time_ms"], "10")
    assert form.fault == "J1 already has a keyframe at that time."
    assert len(keys_of(small, "J1")) == 4

    small.timeline.reveal(None, small.timeline.rows.all[0])
    QTest.mouseClick(small.canvas, LEFT, pos=small.clip_box(0).center())
    crest = small.panel("Inspector").findChild(ClipSection).effect_forms[Wave].fields["high"]
    type_into(crest, "4")
    assert small.show.clips[0].effect.high == 4
    small.press("Ctrl+Z")
    assert small.show.clips[0] == WAVE and crest.text() == "3"


def test_a_refused_value_does_not_hold_back_the_next(small):
    QTest.mouseClick(small.canvas, LEFT, pos=small.clip_box(0).center())
    form = small.panel("Inspector").findChild(ClipSection).effect_forms[Wave]
    type_into(form.fields["low"], "-3")
    type_into(form.fields["high"], "2")
    assert small.show.clips[0].effect == Wave(high=2)
    assert form.fields["low"].text() == "-3" and "Trough must be" in form.fault


def test_what_lies_past_the_end_stays_in_view(small):
    QTest.mouseClick(small.canvas, LEFT, pos=small.point("J1", 14_000, 0))
    type_into(small.panel("Inspector").findChild(KeySection).form.fields["time_ms"], "1:12")
    assert small.timeline.axis.x_of(72_000) < small.canvas.width()


def test_nudging_up_leaves_off_keyframes_off(small):
    small.click_name("J1")
    small.press("Ctrl+A")
    small.press("Up")
    assert [height for _, height in keys_of(small, "J1")] == [0, 2.05, 3.05, 0]


def test_us_units_change_fields_and_not_values(small):
    QTest.mouseClick(small.canvas, LEFT, pos=small.point("J1", 5000, 2))
    before, field = (
        small.project,
        small.panel("Inspector").findChild(KeySection).form.fields["height"],
    )
    small.choose("units.us")
    assert field.text() == "6.56168" and small.project is before
    type_into(field, "10")
    assert keys_of(small, "J1")[1] == (5000, 3.048)
