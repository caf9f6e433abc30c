import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from fountainstudio.files.music import score_of
from fountainstudio.music.decoding import decode
from fountainstudio.progress import Progress
from fountainstudio.show import score_edits
from fountainstudio.show.effects import Wave
from fountainstudio.show.score import Marker, Score
from fountainstudio.show.timeline import Clip
from tests.builders import upb
from tests.speakers import FakeDevice
from tests.tunes import audio_of, tune, write_sound
from tests.ui.driver import LEFT, SHIFT, drag, type_into
from ui.music import song
from ui.music.waveform import Waveform

TUNE = tune(120, seconds=12).audio
BEATS = tuple(range(330, 10_000, 500))
FLAGS, WAVE, TICKS = 7, 24, 39


@pytest.fixture
def wav(tmp_path):
    return write_sound(tmp_path / "Noël.wav", TUNE)


def scored(music, **parts):
    score = Score(music=str(music), length_ms=TUNE.length_ms, beats_ms=BEATS, loudness=(80,) * 100)
    return score_edits.change_score(upb(12_000, **parts), **vars(score))


def lane_of(studio):
    lane = studio.window.workspaces["Show"].music
    studio.qtbot.waitUntil(lambda: not lane.song.loading)
    studio.settle()
    return lane


def at(studio, time_ms, y):
    return QPoint(round(studio.timeline.axis.x_of(time_ms)), y)


def test_attaching_decodes_once_is_one_step_and_survives_saving(
    open_window, dialogs, wav, monkeypatch
):
    reads = []
    monkeypatch.setattr(song, "decode", lambda *args: reads.append(args) or decode(*args))
    studio = open_window(upb(60_000))
    lane, before, dialogs.path = lane_of(studio), studio.project, wav
    assert not lane.strip.isVisible()
    QTest.mouseClick(lane.invitation, LEFT)
    studio.settle()
    assert studio.show.duration_ms == TUNE.length_ms and lane.header.tempo.text() == "120 bpm"
    assert "The show is shortened to" in studio.window.message.text()
    assert lane.strip.isVisible() and not lane.invitation.isVisible()
    studio.press("Ctrl+Z")
    assert studio.project is before and lane.song.sound is None
    studio.press("Ctrl+Y")
    assert lane.song.sound and len(reads) == 1

    for button, tempo in (
        (lane.header.double, 240),
        (lane.header.half, 120),
        (lane.header.half, 60),
    ):
        QTest.mouseClick(button, LEFT)
        assert float(lane.header.tempo.text().removesuffix(" bpm")) == pytest.approx(tempo, abs=1)
    studio.choose("music.detect")
    assert studio.show.score == score_of(wav, TUNE) and len(reads) == 1

    score, dialogs.path = studio.show.score, wav.with_name("notes.mp3")
    dialogs.path.write_text("no song")
    studio.choose("music.attach")
    assert "notes.mp3 cannot be read" in dialogs.messages[-1] and studio.show.score is score
    dialogs.path = wav.with_name("show")
    studio.press("Ctrl+S")
    studio.choose("music.remove")
    assert lane.invitation.isVisible()
    studio.press("Ctrl+Z")
    studio.window.files.open(studio.document.path)
    studio.settle()
    assert lane_of(studio).song.sound and studio.show.score == score


def test_beats_markers_and_the_offset_are_edited_in_the_lane(open_window, wav):
    studio = open_window(scored(wav, J1=[(1000, 2)]))
    lane, pixel = lane_of(studio), studio.timeline.axis.ms_per_pixel
    strip = lane.strip
    assert strip.mapToGlobal(QPoint()).x() == studio.canvas.mapToGlobal(QPoint()).x()
    QTest.mouseClick(strip, LEFT, pos=at(studio, 5000, WAVE))
    assert studio.playback.position_ms == pytest.approx(5000, abs=25)

    drag(strip, at(studio, 830, TICKS), at(studio, 1000, TICKS))
    assert studio.show.score.beats_ms[1] == pytest.approx(1000, abs=pixel)
    assert studio.document.undo_stack.count() == 1
    studio.press("Del")
    assert studio.show.score.beats_ms == (330, *BEATS[2:])
    QTest.mouseDClick(strip, LEFT, pos=at(studio, 700, TICKS))
    assert studio.show.score.beats_ms[1] == pytest.approx(700, abs=pixel)

    studio.press("M")
    popover = QApplication.activePopupWidget()
    type_into(popover.form.fields["name"], "")
    assert popover.isVisible() and "must not be empty" in popover.form.fault
    type_into(popover.form.fields["name"], "Chorus")
    assert QApplication.activePopupWidget() is None
    drag(strip, at(studio, 5000, FLAGS), at(studio, 7300, FLAGS))
    assert studio.show.score.markers == (Marker(7330, "Chorus"),)

    before = studio.project
    drag(strip, at(studio, 2000, WAVE), at(studio, 3000, WAVE), SHIFT, release=False)
    assert studio.show.score.offset_ms == pytest.approx(1000, abs=pixel)
    QTest.keyClick(strip, Qt.Key.Key_Escape)
    QTest.mouseRelease(strip, LEFT)
    assert studio.project is before
    drag(strip, at(studio, 0, WAVE) - QPoint(3, 0), at(studio, 500, WAVE) - QPoint(3, 0))
    assert studio.show.score.offset_ms == pytest.approx(500, abs=pixel)
    studio.choose("music.offset")
    type_into(QApplication.activePopupWidget().form.fields["offset_ms"], "-0,25")
    assert studio.show.score.beats[0] == 80 and studio.show.score.markers[0].time_ms == 7330

    point = at(studio, 7400, FLAGS)
    QApplication.sendEvent(strip, QContextMenuEvent(QContextMenuEvent.Mouse, point, point))
    menu = lane.findChild(QMenu)
    next(each for each in menu.actions() if each.text() == "Delete Marker").trigger()
    menu.close()
    assert not studio.show.score.markers


