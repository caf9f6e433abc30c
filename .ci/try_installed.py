"""Try the installed program as a user would. Run it with the Python that it is installed in."""

import contextlib
import json
import os
import re
import subprocess
import sys
import sysconfig
import tempfile
from importlib.metadata import distribution
from pathlib import Path

INSTALLED = distribution("fountainstudio")


def command(*arguments: str) -> str:
    program = Path(sysconfig.get_path("scripts"), "fountainstudio")
    return subprocess.check_output([program, *arguments], text=True, timeout=120)


def try_commands() -> None:
    tops = {file.parts[0] for file in INSTALLED.files}
    packages = {top for top in tops if top != ".." and not top.endswith(".dist-info")}
    assert packages == {"fountainstudio"}, packages
    assert command("--version") == f"Fountain Studio {INSTALLED.version}\n"
    verdict = json.loads(command("check", "example:upb", "--json"))
    assert verdict["feasible"] and verdict["jets"] == 12, verdict


def try_window() -> None:
    from PySide6.QtCore import QTimer

    from fountainstudio.ui.help.manual import Manual
    from fountainstudio.ui.shell import start

    seen = {}

    def look_and_quit(window):
        try:
            window.commands["manual"].trigger()
            page = window.findChild(Manual).page
            seen["icon"] = not window.windowIcon().pixmap(32).isNull()
            seen["manual"] = page.toPlainText().startswith("Your first show")
            # A picture gets its width once it has been read.
            seen["picture"] = bool(re.search("<img [^>]*width=", page.toHtml()))
        finally:
            window.commands["quit"].trigger()

    def watched(*arguments, first_window=start.first_window):
        window = first_window(*arguments)
        QTimer.singleShot(300, lambda: look_and_quit(window))
        return window

    start.first_window = watched
    assert INSTALLED.entry_points["fountainstudio"].load()([]) == 0
    assert seen == {"icon": True, "manual": True, "picture": True}, seen


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        os.environ["FOUNTAINSTUDIO_HOME"] = folder
        try_commands()
        try_window()
    print(f"Fountain Studio {INSTALLED.version} runs from {sys.prefix}.")
