import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu, QMessageBox, QTabBar

import fountainstudio
from fountainstudio.show import edits
from fountainstudio.show.timeline import Key
from tests.ui.driver import LEFT, Driver
from ui.docks.problem_list import ProblemList
from ui.shell.start import first_window

ROOT = Path(__file__).parents[2]
Button = QMessageBox.StandardButton


def test_add_a_wave_save_quit_and_find_it_again(studio, dialogs, tmp_path, qtbot):
    studio.click_tool("effect.wave")
    assert studio.show.clips[-1].group == "All jets" and studio.settle().feasible
    dialogs.path = tmp_path / "Noël"
    studio.press("Ctrl+S")
    assert not studio.window.isWindowModified()
    assert studio.window.close() and dialogs.messages == []

    again = Driver(qtbot, first_window(None))
    assert again.project == studio.project and again.document.path == tmp_path / "Noël.fountain"
    assert again.window.settings.recent == [again.document.path]
    again.window.close()
    again.window.deleteLater()


def test_closing_asks_and_a_failed_save_keeps_the_window(studio, dialogs, tmp_path):
    studio.click_tool("effect.wave")
    dialogs.answer = Button.Cancel
    assert not studio.window.close()
    dialogs.answer, dialogs.path = Button.Save, tmp_path / "gone" / "show.fountain"
    assert not studio.window.close()
    assert "its folder does not exist" in dialogs.messages[-1]
    assert studio.window.isWindowModified()


def test_a_damaged_file_leaves_the_open_project_alone(studio, dialogs, tmp_path):
    studio.click_tool("effect.wave")
    before = studio.project
    dialogs.path = tmp_path / "cut.fountain"
    dialogs.path.write_bytes((ROOT / "resources/examples/upb.fountain").read_bytes()[:900])
    studio.press("Ctrl+O")
    assert "cut.fountain" in dialogs.messages[0] and len(dialogs.messages) == 1
    assert studio.project is before and studio.document.undo_stack.canUndo()


def test_import_is_undoable_and_export_reads_back(studio, dialogs, tmp_path):
    before = studio.project
    dialogs.path = ROOT / "tests/data/inputs/heights-time-cells.xlsx"
    studio.press("Ctrl+I")
    assert studio.settle().energy_kj == pytest.approx(19.889, rel=1e-4)
    dialogs.path = tmp_path / "out.csv"
    studio.choose("export.Heights")
    exported = fountainstudio.check(fountainstudio.load(dialogs.path))
    assert exported.energy_kj == pytest.approx(19.889, rel=1e-4)
    studio.press("Ctrl+Z")
    assert studio.project is before


def test_new_gives_an_empty_timeline(studio):
    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().accept())
    studio.choose("new")
    assert len(studio.project.installation.jets) == 12 and studio.settle().energy_kj == 0


def test_a_click_on_a_problem_goes_there(studio):
    keys = {"J11": [Key(120_000, 5, "hold"), Key(122_000, 3.55)]}
    studio.document.edit("", lambda project: edits.add_keys(project, keys))
    problem = studio.settle().problems[0]
    problems = studio.panel("Problems").findChild(ProblemList)
    QTest.mouseClick(problems.viewport(), LEFT, pos=QPoint(40, 12))
    assert studio.playback.position_ms == pytest.approx(problem.start_s * 1000)
    assert studio.document.selection.keys == {("J11", 120_000)}
    row = studio.timeline.rows.jets["J11"]
    assert 0 < row.bottom + studio.timeline.y_offset <= studio.canvas.height()


def test_each_tab_shows_the_tab_bars_of_its_own_docks_and_no_others(studio):
    window = studio.window
    stacks = {"Show": ["Inspector", "Problems"], "Installation": ["Circuits"], "Live": []}
    for title in ("Installation", "Live", "Show", "Live", "Installation", "Show"):
        window.show_tab(title)
        QTest.qWait(20)
        bars = [bar for bar in window.children() if isinstance(bar, QTabBar) and bar.isVisible()]
        assert sorted(bar.tabText(0) for bar in bars) == stacks[title]


def test_a_visit_to_every_tab_changes_neither_the_window_nor_its_docks(studio):
    window, sizes = studio.window, []
    for title in ("Installation", *window.workspaces, "Installation"):
        window.show_tab(title)
        QTest.qWait(20)
        sizes.append((window.size(), window.docking.docks["Circuits"].width()))
    assert sizes[-1] == sizes[0]


def test_the_layout_is_remembered_and_can_be_reset(open_window):
    first = open_window()
    first.window.docking.docks["Problems"].close()
    first.window.close()
    second = open_window()
    assert not second.window.docking.docks["Problems"].isVisible()
    second.choose("reset_layout")
    assert second.window.docking.docks["Problems"].isVisible()


def test_every_command_is_in_a_menu_with_keys_of_its_own(studio):
    window = studio.window
    in_menus = {action for menu in window.findChildren(QMenu) for action in menu.actions()}
    assert [each.objectName() for each in window.actions() if each not in in_menus] == []
    keys = [key.toString() for each in window.actions() for key in each.shortcuts()]
    assert len(keys) == len(set(keys))


def test_every_tab_fits_a_small_screen(studio):
    for title in studio.window.workspaces:
        studio.window.show_tab(title)
        studio.settle()
        assert (studio.window.width(), studio.window.height()) == (1366, 738)


def test_the_program_plays_the_example_and_exits_cleanly():
    script = """
import sys
from PySide6.QtCore import QTimer
from ui.app import main
from ui.shell import start

def quitting(named, first_window=start.first_window):
    window = first_window(named)
    print(window.document.project.name, window.playback.playing)
    QTimer.singleShot(200, window.commands["quit"].trigger)
    return window

start.first_window = quitting
sys.exit(main([]))
"""
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, timeout=60
    )
    assert (done.returncode, done.stdout) == (0, "Dry Fountains of UPB True\n"), done.stderr
    assert "Traceback" not in done.stderr
