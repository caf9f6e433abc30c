"""The show as a video, from the command line and from the window."""

import json
import os
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import QSize
from PySide6.QtTest import QTest

from fountainstudio.files.project_file import write_project
from fountainstudio.show.analysis import analyse
from fountainstudio.show.score import Score
from tests.builders import held, upb
from tests.files.test_mp4 import beeps, frames_of, lengths_of, onsets_of
from tests.tunes import write_sound
from tests.ui.driver import LEFT
from tests.ui.test_preview import at_once, pixels
from ui.app import main
from ui.preview.painter import FramePainter, Shot
from ui.preview.viewpoint import Viewpoint

ROOT = Path(__file__).parents[2]
COMMAND = [sys.executable, "-c", "import sys; from ui.app import main; sys.exit(main())", "export"]


def with_music(project, path, offset_ms=0):
    score = Score(music=str(path), length_ms=2000, offset_ms=offset_ms)
    return replace(project, show=replace(project.show, score=score))


def without_display():
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return {name: value for name, value in os.environ.items() if name not in hidden}


def test_with_no_display_a_jet_started_early_tops_out_on_its_beep(tmp_path):
    height = 9.81 / 2 * 0.7**2
    project = at_once(upb(1500, J4=held(height, 1200 - 700)))
    song = write_sound(tmp_path / "Noël.flac", beeps([1], 2))
    write_project(tmp_path / "a.fountain", with_music(project, song, 200))
    path, flags = tmp_path / "a.mp4", ["--size", "480x270", "--fps", "10", "--json"]
    command = [*COMMAND, tmp_path / "a.fountain", path, *flags]
    done = subprocess.run(command, cwd=ROOT, env=without_display(), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["sound"] is True
    assert "100 %" in done.stderr
    assert onsets_of(path) == pytest.approx([1.2], abs=0.002)
    scene, frames = FramePainter().scene(analyse(project), QSize(480, 270)), frames_of(path)
    for time, picture in frames[6:]:
        lit = (picture.astype(int) - frames[0][1]).max(axis=(1, 2)) > 80
        expected = height - 9.81 / 2 * max(1.2 - time, 0) ** 2
        assert np.argmax(lit) == pytest.approx(scene.y_of(expected), abs=4)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows ends a process without asking it")
def test_a_terminated_export_leaves_no_file(tmp_path):
    command = [*COMMAND, "example:upb", tmp_path / "a.mp4", "--size", "64x64", "--fps", "2"]
    with subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, text=True) as process:
        assert any("Filming" in line for line in process.stderr)
        process.send_signal(signal.SIGTERM)
        assert "Interrupted" in process.stderr.read()
    assert process.returncode == 130
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("a.mp4 --size 641x360", "even number"),
        ("a.mp4 --size 99998x360", "4096"),
        ("a.mp4 --size large", "1920x1080"),
        ("a.mp4 --fps 0", "from 1 to 120"),
        ("a.mp4 --view side", "perspective"),
        ("a.csv --fps 30", "--fps is for a video"),
        ("a.mp4", "add --silent"),
    ],
)
def test_a_refused_export_says_why(tmp_path, monkeypatch, capsys, line, words):
    monkeypatch.chdir(tmp_path)
    write_project("a.fountain", with_music(upb(100), tmp_path / "gone.mp3"))
    silent = ["--silent"] * (line.startswith("a.mp4 "))
    assert main(["export", "a.fountain", *line.split(), *silent]) == 2
    assert words in capsys.readouterr().err
    assert not list(tmp_path.glob("*.mp4")) + list(tmp_path.glob("*.csv"))


def test_damaged_music_is_refused_unless_the_video_is_silent(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("song.mp3").write_text("no music")
    write_project("a.fountain", with_music(upb(100), tmp_path / "song.mp3"))
    line = ["export", "a.fountain", "a.mp4", "--size", "64x64"]
    assert main(line) == 2
    assert "song.mp3" in capsys.readouterr().err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.fountain", "song.mp3"]
    assert main([*line, "--silent"]) == 0
    assert list(lengths_of("a.mp4")) == ["video"]


def test_the_window_films_what_its_camera_sees_without_the_marks(open_window, dialogs, tmp_path):
    studio = open_window(with_music(upb(100, J4=held(5)), tmp_path / "gone.mp3"))
    studio.press("Alt+1")
    studio.click_name("J4")
    dialogs.path, dialogs.answer = tmp_path / "a.mp4", "Export Without Sound"
    studio.choose("export.Video")
    assert "gone.mp3" in dialogs.messages[-1]
    shot = Shot(Viewpoint.of("perspective"))
    expected = pixels(FramePainter().image(studio.document.analysis, 0, QSize(1280, 720), shot))
    difference = np.abs(frames_of(dialogs.path)[0][1] - expected)
    assert difference.mean() < 2.5
    assert difference.max() < 110


def test_the_window_shows_progress_and_cancels(qtbot, studio, dialogs, tmp_path):
    dialogs.path, cancel = tmp_path / "a.mp4", studio.window.jobs.cancel_button
    studio.window.commands["export.Video"].trigger()
    qtbot.waitUntil(lambda: cancel.isVisible() and any(tmp_path.iterdir()))
    QTest.mouseClick(cancel, LEFT)
    studio.settle()
    assert (list(tmp_path.iterdir()), dialogs.messages) == ([], [])
