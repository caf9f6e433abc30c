import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader
from PySide6.QtGui import QImage

import fountainstudio
from fountainstudio.errors import FountainError
from fountainstudio.files.catalogues import bundled_catalogue
from fountainstudio.progress import Cancelled, Progress
from fountainstudio.report import Report, Section, Table
from fountainstudio.show.analysis import analyse
from fountainstudio.show.report import show_report
from fountainstudio.sizing.base import Context
from fountainstudio.sizing.rotary import RotarySizing
from tests.builders import held, upb
from ui.formats import write_report
from ui.widgets.picture_files import save_picture


def text_of(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def test_a_show_is_printed_without_a_display(tmp_path):
    blind = {k: v for k, v in os.environ.items() if "DISPLAY" not in k and k != "QT_QPA_PLATFORM"}
    command = [sys.executable, "main.py", "export", "example:upb", str(tmp_path / "show.pdf")]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], env=blind, capture_output=True)
    assert done.returncode == 0, done.stderr
    text = text_of(tmp_path / "show.pdf")
    for words in ("Equipment", "Duty", "Speed patterns", "Problems", "Energy", "Sources"):
        assert words in text
    assert f"Fountain Studio {fountainstudio.__version__}" in text and "Varionaut 150" in text


def test_a_report_holds_its_problems_and_users_text_as_text(tmp_path):
    project = replace(upb(J4=held(5)), name="<b>x</b>")
    write_report(tmp_path / "a.pdf", show_report(project.name, "=1+1", project, analyse(project)))
    text = text_of(tmp_path / "a.pdf")
    assert "<b>x</b>" in text and "=1+1" in text and "J4 asks for 5.00 m" in text


def test_a_report_shows_a_wind_step_that_lowers_a_jet_into_its_dead_band():
    """The paper's pump gives nothing under 0.65 m, which is more than 30 % of 2 m."""
    project = upb(J4=held(2.0))
    sections = show_report("", "", project, analyse(project)).sections
    (table,) = next(each for each in sections if each.heading == "Wind").tables
    assert [row[2] for row in table.rows] == ["0", "0", "0", "1"]


def test_a_long_table_runs_on_under_its_headings(tmp_path):
    table = Table("", ("Name", "Value"), tuple((f"row{n}", str(n)) for n in range(120)))
    write_report(tmp_path / "a.pdf", Report("Long", "", (Section("Rows", tables=(table,)),)))
    pages = [page.extract_text() for page in PdfReader(tmp_path / "a.pdf").pages]
    assert all("Value" in page for page in pages[:2]) and "row119" in "".join(pages)


def test_a_cancelled_or_failed_report_leaves_no_file(tmp_path):
    progress, report = Progress(), Report("Empty", "", ())
    progress.cancel()
    with pytest.raises(Cancelled):
        write_report(tmp_path / "a.pdf", report, progress)
    with pytest.raises(FountainError, match="folder does not exist"):
        write_report(tmp_path / "gone" / "a.pdf", report)
    assert list(tmp_path.iterdir()) == []


def test_pictures_save_as_png_and_svg(tmp_path):
    chart, *_, drawing = RotarySizing.example().calculate(Context(bundled_catalogue())).pictures
    save_picture(tmp_path / "a.svg", replace(chart, title="<a> & b"))
    words = {each.strip() for each in ElementTree.parse(tmp_path / "a.svg").getroot().itertext()}
    assert {"<a> & b", "Speed (rpm)", "Flow (m³/h)"} <= words
    save_picture(tmp_path / "a.png", drawing)
    image = QImage(str(tmp_path / "a.png"))
    assert len({image.pixel(x, image.height() // 2) for x in range(image.width())}) > 3
