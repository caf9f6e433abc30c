"""Find out whether a window can open, before Qt gets the chance to abort the process."""

import importlib
import importlib.util
import os
import re
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

_TRIAL_TIMEOUT_S = 15
_SCREENLESS_PLATFORMS = ("offscreen", "minimal")

# Qt aborts when no platform starts, so the trial has a process of its own. Leaving from the
# message handler comes before the abort, and spares the user a crash report.
_TRIAL = """
import os
from PySide6.QtCore import QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QGuiApplication

def report(kind, context, text):
    os.write(2, text.encode(errors="replace") + b"\\n")
    if kind == QtMsgType.QtFatalMsg:
        os._exit(1)

qInstallMessageHandler(report)
application = QGuiApplication([])
os._exit(0 if application.screens() else 1)
"""

# Library: its package on Debian and Ubuntu, and on Fedora.
_PACKAGES = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl"),
    "libGL.so.1": ("libgl1", "libglvnd-glx"),
    "libX11.so.6": ("libx11-6", "libX11"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libfreetype.so.6": ("libfreetype6", "freetype"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libgthread-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libwayland-client.so.0": ("libwayland-client0", "libwayland-client"),
    "libwayland-cursor.so.0": ("libwayland-cursor0", "libwayland-cursor"),
    "libxcb.so.1": ("libxcb1", "libxcb"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render.so.0": ("libxcb-render0", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-shm.so.0": ("libxcb-shm0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libzstd.so.1": ("libzstd1", "libzstd"),
}


def missing_for_window() -> str | None:
    """None when a window can open; else what is missing and how to get it."""
    if _has_no_display():
        message = (
            "The window cannot open: there is no display (neither DISPLAY nor WAYLAND_DISPLAY "
            "is set).\nStart the program from a desktop, or connect with `ssh -X`."
        )
        libraries = _missing_libraries("")
        return f"{message}\n{_library_advice(libraries)}" if libraries else message

    trial = _start_trial() if _needs_trial() else None
    import_failure = _import_qt()  # The window needs this anyway, so it overlaps the trial.
    trial_failure = _finish_trial(trial) if trial else None
    if import_failure is None and trial_failure is None:
        return None
    if libraries := _missing_libraries(import_failure or ""):
        return f"The window cannot open. {_library_advice(libraries)}"
    if import_failure is not None:
        return (
            f"The window cannot open: Qt does not load ({import_failure}).\n"
            f"Install it again: {sys.executable} -m pip install --force-reinstall "
            "PySide6-Essentials"
        )
    return f"The window cannot open: {_platform_advice(trial_failure or '')}"


def _platform() -> str:
    """The first Qt platform that the user asks for, without its options."""
    return re.split("[:;]", os.environ.get("QT_QPA_PLATFORM", ""))[0].lower()


def _displays() -> list[str]:
    names = ("DISPLAY", "WAYLAND_DISPLAY")
    return [f"{name}={os.environ[name]}" for name in names if os.environ.get(name)]


def _has_no_display() -> bool:
    if sys.platform in ("win32", "darwin"):
        return False
    return os.environ.get("QT_QPA_PLATFORM", "") in ("", "xcb") and not _displays()


def _needs_trial() -> bool:
    if os.environ.get("QT_QPA_PLATFORM") in _SCREENLESS_PLATFORMS:
        return False
    if sys.platform in ("win32", "darwin"):
        return bool(_platform() or os.environ.get("SSH_CONNECTION"))
    return True


def _import_qt() -> str | None:
    try:
        importlib.import_module("PySide6.QtWidgets")
    except ImportError as error:
        return str(error)
    return None


def _start_trial() -> subprocess.Popen[str]:
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _TRIAL],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
    )


def _finish_trial(trial: subprocess.Popen[str]) -> str | None:
    """None if Qt started; else what it said."""
    with trial:
        try:
            _, complaints = trial.communicate(timeout=_TRIAL_TIMEOUT_S)
        except subprocess.TimeoutExpired:
            trial.kill()
            return f"No answer in {_TRIAL_TIMEOUT_S} s."
    return None if trial.returncode == 0 else complaints


def _missing_libraries(import_failure: str) -> list[str]:
    """Every system library that Qt lacks. An import error names only the first."""
    missing = re.findall(r"(lib[\w.+-]+): cannot open shared object", import_failure)
    spec = importlib.util.find_spec("PySide6")
    if sys.platform == "linux" and spec and spec.origin:
        qt = Path(spec.origin).parent / "Qt"
        files = [qt / "lib" / "libQt6Widgets.so.6"]
        platform = _platform() or ("wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb")
        plugins = (qt / "plugins" / "platforms").glob("libq*.so")
        files += [plugin for plugin in plugins if plugin.name.startswith(f"libq{platform}")]
        missing += re.findall(r"(\S+) => not found", _linked_libraries(files))
    return sorted(name for name in set(missing) if not name.startswith(("libQt", "libpyside")))


def _linked_libraries(files: Iterable[Path]) -> str:
    try:
        return subprocess.run(["ldd", *files], capture_output=True, errors="replace").stdout
    except OSError:
        return ""


def _library_advice(libraries: list[str]) -> str:
    lines = [f"Qt needs system libraries that are missing: {', '.join(libraries)}."]
    if known := [_PACKAGES[name] for name in libraries if name in _PACKAGES]:
        debian, fedora = (" ".join(sorted(set(names))) for names in zip(*known, strict=True))
        lines.append(f"  Debian, Ubuntu: sudo apt install {debian}")
        lines.append(f"  Fedora:         sudo dnf install {fedora}")
    if unknown := [name for name in libraries if name not in _PACKAGES]:
        lines.append(f"  Ask your package manager which package provides {', '.join(unknown)}.")
    return "\n".join(lines)


def _platform_advice(complaints: str) -> str:
    first_complaint = complaints.strip().partition("\n")[0] or "nothing"
    if _platform() not in ("", "xcb", "wayland"):
        return (
            f"Qt cannot start the platform QT_QPA_PLATFORM={os.environ['QT_QPA_PLATFORM']}.\n"
            f"Unset that variable to use the desktop. Qt said: {first_complaint}"
        )
    return (
        f"the display cannot be reached ({', '.join(_displays()) or 'none is set'}).\n"
        "Start the program from a desktop, or connect again with `ssh -X`. "
        f"Qt said: {first_complaint}"
    )
