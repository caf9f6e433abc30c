"""Frames of the preview at 1280 × 720, with every jet playing."""

from dataclasses import replace
from itertools import count

from PySide6.QtCore import QSize
from PySide6.QtGui import QImage, QPainter

import fountainstudio
from fountainstudio.show.timeline import Key, Track
from tests.builders import upb
from ui.preview.painter import FramePainter, Shot
from ui.preview.viewpoint import Viewpoint

from .measures import Figure, median_ms

SIZE = QSize(1280, 720)


def grid_of_jets(columns, rows):
    """UPB's jets a metre apart, each swaying between 1.5 and 3.5 m."""
    project, jets, tracks = upb(20_000), [], {}
    for number in range(columns * rows):
        y, x = divmod(number, columns)
        jets.append(replace(project.installation.jets[0], name=f"J{number}", x=x, y=y))
        keys = (Key(step * 2500 + 90 * (x + y), 1.5 + step % 2 * 2, "linear") for step in range(8))
        tracks[f"J{number}"] = Track.of(keys)
    installation = replace(project.installation, jets=tuple(jets), groups=())
    return replace(project, installation=installation, show=replace(project.show, tracks=tracks))


def frame_ms(project, start_ms, view, turn_deg=0):
    analysis, frames, ticks = fountainstudio.check(project), FramePainter(), count()
    image = QImage(SIZE, QImage.Format.Format_RGB32)

    def paint():
        tick, viewpoint = next(ticks), Viewpoint.suiting(project.installation, view)
        shot = Shot(replace(viewpoint, yaw_deg=viewpoint.yaw_deg + tick * turn_deg))
        with QPainter(image) as painter:
            frames.paint(painter, analysis, start_ms + tick * 16, SIZE, shot)

    return median_ms(paint, 60)


def preview():
    line, plaza = (fountainstudio.load(f"example:{name}") for name in ("upb", "plaza"))
    for name, most, *shot in (
        ("UPB, front", 1000 / 60, line, 106_500, "front"),
        ("UPB, perspective", 1000 / 60, line, 106_500, "perspective"),
        ("plaza's finale", 1000 / 30, plaza, 84_000, "perspective"),
        ("200 jets", 1000 / 30, grid_of_jets(20, 10), 5000, "perspective"),
        ("200 jets, orbiting", 1000 / 30, grid_of_jets(20, 10), 5000, "perspective", 1),
        ("1,200 jets", 1000 / 15, grid_of_jets(40, 30), 5000, "perspective"),
    ):
        yield Figure(f"Preview frame, {name}", frame_ms(*shot), "ms", round(most, 1))
