from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter

import fountainstudio
from ui.installation.catchment import draw_catchment
from ui.installation.drawing import Plan, draw_plan
from ui.installation.names import Room
from ui.installation.viewport import Viewport


def blank():
    image = QImage(700, 400, QImage.Format.Format_RGB32)
    image.fill(0)
    return image


@pytest.mark.parametrize("seed", range(5))
def test_a_name_covers_no_jet_line_or_other_name(seed):
    random = np.random.default_rng(seed)
    jets, widths = random.uniform(0, 400, (60, 2)), random.uniform(10, 50, 60)
    starts, ends = jets[:8], random.uniform(-1e4, 1e4, (8, 2))
    room = Room(400, 400)
    room.take_squares(jets, 5)
    room.take_lines(starts, ends)
    boxes = [QRectF(x, y, widths[jet], 10) for jet, x, y in room.place(jets, widths, 10, 5)]
    assert len(boxes) > 20
    assert not any(a.intersects(b) for a, b in combinations(boxes, 2))
    along = (starts + np.linspace(0, 1, 20_000)[:, None, None] * (ends - starts)).reshape(-1, 2)
    for box in boxes:
        assert QRectF(0, 0, 400, 400).contains(box)
        off = np.array([box.center().x(), box.center().y()])
        half = np.array([box.width(), box.height()]) / 2
        assert not (abs(jets - off) < half + 5).all(axis=1).any()
        # A line may graze a corner, where there is no ink.
        assert not (abs(along - off) < half - 1.5).all(axis=1).any()


def test_the_plaza_has_most_of_its_names_and_none_on_an_arrow(qapp):
    written = []

    class Recorder(QPainter):
        def drawText(self, *arguments):
            if isinstance(arguments[0], int):
                x, y, text = arguments
                written.append(self.fontMetrics().tightBoundingRect(text).translated(x, y))

    plan, view = Plan(fountainstudio.load("example:plaza").installation), Viewport()
    area, image = QRectF(0, 0, 700, 400), blank()
    view.fit(plan.extent(), 4, area)
    with Recorder(image) as painter:
        draw_plan(painter, area, view, plan, ())
    assert len(written) > len(plan.installation.jets) / 2
    assert not any(a.intersects(b) for a, b in combinations(written, 2))
    for jet in plan.installation.jets:
        aim = np.radians(jet.aim)
        for metres in np.linspace(0, 24 / view.scale if jet.tilt else 0, 12):
            at = view.pixel(jet.x + metres * np.cos(aim), jet.y + metres * np.sin(aim))
            assert not any(box.contains(at.toPoint()) for box in written)


def test_the_catchment_of_a_crowd_is_the_ground_within_reach(qapp):
    jets = np.random.default_rng(1).uniform(60, 340, (900, 2))
    jets = jets[np.hypot(*(jets - 120).T) > 45]
    image = blank()
    with QPainter(image) as painter:
        draw_catchment(painter, jets, 30, QColor("white"))
    spots = np.mgrid[0:400:5, 0:400:5].reshape(2, -1).T
    gaps = np.linalg.norm(spots[:, None] + 0.5 - jets, axis=-1).min(axis=1)
    wet = np.array([image.pixelColor(x, y).red() > 0 for x, y in spots.tolist()])
    assert wet[gaps < 28.5].all()
    assert not wet[gaps > 31.5].any()
