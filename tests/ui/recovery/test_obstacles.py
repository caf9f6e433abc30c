"""Disks and folders are made to fail at the system call, since root may write anywhere."""

import errno
import os
import sys
import tempfile
import threading
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QMessageBox

from fountainstudio.equipment.parts import Light
from fountainstudio.errors import FountainError
from fountainstudio.files import incidents
from fountainstudio.files.catalogues import read_user_catalogue
from fountainstudio.files.project_file import read_project, write_project
from fountainstudio.files.user_folder import user_folder
from ui.app import main
from ui.shell import saving
from ui.shell.rescue import rescuing
from ui.shell.settings import Settings
from ui.shell.start import first_window


def failing(number):
    def fail(*_, **__):
        raise OSError(number, os.strerror(number))

    return fail


def test_a_full_disk_or_a_read_only_folder_loses_nothing(
    eager_autosave, edited, show_file, dialogs, qtbot, monkeypatch
):
    on_disk, window = show_file.read_bytes(), edited.window
    warning = window.files._autosave.warning
    for call, number, cause in (
        ("os.fsync", errno.ENOSPC, "the disk is full"),
        ("pathlib.Path.touch", errno.EACCES, "its folder is read-only"),
    ):
        with monkeypatch.context() as broken:
            broken.setattr(call, failing(number))
            edited.click_tool("effect.wave")
            qtbot.waitUntil(warning.isVisible)
            assert cause in warning.toolTip()
            dialogs.answer = QMessageBox.StandardButton.Save
            assert not window.close()
            assert f"{show_file} was not written: {cause}" in dialogs.messages[-1]
            assert show_file.read_bytes() == on_disk
            assert list(show_file.parent.iterdir()) == [show_file]
        qtbot.waitUntil(warning.isHidden)
    assert window.close() and read_project(show_file) == edited.project


def test_a_file_changed_by_someone_else_is_never_overwritten(edited, show_file, dialogs):
    os.utime(show_file, (1, 1))
    edited.press("Ctrl+S")
    edited.press("Ctrl+S")
    assert dialogs.messages == []

    theirs = replace(edited.project, notes="Theirs")
    write_project(show_file, theirs)
    edited.click_tool("effect.wave")
    dialogs.answer = QMessageBox.StandardButton.Save  # And Cancel to the second question.
    assert not edited.window.close() and read_project(show_file) == theirs
    assert f"{show_file} was changed by someone else" in dialogs.messages[-1]

    dialogs.answer = "Keep Both"
    edited.press("Ctrl+S")
    assert read_project(show_file) == edited.project and not edited.window.isWindowModified()
    assert read_project(show_file.with_stem("Noël (their version)")) == theirs

    write_project(show_file, theirs)
    dialogs.answer, dialogs.path = "Save As…", show_file.with_stem("Mine")
    edited.press("Ctrl+S")
    assert (read_project(show_file), read_project(dialogs.path)) == (theirs, edited.project)


def test_an_edit_during_a_slow_save_stays_unsaved(edited, show_file, monkeypatch):
    may_finish, saved = threading.Event(), edited.project
    slowly = lambda *what: may_finish.wait(5) and write_project(*what)  # noqa: E731
    monkeypatch.setattr(saving, "write_project", slowly)
    for command in ("save", "effect.wave"):
        edited.window.commands[command].trigger()
    may_finish.set()
    edited.settle()
    assert read_project(show_file) == saved != edited.project and edited.window.isWindowModified()
    edited.press("Ctrl+Z")
    assert not edited.window.isWindowModified()


def test_only_forsaken_drafts_are_swept(show_file):
    old, recent, alien = (
        show_file.with_stem(f".Noël-{tag}") for tag in ("0123abcd", "4567abcd", "my notes")
    )
    for each in (old, recent, alien):
        each.touch()
    for each in (old, alien):
        os.utime(each, (1, 1))
    write_project(show_file, read_project(show_file))
    assert set(show_file.parent.iterdir()) == {show_file, recent, alien}


