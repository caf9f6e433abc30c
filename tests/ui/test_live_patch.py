import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from fountainstudio.equipment.profile import Profile
from tests.control.rigs import VARIONAUT, one_jet, patch_of
from tests.ui.driver import LEFT, PLAIN, SHIFT, type_into
from ui.equipment.profile_editor import ProfileEditor
from ui.live.patch_rows import COLUMNS


@pytest.fixture
def studio(open_window):
    studio = open_window(one_jet())
    studio.choose("tab.Live")
    studio.page = studio.window.workspaces["Live"].page
    return studio


def click(studio, row, column, modifiers=PLAIN):
    table = studio.page.table
    index = table.rows.index(row, COLUMNS.index(column))
    QTest.mouseClick(table.viewport(), LEFT, modifiers, table.visualRect(index).center())


def editor(studio):
    table = studio.page.table
    QTest.keyClick(table, Qt.Key.Key_F2)
    return table.indexWidget(table.currentIndex())


def enter(studio, text):
    type_into(editor(studio), text)
    QTest.qWait(1)
    studio.settle()


def starts(studio, count):
    return [(f.address.universe, f.address.channel) for f in patch_of(studio.project)[:count]]


def test_an_overlap_is_marked_and_refuses_output_and_a_non_number_is_not_taken(studio):
    page = studio.page
    click(studio, 1, "channel")
    enter(studio, "2")
    assert page.table.rows.text(1, "status") == "Overlaps J1 pump at channel 2."
    QTest.mouseClick(page.arm_button, LEFT)
    assert page.status.text().startswith("Off") and "Overlaps" in page.hindrance.text()
    studio.choose("undo")
    assert page.summary.text() == "24 devices in 1 universe." and not page.hindrance.isVisible()

    before = studio.project
    click(studio, 0, "channel")
    enter(studio, "1.5")
    assert studio.project is before and "“1.5” is not a channel" in studio.page.summary.text()


def test_selected_rows_follow_each_other_and_profiles_are_chosen_in_place(studio):
    click(studio, 0, "channel")
    click(studio, 2, "channel", SHIFT)
    enter(studio, "510")
    assert starts(studio, 4) == [(1, 510), (2, 1), (2, 3), (1, 7)]
    studio.click_tool("live.readdress")
    assert starts(studio, 4) == [(1, 1), (1, 3), (1, 5), (1, 7)]

    click(studio, 0, "profile")
    QTest.keyClicks(editor(studio), "G")
    studio.settle()
    assert patch_of(studio.project)[0].profile.name.startswith("Generic pump")


def test_addresses_are_removed_given_again_and_exported(studio, dialogs, tmp_path):
    before = patch_of(studio.project)
    click(studio, 3, "device")
    studio.press("Del")
    assert "not sent: J4 pump." in studio.page.cautions.text()
    studio.choose("live.clear")
    assert "Nothing has an address" in studio.page.summary.text()
    studio.click_tool("live.address")
    assert patch_of(studio.project) == before
    dialogs.path = tmp_path / "show.fseq"
    studio.click_tool("live.fseq")
    assert dialogs.path.read_bytes().startswith(b"PSEQ")


def test_the_profile_editor_takes_a_calibration_and_refuses_a_forbidden_value(qtbot):
    saved, profile = [], one_jet().equipment.get(Profile, VARIONAUT)
    view = ProfileEditor(profile, saved.append)
    qtbot.addWidget(view)
    view.show_part(profile)
    view.show()
    assert view.caution.isVisible() and not view.field("colour_order").isVisible()
    type_into(view.field("full_rpm"), "4800")
    type_into(view.field("control_on"), "30")
    assert [(each.full_rpm, each.control_on) for each in saved] == [(4800, 75)]
    assert view.has_refused_input
