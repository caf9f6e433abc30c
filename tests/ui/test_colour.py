"""Colour keyframes in the timeline and the inspector."""

from PySide6.QtCore import QPoint
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest

import fountainstudio
from fountainstudio.show.colour import ColourKey
from tests.builders import held, upb
from tests.ui.driver import LEFT, PLAIN, drag, type_into


def in_strip(studio, jet, time_ms):
    timeline = studio.timeline
    return QPoint(
        studio.point(jet, time_ms, 0).x(), timeline.rows.jets[jet].bottom + timeline.y_offset - 6
    )


def test_a_colour_is_added_typed_dragged_copied_undone_and_saved(open_window, dialogs, tmp_path):
    studio = open_window(upb(J1=held(2.0)))
    studio.click_name("J1")
    studio.press("C")
    form = studio.panel("Inspector").sections[1].form
    type_into(form.fields["colour"], "no colour")
    assert "#" in form.fault
    type_into(form.fields["colour"], "red")
    QTest.mouseDClick(studio.canvas, LEFT, PLAIN, in_strip(studio, "J1", 4000))
    type_into(form.fields["colour"], "0000FF")
    drag(studio.canvas, in_strip(studio, "J1", 4000), in_strip(studio, "J1", 6000))
    keys = [ColourKey(0, "#ff0000"), ColourKey(6000, "#0000ff")]
    assert studio.show.colour_track("J1").keys == keys
    studio.settle()
    assert studio.canvas.grab().toImage().pixelColor(in_strip(studio, "J1", 8000)) == QColor("blue")
    studio.click_name("J1")
    studio.press("Ctrl+A")
    studio.press("Ctrl+C")
    studio.click_name("J2")
    studio.press("Ctrl+V")
    assert studio.show.colour_track("J2").keys == keys
    studio.press("Del")
    assert "J2" not in studio.show.colours
    studio.press("Ctrl+Z")
    dialogs.path = tmp_path / "lit.fountain"
    studio.press("Ctrl+S")
    assert fountainstudio.load(dialogs.path).show.colour_track("J2").keys == keys


def test_a_colour_effect_shows_the_lights_energy(studio):
    panel = studio.panel("Energy")
    assert not panel.lights.isVisible()
    studio.click_tool("effect.wash")
    assert panel.lights.isVisible() and "kWh of the auxiliaries" in panel.lights.text()
