import shutil
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtTest import QTest

import fountainstudio
from fountainstudio.files.footage import Footage, write_footage
from fountainstudio.show.timeline import Key, Show, Track
from fountainstudio.tracing.sample import SampleCamera
from fountainstudio.tracing.sight import heights
from tests.tracing.filming import error_of, measured, traced_file
from tests.ui.driver import LEFT, drag, type_into, wheel
from tests.ui.test_keyboard import assert_tab_reaches_all_that_is_in_view

UPB = fountainstudio.load("example:upb")
TRUE = np.outer(np.interp(np.arange(40), [4, 16, 24, 36], [0, 1, 1, 0]), np.linspace(1.5, 3.5, 12))
# For two frames J5 leaves the picture.
TRUE[20:22, 4] = 9


@pytest.fixture(scope="module")
def camera():
    return SampleCamera(UPB.installation, 4, (320, 180), roll_deg=2)


@pytest.fixture(scope="module")
def video(tmp_path_factory, camera):
    path = tmp_path_factory.mktemp("footage") / "plaza.mp4"
    write_footage(path, ((100 * n, camera.picture(row)) for n, row in enumerate(TRUE)))
    return path


@pytest.fixture(scope="module")
def traced(video, camera):
    return replace(UPB, tracing=traced_file(video, UPB.installation, camera))


class Tab:
    def __init__(self, studio):
        self.studio, self.workspace = studio, studio.window.workspaces["Video"]
        self.screening = self.workspace.screening
        studio.window.show_tab("Video")
        self.settle()

    @property
    def page(self):
        return self.workspace.page

    def settle(self):
        self.studio.settle()
        self.studio.qtbot.waitUntil(lambda: not self.screening.busy)

    def at(self, spot):
        return self.page.picture.view.map(QPointF(*spot)).toPoint()

    def click(self, spot):
        QTest.mouseClick(self.page.picture, LEFT, pos=self.at(spot))

    def push(self, button):
        QTest.mouseClick(self.page.steps.buttons[button], LEFT)
        self.settle()

    def press(self, keys):
        self.studio.press(keys)
        self.settle()

    def height(self, jet):
        return heights(self.screening.tracing, self.screening.sight, jet)[self.screening.frame]


def test_from_an_empty_tab_to_a_show(studio, dialogs, video, camera):
    assert studio.window.workspaces["Video"].welcome is None
    tab, dialogs.path = Tab(studio), video
    QTest.mouseClick(tab.workspace.welcome.open_button, LEFT)
    tab.settle()
    assert not tab.page.steps.buttons["trace"].isEnabled()
    for spot in (camera.ground[0], camera.ground[0]):
        tab.click(spot)
    assert "farther apart" in studio.window.message.text()
    for spot in (*camera.ground, camera.feet["J1"], camera.feet["J12"]):
        tab.click(spot)
    assert tab.page.steps.form.fields["distance"].text() == "11"
    assert tab.screening.sight.feet["J7"] == pytest.approx(camera.feet["J7"], abs=0.5)

    tab.push("trace")
    assert error_of(measured(studio.project.tracing, UPB.installation)[:20], TRUE[:20]) < 0.05
    tab.push("show")
    assert (studio.show.duration_ms, studio.show.clips) == (4000, ())
    assert studio.settle().jets["J12"].asked[80] == pytest.approx(3.5, rel=0.03)
    assert "kJ" in tab.page.steps.notes[4].text()
    assert (studio.window.width(), studio.window.height()) == (1366, 738)
    tab.press("Ctrl+Z")
    assert studio.show == UPB.show
    assert studio.project.tracing.is_measured
    for _ in range(4):
        tab.press("Ctrl+Z")
    assert studio.project == UPB
    assert tab.workspace.welcome.isVisible()


