"""Names that look like a formula, markup or several cells come out as they went in."""

import csv
import html
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import Qt as GuiQt
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtWidgets import QAbstractItemView, QLabel, QWidget

import fountainstudio
from fountainstudio.files.project_file import write_project
from fountainstudio.show.jet_edits import rename_jets
from fountainstudio.show.timeline import Show
from tests.builders import held, upb
from tests.ui.test_reports import text_of
from ui.app import main
from ui.shell.contents import TABS

NAMES = ["=1+1", "<b>x</b>", 'a;b "c"']
MARKUP = NAMES[1]


@pytest.fixture(scope="module")
def project():
    """Each of the three asks too much, so that messages name it too."""
    project = upb(2000, J1=held(5), J2=held(6), J3=held(7))
    for number, name in enumerate(NAMES, 1):
        project = rename_jets(project, [f"J{number}"], name)
    return project


def as_shown(text, form=Qt.TextFormat.AutoText):
    is_rich = form == Qt.TextFormat.RichText or (
        form == Qt.TextFormat.AutoText and GuiQt.mightBeRichText(text)
    )
    return QTextDocumentFragment.fromHtml(text).toPlainText() if is_rich else text


def texts(window):
    """Each text that Qt may take for markup, as it was set and as it is shown."""
    for widget in window.findChildren(QWidget):
        yield widget.toolTip(), as_shown(widget.toolTip())
        if isinstance(widget, QLabel):
            yield widget.text(), as_shown(widget.text(), widget.textFormat())
        elif isinstance(widget, QAbstractItemView) and (model := widget.model()):
            for row in range(model.rowCount(widget.rootIndex())):
                column = 0
                while (cell := model.index(row, column)).isValid() and column < 20:
                    tip = str(cell.data(Qt.ItemDataRole.ToolTipRole) or "")
                    yield tip, as_shown(tip)
                    yield str(cell.data()), str(cell.data())
                    column += 1


def test_in_every_tab_and_panel(open_window, project):
    studio = open_window(project)
    studio.click_name(MARKUP)
    for tab in TABS:
        studio.window.show_tab(tab.title)
        studio.settle()
    for title in studio.window.docking.docks:
        studio.panel(title)
    found = set(texts(studio.window))
    for written, shown in found:
        assert (MARKUP in shown) == (MARKUP in html.unescape(written)), written
    for name in NAMES:
        assert any(shown == name for _, shown in found)
        assert any(f"{name} asks for" in shown for _, shown in found)


def test_in_every_export_and_back(qapp, project, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_project("a.fountain", project)
    write_project("empty.fountain", replace(project, show=Show()))
    for line in ("a.csv", "speeds.csv --speeds", "a.pdf", "a.inp"):
        assert main(["export", "a.fountain", *line.split()]) == 0
    for file, unit in (("a.csv", "m"), ("speeds.csv", "ω")):
        header = next(csv.reader((tmp_path / file).read_text("utf-8-sig").splitlines()))
        assert header[1:4] == [f"'=1+1 ({unit})", f"<b>x</b> ({unit})", f'a;b "c" ({unit})']
    back = fountainstudio.load("a.csv", "empty.fountain")
    assert [back.show.track(name).heights for name in NAMES] == [(5,), (6,), (7,)]
    printed, network = text_of("a.pdf"), (tmp_path / "a.inp").read_text("utf-8").splitlines()
    for name in NAMES:
        assert f"{name} asks for" in printed
        assert any(line.partition(";")[2].endswith(name) for line in network)
        assert not any(name in line.partition(";")[0] for line in network)
