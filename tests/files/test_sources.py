import json

import pytest

import fountainstudio
from fountainstudio.bundled import resource
from fountainstudio.files.project_file import write_project
from fountainstudio.files.sources import EXAMPLES, open_show

from .test_project_file import SAMPLE


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples_are_feasible_and_never_saved_over(name):
    opened = open_show(f"example:{name}")
    assert fountainstudio.check(opened.project).feasible
    assert opened.path is None
    assert open_show(resource("examples", f"{name}.fountain")).path is None


@pytest.mark.parametrize(("name", "is_saveable"), [("a.FOUNTAIN", True), ("a.bak", False)])
def test_a_project_opens_under_any_name(tmp_path, name, is_saveable):
    reordered = json.dumps(json.loads(SAMPLE.read_bytes()), sort_keys=True)
    (tmp_path / name).write_text(reordered, encoding="utf-16")
    opened = open_show(tmp_path / name)
    assert opened.project == open_show(SAMPLE).project
    assert opened.path == (tmp_path / name if is_saveable else None)


def test_a_table_plays_on_the_given_installation(tmp_path):
    host, table = tmp_path / "host.fountain", tmp_path / "table.csv"
    write_project(host, open_show(SAMPLE).project)
    host.write_bytes(host.read_bytes().replace(b'"J1"', b'"Geyser"'))
    table.write_text("time,geyser\n0,2\n3,0\n")
    assert open_show(table, host).path is None
    with pytest.warns(UserWarning, match="no column"):
        project = fountainstudio.load(table, host)
    assert project.show.track("Geyser").heights[0] == 2
    assert (project.name, project.notes) == ("table", "")
    with pytest.raises(fountainstudio.FountainError, match="geyser"):
        fountainstudio.load(table)


def test_an_unused_installation_is_mentioned():
    with pytest.warns(UserWarning, match="its own installation"):
        fountainstudio.load(SAMPLE, "example:upb")
