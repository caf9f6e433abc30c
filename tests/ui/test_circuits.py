import math
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import fountainstudio
from fountainstudio.equipment.parts import PipeSize
from fountainstudio.files.project_file import write_project
from fountainstudio.show.selection import Selection
from tests.ui.driver import LEFT, type_into
from ui.circuits.panel import CircuitsPanel
from ui.circuits.pool import PoolPanel
from ui.widgets.theme import look


def opened(kind, studio, qtbot):
    panel = kind(studio.window.workspaces["Show"].studio)
    qtbot.addWidget(panel)
    panel.resize(320, 400)
    panel.show()
    return panel


@pytest.fixture
def panel(studio, qtbot):
    return opened(CircuitsPanel, studio, qtbot)


@pytest.fixture
def pool(studio, qtbot):
    return opened(PoolPanel, studio, qtbot)


def pick(field, text):
    index = field.findText(text, Qt.MatchFlag.MatchStartsWith)
    assert index >= 0
    field.showPopup()
    field.view().setCurrentIndex(field.model().index(index, 0))
    QTest.keyClick(field.view(), Qt.Key.Key_Return)


def test_a_ring_is_added_used_and_follows_the_selection(studio, panel):
    before, first = studio.project, panel.circuit.name
    studio.document.select(Selection(jets=("J1", "J2", "J3")))
    panel.add_button.menu().actions()[-1].trigger()
    QTest.mouseClick(panel.use_button, LEFT)
    type_into(panel.form.fields["name"], "<b>East")
    assert panel.chooser.currentText() == "<b>East"
    assert len(studio.settle().jets["J1"].pump.jets) == 3
    assert "Peak flow" in panel.figures.values

    studio.document.select(Selection(jets=("J9",)))
    assert panel.circuit.name == first
    pick(panel.chooser, "<b>East")
    QTest.mouseClick(panel.select_button, LEFT)
    assert studio.document.selection.jets == ("J1", "J2", "J3")
    QTest.mouseClick(panel.delete_button, LEFT)
    assert panel.refusal.isVisible()
    assert "J1, J2, J3" in panel.refusal.text()

    for _ in range(3):
        studio.document.undo_stack.undo()
    assert studio.project == before
    assert panel.chooser.currentText() == first


def test_only_the_layouts_fields_show_and_all_fit_the_dock(studio, panel):
    fields = panel.form.fields
    shared = [fields["pumps"], fields["valves"], panel.runs["manifold"], panel.runs["branch"]]
    assert not any(each.isVisible() for each in shared)
    pick(fields["layout"], "Line")
    assert all(each.isVisible() for each in shared)
    assert not fields["valve_loss"].isVisible()
    QTest.keyClick(fields["valves"], Qt.Key.Key_Space)
    assert fields["valve_loss"].isVisible()

    for run in panel.runs.values():
        QTest.mouseClick(run.toggle, LEFT)
    form = panel.runs["manifold"].editors[0].form
    type_into(form.fields["length"], "0")
    assert "at least 0.1 m" in form.fault
    type_into(form.fields["length"], "30")
    studio.settle()
    QTest.mouseClick(panel.plan_button, LEFT)
    assert panel.circuit.manifold.length == 12
    studio.settle()
    assert panel.area.widget().minimumSizeHint().width() <= panel.area.viewport().width()


def test_a_pipe_with_fittings_is_edited_saved_and_reopened(studio, panel, tmp_path):
    run = panel.runs["suction"]
    QTest.mouseClick(run.toggle, LEFT)
    QTest.mouseClick(run.add_button, LEFT)
    editor = run.editors[0]
    size = panel._library.parts(PipeSize)[-1]
    pick(editor.form.fields["size"], size.name)
    assert panel.circuit.suction[0].diameter == size.bore
    type_into(editor.form.fields["diameter"], "40")
    assert editor.form.fields["size"].currentText() == "Typed bore"
    pick(editor.add_fitting, "Sharp entrance")
    type_into(editor.counts.fields["entrance"], "3")
    assert editor.total.text() == "Total K 1.50"
    assert studio.document.undo_stack.count() == 5

    write_project(tmp_path / "piped.fountain", studio.project)
    assert fountainstudio.load(tmp_path / "piped.fountain") == studio.project
    type_into(editor.counts.fields["entrance"], "0")
    assert panel.circuit.suction[0].fittings == ()
    studio.settle()
    QTest.mouseClick(editor.remove, LEFT)
    assert panel.circuit.suction == ()


