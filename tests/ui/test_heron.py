import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QStyle

import fountainstudio
from tests.heron.samples import LOSS, built, write_tracker_export
from tests.ui.driver import LEFT, drag, type_into
from tests.ui.test_reports import text_of


class Tab:
    def __init__(self, studio):
        self.studio = studio
        studio.press(f"Ctrl+{list(studio.window.workspaces).index('Heron') + 1}")
        self.workspace = studio.window.workspace
        self.view, self.clock = self.workspace.view, self.workspace.clock
        self.settled()

    @property
    def study(self):
        return self.studio.project.heron

    def settled(self):
        bench, jobs = self.workspace.bench, self.studio.window.jobs
        self.studio.qtbot.waitUntil(lambda: not (bench.busy or jobs.busy), timeout=30_000)
        return bench.comparison

    def open(self, title):
        self.clock.pause()
        bar = self.workspace.tabs.tabBar()
        index = [bar.tabText(each) for each in range(bar.count())].index(title)
        QTest.mouseClick(bar, LEFT, pos=bar.tabRect(index).center())
        return self.workspace.tabs.currentWidget().widget()

    def click(self, button):
        assert button.isVisible()
        QTest.mouseClick(button, LEFT)
        return self.settled()

    def pick(self, box, title):
        wanted = box.findText(title)
        assert wanted >= 0 and box.isVisible()
        while box.currentIndex() != wanted:
            QTest.keyClick(box, Qt.Key.Key_Down if box.currentIndex() < wanted else Qt.Key.Key_Up)
        return self.settled()


@pytest.fixture
def tab(studio):
    return Tab(studio)


def test_it_opens_playing_and_one_cursor_serves_all(tab, qtbot):
    assert tab.view.figures.values["Lasts"] == "120.0 s" and "C is empty" in tab.view.story.text()
    qtbot.waitUntil(lambda: tab.clock.position_ms > 0)
    tab.studio.press("Space")
    assert not tab.clock.playing and not tab.studio.playback.playing
    plots = [view.plot for view in tab.view.plots.views]
    assert len(plots) == 4 and tab.studio.window.width() == 1366
    qtbot.waitUntil(lambda: plots[0].position_of(60, 0).x() > 0)  # Until it is first drawn.
    QTest.mouseClick(plots[0].viewport(), LEFT, pos=plots[0].position_of(60, 0.1).toPoint())
    assert tab.clock.position_ms == pytest.approx(60_000, abs=1000)
    assert "turbulent" in tab.view.pipes.values["Pipe 2"]
    QTest.keyClick(tab.view.scrub, Qt.Key.Key_Home)
    assert tab.view.pipes.values["Pipe 2"].endswith("Re 0 · still")
    assert not tab.studio.window.isWindowModified()


def test_a_slider_simulates_as_it_moves_and_is_one_undo_step(tab):
    slider = tab.open("Build").sliders["l1"]
    span = slider.minimum(), slider.maximum(), slider.value(), slider.width() - 12
    handle = QPoint(QStyle.sliderPositionFromValue(*span) + 6, slider.height() // 2)
    drag(slider, handle, handle + QPoint(60, 0), release=False)
    assert tab.settled().run.peak_height > 0.08
    QTest.mouseRelease(slider, LEFT, pos=handle + QPoint(60, 0))
    assert tab.study.apparatus.l1 > 1.8
    tab.studio.choose("undo")
    assert tab.study.apparatus == built() and not tab.studio.window.isWindowModified()


def test_a_wrong_value_is_explained_and_the_last_run_stays(tab):
    form = tab.open("Build").form
    type_into(form.fields["fill"], "0.5")
    assert "at most the height of tank C" in form.fault and tab.study.apparatus == built()
    assert tab.view.plots.isVisible() and "last valid inputs" in tab.view.story.text()
    assert not tab.studio.window.commands["heron.report"].isEnabled()
    type_into(form.fields["fill"], "0,2")
    type_into(form.fields["l2"], "3")
    assert not tab.settled().run.has_jet and "There is no jet" in tab.view.story.text()


def test_sweeping_and_pinning_overlay_their_curves(tab):
    compare = tab.open("Compare")
    jet = tab.pick(compare.form.fields["of"], "Pipe bore").charts()[3]
    assert [each.name for each in jet.series][:4] == ["4.0 mm", "6.0 mm", "8.0 mm", "10.0 mm"]
    assert "Water" in tab.pick(compare.form.fields["of"], "Fluid").others
    tab.click(compare.pin_button)
    type_into(tab.open("Build").form.fields["l1"], "2")
    comparison = tab.settled()
    assert comparison.others["Pinned"].apparatus.l1 == 1.2 and comparison.run.apparatus.l1 == 2
    tab.studio.choose("heron.unpin")
    assert "Pinned" not in tab.settled().others and compare.isVisible()


def test_a_measurement_is_overlaid_fitted_exported_and_saved(tab, dialogs, tmp_path):
    measure = tab.open("Measure")
    dialogs.path = write_tracker_export(tmp_path / "jet.txt")
    tab.click(measure.import_button)
    assert "names no unit" in measure.note.text() and tab.study.measurement is None
    assert len(tab.pick(measure.unit, "cm").charts()[3].markers[0].x) == 132
    tab.click(measure.fit_button)
    assert tab.study.apparatus.minor_loss == pytest.approx(LOSS, abs=0.1)
    assert "±" in measure.result.text()
    assert float(tab.view.figures.values["RMS error"].split()[0]) == pytest.approx(1.5, abs=0.2)

    for command, name in (("heron.csv", "run.csv"), ("heron.report", "run.pdf")):
        dialogs.path = tmp_path / name
        tab.studio.click_tool(command)
    assert "Jet height (m)" in (tmp_path / "run.csv").read_text("utf-8")
    assert "Fitted: K = " in text_of(tmp_path / "run.pdf")
    dialogs.path = tmp_path / "heron.fountain"
    tab.studio.press("Ctrl+S")
    assert fountainstudio.load(dialogs.path).heron == tab.study

    tab.studio.choose("undo")
    assert tab.study.apparatus.minor_loss == 0.8 and not measure.result.text()


def test_designing_backwards_changes_the_apparatus_or_says_why_not(tab):
    design = tab.open("Design")
    type_into(design.form.fields["peak_height"], "0.3")
    tab.click(design.buttons["peak_height",])
    assert "add a nozzle" in design.form.fault and tab.study.apparatus == built()
    type_into(design.form.fields["duration"], "60")
    tab.open("Build")
    tab.studio.choose("heron.fill")
    assert tab.settled().run.duration == pytest.approx(60, rel=0.002)
    assert design.answer.isVisible() and "a fill of" in design.answer.text()
