"""What the preview's frames show."""

import math
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QSize
from PySide6.QtGui import QImage, QPainter

import fountainstudio
from fountainstudio import units
from fountainstudio.hydraulics.drift import drift
from fountainstudio.hydraulics.trajectory import reach
from fountainstudio.show.analysis import analyse
from fountainstudio.show.colour import ColourKey, ColourTrack
from fountainstudio.show.timeline import Key, Track
from tests.builders import held, upb, with_jets, with_pump
from ui.preview.backdrop import scale_marks
from ui.preview.camera import Camera
from ui.preview.film import Plate
from ui.preview.painter import FramePainter, Shot
from ui.preview.viewpoint import VIEWS, Viewpoint
from ui.shell.document import Weather

SIZE = QSize(1000, 230)
G = 9.81


def pixels(image):
    image = image.convertToFormat(QImage.Format.Format_RGBX8888)
    flat = np.frombuffer(image.constBits(), np.uint8)
    return flat.reshape(image.height(), image.width(), 4)[..., :3].astype(int)


def with_layout(project, jets):
    return replace(project, installation=replace(project.installation, jets=jets, groups=()))


def at_once(project):
    """With a pump that goes from rest to full speed in one frame."""
    return replace(with_pump(project, ramp_s=0.05), show=replace(project.show, frame_rate=20))


def coloured(project, **keys):
    tracks = {jet: ColourTrack.of(ColourKey(*key) for key in each) for jet, each in keys.items()}
    return replace(project, show=replace(project.show, colours=tracks))


class Front:
    """The front view of a project, measured in metres."""

    def __init__(self, project, size=SIZE, **shot):
        self.frames, self.size, self.shot = FramePainter(), size, Shot(**shot)
        self.analysis = analyse(project)
        self.scene = self.frames.scene(self.analysis, size)
        dry = replace(project, show=replace(project.show, tracks={}))
        self.dry = pixels(self.frames.image(analyse(dry), 0, size))

    def picture(self, time_ms, marks=False):
        return pixels(self.frames.image(self.analysis, time_ms, self.size, self.shot, marks=marks))

    def water(self, time_ms, least=70):
        """From J4's nozzle to each lit pixel: to the right, and up."""
        rows, columns = np.nonzero((self.picture(time_ms) - self.dry).max(axis=2) > least)
        x, y, scale = self.scene.outlets[3]
        return (columns + 0.5 - x) / scale, (y - rows - 0.5) / scale

    def top(self, time_ms):
        return self.water(time_ms)[1].max(initial=0)


@pytest.mark.parametrize(
    ("size", "asked", "delivered", "tilt"),
    [(SIZE, 0.8, 0.8, 0), (SIZE, 5, 4.62, 0), (SIZE, 2, 2, 30), (QSize(1280, 720), 3, 3, 0)],
)
def test_the_water_tops_out_at_the_delivered_height(size, asked, delivered, tilt):
    front = Front(with_jets(upb(J4=held(asked)), tilt=tilt), size)
    for time_ms in (5000, 5900):
        x, z = front.water(time_ms, 100)
        pixel = 1 / front.scene.zoom
        assert z.max() == pytest.approx(delivered, abs=2.5 * pixel)
        apex = 2 * delivered * math.tan(math.radians(tilt))
        assert x[z >= z.max() - 1.5 * pixel].mean() == pytest.approx(apex, abs=0.33)


@pytest.mark.parametrize("height", [1.2, 3.2])
def test_water_rises_and_falls_as_a_thrown_body_does(height):
    front = Front(at_once(upb(J4=held(height, 2000, 6000))), QSize(1000, 460))
    rise_ms = 1000 * math.sqrt(2 * height / G)
    assert front.top(1950) == 0
    for share in (0.25, 0.5, 1):
        expected = height * (1 - (1 - share) ** 2)
        assert front.top(2000 + share * rise_ms) == pytest.approx(expected, abs=0.15)
    # The last water is still on its way up when the pump has stopped.
    assert front.top(6000 + 0.8 * rise_ms) == pytest.approx(height, abs=0.15)
    assert front.water(6000 + 1.6 * rise_ms, 25)[1].max() == pytest.approx(0.64 * height, abs=0.3)
    assert np.array_equal(front.picture(6400 + 2 * rise_ms), front.dry)


