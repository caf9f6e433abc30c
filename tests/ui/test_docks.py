from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt

from fountainstudio.show.charts import duty_chart
from fountainstudio.show.problems import Problem
from fountainstudio.show.selection import Selection
from tests.builders import circuit_of, held, random_equipment, upb, with_pump
from ui.docks.duty import DutyPanel
from ui.docks.energy import EnergyPanel
from ui.docks.problems import ProblemsPanel
from ui.shell.workspace import Studio
from ui.widgets.theme import look

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def shown(qtbot, document, playback):
    def show(panel_type, project):
        document.open(project)
        panel = panel_type(Studio(document, playback, None, None, None, None))
        qtbot.addWidget(panel)
        panel.resize(320, 300)
        panel.show()
        qtbot.waitUntil(lambda: not document.checking)
        panel.grab()
        return panel

    yield show
    look.set_units("metric")


def number(text):
    return float(text.split()[0])


def test_a_click_or_enter_goes_to_the_problem(shown, qtbot, document, playback):
    panel = shown(ProblemsPanel, upb(J4=held(5.0, 2000, 4000)))
    qtbot.mouseClick(panel.show_warnings, LEFT)
    view = panel.list
    assert [problem.kind for problem in view.problems.rows] == ["too_high"]
    qtbot.mouseClick(view.viewport(), LEFT, pos=view.visualRect(view.model().index(0, 0)).center())
    assert (document.selection.jets, playback.position_ms) == (("J4",), 2000)
    playback.seek(0)
    qtbot.keyClick(view, Qt.Key.Key_Return)
    assert playback.position_ms == 2000


def test_going_to_a_problem_lands_on_its_first_frame(shown, qtbot, document, playback):
    panel = shown(ProblemsPanel, upb(frame_rate=30, J4=held(5.0, 1020, 4000)))
    qtbot.keyClick(panel.list, Qt.Key.Key_Down)
    qtbot.keyClick(panel.list, Qt.Key.Key_Return)
    assert document.project.show.frame_at(playback.position_ms) == 31


def test_messages_follow_the_units(shown):
    panel = shown(ProblemsPanel, upb(J4=held(5.0, 2000, 4000)))
    panel.show_warnings.setChecked(False)
    assert "5.00 m" in panel.list.problems.message(0)
    look.set_units("us")
    assert "16.40 ft" in panel.list.problems.message(0)


def test_hidden_warnings_are_not_passed_off_as_no_problems(shown, qtbot):
    panel = shown(ProblemsPanel, upb(J4=held(4.0, 2000)))
    qtbot.mouseClick(panel.show_warnings, LEFT)
    assert panel.empty.isVisible()
    assert "1 warning hidden" in panel.empty.text()


def test_a_huge_list_words_only_what_is_seen_and_keeps_its_place(shown, qtbot, document):
    panel, worded = shown(ProblemsPanel, upb()), []
    assert "No problems" in panel.empty.text()

    def explain(problem):
        worded.append(problem)
        return "Many words. " * 20

    def publish(problems):
        document.analysis = replace(document.analysis, problems=problems)
        document.analysis_changed.emit()
        panel.grab()

    problems = tuple(Problem("lag", "J1", i, i + 1, explain) for i in range(100_000))
    publish(problems)
    view = panel.list
    qtbot.keyClick(view, Qt.Key.Key_End)
    assert view.viewport().rect().contains(view.visualRect(view.model().index(99_999, 0)))
    publish(problems[1:])
    assert view.problems.rows[view.currentIndex().row()] is problems[-1]
    assert view.rowAt(0) > 99_990
    assert len(worded) < 50


