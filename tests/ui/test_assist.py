"""From a song to a feasible show: dropping, drafting, repairing, budgeting and transforming."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import fountainstudio
from fountainstudio.files.project_file import write_project
from fountainstudio.show.effects import Chase, Wave
from fountainstudio.show.timeline import Clip
from tests.builders import held, upb
from tests.tunes import tune, write_sound
from tests.ui.driver import LEFT, PLAIN, drag, type_into
from ui.timeline.palette import Tile


def test_drop_a_song_draft_change_a_clip_repair_and_play(open_window, tmp_path):
    studio = open_window(upb())
    write_sound(tmp_path / "Noël.wav", tune(120, seconds=16).audio)
    studio.drop(tmp_path / "Noël.wav")
    assert studio.show.score.bpm == pytest.approx(120, abs=1)
    studio.click_tool("draft")
    studio.click(studio.dialog.go)
    assert studio.show.height_clips and studio.settle().feasible
    QTest.mouseClick(studio.canvas, LEFT, PLAIN, studio.clip_box(0).center())
    form = studio.panel("Inspector").sections[2].effect_forms[type(studio.show.clips[0].effect)]
    type_into(form.fields["high"], "30")
    assert not studio.settle().feasible
    broken = studio.project
    studio.click_tool("repair")
    assert "mended" in studio.dialog.heading.text() and studio.project is broken
    studio.click(studio.dialog.apply)
    assert studio.settle().feasible
    write_project(tmp_path / "show.fountain", studio.project)
    assert fountainstudio.load(tmp_path / "show.fountain").show == studio.show
    studio.timeline.setFocus()
    studio.press("Space")
    assert studio.playback.playing
    studio.press("Ctrl+Z")
    assert studio.project is broken


def test_one_problem_is_mended_from_the_list_and_cancel_changes_nothing(open_window):
    studio = open_window(upb(J1=[(0, 0.0), (4000, 6.0)], J2=[(0, 0.0), (5000, 6.0)]))
    before, panel = studio.project, studio.panel("Problems")
    panel.show_warnings.setChecked(False)
    assert not panel.mend_one.isEnabled()
    studio.click(panel.mend_all)
    QTest.keyClick(studio.dialog, Qt.Key.Key_Escape)
    assert studio.project is before
    first = panel.list.visualRect(panel.list.problems.index(0, 0)).center()
    QTest.mouseClick(panel.list.viewport(), LEFT, PLAIN, first)
    problem = panel.list.current
    studio.click(panel.mend_one)
    studio.click(studio.dialog.apply)
    after = studio.settle()
    assert problem not in after.problems and after.errors
    studio.choose("unmend")
    assert studio.project == before


def test_a_budget_explains_a_refusal_beside_its_field_and_then_scales(studio):
    studio.choose("budget")
    dialog = studio.dialog
    type_into(dialog.form.fields["daily_kwh"], "0,01")
    studio.settle()
    assert "still draws" in dialog.form.fault
    type_into(dialog.form.fields["daily_kwh"], "2,5")
    assert studio.settle().totals.daily_kwh == pytest.approx(2.5, rel=0.01)
    assert studio.document.undo_stack.count() == 1


def test_typing_replaces_the_suggested_budget_and_one_out_of_reach_is_refused(studio):
    studio.choose("budget")
    field = studio.dialog.form.fields["daily_kwh"]
    QTest.keyClicks(field, "900\r")
    studio.settle()
    assert field.text() == "900" and "every jet at its limit" in studio.dialog.form.fault
    assert not studio.document.undo_stack.count()
    studio.dialog.reject()


def test_a_draft_without_music_says_what_is_missing(studio):
    studio.click_tool("draft")
    assert "needs music" in studio.window.message.text()


def test_hit_the_beat_starts_a_step_early(open_window):
    studio = open_window(upb(J1=held(3.0, 5000)))
    studio.press("H")
    assert studio.show.track("J1").times_ms[-1] == pytest.approx(5000 - 782, abs=1)


def tile_of(studio, title):
    return next(t for t in studio.window.findChildren(Tile) if t.accessibleName() == title)


def test_an_effect_is_dragged_from_the_palette_onto_a_group(open_window):
    studio = open_window(upb(60_000))
    tile, timeline = tile_of(studio, "Chase"), studio.timeline
    target = studio.point("J1", 20_000, 1)
    target.setY(timeline.rows.groups["Right"].top + timeline.y_offset + 8)
    end = tile.mapFromGlobal(studio.canvas.mapToGlobal(target))
    drag(tile, tile.rect().center(), end, release=False)
    assert studio.show.clips and not studio.document.modified
    QTest.keyClick(tile, Qt.Key.Key_Escape)
    QTest.mouseRelease(tile, LEFT, PLAIN, end)
    assert not studio.show.clips
    drag(tile, tile.rect().center(), end)
    (clip,) = studio.show.clips
    assert (type(clip.effect), clip.group, clip.start_ms) == (Chase, "Right", 20_000)
    assert studio.document.undo_stack.count() == 1 and not studio.settle().problems


def test_mirror_reverse_stretch_and_bake_act_on_the_selected_clip(open_window):
    studio = open_window(upb(30_000, clips=[Clip(group="Left", effect=Wave(period=4))]))
    QTest.mouseClick(studio.canvas, LEFT, PLAIN, studio.clip_box(0).center())
    for command in ("mirror", "reverse", "stretch"):
        studio.choose(command)
    type_into(studio.dialog.form.fields["length_ms"], "20")
    (clip,) = studio.show.clips
    assert clip.mirrored and clip.reversed and (clip.length_ms, clip.effect.period) == (20_000, 8)
    energy = studio.settle().energy_kj
    studio.choose("bake")
    assert not studio.show.clips and studio.settle().energy_kj == pytest.approx(energy, rel=0.01)


def test_a_dropped_table_is_imported_and_a_dropped_project_opened(studio, tmp_path):
    write_project(tmp_path / "a.fountain", upb(J3=held(1.0)))
    studio.drop(tmp_path / "a.fountain")
    assert studio.document.path == tmp_path / "a.fountain"
    (tmp_path / "b.csv").write_text("time,J1\n0,2\n5,0\n")
    studio.drop(tmp_path / "b.csv")
    assert list(studio.show.tracks) == ["J1"]