def test_keyframes_and_clips_snap_to_markers_and_to_beats_that_are_far_enough_apart(open_window):
    clip = Clip(group="All jets", start_ms=6000, length_ms=2250, effect=Wave())
    project = scored("", J1=[(1000, 2)], clips=[clip])
    studio = open_window(score_edits.add_marker(project, Marker(4111, "Drop")))
    drag(studio.canvas, studio.point("J1", 1000, 2), studio.point("J1", 2300, 2))
    assert studio.show.track("J1").times_ms == (2330,)
    middle = studio.clip_box(0).center()
    drag(studio.canvas, middle, middle + at(studio, 4090, 0) - at(studio, 6000, 0))
    assert studio.show.clips[0].start_ms == 4111
    dense = tuple(range(7, 10_000, 20))
    studio.document.edit("", lambda each: score_edits.change_score(each, beats_ms=dense))
    assert studio.timeline.snapped(studio.timeline.axis.x_of(3004)) == 3000


def test_missing_music_loses_nothing_and_is_found_again_by_itself(open_window, dialogs, wav):
    lost = scored(wav.parent / "gone" / "Noël.wav")
    studio = open_window(lost)
    lane = lane_of(studio)
    assert lane.fault.isVisible() and "Noël.wav is missing" in lane.fault.text()
    picture = lane.strip.grab().toImage()
    loud, quiet = (picture.pixelColor(at(studio, time, WAVE)) for time in (5100, 11_000))
    assert loud != quiet and studio.project is lost

    dialogs.path = wav
    QTest.mouseClick(lane.locate_button, LEFT)
    studio.settle()
    assert studio.project == scored(wav) and not lane.fault.isVisible()
    studio.press("Ctrl+Z")
    assert lane_of(studio).fault.isVisible() and studio.project is lost
    studio.document.open(lost)
    assert lane_of(studio).song.sound and studio.project == scored(wav)

    dialogs.path = write_sound(wav.with_name("short.wav"), audio_of(np.zeros(22_050)))
    studio.choose("music.locate")
    assert "lasts 0:01.0, but its beats were made for" in studio.window.message.text()
    assert studio.show.score.beats_ms == BEATS


def test_the_device_drives_the_playhead_and_taps_land_on_it(open_window, wav, monkeypatch, qtbot):
    device = FakeDevice(monkeypatch)
    studio = open_window(score_edits.change_score(scored(wav), offset_ms=-1000))
    lane, playback = lane_of(studio), studio.playback
    playback.seek(2000)
    assert not device.opened.is_set()
    studio.press("Space")
    heard = device.pull(100)
    assert np.array_equal(heard, TUNE.samples[3 * TUNE.rate :][: len(heard)])
    for periods, reached in ((0, 5000), (25, 5750)):
        device.pull(periods)
        qtbot.waitUntil(lambda end=reached: playback.position_ms == pytest.approx(end, abs=10))
        studio.press("B")
    beats = studio.show.score.beats
    assert beats[(beats > 4500) & (beats < 6000)] == pytest.approx([5000, 5750], abs=10)
    assert studio.document.undo_stack.count() == 1
    QTest.mouseClick(lane.header.mute, LEFT)
    assert not device.pull().any()
    playback.seek(11_900)
    device.pull(10)
    qtbot.waitUntil(lambda: not playback.playing)
    assert playback.position_ms == 12_000 and device.closed.wait(5)


def test_with_no_device_it_plays_silently_and_says_so_once(document, playback, qtbot):
    said = []
    document.said.connect(lambda text, _: said.append(text))
    playback.set_audio(TUNE)
    for _ in range(2):
        playback.stop()
        playback.play()
        qtbot.waitUntil(lambda: playback.position_ms > 80)
    assert said == ["There is no audio device, so the show plays silently."]


@pytest.mark.parametrize("ms_per_pixel", [1, 7, 400])
def test_a_click_in_the_music_is_drawn_at_its_time_at_every_zoom(ms_per_pixel):
    sound = np.zeros(44_100)
    sound[22_050] = -0.5
    edges = np.arange(-1000.0, 3000, ms_per_pixel)
    peaks, _ = Waveform.of(audio_of(sound), Progress()).columns(edges)
    assert peaks.max() == 1
    assert edges[:-1][peaks > 0] == pytest.approx(1000, abs=ms_per_pixel + 6)