def test_without_flight_time_a_jet_is_at_its_height_at_once():
    front = Front(at_once(upb(J4=held(3, 2000, 6000))), flight=False)
    assert [front.top(t) for t in (1950, 2050, 6050)] == pytest.approx([0, 3, 0], abs=0.1)


def test_the_water_is_mirrored_in_the_ground():
    x, z = Front(upb(J4=held(1.5)), QSize(1280, 720)).water(5000, 25)
    assert -1.5 < z.min() < -0.7
    assert np.abs(x[z < -0.4]).max() < 0.4


@pytest.mark.parametrize(("towards", "sign"), [(0, 1), (180, -1), (90, 0)])
def test_wind_lands_the_water_where_the_estimate_says(towards, sign):
    project = upb(J4=held(3))
    front = Front(project, QSize(1280, 720), weather=Weather(5, towards))
    x, z = front.water(5000, 30)
    expected = sign * float(drift(3.0, project.equipment.nozzles[0].diameter, 5))
    splashed = x[(np.abs(z) < 0.3) & (np.abs(x) >= abs(expected) / 2)]
    assert np.median(splashed) == pytest.approx(expected, abs=0.25)


def test_reach_is_that_of_a_thrown_body():
    speed, angle = 7.0, np.radians([10, 45, 80, 90])
    top = (speed * np.sin(angle)) ** 2 / (2 * G)
    expected = speed**2 * np.sin(2 * angle) / G
    assert reach(top, 90 - np.degrees(angle)) == pytest.approx(expected)


def test_the_camera_sees_the_front_the_side_and_the_plan():
    point = np.array([[1.0, 2.0, 3.0]])
    assert Camera().project(point)[0] == pytest.approx([1, -3, 1])
    assert Camera(yaw_deg=90).project(point)[0] == pytest.approx([2, -3, 1])
    assert Camera(pitch_deg=90).project(point)[0] == pytest.approx([1, -2, 1])
    # Twice as far from the eye is half as large.
    assert Camera(distance=2).project(point)[0] == pytest.approx([0.5, -1.5, 0.5])


def test_each_cell_of_light_is_spread_over_four_pixels_wherever_it_falls():
    rng, plate = np.random.default_rng(1), Plate()
    lit = rng.random((300, 400)) < 0.02
    lit[0] = lit[:, 0] = False
    rows, columns = np.nonzero(lit)
    plate.cover((0, 0, 400, 300), 1)
    plate.add_points(1.0 * columns, 1.0 * rows, np.full(len(rows), 4), np.ones((3, len(rows))))
    image = QImage(400, 300, QImage.Format.Format_RGB32)
    image.fill(0)
    with QPainter(image) as painter:
        plate.shine(painter, 0)
    count = lit[:-1, :-1] * 1 + lit[1:, :-1] + lit[:-1, 1:] + lit[1:, 1:]
    assert np.abs(pixels(image)[:-1, :-1, 1] - 255 * count / (count + 1)).max() <= 1


@pytest.mark.parametrize("view", VIEWS)
def test_a_frame_does_not_depend_on_those_before_it(view):
    shot, used = Shot(Viewpoint.of(view)), FramePainter()
    project = upb(J1=held(1), J4=held(2))
    before = analyse(project)
    tracks = {**project.show.tracks, "J4": Track.of([Key(0, 4, "hold")])}
    after = analyse(replace(project, show=replace(project.show, tracks=tracks)), before)
    used.image(before, 100, QSize(300, 200), shot)
    earlier, now = (pixels(used.image(after, time_ms, SIZE, shot)) for time_ms in (4900, 5000))
    assert np.array_equal(now, pixels(FramePainter().image(after, 5000, SIZE, shot)))
    assert not np.array_equal(now, earlier)


def test_the_front_view_does_not_follow_the_show():
    low, high = (Front(upb(J4=held(height))).scene for height in (1, 9))
    assert low.camera == high.camera
    assert low.y_of(4.62) > 0