def test_stepping_correcting_and_dragging(open_window, traced):
    tab = Tab(open_window(traced))
    studio, s, picture = tab.studio, tab.screening, tab.page.picture
    for keys, frame in (("Right", 1), (".", 2), ("Shift+Right", 12), (",", 11), ("End", 39)):
        tab.press(keys)
        assert s.frame == s.image_frame == frame
    QTest.mouseClick(tab.page.strip, LEFT, pos=QPoint(int(tab.page.strip.x_of(1.9)), 50))
    assert s.frame == 19
    tab.push("next_doubt")
    assert (s.frame, s.jet) == (20, "J5")

    top = s.sight.top("J5", 2.0)
    before, scale = tab.at(top), picture.view.m11()
    wheel(picture, before, 4)
    assert picture.view.m11() > 2 * scale
    assert (tab.at(top) - before).manhattanLength() <= 3
    tab.click(top)
    tab.push("trace")
    assert tab.height("J5") == pytest.approx(2, abs=0.01)
    tab.press("Del")
    assert tab.height("J5") > 5
    tab.press("Return")
    assert 20 not in s.tracing.marks("J5").doubts

    studio.choose("video.fit")
    s.go_to_frame(18)
    tab.settle()
    x, y = s.sight.feet["J8"]
    height, steps = tab.height("J8"), studio.document.undo_stack.index()
    drag(picture, tab.at((x, y)), tab.at((x, y - s.sight.pixels_per_metre / 2)))
    assert tab.height("J8") == pytest.approx(height - 0.5, abs=0.03)
    assert studio.document.undo_stack.index() == steps + 1
    tab.click(s.sight.feet["J8"])
    assert tab.height("J8") == 0

    form, height = tab.page.steps.form, tab.height("J12")
    type_into(form.fields["distance"], "0")
    assert "Distance must be" in form.fault
    type_into(form.fields["distance"], "5,5")
    assert tab.height("J12") == pytest.approx(height / 2)


def test_zooming_in_keeps_the_jet_in_hand_in_view(open_window, traced):
    tab = Tab(open_window(traced))
    s, picture = tab.screening, tab.page.picture

    def is_in_view():
        return picture.rect().contains(tab.at(s.sight.top(s.jet, tab.height(s.jet))))

    for _ in range(5):
        tab.studio.choose("video.zoom_in")
    assert is_in_view()
    tab.press("Up")
    assert s.jet == "J12"
    assert is_in_view()
    tab.press("F7")
    assert (s.jet, s.frame) == ("J5", 20)
    assert 0 < tab.at(s.sight.top("J5", tab.height("J5"))).x() < picture.width()


def test_a_missing_video_loses_nothing_and_can_be_located(
    open_window, dialogs, traced, video, tmp_path
):
    gone = replace(traced, tracing=replace(traced.tracing, video=str(tmp_path / "gone.mp4")))
    studio, dialogs.path = open_window(gone), tmp_path / "a.fountain"
    studio.choose("save")
    studio.document.open(fountainstudio.load(dialogs.path))
    tab = Tab(studio)
    assert studio.project.tracing == gone.tracing
    assert "gone.mp4 was not found" in tab.page.steps.notes[0].text()
    assert tab.page.steps.buttons["show"].isEnabled()

    dialogs.path = tmp_path / "other.mp4"
    write_footage(dialogs.path, [(0, np.zeros((32, 32, 3), np.uint8))])
    tab.push("locate")
    assert "not the video that was measured" in dialogs.messages[-1]
    dialogs.path = shutil.copy(video, tmp_path / "moved.mp4")
    tab.push("locate")
    assert studio.project.tracing == replace(gone.tracing, video=str(dialogs.path))
    assert tab.screening.image is not None


def test_a_sample_films_the_open_show_and_a_bad_file_changes_nothing(
    open_window, dialogs, tmp_path
):
    show = Show(duration_ms=500, tracks={"J1": Track.of([Key(0, 2.0)])})
    studio, dialogs.path = open_window(replace(UPB, show=show)), tmp_path / "sample.mp4"
    studio.choose("video.sample")
    workspace = studio.window.workspace
    with Footage(dialogs.path) as footage:
        assert studio.project.tracing.has_frames_of(footage.blank)
    assert workspace.page.isVisible()
    before = studio.project
    (tmp_path / "bad.mp4").write_text("no video")
    workspace.open_video(tmp_path / "bad.mp4")
    studio.settle()
    assert "bad.mp4" in dialogs.messages[-1]
    assert studio.project is before


def test_the_tab_key_reaches_the_steps(open_window, traced):
    assert_tab_reaches_all_that_is_in_view(Tab(open_window(traced)).studio.window)
