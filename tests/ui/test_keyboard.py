"""The window by keyboard alone."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QWidget

from fountainstudio.show.effects import Wave
from fountainstudio.show.selection import Selection
from fountainstudio.show.timeline import Clip
from tests.builders import held, upb
from tests.ui.driver import type_into
from ui.widgets.focus_ring import FocusRing


def assert_tab_reaches_all_that_is_in_view(window):
    visited = []
    while QApplication.focusWidget() not in visited[1:]:
        visited.append(QApplication.focusWidget())
        QTest.keyClick(visited[-1], Qt.Key.Key_Tab)
    for widget in visited[1:]:
        assert widget.mapTo(window, widget.rect().bottomRight()).x() > 0, "behind another dock"
    controls = {
        widget
        for widget in window.findChildren(QWidget)
        if widget.isVisible() and widget.isEnabled() and not widget.focusProxy()
        if widget.focusPolicy() & Qt.FocusPolicy.TabFocus
    }
    assert controls <= set(visited)


@pytest.mark.parametrize("tab", ["Show", "Installation", "Heron", "Sizing", "Live", "Video"])
def test_tab_reaches_every_control_in_view_and_no_other(studio, tab):
    studio.panel("Duty point")
    studio.window.show_tab(tab)
    studio.settle()
    QTest.qWait(30)
    assert_tab_reaches_all_that_is_in_view(studio.window)


def test_a_view_that_tab_reaches_is_framed(studio):
    timeline, ring = studio.window.workspace.timeline, studio.window.findChild(FocusRing)
    assert not ring.isVisible()
    QTest.keyClick(timeline, Qt.Key.Key_Tab)
    QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Backtab)
    assert timeline.hasFocus() and ring.isVisible() and ring.size() == timeline.size()


def test_the_inspector_hands_the_keys_back_to_the_timeline(open_window):
    studio = open_window(upb(J1=held(3.0, 5000)))
    timeline = studio.window.workspace.timeline
    studio.document.select(Selection(keys=frozenset({("J1", 5000)})))
    height = studio.panel("Inspector").sections[0].form.fields["height"]
    type_into(height, "-1")
    assert height.hasFocus()
    type_into(height, "2")
    assert timeline.hasFocus() and studio.show.track("J1").heights[-1] == 2
    height.setFocus()
    studio.document.select(Selection())
    assert not isinstance(QApplication.focusWidget(), QLineEdit)


def test_the_inspector_says_what_has_no_effect(open_window):
    clip = Clip(group="Left", start_ms=1000, length_ms=8000, effect=Wave(beats=6.0))
    studio = open_window(upb(clips=[clip], J1=held(3.0, 5000)))
    keys, _, clips, *_ = studio.panel("Inspector").sections
    studio.document.select(Selection(keys=frozenset({("J1", 5000)})))
    assert "Wave on Left covers J1" in keys.note.text()
    studio.document.select(Selection(clips=frozenset({0})))
    period = clips.effect_forms[Wave].fields["period"]
    assert not period.isEnabled() and period.text() == "3"  # Six beats at 120 a minute.