def test_the_following_camera_moves_smoothly_and_never_cuts_off_a_top():
    analysis, frames = analyse(fountainstudio.load("example:plaza")), FramePainter()
    shot, zooms = Shot(Viewpoint.of("perspective")), []
    for time_ms in range(0, analysis.show.duration_ms, 500):
        scene = frames.scene(analysis, SIZE, shot, time_ms)
        assert scene.camera.project(scene.site.tops(analysis.delivered_at(time_ms)))[:, 1].min() > 0
        zooms.append(scene.zoom)
    assert max(zooms) > 1.3 * min(zooms)
    assert np.abs(np.diff(np.log(zooms))).max() < 0.1
    still = {frames.scene(analysis, SIZE, shot._replace(follow=False), t).zoom for t in (0, 84_000)}
    assert len(still) == 1


def test_each_jet_takes_its_own_colour_at_the_time():
    keys = {"J4": [(0, "#00ff00", False), (6000, "#000000")], "J9": [(0, "#ff0000")]}
    front = Front(coloured(upb(J4=held(3), J9=held(3)), **keys))

    def light(jet, time_ms):
        x = round(front.scene.outlets[jet, 0])
        return (front.picture(time_ms) - front.dry)[:, x - 15 : x + 15].sum(axis=(0, 1))

    (red, green, blue), other = light(3, 5000), light(8, 5000)
    assert green > 2 * max(red, blue)
    assert other[0] > 2 * other[1:].max()
    assert 0 < light(3, 6000).max() < green / 3


def test_the_scale_is_in_round_feet_in_us_units():
    front = Front(upb())
    assert scale_marks(front.scene) == [0, 1, 2, 3, 4]
    metric = front.picture(0, marks=True)
    units.use_system("us")
    assert scale_marks(front.scene) == pytest.approx([0, 1.524, 3.048, 4.572])
    assert not np.array_equal(front.picture(0, marks=True), metric)


def test_an_error_has_an_icon_only_while_it_lasts():
    front = Front(upb(J4=held(5, 2000, 6000)))
    x, y = round(front.scene.outlets[3, 0]), front.scene.ground + 26

    def red_under_the_name(time_ms, marks=True):
        return int(np.sum(front.picture(time_ms, marks)[round(y) :, x - 8 : x + 8, 0] > 200))

    assert red_under_the_name(2000) > 40
    assert red_under_the_name(1999) == red_under_the_name(6000) == 0
    assert red_under_the_name(3000, marks=False) == 0


def test_a_rectangle_of_jets_gets_a_rectangular_basin():
    first = upb().installation.jets[0]
    corners = [(x, y) for x in (-20, 20) for y in (-15, 15)]
    jets = tuple(replace(first, name=f"{x} {y}", x=x, y=y) for x, y in corners)
    scene = FramePainter().scene(analyse(with_layout(upb(), jets)), SIZE)
    size = np.ptp(scene.site.basin(scene.peaks), axis=0)[:2]
    assert size - 2 * scene.site.margin == pytest.approx([40, 30], abs=0.01)


@pytest.mark.parametrize(("count", "spread"), [(1, 0), (30, 5), (400, 40), (12, 9000)])
def test_any_layout_fits_every_view(count, spread):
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
    tracks = {jet.name: Track.of([Key(0, rng.uniform(1, 5), "hold")]) for jet in jets}
    project = with_layout(project, jets)
    analysis = analyse(replace(project, show=replace(project.show, tracks=tracks)))
    frames, size, heights = FramePainter(), QSize(400, 200), analysis.delivered_at(1900)
    for view in VIEWS:
        viewpoint = Viewpoint.suiting(project.installation, view)
        scene = frames.scene(analysis, size, Shot(viewpoint), 1900)
        points = np.vstack([scene.site.tops(heights), scene.site.landings(heights)])
        assert np.all(np.abs(scene.camera.project(points)[:, :2] - (200, 100)) < (200, 100))
        lost = Shot(viewpoint.zoomed(99).panned(99, 99), Weather(13, 45))
        for shot, each in ((Shot(viewpoint), size), (Shot(viewpoint), QSize(1, 1)), (lost, size)):
            assert frames.image(analysis, 1900, each, shot, marks=True).size() == each
