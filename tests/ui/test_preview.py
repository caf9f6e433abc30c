import math
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QImage

from fountainstudio import units
from fountainstudio.hydraulics.trajectory import reach
from fountainstudio.show.analysis import analyse
from fountainstudio.show.selection import Selection
from fountainstudio.show.timeline import Key, Track
from tests.builders import held, upb, with_jets
from ui.preview.backdrop import scale_marks
from ui.preview.camera import Camera
from ui.preview.painter import FramePainter
from ui.preview.scene import Scene
from ui.preview.view import PreviewView

SIZE = QSize(1000, 230)


def pixels(image):
    image = image.convertToFormat(QImage.Format.Format_RGBX8888)
    flat = np.frombuffer(image.constBits(), np.uint8)
    return flat.reshape(image.height(), image.width(), 4)[..., :3].astype(int)


def picture(project, time_ms=5000, size=SIZE, **options):
    return pixels(FramePainter().image(analyse(project), time_ms, size, **options))


def with_layout(project, jets):
    return replace(project, installation=replace(project.installation, jets=jets, groups=()))


@pytest.fixture
def view(qtbot, document, playback):
    view = PreviewView(document, playback)
    qtbot.addWidget(view)
    view.resize(SIZE)
    view.show()
    return view


def load(qtbot, document, project):
    document.open(project)
    qtbot.waitUntil(lambda: not document.checking)


@pytest.mark.parametrize("size", [SIZE, QSize(1280, 720)])
@pytest.mark.parametrize(
    ("asked", "delivered", "tilt"), [(0.8, 0.8, 0), (3, 3, 0), (5, 4.62, 0), (2, 2, 30)]
)
def test_the_water_tops_out_at_the_delivered_height(size, asked, delivered, tilt):
    project = with_jets(upb(J4=held(asked)), tilt=tilt)
    scene = Scene(analyse(project), size.width(), size.height())
    dry = picture(with_jets(upb(), tilt=tilt), size=size)
    for time_ms in (5000, 5400, 5900):
        rows, columns = np.nonzero((picture(project, time_ms, size) - dry).max(axis=2) > 70)
        assert rows.min() == pytest.approx(scene.y_of(delivered), abs=2.5)
        apex = scene.outlets[3, 0] + 2 * delivered * math.tan(math.radians(tilt)) * scene.zoom
        assert columns[rows <= rows.min() + 1].mean() == pytest.approx(apex, abs=scene.zoom / 3)


def test_reach_is_that_of_a_thrown_body():
    speed, angle = 7.0, np.radians([10, 45, 80, 90])
    top = (speed * np.sin(angle)) ** 2 / (2 * 9.81)
    expected = speed**2 * np.sin(2 * angle) / 9.81
    assert reach(top, 90 - np.degrees(angle)) == pytest.approx(expected)


def test_the_camera_sees_the_front_and_the_plan():
    point = np.array([[1.0, 2.0, 3.0]])
    assert Camera().project(point)[0] == pytest.approx([1, -3, 2])
    assert Camera(pitch_deg=90).project(point)[0] == pytest.approx([1, -2, -3])


def test_a_frame_does_not_depend_on_those_before_it():
    project = upb(J4=held(3))
    used, analysis = FramePainter(), analyse(project)
    used.image(analyse(upb(J1=held(1))), 100, QSize(300, 200))
    earlier = pixels(used.image(analysis, 4900, SIZE))
    assert np.array_equal(pixels(used.image(analysis, 5000, SIZE)), picture(project))
    assert not np.array_equal(earlier, picture(project))


def test_the_framing_does_not_follow_the_show():
    low, high = (Scene(analyse(upb(J4=held(height))), 1000, 230) for height in (1, 9))
    assert low.camera == high.camera
    assert low.y_of(4.62) > 0


def test_a_jet_takes_its_colour():
    light = picture(upb(J4=held(3)), colors=[0x00FF00] * 12) - picture(upb())
    red, green, blue = light.sum(axis=(0, 1))
    assert green > 3 * max(red, blue)