def test_the_duty_point_follows_the_chosen_jet_and_the_playhead(shown, qtbot, document, playback):
    panel = shown(DutyPanel, upb(J2=held(5.0, 1000)))
    playback.seek(8000)
    assert (panel.plot.point, panel.state.text()) == (None, "Off")
    qtbot.keyClick(panel.chooser, Qt.Key.Key_Down)
    assert document.selection == Selection(jets=("J2",))
    values = panel.figures.values
    assert values["ω"] == "1.20"
    assert "asked for 5.00 m" in panel.state.text()
    flow, head = panel.plot.point
    hydraulic = 9810 * flow * head
    assert number(values["Power"]) * number(values["Efficiency"]) / 100 == pytest.approx(
        hydraulic, rel=0.01
    )
    for curve in panel.plot.chart.series:
        if curve.name in ("Pump", "System"):
            assert np.interp(flow, curve.x, curve.y) == pytest.approx(head, rel=0.005)
    assert {"ω 0.47 lowest", "ω 1.20 highest"} <= {note.text for note in panel.plot.chart.notes}
    playback.seek(0)
    assert panel.plot.point is None


def test_an_assumed_efficiency_says_so(shown, playback):
    panel = shown(DutyPanel, with_pump(upb(J1=held(2.0)), efficiency=None, assumed_efficiency=0.5))
    playback.seek(5000)
    assert panel.figures.values["η assumed"] == "50.0 %"


@pytest.mark.parametrize("seed", range(12))
def test_any_pump_is_solid_only_within_its_data(seed):
    circuit = circuit_of(random_equipment(upb(), seed))
    chart, top = duty_chart(circuit), circuit.band.highest_speed
    solid = next(curve for curve in chart.series if curve.name == "Pump")
    data = circuit.pump.head_data
    assert not solid.dashed
    assert solid.x[[0, -1]] == pytest.approx([data.low * top, data.high * top])
    assert np.isfinite([chart.span("x"), chart.span("y")]).all()


def test_a_click_on_the_power_seeks(shown, qtbot, playback):
    plot = shown(EnergyPanel, upb(J1=held(2.0))).plot
    qtbot.mouseClick(plot.viewport(), LEFT, pos=plot.position_of(6, 1).toPoint())
    assert playback.position_ms == pytest.approx(6000, abs=50)
    assert plot.playhead == playback.position_ms / 1000


def test_equal_jets_share_the_energy_equally(shown):
    panel = shown(EnergyPanel, upb(J1=held(2.0), J2=held(2.0)))
    model = panel.jets.model()
    assert [model.index(row, 2).data() for row in range(3)] == ["50.0 %", "50.0 %", "0.0 %"]
    total = number(panel.totals.values["Show"])
    assert 2 * number(model.index(0, 1).data()) == pytest.approx(total, abs=0.011)


def test_a_new_tariff_is_one_undo_step_and_prices_the_year(shown, qtbot, document):
    panel = shown(EnergyPanel, upb(J1=held(2.0)))
    panel.pages.setCurrentIndex(2)
    field = panel.form.fields["tariff"]
    before = field.text()
    field.selectAll()
    qtbot.keyClicks(field, "2,0")
    qtbot.keyClick(field, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: not document.checking)
    values = {name: number(text) for name, text in panel.totals.values.items()}
    used = values["Year"] + values["+ Auxiliaries"]
    assert values["Cost a year"] == pytest.approx(2 * used, abs=0.03)
    document.undo_stack.undo()
    assert (field.text(), document.modified) == (before, False)


@pytest.mark.parametrize("panel_type", [ProblemsPanel, DutyPanel, EnergyPanel])
def test_no_analysis_and_no_jets_are_explained(shown, qtbot, document, playback, panel_type):
    panel, project = shown(panel_type, upb(J1=held(5.0))), upb()

    def said():
        playback.seek(500)
        panel.grab()
        return panel.empty.text() if panel_type is ProblemsPanel else panel.plot.empty_text

    document.open(project)
    assert "Checking" in said()
    document.open(replace(project, installation=replace(project.installation, jets=(), groups=())))
    qtbot.waitUntil(lambda: not document.checking)
    assert "no jets" in said()
