"""The ground within reach of any jet: one disc for each."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from fountainstudio.hydraulics.numeric import Array

_MANY = 100
_LEAST_TILE = 4.0


def draw_catchment(painter: QPainter, jets: Array, radius: float, color: QColor) -> None:
    """`jets` are the pixels of those whose disc is in sight."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(jets) <= _MANY)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(color)
    if len(jets) > _MANY and radius / math.sqrt(2) >= _LEAST_TILE:
        jets = _tile(painter, jets, radius / math.sqrt(2))
    for x, y in jets.tolist():
        painter.drawEllipse(QPointF(x, y), radius, radius)


def _tile(painter: QPainter, jets: Array, side: float) -> Array:
    """Fill each square that holds a jet, and so lies within its disc.

    Returns the jets whose discs may reach beyond those squares.
    """
    corner = jets.min(axis=0)
    columns, rows = ((jets - corner) / side).astype(int).T
    held = np.zeros((rows.max() + 1, columns.max() + 1), bool)
    held[rows, columns] = True
    edges = np.argwhere(np.diff(held, axis=1, prepend=False, append=False))
    for row, first, _, last in edges.reshape(-1, 4).tolist():
        run = QRectF(first * side, row * side, (last - first) * side, side)
        painter.drawRect(run.translated(*corner))
    inland = np.asarray(sliding_window_view(np.pad(held, 2), (5, 5)).all(axis=(2, 3)))
    return np.asarray(jets[~inland[rows, columns]])
