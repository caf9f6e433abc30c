"""The preview under the pointer and the keys."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from fountainstudio.show.selection import Selection
from tests.builders import held, upb
from tests.ui.driver import LEFT, PLAIN, SHIFT, drag, wheel
from tests.ui.test_preview import SIZE, coloured, pixels, with_layout
from ui.preview.view import PreviewView

MIDDLE = QPoint(500, 115)


@pytest.fixture
def view(qtbot, document, playback):
    view = PreviewView(document, playback)
    qtbot.addWidget(view)
    view.resize(SIZE)
    view.show()
    document.open(upb(J4=held(3)))
    qtbot.waitUntil(lambda: not document.checking)
    playback.seek(5000)
    return view


def seen(view):
    return pixels(view.grab().toImage())


def scene_of(view):
    time_ms = view.playback.position_ms
    return view.frames.scene(view.document.analysis, view.size(), view.lens.shot, time_ms)


def nozzle(view, jet):
    return QPoint(*np.rint(scene_of(view).outlets[jet, :2]).astype(int).tolist())


def checked(view):
    return [name for name, button in view.buttons.items() if button.isChecked()]


def test_a_click_on_water_or_a_name_selects_the_jet(view, document):
    scene, unmarked = scene_of(view), seen(view)

    def click(jet, metres):
        point = QPoint(round(scene.outlets[jet, 0]), round(scene.y_of(metres)))
        QTest.mouseClick(view, LEFT, PLAIN, point)
        return document.selection

    assert click(7, 2) == Selection()
    assert click(3, 2) == Selection(jets=("J4",))
    assert click(7, -0.4) == Selection(jets=("J8",))
    changed = np.flatnonzero((seen(view) != unmarked).any(axis=(0, 2)))
    assert changed.mean() == pytest.approx(scene.outlets[7, 0], abs=2)


def test_the_buttons_choose_a_view_and_a_nozzle_can_be_picked_in_each(view, document):
    assert checked(view) == ["front"]
    for jet, name in enumerate(("plan", "perspective", "front"), 5):
        before = seen(view)
        for _ in range(2):
            QTest.mouseClick(view.buttons[name], LEFT)
            assert checked(view) == [name]
        assert np.mean(seen(view) != before) > 0.3
        QTest.mouseClick(view, LEFT, PLAIN, nozzle(view, jet))
        assert document.selection == Selection(jets=(f"J{jet + 1}",))


def test_a_drag_turns_the_fountain_and_neither_selects_nor_edits(view, document):
    project, start = document.project, nozzle(view, 3)
    seen(view)
    drag(view, start, start + QPoint(100, 40))
    first, last = scene_of(view).outlets[[0, -1]]
    # Its near side went to the right, which brings the left end nearer, lower and larger.
    assert first[1] > last[1]
    assert first[2] > 1.2 * last[2]
    assert checked(view) == ["perspective"]
    assert (document.project, document.selection) == (project, Selection())
    drag(view, MIDDLE, MIDDLE + QPoint(500, -900))
    assert nozzle(view, 0).x() > nozzle(view, 11).x()
    assert view.lens.viewpoint.pitch_deg > 0


def test_the_wheel_zooms_about_the_pointer_shift_pans_and_a_double_click_resets(view):
    before, point, zoom = seen(view), nozzle(view, 2), scene_of(view).zoom
    wheel(view, point, 5)
    assert scene_of(view).zoom == pytest.approx(2 * zoom, rel=0.05)
    assert (nozzle(view, 2) - point).manhattanLength() <= 2
    drag(view, MIDDLE, MIDDLE + QPoint(60, -30), SHIFT)
    assert (nozzle(view, 2) - point - QPoint(60, -30)).manhattanLength() <= 2
    assert checked(view) == ["front"]
    QTest.mouseDClick(view, LEFT, PLAIN, QPoint(20, 20))
    assert np.array_equal(seen(view), before)


def test_keys_orbit_zoom_and_reset(view):
    QTest.mouseClick(view.buttons["perspective"], LEFT)
    start = view.lens.viewpoint
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Up, Qt.Key.Key_Plus):
        QTest.keyClick(view, key)
    moved = view.lens.viewpoint
    assert moved.yaw_deg > start.yaw_deg
    assert moved.pitch_deg > start.pitch_deg
    assert moved.zoom > start.zoom
    QTest.keyClick(view, Qt.Key.Key_0)
    assert view.lens.viewpoint == start


def test_it_copes_with_a_stale_analysis_none_and_no_jets(qtbot, view, document):
    renamed = with_layout(upb(), (replace(upb().installation.jets[0], name="New"),))
    before = seen(view)
    document.commit("Replace", renamed, Selection(jets=("New",)))
    assert np.array_equal(seen(view), before)
    document.open(with_layout(upb(), ()))
    for name in ("plan", "perspective"):
        QTest.mouseClick(view.buttons[name], LEFT)
        assert not np.array_equal(seen(view), before)
        QTest.mouseClick(view, LEFT, PLAIN, QPoint(500, 180))
        assert document.selection == Selection()
        qtbot.waitUntil(lambda: not document.checking)


def test_full_screen_plays_changes_view_never_edits_and_leaves_on_escape(qtbot, studio):
    view, project = studio.window.workspaces["Show"].preview, studio.project
    studio.press("Alt+3")
    assert checked(view) == ["plan"]
    QTest.mouseClick(view, LEFT, PLAIN, QPoint(5, 5))
    for keys in ("Down", "+"):
        before = view.lens.viewpoint
        studio.press(keys)
        assert view.lens.viewpoint != before
    studio.press("Ctrl+A")
    assert studio.document.selection.keys
    studio.press("F11")
    whole = view.full_screen
    qtbot.waitUntil(whole.isActiveWindow)
    assert whole.isFullScreen()
    assert whole.size() == whole.screen().size()
    for playing in (True, False):
        studio.press("Space")
        assert studio.playback.playing is playing
    studio.press("Alt+2")
    assert checked(view) == ["front"]
    drag(whole, MIDDLE, MIDDLE + QPoint(80, 20))
    assert checked(view) == ["perspective"]
    studio.press("Delete")
    assert studio.project is project
    studio.press("Esc")
    assert view.full_screen is None
    qtbot.waitUntil(studio.window.isActiveWindow)
    QTest.mouseClick(view.buttons["full_screen"], LEFT)
    qtbot.waitUntil(view.full_screen.isActiveWindow)
    studio.press("F11")
    assert view.full_screen is None


def test_the_wind_slider_bends_lowers_and_stops_the_coloured_water(qtbot, open_window):
    studio = open_window(coloured(upb(J4=held(3)), J4=[(0, "#00ff00")]))
    view, panel = studio.window.workspaces["Show"].preview, studio.panel("Wind")
    studio.playback.seek(5000)

    def green_at(speed):
        """The green water's reach to the right of its nozzle, and its top."""
        while studio.document.weather.speed < speed:
            QTest.keyClick(panel.slider, Qt.Key.Key_PageUp)
        qtbot.waitUntil(lambda: not panel.trial.busy)
        picture, (x, y, scale) = seen(view), scene_of(view).outlets[3]
        downwind = picture[: round(y), round(x) : round(x + 5 * scale)]
        rows, columns = np.nonzero(downwind[..., 1] - downwind[..., ::2].max(axis=2) > 25)
        return columns.max(initial=0) / scale, (y - rows.min(initial=round(y))) / scale

    (calm, top), (bent, same), (_, lowered), (_, stopped) = map(green_at, (0, 4, 8, 16))
    assert bent > calm + 0.6
    assert [top, same, lowered, stopped] == pytest.approx([3, 3, 1.5, 0], abs=0.3)
