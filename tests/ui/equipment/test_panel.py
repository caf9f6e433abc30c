from dataclasses import replace

from PySide6.QtTest import QTest

import fountainstudio
from fountainstudio.equipment.parts import Fluid, Light
from fountainstudio.equipment.pump import Pump
from fountainstudio.files.catalogues import read_catalogue, read_user_catalogue
from tests.ui.driver import type_into
from tests.ui.equipment.gestures import click, click_entry
from ui.equipment.shelves import Entry


def test_bundled_is_read_only_but_its_duplicate_is_edited_and_undone(studio, panel):
    panel.show_kind(Fluid)
    QTest.keyClicks(panel.search, "1230 SUGAR")
    (entry,) = [each for each in panel.list.rows if "1230" in each.name]
    assert Entry("bundled", Fluid, "Water") not in panel.list.rows
    click_entry(panel, entry)
    studio.press("Return")
    assert panel.detail.editor.field("density").isReadOnly()
    assert not panel.buttons["delete"].isEnabled()
    click(panel.buttons["duplicate"])
    type_into(panel.detail.editor.field("name"), "<b>Syrup")
    type_into(panel.detail.editor.field("density"), "1250,5")
    assert [(f.name, f.density) for f in read_user_catalogue()] == [("<b>Syrup", 1250.5)]
    studio.press("Ctrl+Z")
    studio.press("Ctrl+Z")
    assert panel.detail.editor.field("name").text() == f"{entry.name} copy"
    studio.press("Ctrl+Z")
    assert panel.detail is None
    assert not list(read_user_catalogue())


def test_the_project_is_offered_a_changed_entry_and_keeps_what_it_uses(studio, panel):
    (light,) = studio.project.equipment.lights
    panel.show_kind(Light)
    click_entry(panel, Entry("project", Light, light.name))
    studio.press("Del")
    assert "used by J1, J2" in panel.note.text()
    click(panel.buttons["to_own"])
    assert not panel.offer.isVisible()
    click_entry(panel, Entry("own", Light, light.name))
    click(panel.buttons["edit"])
    type_into(panel.detail.editor.field("power"), "40")
    assert studio.project.equipment.lights == (light,)
    click(panel.keep_button)
    assert not panel.offer.isVisible()
    studio.document.open(fountainstudio.load("example:upb"))
    click(panel.update_button)
    assert studio.project.equipment.lights == (replace(light, power=40),)
    assert not panel.offer.isVisible()
    click_entry(panel, Entry("own", Light, light.name))
    click(panel.buttons["delete"])
    assert "keeps its copy, used by J1" in panel.note.text()


def test_an_import_replaces_nothing(studio, panel, dialogs, tmp_path):
    (pump,) = studio.project.equipment.pumps
    dialogs.path = tmp_path / "pumps.fountain-catalogue"
    click_entry(panel, Entry("project", Pump, pump.name))
    panel.commands["export"].trigger()
    assert list(read_catalogue(dialogs.path)) == [pump]
    mine = replace(pump, ramp_s=3.0)
    studio.window.studio.library.change("Add", lambda own: own.with_part(mine))
    panel.commands["import"].trigger()
    both = [mine, replace(pump, name=f"{pump.name} 2")]
    assert list(read_user_catalogue()) == both
    dialogs.path.write_text("no catalogue")
    panel.commands["import"].trigger()
    assert dialogs.path.name in panel.note.text()
    assert list(read_user_catalogue()) == both
