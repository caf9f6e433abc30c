import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from fountainstudio.units import FOOT
from tests.builders import held, upb, with_jets
from tests.ui.driver import CTRL, LEFT, PLAIN, drag, type_into, wheel
from ui.installation.groups import RenameDialog
from ui.installation.jet_rows import COLUMNS
from ui.installation.place_dialog import PlaceDialog
from ui.widgets.theme import look


@pytest.fixture
def site(open_window):
    driver = open_window(with_jets(upb(J1=held(0.5), J2=held(50)), tilt=10))
    driver.window.show_tab("Installation")
    driver.settle()
    driver.tab = driver.window.workspace
    driver.plan, driver.table = driver.tab.plan, driver.tab.table
    return driver


def jet(site, name):
    return site.project.installation.jet(name)


def pixel(site, name):
    return site.plan.view.pixel(jet(site, name).x, jet(site, name).y).toPoint()


def pick(site, *names):
    for name in names:
        QTest.mouseClick(site.plan, LEFT, CTRL, pixel(site, name))


def cell(site, name, column):
    return site.table.rows.index(site.project.installation.jet_index[name], COLUMNS.index(column))


def open_cell(site, name, column):
    index, table = cell(site, name, column), site.table
    table.scrollTo(index)
    QTest.mouseClick(table.viewport(), LEFT, PLAIN, table.visualRect(index).center())
    QTest.mouseDClick(table.viewport(), LEFT, PLAIN, table.visualRect(index).center())
    return table.indexWidget(index)


def enter(site, name, column, text):
    editor = open_cell(site, name, column)
    type_into(editor, text)
    site.settle()
    site.settle()
    return editor


def test_a_drag_snaps_and_is_one_undo_step_and_escape_cancels(site):
    before, view = site.project, site.plan.view
    start = pixel(site, "J1")
    drag(site.plan, start, start + QPoint(53, -47), release=False)
    assert site.project != before
    QTest.keyClick(site.plan, Qt.Key.Key_Escape)
    assert site.project is before
    QTest.mouseRelease(site.plan, LEFT, PLAIN, start)
    drag(site.plan, start, start + QPoint(53, -47))
    moved = jet(site, "J1")
    assert (moved.x, moved.y) == view.snapped((moved.x, moved.y))
    assert (pixel(site, "J1") - start - QPoint(53, -47)).manhattanLength() < view.step * view.scale
    site.press("Right")
    assert jet(site, "J1").x == pytest.approx(moved.x + view.step)
    site.press("Ctrl+Z")
    site.press("Ctrl+Z")
    assert site.project is before


def test_box_handle_zoom_and_problem_marks(site):
    plan = site.plan
    assert plan.plan.severities["J2"] == "error"
    drag(plan, QPoint(1, 1), plan.rect().bottomRight())
    assert len(site.table.selectionModel().selectedRows()) == len(site.project.installation.jets)
    QTest.mouseClick(plan, LEFT, PLAIN, pixel(site, "J1"))
    [(_, handle)] = plan.handles()
    drag(plan, handle.toPoint(), pixel(site, "J1") + QPoint(0, -60))
    assert jet(site, "J1").aim == 90
    under, scale = plan.view.place(QPointF(90, 70)), plan.view.scale
    wheel(plan, QPoint(90, 70), 2)
    assert plan.view.scale > scale
    assert plan.view.place(QPointF(90, 70)) == pytest.approx(under)


def test_a_cell_changes_all_selected_rows_and_explains_a_wrong_value(site):
    pick(site, "J1", "J3")
    editor = enter(site, "J3", "tilt", "95")
    assert "from 0° to 80°" in site.table.note.text()
    assert site.table.note.isVisible() and editor.isVisible()
    type_into(editor, "12,5")
    site.settle()
    assert [jet(site, name).tilt for name in ("J1", "J2", "J3")] == [12.5, 10, 12.5]
    assert not site.table.note.isVisible()
    look.set_units("us")
    try:
        enter(site, "J1", "elevation", "10")
        assert cell(site, "J3", "elevation").data() == "10.00"
    finally:
        look.set_units("metric")
    assert jet(site, "J3").elevation == pytest.approx(10 * FOOT)
    editor = open_cell(site, "J1", "nozzle")
    QTest.keyClick(editor, Qt.Key.Key_Down)
    assert jet(site, "J1").nozzle == jet(site, "J3").nozzle != jet(site, "J2").nozzle


def test_renaming_and_deleting_take_the_keyframes_along(site):
    track = site.show.track("J1")
    enter(site, "J1", "name", "<b>Crown")
    assert site.show.track("<b>Crown") == track
    assert site.document.selection.jets == ("<b>Crown",)
    site.press("Del")
    assert "<b>Crown" not in site.show.tracks
    site.press("Ctrl+Z")
    site.press("Ctrl+D")
    [copy] = site.document.selection.jets
    assert site.show.track(copy) == site.show.track("<b>Crown") == track
    assert copy != "<b>Crown"


def test_groups_are_made_refilled_and_renamed(site):
    pick(site, "J1", "J2")
    site.click_tool("plan.group")
    pick(site, "J4")
    site.click_tool("plan.regroup")
    site.click_tool("plan.rename_group")
    dialog = site.tab.findChild(RenameDialog)
    type_into(dialog.form.fields["name"], "All jets")
    assert "Two groups" in dialog.form.fault
    type_into(dialog.form.fields["name"], "Front")
    assert site.project.installation.members["Front"] == ("J1", "J2", "J4")


def test_an_empty_plan_invites_a_ring_which_is_one_undo_step(site):
    site.press("Ctrl+A")
    site.press("Del")
    empty = site.project
    buttons = {each.text(): each for each in site.tab.invitation.findChildren(QPushButton)}
    assert buttons["Ring"].isVisible()
    QTest.mouseClick(buttons["Ring"], LEFT)
    dialog = site.tab.findChild(PlaceDialog)
    type_into(dialog.shape_form.fields["count"], "0")
    assert dialog.isVisible() and not dialog.place_button.isEnabled()
    QTest.keyClick(dialog.parts_form.fields["layout"], Qt.Key.Key_End)
    type_into(dialog.shape_form.fields["count"], "16")
    installation = site.project.installation
    assert len(installation.members["Ring"]) == 16
    assert installation.circuit("Ring").layout == "ring"
    assert not site.tab.invitation.isVisible()
    site.choose("undo")
    assert site.project is empty


def test_the_dialog_warns_of_a_jet_on_top_of_another(site):
    site.click_tool("plan.single")
    dialog = site.tab.findChild(PlaceDialog)
    assert "would stand on J1" in dialog.summary.text()
    QTest.keyClicks(dialog.shape_form.fields["y"], ".5")
    assert "would stand" not in dialog.summary.text()
    QTest.keyClick(dialog, Qt.Key.Key_Escape)
    assert not site.document.modified


def test_a_double_click_places_a_jet_there(site):
    view, at = site.plan.view, QPoint(40, 60)
    spot = view.snapped(view.place(QPointF(at)))
    QTest.mouseDClick(site.plan, LEFT, PLAIN, at)
    QTest.mouseClick(site.tab.findChild(PlaceDialog).place_button, LEFT)
    new = jet(site, *site.document.selection.jets)
    assert (new.x, new.y) == spot
