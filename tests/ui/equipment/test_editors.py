import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from fountainstudio.equipment.nozzle import Nozzle
from fountainstudio.equipment.pump import Pump
from fountainstudio.files.catalogues import read_user_catalogue
from tests.ui.driver import type_into
from tests.ui.equipment.gestures import click, click_cell, paste, pick, type_cell
from ui.widgets.theme import look

GPM, FOOT = 6.30901964e-5, 0.3048


def saved():
    (part,) = read_user_catalogue()
    return part


def test_a_paste_without_units_waits_for_them(studio, panel):
    click(panel.buttons["add"])
    editor, before = panel.detail.editor, saved()
    paste(editor.curves["head"].points, "0\t40\n30\t37,5\n80\t16\n")
    click(editor.importer.read_button)
    assert saved() == before
    pick(editor.importer.units["flow"], "gpm")
    pick(editor.importer.units["head"], "ft")
    click(editor.importer.read_button)
    expected = np.array([[0, 40], [30, 37.5], [80, 16]]) * [GPM, FOOT]
    assert np.array(saved().head.points) == pytest.approx(expected)
    assert "assumed" in editor.caption.text()
    editor.tabs.setCurrentIndex(1)
    paste(editor.curves["efficiency"].points, "Flow (gpm)\tEff %\n10\t30\n70\t65")
    expected = np.array([[10 * GPM, 0.3], [70 * GPM, 0.65]])
    assert np.array(saved().efficiency.points) == pytest.approx(expected)
    studio.press("Ctrl+Z")
    studio.press("Ctrl+Z")
    assert saved() == before


def test_the_plot_follows_each_key_and_a_wrong_cell_stays(studio, panel):
    click(panel.buttons["add"])
    editor, before = panel.detail.editor, saved()
    table = editor.curves["head"].points
    type_cell(table, 1, 1, "7,5", end=None)
    assert editor.plot.chart.markers[0].y[1] == 7.5
    assert saved() == before
    studio.press("Esc")
    assert editor.plot.chart.markers[0].y[1] == 8
    type_cell(table, 3, 0, "3", end=Qt.Key.Key_Tab)
    type_cell(table, 3, 1, "5x")
    assert table.fault.startswith("Row 4: “5x” is not a number")
    click(panel.back_button)
    panel.show_part(Pump, before.name)
    assert panel.detail.editor is editor
    assert table.grid.isVisible()
    look.set_units("us")
    assert table.grid.horizontalHeaderItem(0).text() == "Flow (gpm)"
    assert float(table.grid.item(3, 0).text()) == pytest.approx(0.003 / GPM, rel=1e-5)
    type_cell(table, 3, 1, "20")
    assert saved().head.points == ((0, 10), (0.002, 8), (0.003, 6.096), (0.004, 2))
    click_cell(table, 0, 0)
    studio.press("Ctrl+A")
    studio.press("Ctrl+C")
    assert QApplication.clipboard().text().startswith("Flow (gpm)\tHead (ft)\n0\t32.8084\n")
    studio.press("Del")
    assert "at least two points" in table.fault
    assert len(saved().head.points) == 4


def test_coefficients_are_in_the_units_on_show(panel):
    click(panel.buttons["add"])
    head = panel.detail.editor.curves["head"]
    pick(head.form.fields["given"], "coefficients")
    # The starting points lie on H = 10 − Q²/2, with Q in L/s.
    assert head.coefficients.grid.item(2, 0).text() == "-0.5"
    paste(head.coefficients, "12\t\t-0,25")
    assert saved().head.coefficients == pytest.approx((12, 0, -0.25e6))
    pick(head.form.fields["given"], "points")
    assert saved().head.data(np.array(0.002)) == pytest.approx(11)


def test_a_nozzle_from_a_table_is_calibrated(panel, dialogs, tmp_path):
    panel.show_kind(Nozzle)
    click(panel.buttons["add"])
    editor = panel.detail.editor
    dialogs.path = tmp_path / "nozzle.csv"
    dialogs.path.write_text("Height (m);Flow (L/min);Head (m)\n1;30;1,2\n2;45;2,4\n4;66;4,9\n")
    click(editor.importer.import_button)
    assert saved().datasheet[0] == pytest.approx((1, 0.0005, 1.2))
    assert "nozzle.csv" in saved().source
    type_cell(editor.datasheet, 1, 1, "0.2")
    assert editor.datasheet.fault.startswith("Row 2:")
    editor.tabs.setCurrentIndex(2)
    assert len(editor.plot.chart.series) == 4
    type_into(editor.measurement.fields["flow"], "1")
    type_into(editor.measurement.fields["height"], "3,2")
    click(editor.calibrate_button)
    assert saved().law().height(np.array(0.001)) == pytest.approx(3.2)
