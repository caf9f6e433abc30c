"""The preview's pictures for a video. It runs on any thread, and needs no display."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QSize
from PySide6.QtGui import QImage, QPainter

from fountainstudio.show.analysis import Analysis

from .painter import FramePainter, Shot


def filming(
    analysis: Analysis, shot: Shot, width: int, height: int
) -> Callable[[float], NDArray[np.uint8]]:
    """From milliseconds to rows × columns × blue, green, red and a spare byte."""
    frames = FramePainter(effort=2)

    def picture(time_ms: float) -> NDArray[np.uint8]:
        pixels = np.empty((height, width, 4), np.uint8)
        image = QImage(pixels.data, width, height, 4 * width, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            frames.paint(painter, analysis, time_ms, QSize(width, height), shot, marks=False)
        return pixels

    return picture
