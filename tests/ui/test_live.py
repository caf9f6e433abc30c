"""The Live tab's output, received on 127.0.0.1."""

import signal
import sys
from dataclasses import replace
from functools import partial
from unittest import mock

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialog, QMessageBox

from fountainstudio.control.frames import Frames
from fountainstudio.files.incidents import Incident
from tests.builders import held, upb
from tests.control.receiver import Receiver
from tests.control.rigs import (
    CONTROL,
    ON,
    ONE_METRE,
    RED,
    SPEED,
    TWO_METRES,
    hasty,
    one_jet,
    readdressed,
)
from tests.ui.driver import LEFT, move_to, type_into
from ui.shell.rescue import rescuing

REST, PLAYING, OFF = (ON, 0, 0), (ON, TWO_METRES, 255), (0, 0, 0)


class Live:
    def __init__(self, driver, receiver):
        self.driver, self.receiver, self.until = driver, receiver, driver.qtbot.waitUntil
        driver.choose("tab.Live")
        workspace = driver.window.workspaces["Live"]
        self.workspace, self.page, self.desk = workspace, workspace.page, workspace.desk
        type_into(self.page.target.fields["host"], receiver.address)
        self.seen = []
        """Signals and errors that got through, each with what was last sent by then."""

    @property
    def steps(self):
        return self.receiver.steps(CONTROL, SPEED, RED)

    def expect(self, levels):
        self.until(lambda: self.steps[-1:] == [levels])

    def arm(self):
        QTest.mouseClick(self.page.arm_button, LEFT)
        self.until(lambda: self.page.status.text() == "At rest until you press Play")

    def play(self):
        self.arm()
        self.driver.click_tool("play")
        self.expect(PLAYING)

    def hold_j1_at(self, height):
        show = replace(self.driver.show, tracks=upb(J1=held(height)).show.tracks)
        self.driver.document.commit("Edit", replace(self.driver.project, show=show))
        self.driver.settle()

    def assert_error_reported(self):
        self.until(lambda: "internal error" in self.page.hindrance.text())
        assert self.seen.pop() == (ZeroDivisionError, OFF)


@pytest.fixture
def live(open_window):
    with Receiver() as receiver:
        live = Live(open_window(hasty(one_jet(60_000))), receiver)
        yield live
        live.desk.stop_and_wait()


def test_nothing_is_sent_until_a_sound_show_is_armed_at_a_sound_target(live):
    type_into(live.page.target.fields["host"], "127.0.0.1:99999")
    QTest.mouseClick(live.page.arm_button, LEFT)
    assert not live.desk.armed and "65535" in live.driver.window.message.text()
    type_into(live.page.target.fields["host"], live.receiver.address)
    live.driver.click_tool("play")
    live.hold_j1_at(5.0)
    QTest.mouseClick(live.page.arm_button, LEFT)
    assert not live.desk.armed and "1 error" in live.page.hindrance.text()
    assert live.receiver.collect() == []
    live.driver.choose("undo")
    QTest.mouseClick(live.page.arm_button, LEFT)
    live.expect(PLAYING)
    assert not live.page.hindrance.isVisible()


def test_a_seek_edits_and_a_pause_leave_control_alone(live):
    live.play()
    move_to(live.page.monitor, live.page.monitor.cell(SPEED).center(), buttons=Qt.NoButton)
    live.until(lambda: live.page.reading.text() == f"Channel 2: J1 pump, speed = {TWO_METRES}")
    live.driver.playback.seek(30_000)
    live.until(lambda: live.steps[-3:] == [PLAYING, REST, PLAYING])
    live.hold_j1_at(5.0)
    live.until(lambda: "held back" in live.page.status.text())
    live.hold_j1_at(1.0)
    live.expect((ON, ONE_METRE, 255))
    live.driver.press("Space")
    live.expect(REST)
    assert live.steps == [REST, PLAYING, REST, PLAYING, (ON, ONE_METRE, 255), REST]
    assert live.receiver.steps(CONTROL) == [(ON,)]


