"""Faults that long walks have found."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtTest import QTest

import fountainstudio
from fountainstudio.files.project_file import read_project, write_project
from fountainstudio.show.colour import COLOUR
from fountainstudio.show.patch import fixtures
from fountainstudio.show.patch_edits import clear_patch, set_addresses
from fountainstudio.show.score import Score
from fountainstudio.show.selection import Selection
from tests.ui.driver import type_into
from ui.docks.sections import ClipSection, ColourSection
from ui.music.waveform import Waveform
from ui.timeline import marks
from ui.widgets.form import Form


def test_a_half_typed_value_never_lands_on_the_next_selection(studio):
    def half_type(text):
        field = studio.panel("Inspector").findChild(ClipSection).form.fields["length_ms"]
        field.setFocus()
        field.selectAll()
        QTest.keyClicks(field, text)

    studio.click_tool("effect.wave")
    half_type("7")
    studio.choose("effect.wave")
    first, second = studio.show.clips[-2:]
    assert first.length_ms == 7000 != second.length_ms

    twins = replace(studio.show, clips=(first, first))
    studio.document.commit("", replace(studio.project, show=twins), Selection(clips=frozenset({0})))
    half_type("9")
    studio.document.select(Selection(clips=frozenset({1})))
    studio.press("Return")
    assert studio.show.clips == (first, first)


def test_an_emptied_colour_is_explained(qtbot):
    form = Form({"colour": COLOUR}, pytest.fail)
    qtbot.addWidget(form)
    form.show_values({"colour": "#ff0000"})
    type_into(form.fields["colour"], "")
    assert "six hex digits" in form.fault


def test_a_keyframe_moves_while_its_colour_is_refused(studio):
    studio.click_name("J1")
    studio.choose("add_colour")
    form = studio.panel("Inspector").findChild(ColourSection).form
    type_into(form.fields["colour"], "no colour")
    type_into(form.fields["time_ms"], "2")
    assert studio.document.selection.colours == {("J1", 2000)} and form.fault == ""


def test_a_circuit_whose_first_pump_has_no_address_is_saved(tmp_path):
    plaza = fountainstudio.load("example:plaza")
    second = next(f for f in fixtures(plaza.installation, plaza.equipment) if f.number == 2)
    project = set_addresses(clear_patch(plaza), [(second, second.address)])
    assert project.installation.circuit(second.circuit).pump_dmx[:2] == (None, second.address)
    assert second.address is not None
    write_project(tmp_path / "a.fountain", project)
    assert read_project(tmp_path / "a.fountain").installation == project.installation


def test_nothing_to_draw_is_no_fault():
    peaks, _ = Waveform.of_loudness(Score()).columns(np.array([-900.0, -300.0, 300.0]))
    assert peaks.tolist() == [0, 0]
    assert marks.polygon(np.empty(0), np.empty(0)).isEmpty()