def test_the_scale_is_in_round_feet_in_us_units():
    scene, painter = Scene(analyse(upb()), 1000, 230), FramePainter()
    assert scale_marks(scene) == [0, 1, 2, 3, 4]
    metric = pixels(painter.image(None, 0, SIZE))
    units.use_system("us")
    try:
        assert scale_marks(scene) == pytest.approx([0, 1.524, 3.048, 4.572])
        assert not np.array_equal(pixels(painter.image(None, 0, SIZE)), metric)
    finally:
        units.use_system("metric")


def test_an_error_has_an_icon_only_while_it_lasts():
    project = upb(J4=held(5, 2000, 6000))
    scene = Scene(analyse(project), 1000, 230)

    def red_under_the_name(time_ms):
        x = round(scene.outlets[3, 0])
        patch = picture(project, time_ms, marks=True)[scene.ground + 26 :, x - 8 : x + 8]
        return int(np.sum(patch[..., 0] > 200))

    assert red_under_the_name(2000) > 40
    assert red_under_the_name(1999) == red_under_the_name(6000) == 0


def test_a_click_on_water_or_a_name_selects_the_jet(qtbot, view, document, playback):
    load(qtbot, document, upb(J4=held(3)))
    playback.seek(5000)
    scene = Scene(document.analysis, view.width(), view.height())
    unmarked = pixels(view.grab().toImage())

    def click(jet, metres):
        point = QPoint(round(scene.outlets[jet, 0]), round(scene.y_of(metres)))
        qtbot.mouseClick(view, Qt.MouseButton.LeftButton, pos=point)
        return document.selection

    assert click(7, 2) == Selection()
    assert click(3, 2) == Selection(jets=("J4",))
    assert click(7, -0.4) == Selection(jets=("J8",))
    changed = np.flatnonzero((pixels(view.grab().toImage()) != unmarked).any(axis=(0, 2)))
    assert changed.mean() == pytest.approx(scene.outlets[7, 0], abs=2)


def test_it_copes_with_a_stale_analysis_none_and_no_jets(qtbot, view, document):
    renamed = with_layout(upb(), (replace(upb().installation.jets[0], name="New"),))
    before = pixels(view.grab().toImage())
    document.commit("Replace", renamed, Selection(jets=("New",)))
    assert np.array_equal(pixels(view.grab().toImage()), before)
    document.open(with_layout(upb(), ()))
    for _ in range(2):
        qtbot.mouseClick(view, Qt.MouseButton.LeftButton, pos=QPoint(500, 180))
        assert document.selection == Selection()
        assert not np.array_equal(pixels(view.grab().toImage()), before)
        qtbot.waitUntil(lambda: not document.checking)


@pytest.mark.parametrize(("count", "spread"), [(1, 0), (30, 5), (400, 40), (12, 9000)])
def test_any_layout_fits_the_picture(count, spread):
    rng, project = np.random.default_rng(count), upb(2000)
    jets = tuple(
        replace(
            project.installation.jets[0],
            name=f"J{number}",
            x=rng.uniform(-spread, spread),
            y=rng.uniform(-spread, spread),
            tilt=float(rng.choice([0, 20, 60])),
            aim=rng.uniform(0, 360),
        )
        for number in range(count)
    )
    tracks = {jet.name: Track.of([Key(0, rng.uniform(0, 5), "hold")]) for jet in jets}
    project = with_layout(project, jets)
    analysis = analyse(replace(project, show=replace(project.show, tracks=tracks)))
    scene = Scene(analysis, 400, 200)
    rises, runs = scene.streams(analysis.delivered_at(1900))
    assert np.all(np.abs(scene.outlets[:, 0] + runs - 200) < 200)
    assert np.all(rises < scene.outlets[:, 1])
    for size in (QSize(400, 200), QSize(1, 1)):
        assert FramePainter().image(analysis, 1900, size, marks=True).size() == size
