"""Retakes the manual's pictures: `python -m tests.screenshots`."""

import os
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtTest import QTest

import fountainstudio
from fountainstudio.files.footage import write_footage
from fountainstudio.show import edits
from fountainstudio.show.timeline import Key
from fountainstudio.tracing.sample import SampleCamera
from tests.benchmarks.measures import open_window, until_checked
from tests.tracing.filming import traced_file
from ui.shell.start import application

IMAGES = Path(__file__).parents[1] / "docs" / "images"


def take(window, name):
    until_checked(window.document)
    for _ in range(150):
        QTest.qWait(10)
    window.message.clear()
    window.grab().save(str(IMAGES / f"{name}.png"), quality=0)


def upb_pictures(folder):
    window = open_window("example:upb")
    document, upb = window.document, window.document.project
    peak = max(upb.show.track("J4").keys, key=lambda key: key.height)
    too_high, selection = edits.add_keys(upb, {"J4": [Key(peak.time_ms, 5.2, peak.shape)]})
    document.commit("Move", too_high, selection)
    window.playback.seek(peak.time_ms)
    timeline = window.workspace.timeline
    timeline.reveal(None, timeline.rows.jets["J4"])
    take(window, "show")
    document.undo_stack.undo()

    camera, video = SampleCamera(upb.installation, 5, (960, 540)), Path(folder, "sample.mp4")
    analysis = fountainstudio.check(upb)
    times = range(0, 60_000, 400)
    write_footage(video, ((time, camera.picture(analysis.delivered_at(time))) for time in times))
    document.commit("Trace", replace(upb, tracing=traced_file(video, upb.installation, camera)))
    window.show_tab("Video")
    window.workspace.screening.go_to_frame(120)
    take(window, "video")
    document.undo_stack.undo()
    window.close()


def plaza_pictures():
    window = open_window("example:plaza")
    window.playback.seek(50_000)
    take(window, "effects")
    for tab in ("Installation", "Heron", "Sizing"):
        window.show_tab(tab)
        if tab == "Sizing":
            window.workspace.tabs.setCurrentIndex(1)
        take(window, tab.lower())
    window.show_tab("Live")
    window.commands["live.arm"].trigger()  # To 127.0.0.1, since the settings are new.
    window.playback.set_muted(True)
    window.playback.play()
    take(window, "live")
    window.close()


if __name__ == "__main__":
    with TemporaryDirectory() as home:
        os.environ.update(QT_QPA_PLATFORM="offscreen", FOUNTAINSTUDIO_HOME=home)
        with application():
            upb_pictures(home)
            plaza_pictures()
