import re
import subprocess
import sys
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMessageBox

import fountainstudio
from fountainstudio.errors import FountainError
from fountainstudio.files.autosaves import Slot, Work, abandoned, autosave_folder
from fountainstudio.files.fingerprints import fingerprint
from fountainstudio.files.project_file import read_project, write_project
from tests.ui.driver import Driver
from ui.shell.start import first_window

UPB = fountainstudio.load("example:upb")


def autosaved():
    with suppress(FountainError):
        return [read_project(each) for each in autosave_folder().glob("*/[0-9]*.fountain")]
    return []


def added(project):
    return [clip.effect.kind for clip in project.show.clips[len(UPB.show.clips) :]]


def left_behind(work):
    slot = Slot()
    slot.write(work)
    slot.release()
    return slot


@contextmanager
def program_to_kill(orders, *arguments):
    command = [sys.executable, "-m", "tests.ui.recovery.victim", *arguments]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(command, cwd=Path(__file__).parents[3], **pipes) as program:
        try:
            for order in orders:
                print(order, file=program.stdin, flush=True)
            yield program
        finally:
            program.kill()


def test_work_survives_a_kill_in_an_edit_and_another_in_a_save(
    show_file, qtbot, dialogs, monkeypatch
):
    monkeypatch.setenv("PYTHONIOENCODING", "utf-8")
    on_disk = show_file.read_bytes()
    with program_to_kill(["effect.wave", "fail"], str(show_file)) as program:
        rescued = re.search(r"project is in (.+?rescued.fountain)", program.stdout.readline())
        assert added(read_project(rescued[1])) == ["wave"]
        qtbot.waitUntil(lambda: [*map(added, autosaved())] == [["wave"]], timeout=30_000)
        assert list(abandoned()) == []

    with program_to_kill([]) as program:
        assert "unsaved work on “Noël”" in program.stdout.readline()
        print("effect.chase", file=program.stdin, flush=True)
        qtbot.waitUntil(lambda: [*map(added, autosaved())] == [["wave", "chase"]], timeout=30_000)
        print("hang\nsave", file=program.stdin, flush=True)
        assert program.stdout.readline() == "writing\n"
    assert show_file.read_bytes() == on_disk

    dialogs.answer = "Recover"
    again = Driver(qtbot, first_window(None))
    assert added(again.project) == ["wave", "chase"] and again.window.isWindowModified()
    again.press("Ctrl+S")
    assert added(read_project(show_file)) == ["wave", "chase"] and len(dialogs.messages) == 1
    assert again.window.close() and list(autosave_folder().iterdir()) == []
    again.window.deleteLater()


def test_autosave_follows_the_work_and_is_no_other_windows(
    eager_autosave, edited, open_window, dialogs, qtbot
):
    qtbot.waitUntil(lambda: autosaved() == [edited.project])
    other = open_window()
    other.choose("recover")
    assert dialogs.messages == [] and "no unsaved work" in other.window.message.text()
    other.window.close()
    assert autosaved() == [edited.project]
    edited.choose("undo")
    qtbot.waitUntil(lambda: list(autosave_folder().iterdir()) == [])

    # Edits that never pause must not put it off.
    def edit():
        edited.document.commit("", replace(edited.project, notes=edited.project.notes + "."))

    typing = QTimer(interval=0, timeout=edit)
    typing.start()
    qtbot.waitUntil(lambda: bool(autosaved()))
    typing.stop()
    dialogs.answer = QMessageBox.StandardButton.Discard
    assert edited.window.close() and list(autosave_folder().iterdir()) == []


def test_later_keeps_discard_deletes_and_recover_spares_a_newer_file(studio, dialogs, show_file):
    left_behind(Work(replace(UPB, name="Unwanted")))
    damaged = left_behind(Work(UPB)).newest
    damaged.write_bytes(damaged.read_bytes()[:900])
    dialogs.answer = "Later"
    studio.choose("recover")
    assert len(dialogs.messages) == 2 and str(damaged) in "".join(dialogs.messages)
    dialogs.answer = "Discard"
    studio.choose("recover")
    assert len(dialogs.messages) == 4 and list(autosave_folder().iterdir()) == []

    left_behind(Work(replace(UPB, notes="Mine"), show_file, fingerprint(show_file)))
    write_project(show_file, replace(UPB, notes="Theirs"))
    dialogs.answer = "Recover"
    studio.choose("recover")
    assert studio.project.notes == "Mine" and "has changed since" in dialogs.messages[-1]
    studio.press("Ctrl+S")
    assert "someone else" in dialogs.messages[-1] and read_project(show_file).notes == "Theirs"


@pytest.mark.parametrize("whole_files", [0, 1])
def test_an_autosave_that_is_cut_short_leaves_the_one_before(whole_files, monkeypatch):
    slot, rename, left = Slot(), Path.replace, iter(range(whole_files))
    slot.write(Work(UPB, Path("first"), "1"))

    def cut(draft, target):
        next(left)
        rename(draft, target)

    monkeypatch.setattr(Path, "replace", cut)
    with pytest.raises((StopIteration, RuntimeError)):
        slot.write(Work(replace(UPB, name="Second"), Path("second"), "2"))
    slot.release()
    (found,) = abandoned()
    assert found.read()[0] == (UPB, Path("first"), "1") and list(abandoned()) == []
    found.discard()
