"""The README's and the manual's examples run, and their links lead somewhere."""

import json
import re
import shlex
from dataclasses import replace
from pathlib import Path

import pytest

from fountainstudio.files.curve_tables import pump_points
from fountainstudio.files.heights import heights_of
from fountainstudio.files.heron_tables import MeasuredTable
from fountainstudio.files.project_file import write_project
from fountainstudio.files.sources import EXAMPLES
from fountainstudio.files.tables import parse_table
from tests.builders import upb
from tests.control.receiver import Receiver
from tests.control.rigs import hasty, one_jet
from tests.tunes import tune, write_sound
from ui.app import main
from ui.cli import options
from ui.cli.parser import COMMANDS
from ui.formats import FORMATS
from ui.help.pages import anchor_of, pages

ROOT = Path(__file__).parents[1]
TEXTS = {
    path: path.read_text(encoding="utf-8")
    for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))
}
REFERENCE = TEXTS[ROOT / "docs" / "commands.md"]
FENCED = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"(?:^|`)(?:python main\.py|fountainstudio) +([^`#\s][^`#\n]*)", re.MULTILINE)
LINES = sorted(
    {
        line.strip()
        for text in TEXTS.values()
        for line in COMMAND.findall(text)
        if not re.search(r"\b(SHOW|ARGS|OUT)\b", line)
    }
)


def blocks(page, language):
    return [code for kind, code in FENCED.findall(TEXTS[ROOT / page]) if kind == language]


@pytest.fixture(scope="module")
def song(tmp_path_factory):
    path = tmp_path_factory.mktemp("song") / "song.mp3"
    return write_sound(path, tune(seconds=8)[0]).read_bytes()


@pytest.fixture
def folder(tmp_path, monkeypatch, song):
    """A folder with the files that the examples suppose the reader to have."""
    monkeypatch.chdir(tmp_path)
    heights, pump = blocks("docs/tables.md", "text")
    Path("measured.csv").write_text(heights)
    Path("pump.csv").write_text(pump)
    Path("bare.csv").write_text("0,12\n6,11.6\n12,9.3\n18,5\n")
    Path("song.mp3").write_bytes(song)
    write_project("square.fountain", upb())
    write_project("show.fountain", hasty(one_jet(50)))


@pytest.mark.usefixtures("qapp", "folder")
@pytest.mark.parametrize("line", LINES)
def test_a_command_line_runs(line, capsys, monkeypatch):
    def load_its_start(*names, load=options.load_show):
        project = load(*names)
        project = replace(project, show=replace(project.show, duration_ms=50))
        return hasty(project) if line.startswith("play") else project

    # Playing and filming take as long as the show.
    if line.startswith("play") or ".mp4" in line:
        monkeypatch.setattr(options, "load_show", load_its_start)
    with Receiver() as receiver:
        words = shlex.split(line)
        for index, word in enumerate(words):
            if word in ("--sacn", "--artnet"):
                words[index + 1] = receiver.address
        status = main(words)
    out, err = capsys.readouterr()
    # Lowered for a wind, the example's smallest heights fall into the dead band.
    assert status == (1 if "--wind" in line else 0), err
    assert out.strip()


def test_the_python_examples_run(capsys):
    examples = [blocks(path, "python") for path in TEXTS]
    for page in examples:
        exec("\n".join(page), {})
    printed = capsys.readouterr().out.splitlines()
    assert len(printed) >= sum(map(len, examples)) >= 3
    assert printed[0].startswith("True ")


def test_the_example_tables_read_as_they_are_explained():
    heights, pump = (parse_table(text, "page") for text in blocks("docs/tables.md", "text"))
    assert heights_of(heights, ["J1", "J2"]).heights == {"J1": (1.25, 0.8), "J2": (0, 1.05)}
    assert [head for _, head in pump_points(pump).head] == [12, 11.6, 9.3, 5]
    tracked = MeasuredTable(parse_table(blocks("docs/heron.md", "")[0], "page"))
    assert tracked.measurement(tracked.likely_column, "m")[0].heights == (2.312,)


@pytest.mark.parametrize("command", COMMANDS)
def test_the_reference_has_each_command_with_its_flags_and_an_example(command, capsys):
    assert re.search(rf"^## {command}\b", REFERENCE, re.MULTILINE)
    assert any(line.startswith(command) for line in LINES)
    main([command, "--help"])
    flags = set(re.findall(r"--[a-z][\w-]+", capsys.readouterr().out))
    assert flags - set(re.findall(r"--[\w-]+", REFERENCE)) == set()


@pytest.mark.usefixtures("folder")
@pytest.mark.parametrize(
    "line",
    [
        "repair show.fountain out.fountain",
        "export show.fountain out.csv",
        "duty --speed 1",
        "beats song.mp3",
        "fit pump pump.csv",
    ],
)
def test_the_reference_has_each_json_key(line, capsys):
    main([*line.split(), "--json"])
    assert [key for key in json.loads(capsys.readouterr().out) if f"`{key}`" not in REFERENCE] == []


def test_the_reference_has_each_example_show_and_format():
    names = [*(f"example:{name}" for name in EXAMPLES), *(each.suffix for each in FORMATS)]
    assert [name for name in names if f"`{name}`" not in REFERENCE] == []


def links(path):
    return re.findall(r"\]\(([^)\s]+)\)", FENCED.sub("", TEXTS[path]))


@pytest.mark.parametrize("path", TEXTS, ids=lambda path: path.name)
def test_links_and_pictures_lead_somewhere(path):
    for link in links(path):
        if link.startswith("https://"):
            continue
        file, _, anchor = link.partition("#")
        target = (path.parent / file).resolve() if file else path
        assert target.is_file(), link
        assert target.is_relative_to(path.parent), f"{link} is not in the installed manual"
        if anchor:
            headings = re.findall(r"^#+ (.+)", FENCED.sub("", TEXTS[target]), re.MULTILINE)
            assert anchor in map(anchor_of, headings), link


def test_every_page_is_listed_and_every_picture_shown():
    files = {path.name for path in ROOT.glob("docs/*.md")} - {"index.md"}
    assert {page.file for page in pages()} == files
    linked = {Path(link).name for path in TEXTS for link in links(path)}
    assert {path.name for path in ROOT.glob("docs/images/*")} <= linked
