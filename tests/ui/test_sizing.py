import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import fountainstudio
from fountainstudio.sizing.inputs import CALCULATORS
from tests.ui.driver import LEFT, type_into
from tests.ui.test_reports import text_of


class Tab:
    def __init__(self, studio):
        self.studio = studio
        studio.press(f"Ctrl+{list(studio.window.workspaces).index('Sizing') + 1}")
        self.workspace = studio.window.workspace

    def open(self, name):
        tabs = self.workspace.tabs
        QTest.mouseClick(tabs, LEFT, pos=tabs.tabRect(list(CALCULATORS).index(name)).center())
        return self.settled()

    def settled(self):
        self.studio.qtbot.waitUntil(lambda: not self.workspace.page.busy)
        return self.workspace.page

    def figures(self):
        return self.settled().calculation.as_dict()


@pytest.fixture
def tab(studio):
    return Tab(studio)


def click_row(view, row):
    QTest.mouseClick(
        view.viewport(), LEFT, pos=view.visualRect(view.model().index(row, 0)).center()
    )


def test_every_calculator_opens_on_an_example_with_a_plot_and_working(tab):
    for name in CALCULATORS:
        page = tab.open(name)
        assert page.results.pictures.views[0].isVisible(), name
        assert page.calculation.steps[0].formula in page.working.toPlainText()
        assert tab.studio.window.width() == 1366
    assert not tab.studio.window.isWindowModified()


def test_it_recomputes_as_you_type_and_a_typed_value_is_one_undo_step(tab):
    fields = tab.open("jet").form.fields
    type_into(fields["reach"], "0")
    type_into(fields["height"], "3")
    fields["diameter"].selectAll()
    QTest.keyClicks(fields["diameter"], "12")
    assert tab.figures()["inlet_head_m"] == pytest.approx(4.7195, rel=1e-4)
    tab.studio.choose("undo")
    assert fields["diameter"].text() == "10" and tab.studio.project.sizing.jet.height == 3


@pytest.mark.parametrize(
    ("text", "words"), [("0", "from 0.01 m"), ("nan", "not a number"), ("50", "under 44.00 m")]
)
def test_a_wrong_value_is_explained_and_hides_the_old_results(tab, text, words):
    page = tab.open("jet")
    type_into(page.form.fields["height"], text)
    tab.settled()
    assert words in page.form.fault and words in page.notice.text()
    assert page.form.fields["height"].property("wrong") and not page.results.isVisible()
    assert not tab.studio.window.commands["size.report"].isEnabled()
    type_into(page.form.fields["height"], "1,5")
    assert tab.figures()["angle_deg"] == pytest.approx(56.31, rel=1e-4) and page.results.isVisible()


def test_size_a_ring_pick_a_pump_print_create_and_play(tab, dialogs, tmp_path):
    studio, page = tab.studio, tab.open("fountain")
    table = page.results.cards[0].view
    picked = table.table.picks[1]
    click_row(table, 1)
    assert picked.pump.name in tab.settled().results.verdict.text()

    dialogs.path = tmp_path / "ring.pdf"
    studio.press("Ctrl+P")
    assert "4.205 m" in text_of(dialogs.path) and picked.pump.name in text_of(dialogs.path)

    before, dialogs.answer = studio.project, "Replace them"
    studio.click_tool("size.create")
    analysis = studio.settle()
    assert studio.window.workspace is studio.window.workspaces["Show"]
    assert len(analysis.jets) == 16 and analysis.feasible
    assert analysis.jets["A1"].delivered.max() == pytest.approx(2, rel=0.02)
    assert studio.project.installation.circuits[0].pump == picked.pump.name

    dialogs.path = tmp_path / "ring.fountain"
    studio.press("Ctrl+S")
    assert fountainstudio.load(dialogs.path) == studio.project
    studio.press("Ctrl+Z")
    assert studio.project is before


def test_a_second_group_throttles_and_its_fault_is_shown_in_its_own_form(tab):
    page = tab.open("fountain")
    (groups,) = page.lists
    QTest.mouseClick(groups.add_button, LEFT)
    assert tab.figures()["throttle_m"][1] > 1
    type_into(groups.forms[0].fields["height"], "60")
    tab.settled()
    assert groups.forms[0].fault.startswith("Group 2") and not page.form.fault


def test_one_click_swaps_a_pump_into_the_show(tab):
    card = tab.open("show_pump").results.cards[0]
    wanted = card.view.table.picks[2].pump
    click_row(card.view, 2)
    QTest.mouseClick(card.use_button, LEFT)
    assert tab.studio.project.installation.circuits[0].pump == wanted.name
    assert tab.studio.settle().feasible


def test_unequal_demands_and_copying_a_table(tab):
    page = tab.open("storage")
    (volumes,) = page.lists
    volumes.unequal.setFocus()
    QTest.keyClick(volumes.unequal, Qt.Key.Key_Space)
    for floor in "01234":
        type_into(volumes.forms[0].fields[floor], "0")
    assert tab.figures()["saving"] == pytest.approx(0)
    page.results.cards[0].view.setFocus()
    tab.studio.press("Ctrl+C")
    lines = QApplication.clipboard().text().splitlines()
    assert lines[0].startswith("Floor\tVolume (m³)") and lines[-1].startswith("5\t1.00\t")


def test_results_follow_the_units(tab):
    page = tab.open("fountain")
    tab.studio.choose("units.us")
    tab.settled()
    assert "13.797 ft" in page.working.toPlainText()
