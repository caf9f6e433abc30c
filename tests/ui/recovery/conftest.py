import pytest

import fountainstudio
from fountainstudio.files.project_file import write_project


@pytest.fixture
def show_file(tmp_path):
    path = tmp_path / "shows" / "Noël.fountain"
    path.parent.mkdir()
    write_project(path, fountainstudio.load("example:upb"))
    return path


@pytest.fixture
def edited(studio, show_file):
    """The window on `show_file`, with a wave added and not saved."""
    studio.window.files.open(show_file)
    studio.settle()
    studio.click_tool("effect.wave")
    return studio


@pytest.fixture
def eager_autosave(monkeypatch):
    monkeypatch.setattr("ui.shell.autosave._SOONEST_S", 0.01)
    monkeypatch.setattr("ui.shell.autosave._APART_S", 0.01)
