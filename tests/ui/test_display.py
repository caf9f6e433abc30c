"""What a user is told when the window cannot open."""

import sys

import pytest

from ui import display

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="X11 and system libraries")


@pytest.fixture(autouse=True)
def bare_machine(monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "XDG_SESSION_TYPE"):
        monkeypatch.delenv(name, raising=False)


@pytest.mark.parametrize("platform", ["offscreen", "no-such-platform;offscreen"])
def test_offscreen_needs_no_display(monkeypatch, platform):
    monkeypatch.setenv("QT_QPA_PLATFORM", platform)
    assert display.missing_for_window() is None


def test_unknown_platform_is_named(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "no-such-platform")
    assert "QT_QPA_PLATFORM=no-such-platform" in display.missing_for_window()


@linux_only
def test_no_display():
    assert "there is no display" in display.missing_for_window()


@linux_only
def test_dead_display_is_not_blamed_on_a_library(monkeypatch, tmp_path):
    monkeypatch.setenv("QT_QPA_PLATFORM", "wayland")
    monkeypatch.setenv("WAYLAND_DISPLAY", str(tmp_path / "gone"))
    monkeypatch.setattr(display, "_linked_libraries", lambda files: "")
    message = display.missing_for_window()
    assert f"cannot be reached (WAYLAND_DISPLAY={tmp_path / 'gone'})" in message
    assert "apt install" not in message


@linux_only
def test_every_missing_library_is_named_with_its_package(monkeypatch):
    failure = "libEGL.so.1: cannot open shared object file: No such file or directory"
    linked = "libxcb-cursor.so.0 => not found\nlibc.so.6 => /lib/libc.so.6\nlibodd.so => not found"
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    monkeypatch.setattr(display, "_import_qt", lambda: failure)
    monkeypatch.setattr(display, "_linked_libraries", lambda files: linked)
    message = display.missing_for_window()
    assert "sudo apt install libegl1 libxcb-cursor0\n" in message
    assert "sudo dnf install libglvnd-egl xcb-util-cursor\n" in message
    assert "provides libodd.so" in message
    assert "libc.so" not in message


def test_damaged_qt_is_explained(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    monkeypatch.setitem(sys.modules, "PySide6.QtWidgets", None)
    assert "--force-reinstall PySide6-Essentials" in display.missing_for_window()


def test_display_that_hangs_is_given_up(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "slow")
    monkeypatch.setattr(display, "_TRIAL", "import time; time.sleep(60)")
    monkeypatch.setattr(display, "_TRIAL_TIMEOUT_S", 0.05)
    assert "No answer" in display.missing_for_window()
