"""Painting the plan of 1,200 jets."""

import math
from dataclasses import replace

from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

import fountainstudio
from ui.installation.drawing import Plan, draw_plan
from ui.installation.viewport import Viewport

from .measures import Figure, median_ms

AREA = QRectF(0, 0, 1000, 600)


def repaint(tilt, zoom=1.0):
    """A grid of 40 by 30, all selected, and all with a problem."""
    installation = fountainstudio.load("example:upb").installation
    first = replace(installation.jets[0], tilt=tilt)
    jets = tuple(
        replace(first, name=f"J{n + 1}", x=n % 40, y=n // 40, aim=math.fmod(n * 7, 180))
        for n in range(1200)
    )
    names = {jet.name for jet in jets}
    plan = Plan(
        replace(installation, jets=jets, groups=()),
        dict.fromkeys(names if tilt else (), 2.0),
        dict.fromkeys(names, "error"),
    )
    view, image = Viewport(), QImage(AREA.size().toSize(), QImage.Format.Format_RGB32)
    view.fit(plan.extent(), 2, AREA)
    view.zoom(zoom, AREA.center())

    def paint():
        with QPainter(image) as painter:
            # A dragged jet makes a new plan for each frame.
            draw_plan(painter, AREA, view, replace(plan), names)

    return paint


def plan():
    yield Figure("Plan of 1,200 upright jets", median_ms(repaint(0)), "ms", 20)
    yield Figure("The same, zoomed in to their names", median_ms(repaint(0, 3)), "ms", 20)
    yield Figure("Plan of 1,200 inclined jets", median_ms(repaint(20)), "ms")
