from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import fountainstudio
from fountainstudio.show.wind import Wind, WindStep
from tests.builders import held, upb
from tests.ui.driver import LEFT, PLAIN, drag, type_into
from ui.docks.wind_table import ABOVE, ERRORS, HEIGHT, OUTSIDE
from ui.shell.document import Weather


class WindDock:
    def __init__(self, studio):
        self.studio, self.document = studio, studio.document
        self.panel = studio.panel("Wind")
        self.table = self.panel.table
        self.settle()

    def settle(self):
        self.studio.settle()
        self.studio.qtbot.waitUntil(lambda: not (self.panel.trial.busy or self.panel.steps.busy))

    def blow(self, speed):
        change = round(2 * (speed - self.document.weather.speed))
        for _ in range(abs(change)):
            QTest.keyClick(self.panel.slider, Qt.Key.Key_Right if change > 0 else Qt.Key.Key_Left)
        self.settle()

    def click(self, row, column):
        point = self.table.visualItemRect(self.table.item(row, column)).center()
        QTest.mouseClick(self.table.viewport(), LEFT, PLAIN, point)
        self.settle()
        return point

    def type(self, row, column, text):
        QTest.mouseDClick(self.table.viewport(), LEFT, PLAIN, self.click(row, column))
        type_into(QApplication.focusWidget(), text)
        self.settle()

    def column(self, column):
        return [self.table.item(row, column).text() for row in range(self.table.rowCount())]

    def shown_height(self):
        return self.document.weather.analysis.jets["J1"].asked.max()


@pytest.fixture
def dock(open_window):
    return WindDock(open_window(upb(J1=held(2.0, start_ms=1000))))


def test_the_slider_lowers_the_show_and_warns_of_water_outside(dock):
    assert "inside" in dock.panel.landing.text()
    dock.blow(10)
    assert (dock.document.weather.speed, dock.shown_height()) == (10, 1)
    assert "inside" in dock.panel.landing.text()  # It lands among the other nozzles.
    for _ in range(2):
        QTest.keyClick(dock.panel.direction, Qt.Key.Key_Down)
    dock.settle()
    assert dock.document.weather.towards == 90
    assert "Outside the catchment: 1 jet" in dock.panel.landing.text()
    track = dock.panel.slider.rect()
    handle = QPoint(track.width() * 10 // 16, track.center().y())
    drag(dock.panel.slider, handle, track.bottomRight())
    dock.settle()
    assert (dock.shown_height(), dock.panel.landing.text()) == (0, "All pumps stop above 14.0 m/s.")
    dock.blow(2)
    assert dock.document.weather == Weather(2, 90, None)
    assert not dock.document.modified


def test_the_weather_follows_edits_while_hidden_and_ends_with_the_project(dock):
    dock.blow(8)
    dock.studio.panel("Energy")
    checks = dock.panel.steps.checks
    dock.document.commit("Raise", replace(dock.studio.project, show=upb(J1=held(3.0)).show))
    dock.settle()
    assert dock.shown_height() == 1.5
    assert dock.panel.steps.checks is checks
    dock.document.open(upb(J1=held(4.0)))
    dock.settle()
    assert dock.document.weather == Weather()
    dock.studio.panel("Wind")
    dock.settle()
    assert dock.panel.slider.value() == 0
    assert dock.column(ERRORS) == ["✓ 0"] * 4 + [""]


def test_a_click_on_a_failing_step_shows_its_first_error(dock):
    assert dock.column(ERRORS) == ["✓ 0", "✓ 0", "✓ 0", "✗ 1", ""]
    assert dock.column(OUTSIDE) == ["none", "none", "1 jet", "none", ""]
    dock.click(3, ERRORS)
    assert dock.panel.note.text().startswith("At 30 %: J1 asks for 0.60 m")
    assert (dock.document.weather.speed, dock.studio.playback.position_ms) == (14, 1000)


def test_steps_are_edited_undone_and_saved(dock, dialogs, tmp_path):
    dock.blow(12)
    calm = dock.panel.steps.checks[Wind().bands[0]]
    dock.type(3, HEIGHT, "40")
    assert (dock.column(ERRORS)[3], dock.shown_height()) == ("✓ 0", pytest.approx(0.8))
    assert dock.panel.steps.checks[Wind().bands[0]] is calm
    dock.type(1, ABOVE, "8,5")
    assert dock.column(ABOVE) == ["Calm", "7.0 m/s", "8.5 m/s", "10.0 m/s", "14.0 m/s"]
    dock.studio.press("Del")
    dock.type(3, ABOVE, "12")
    dock.click(2, ABOVE)
    QTest.mouseClick(dock.panel.add, LEFT)
    dock.click(1, ABOVE)
    QTest.mouseClick(dock.panel.delete, LEFT)
    edited = Wind(steps=(WindStep(above=10, share=0.4), WindStep(above=11, share=0.2)), shutdown=12)
    assert dock.studio.project.wind == edited

    dialogs.path = tmp_path / "windy.fountain"
    dock.studio.press("Ctrl+S")
    assert fountainstudio.load(dialogs.path).wind == edited
    for _ in range(6):
        dock.studio.press("Ctrl+Z")
    dock.settle()
    assert dock.studio.project.wind == Wind()
    assert dock.column(HEIGHT) == ["100 %", "75 %", "50 %", "30 %", "Off"]


def test_a_wrong_value_is_explained_and_changes_nothing(dock):
    for row, column, text, cause in [
        (1, HEIGHT, "120", "from 0 % to 100 %"),
        (1, ABOVE, "7", "Two wind steps start at 7 m/s"),
        (2, ABOVE, "gale", "not a number"),
        (4, ABOVE, "9", "below the shutdown"),
    ]:
        dock.type(row, column, text)
        assert cause in dock.panel.note.text()
    assert not dock.document.modified