def test_two_windows_on_one_catalogue_keep_each_others_parts(open_window):
    first, second = open_window(), open_window()

    def put(driver, name, power):
        light = Light(name=name, power=power)
        driver.window.studio.library.change("Edit", lambda own: own.with_part(light))

    def powers():
        return {light.name: light.power for light in read_user_catalogue()}

    put(first, "A", 1)
    put(second, "B", 2)
    put(second, "A", 3)
    with pytest.raises(FountainError, match="Another window has changed “A”"):
        put(first, "A", 4)
    first.choose("undo")
    assert "Another window" in first.window.message.text() and powers() == {"A": 3, "B": 2}
    put(second, "C", 5)
    QApplication.sendEvent(first.window, QEvent(QEvent.Type.WindowActivate))
    assert len(first.window.studio.library.own.lights) == 3


@pytest.mark.parametrize("damage", [b"\0" * 64, b"[lay", b"\xff\xfe=\x80\n", b"no sign\n"])
def test_damaged_settings_keep_what_can_be_read(damage):
    path, content = user_folder() / "settings.ini", b"[General]\ntheme=light\n" + damage
    path.write_bytes(content)
    assert f"{path} was damaged" in Settings().mend()
    assert path.with_stem("settings (damaged)").read_bytes() == content
    assert (Settings().text("theme"), Settings().mend()) == ("light", "")


def test_the_window_starts_on_damaged_settings_and_says_so(dialogs, qtbot):
    (user_folder() / "settings.ini").write_bytes(
        b"[General]\ntheme=7, 8\ngeometry=@ByteArray(\\x1\\xd9)\nrecent=@Point(1 2)\n"
        b"[layout]\nShow=@ByteArray(\\0\\0\\0\\xff\\0\\0\\0\\0\\xfd\\x7f)\n[live]\ntarget=::\n\0\0"
    )
    window = first_window(None)
    qtbot.waitUntil(lambda: bool(dialogs.messages))
    assert "settings.ini was damaged" in dialogs.messages[0]
    assert window.docking.docks["Problems"].isVisible() and window.close()
    window.deleteLater()


def test_an_error_on_the_worker_rescues_the_project_and_is_told_once(
    edited, dialogs, qtbot, monkeypatch
):
    hook = sys.excepthook
    with rescuing(edited.window, edited.document), monkeypatch.context() as broken:
        broken.setattr("ui.shell.document.analyse", lambda *_: 1 / 0)
        edited.click_tool("effect.wave")
        qtbot.waitUntil(lambda: bool(dialogs.messages))
        (folder,) = (user_folder() / "errors").iterdir()
        assert read_project(folder / "rescued.fountain") == edited.project
        assert "in <lambda>" in (folder / "error.log").read_text()
        for name in ("rescued.fountain", "error.log"):
            assert str(folder / name) in dialogs.messages[0]
        edited.click_tool("effect.wave")
        assert len(dialogs.messages) == 1 and "ZeroDivisionError" in edited.window.message.text()

        thread = threading.Thread(target=[].pop)
        thread.start()
        qtbot.waitUntil(lambda: "IndexError" in dialogs.messages[-1])
    edited.press("Ctrl+Z")
    assert edited.settle().feasible and sys.excepthook is hook


def test_a_rescue_goes_elsewhere_if_the_data_folder_fails(show_file, tmp_path, monkeypatch):
    monkeypatch.setenv("FOUNTAINSTUDIO_HOME", str(show_file))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    project = read_project(show_file)
    incident = incidents.record(KeyError("J4"), project)
    assert read_project(incident.rescued) == project and incident.log.is_relative_to(tmp_path)
    monkeypatch.setattr(Path, "touch", failing(errno.ENOSPC))
    assert "No log could be written" in str(incidents.record(KeyError("J4"), project))


def test_an_internal_error_on_the_command_line_is_not_a_verdict(monkeypatch, capsys):
    monkeypatch.setattr("ui.app._answer", lambda _: 1 / 0)
    assert main(["check", "example:upb"]) == 3
    (log,) = user_folder().glob("errors/*/error.log")
    assert str(log) in capsys.readouterr().err and "ZeroDivisionError" in log.read_text()