def stop_button(live):
    QTest.mouseClick(live.page.stop_button, LEFT)


def transport_stop(live):
    live.driver.click_tool("stop")


def escape_in_another_tab(live):
    live.driver.choose("tab.Show")
    assert live.workspace.indicator.isVisible()
    live.driver.press("Esc")


def escape_in_a_dialog(live):
    dialog = QDialog(live.driver.window)
    dialog.open()
    QTest.keyClick(dialog, Qt.Key.Key_Escape)


def opening_a_file(live):
    live.driver.document.open(hasty(one_jet()))


def changing_the_patch(live):
    live.driver.document.commit("Edit", readdressed(live.driver.project, "J9 pump", 1, 200))


def ctrl_c(live):
    signal.raise_signal(signal.SIGINT)


def termination(live):
    signal.raise_signal(signal.SIGTERM)
    assert live.seen.pop() == (signal.SIGTERM, OFF)


def an_error_in_the_window(live):
    QTimer.singleShot(0, lambda: 1 / 0)
    live.assert_error_reported()


def an_error_in_making_frames(live):
    with mock.patch.object(Frames, "block", lambda *_: 1 / 0):
        live.hold_j1_at(1.0)
        live.assert_error_reported()
    live.driver.choose("undo")


def quitting(live):
    live.driver.window.close()
    assert not live.desk.armed


def test_every_way_of_stopping_brings_the_fountain_down_in_order(live, dialogs, request):
    def note(what, *_):
        live.seen.append((what, live.steps[-1]))

    for number in (signal.SIGINT, signal.SIGTERM):
        request.addfinalizer(partial(signal.signal, number, signal.signal(number, note)))
    dialogs.answer = QMessageBox.StandardButton.Discard
    for stop in (
        *(stop_button, transport_stop, escape_in_another_tab, ctrl_c, an_error_in_the_window),
        *(an_error_in_making_frames, opening_a_file, changing_the_patch, escape_in_a_dialog),
        *(termination, quitting),
    ):
        with mock.patch.object(sys, "excepthook", note):
            live.play()
            stop(live)
            live.until(lambda: not live.desk.armed)
        assert (live.steps, live.seen) == ([REST, PLAYING, REST, OFF], []), stop.__name__
        assert live.receiver.packets[-1].terminated and not live.workspace.indicator.isVisible()
        live.receiver.packets.clear()
        live.driver.playback.pause()
        live.driver.choose("tab.Live")


def test_an_error_stops_the_output_before_the_project_is_rescued(live, dialogs):
    def record(*_):
        live.seen.append(live.steps[-1])
        return Incident("recorded")

    with (
        mock.patch("ui.shell.rescue.record", record),
        rescuing(live.driver.window, live.driver.document),
    ):
        live.play()
        QTimer.singleShot(0, lambda: 1 / 0)
        live.until(lambda: bool(dialogs.messages) and not live.desk.armed)
    assert live.seen == [OFF] and "recorded" in dialogs.messages[0]


def test_over_art_net_the_slider_tries_one_jet_and_lets_go_of_it(live):
    QTest.keyClick(live.page.target.fields["protocol"], Qt.Key.Key_Down)
    slider = live.page.tester.slider
    assert not slider.isEnabled()
    live.arm()
    assert live.page.table.rows.text(0, "universe") == "0"
    assert live.page.universe.currentText() == "Art-Net universe 0"
    assert {packet.universe for packet in live.receiver.collect()} == {0}
    assert not live.driver.window.commands["live.clear"].isEnabled()
    QTest.keyClick(slider, Qt.Key.Key_End)
    live.expect((ON, 255, 255))
    assert live.page.tester.reading.text() == "4.62 m at 4704 rpm"
    assert live.receiver.steps(*range(4, 25, 2)) == [(0,) * 11]
    live.driver.choose("tab.Show")
    live.expect(REST)