def test_the_figures_are_the_analysis_in_the_units_on_show(studio, panel):
    pick(panel.form.fields["pump"], "Generic")
    assert studio.project.equipment.pumps[-1].name == panel.circuit.pump
    analysis = studio.settle()
    look.set_units("us")
    feet = analysis.jets["J1"].circuit.band.highest_height / 0.3048
    gpm = max(pump.flow.max() for pump in analysis.pumps) * 60 / 3.785411784e-3
    assert panel.figures.values["Feasible heights"].endswith(f"{int(feet * 100) / 100:.2f} ft")
    assert panel.figures.values["Peak flow of one pump"] == f"{gpm:.2f} gpm"
    assert panel.figures.values["Peak power of all"] == f"{analysis.power.max():.1f} W"


def test_a_supply_left_too_narrow_for_a_manifold_is_pointed_out(studio, panel):
    assert "m/s" not in panel.remark.text()
    pick(panel.form.fields["layout"], "Line")
    type_into(panel.form.fields["pumps"], "6")
    speed = studio.settle().pumps[0].flow.max() / (math.pi * 0.027**2 / 4)
    assert f"{speed:.1f} m/s in the supply" in panel.remark.text()


def test_the_pool_explains_wrong_levels_and_rechecks_the_show(studio, pool):
    top = studio.settle().jets["J1"].circuit.band.highest_height
    type_into(pool.form.fields["water_level"], "2")
    assert "under the water" in pool.form.fault
    type_into(pool.form.fields["water_level"], "0.6")
    QTest.keyClick(pool.form.fields["at_lowest"], Qt.Key.Key_Space)
    assert studio.settle().jets["J1"].circuit.band.highest_height < top

    type_into(pool.filter_form.fields["volume"], "24")
    assert pool.turnover.text() == "Turnover time: 4.0 h"
    type_into(pool.filter_form.fields["filter_flow"], "")
    assert "needs" in pool.turnover.text()
    fluid = pool.fluid_form.fields["fluid"]
    pick(fluid, fluid.itemText(fluid.count() - 1))
    assert studio.project.installation.pool.fluid == fluid.currentText() != "Water"
    assert studio.document.undo_stack.count() == 4


def test_the_dock_opens_on_a_circuit_with_jets_and_shows_an_empty_one_on_request(studio, panel):
    installation = studio.project.installation
    used = installation.circuits[0]
    spare = replace(installation, circuits=(replace(used, name="Spare"), used))
    studio.document.commit("Add circuit", replace(studio.project, installation=spare))
    studio.document.opened.emit()
    studio.settle()
    assert panel.chooser.currentText() == used.name
    pick(panel.chooser, "Spare")
    type_into(panel.form.fields["name"], "Later")
    assert panel.chooser.currentText() == "Later"


def test_the_dock_follows_jets_that_leave_their_circuit(studio, panel):
    installation = studio.project.installation
    circuits = (*installation.circuits, replace(installation.circuits[0], name="New"))
    jets = tuple(replace(jet, circuit="New") for jet in installation.jets)
    moved = replace(installation, circuits=circuits, jets=jets)
    studio.document.commit("Move", replace(studio.project, installation=moved))
    studio.settle()
    assert panel.chooser.currentText() == "New"


def test_the_longest_bundled_pump_name_fits_its_field(studio, panel):
    studio.settle()
    field = panel.form.fields["pump"]
    names = map(field.itemText, range(field.count()))
    assert field.width() > max(map(field.fontMetrics().horizontalAdvance, names)) + 40
