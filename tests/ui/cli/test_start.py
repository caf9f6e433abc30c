import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import fountainstudio
from ui import display

ROOT = Path(__file__).parents[3]
WITHOUT_QT = "import sys; sys.modules['PySide6'] = None; from ui.app import main; sys.exit(main())"


@pytest.fixture
def windows(monkeypatch):
    opened = []
    start = SimpleNamespace(run_window=lambda *arguments: opened.append(arguments) or 0)
    monkeypatch.setitem(sys.modules, "ui.shell.start", start)
    monkeypatch.setattr(display, "missing_for_window", lambda: None)
    return opened


def test_a_show_or_nothing_opens_the_window(run, windows):
    Path("t.csv").write_text("0,1\n1,0\n")
    assert run().status == run("--installation", "example:upb", "t.csv").status == 0
    assert windows == [(None, None), ("t.csv", "example:upb")]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("chek example:upb", "Did you mean “check”"),
        ("upb", "Did you mean “example:upb”"),
        ("gone.fountain", "gone.fountain"),
        ("example:moon", "example:upb"),
        ("example:upb --installation gone.fountain", "gone.fountain"),
    ],
)
def test_a_slip_opens_no_window(run, windows, line, words):
    result = run(*line.split())
    assert (result.status, windows) == (2, [])
    assert words in result.err


def test_with_no_display_the_show_is_checked(run, monkeypatch):
    monkeypatch.setattr(display, "missing_for_window", lambda: "There is no display.")
    result = run()
    assert (result.status, result.out) == (0, run("check", "example:upb").out)
    assert "There is no display." in result.err
    Path("t.csv").write_text("0,5\n1,0\n")
    assert run("t.csv").status == 1


def test_version_and_help(run):
    assert run("--version") == (0, f"Fountain Studio {fountainstudio.__version__}\n", "")
    assert "duty" in run("--help").out
    assert "--speeds" in run("export", "--help").out


def _run_without_qt(stdout, encoding):
    return subprocess.run(
        [sys.executable, "-c", WITHOUT_QT, "duty", "--speed", "0.47"],
        stdout=stdout,
        stderr=subprocess.PIPE,
        cwd=ROOT,
        env=os.environ | {"PYTHONIOENCODING": encoding},
    )


def test_an_ascii_console_gets_symbols_spelt_out():
    done = _run_without_qt(subprocess.PIPE, "ascii")
    assert (done.returncode, done.stderr) == (1, b"")
    assert b"above omega 0.47" in done.stdout


def test_a_closed_pipe_keeps_the_verdict():
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as pipe:
        done = _run_without_qt(pipe, "utf-8")
    assert (done.returncode, done.stderr) == (1, b"")
