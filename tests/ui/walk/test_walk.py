"""For a long walk: WALK_SEEDS="1 2 3" WALK_STEPS=5000 python -m tests tests/ui/walk

WALK_HASTY=1 does not wait for workers between actions.
"""

import gc
import os
import socket
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QColorDialog, QFileDialog, QMessageBox

import fountainstudio
from fountainstudio.errors import FountainError
from fountainstudio.files.catalogues import read_user_catalogue
from fountainstudio.files.footage import write_footage
from fountainstudio.files.project_file import PROJECT_FORMAT
from fountainstudio.tracing.sample import SampleCamera
from tests.tracing.filming import traced_file
from tests.ui.walk.walker import Walker
from ui.live.desk import Desk
from ui.shell.new_project import Template

SEEDS = [int(seed) for seed in os.environ.get("WALK_SEEDS", "4").split()]
STEPS = int(os.environ.get("WALK_STEPS", "400"))
TABLES = sorted((Path(__file__).parents[2] / "data" / "inputs").iterdir())
# These end the undo history, or drive pumps, or take minutes.
OFF_LIMITS = ("new", "open", "example.", "recover", "quit", "live.arm", "export.Video")


def first_project(seed, folder):
    if seed % 4 == 3:
        return Template("", keep_show=False).project()
    if seed % 4 == 2:
        return fountainstudio.load("example:plaza")
    upb, video = fountainstudio.load("example:upb"), folder / "upb.mp4"
    camera = SampleCamera(upb.installation, 4, (320, 180))
    heights = np.outer(np.interp(np.arange(12), [2, 6, 11], [0, 1, 0]), np.linspace(1.5, 3.5, 12))
    write_footage(video, ((100 * n, camera.picture(row)) for n, row in enumerate(heights)))
    return replace(upb, tracing=traced_file(video, upb.installation, camera))


def fence_in(walker, monkeypatch, folder):
    """Answer the system's dialogs at random, and keep the walk off the network."""
    choice = walker.random.choice

    def refuse(_desk):
        raise FountainError("The walk does not arm the output.")

    def forbidden(*_):
        raise AssertionError("The walk reached the network.")

    def answer(box):
        button = choice(box.buttons() or [box.addButton(QMessageBox.StandardButton.Ok)])
        button.click()
        return box.standardButton(button)

    def to_open(*_):
        return str(choice([*TABLES, *sorted(folder.glob("[!.]*")), folder / "missing", ""])), ""

    monkeypatch.setattr(Desk, "arm", refuse)
    for name in ("socket", "gethostbyname"):
        monkeypatch.setattr(socket, name, forbidden)
    monkeypatch.setattr(QMessageBox, "exec", answer)
    monkeypatch.setattr(QColorDialog, "getColor", lambda *_: choice((QColor("teal"), QColor())))
    monkeypatch.setattr(QFileDialog, "getOpenFileName", to_open)
    names = (str(folder / "a"), str(folder / "b"), str(folder / "missing" / "c"), "")
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (choice(names), ""))
    walker.window.files.recent_menu.menuAction().setVisible(False)
    for action in walker.window.actions():
        action.setVisible(not action.objectName().startswith(OFF_LIMITS))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_walk_raises_nothing_and_undoes_to_the_start(
    seed, open_window, qtbot, monkeypatch, tmp_path
):
    first = first_project(seed, tmp_path)
    window = open_window(first).window
    document, walker = window.document, Walker(window, seed, hasty="WALK_HASTY" in os.environ)
    with monkeypatch.context() as fence, qtbot.captureExceptions() as errors:
        fence_in(walker, fence, tmp_path)
        try:
            for number in range(1, STEPS + 1):
                walker.step()
                if errors:
                    raise errors[0][1]
                if number % 100 == 0:
                    gc.collect(1)
                    saved = PROJECT_FORMAT.to_bytes(document.project)
                    assert PROJECT_FORMAT.from_bytes(saved, "The walk") == document.project
        finally:
            print(f"The last of {len(walker.trail)} actions:", *walker.trail[-25:], sep="\n")
        walker.come_to_rest()
        last, steps = document.project, document.undo_stack.index()
        for command, end in (("undo", first), ("redo", last)):
            for _ in range(steps):
                window.commands[command].trigger()
            walker.settle(60)
            assert document.project == end
            assert command == "redo" or not list(read_user_catalogue())
    assert errors == []
    assert set(walker.visits) == set(window.workspaces) and len(+walker.edits) >= 3
