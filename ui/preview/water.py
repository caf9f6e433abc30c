"""The jets of one frame: their water, their lamps and their reflections."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QTransform

from fountainstudio.hydraulics.numeric import Array, Indices

from ..widgets.theme import faded
from .film import FRAME_MS, FRAMES, SIDE, film_for, lamp_glow
from .scene import Scene

_MOST_STREAMS = 260
_MOST_PIXELS = 2.5e6
"""Water that would cover more, overlaps counted, is drawn coarser and enlarged."""
_FEW = 40
"""Up to this many jets each move in their own way, and have their own lamp and pool of light."""
_MIRROR_SQUASH = 0.55
_MIRROR_BLUR = 3


class _Stream(NamedTuple):
    image: QImage
    place: QTransform
    """From the image's pixels to the picture's."""
    x: float
    y: float
    strength: float
    color: int


def draw_water(
    painter: QPainter, scene: Scene, heights: Array, colors: Indices, time_ms: float, ratio: float
) -> None:
    rises, runs = scene.streams(heights)
    shown = _worth_drawing(scene, rises, runs)
    area = float(np.sum((rises * (np.abs(runs) + 2 * SIDE * rises))[shown]))
    coarse = len(shown) > _FEW and area * ratio**2 > _MOST_PIXELS
    detail = (_MOST_PIXELS / area) ** 0.5 if coarse else ratio
    streams = _streams(scene, shown, heights, colors, time_ms, detail)
    if not streams:
        return
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    _draw_reflections(painter, scene, streams, time_ms)
    lit = list({round(stream.x / 8): stream for stream in streams}.values())
    _draw_glows(painter, lit, min(scene.zoom * 1.0, scene.width * 4 / len(lit)), 0.2, 0.9)
    if coarse:
        _draw_coarsely(painter, scene, streams, detail)
    else:
        _draw_streams(painter, streams)
    _draw_glows(painter, lit, min(scene.zoom * 0.3, 40), 0.8, 1.0)
    painter.restore()


def _streams(
    scene: Scene, shown: Indices, heights: Array, colors: Indices, time_ms: float, detail: float
) -> list[_Stream]:
    rises, runs = scene.streams(heights)
    variety = FRAMES if len(shown) <= _FEW else 3
    images: dict[tuple[object, int, int], QImage] = {}
    streams = []
    for jet in shown.tolist():
        x, y, _ = scene.outlets[jet].tolist()
        rise, run, color = float(rises[jet]), float(runs[jet]), int(colors[jet])
        # A low jet is stouter than a scaled-down high one, and a far one must stay visible.
        girth = max(0.7 * rise + min(1.6 * scene.zoom, 3 * rise), 40)
        film, lean = film_for(max(rise, 0.6 * girth) * detail, abs(run) / girth)
        across = run / lean if lean else girth * (-1) ** jet
        frame = (int(time_ms / FRAME_MS) + jet % variety * 27) % FRAMES
        if (film, frame, color) not in images:
            images[film, frame, color] = film.image(frame, color)
        image = images[film, frame, color]
        down = rise / film.rows
        top = y - down * image.height()
        place = QTransform(across / film.rows, 0, 0, down, x - SIDE * across, top)
        streams.append(_Stream(image, place, x, y, min(float(heights[jet]) / 0.5, 1), color))
    return streams


def _worth_drawing(scene: Scene, rises: Array, runs: Array) -> Indices:
    """From far to near. In a crowd, the highest jet stands for those that it would cover."""
    shown = np.flatnonzero(rises > 0.3)
    shown = shown[np.argsort(-rises[shown], kind="stable")]
    starts = scene.outlets[:, 0]
    cell = 2.0
    while len(shown) > _MOST_STREAMS:
        places = np.floor(starts[shown] / cell) * 1e6 + np.round(runs[shown] / cell / 4)
        shown = shown[np.sort(np.unique(places, return_index=True)[1])]
        cell *= 1.3
    return shown[np.argsort(-scene.outlets[shown, 2], kind="stable")]


def _draw_streams(painter: QPainter, streams: list[_Stream]) -> None:
    base = painter.transform()
    painter.setOpacity(1)
    for stream in streams:
        painter.setTransform(stream.place * base)
        painter.drawImage(0, 0, stream.image)
    painter.setTransform(base)


def _draw_coarsely(painter: QPainter, scene: Scene, streams: list[_Stream], detail: float) -> None:
    columns, rows = int(scene.width * detail) + 1, int(scene.ground * detail) + 1
    layer = QImage(columns, rows, QImage.Format.Format_ARGB32_Premultiplied)
    layer.fill(Qt.GlobalColor.transparent)
    with QPainter(layer) as small:
        small.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        small.scale(detail, detail)
        _draw_streams(small, streams)
    painter.setOpacity(1)
    painter.drawImage(QRectF(0, 0, columns / detail, rows / detail), layer)


def _draw_glows(
    painter: QPainter, streams: list[_Stream], radius: float, flatness: float, opacity: float
) -> None:
    for stream in streams:
        painter.setOpacity(opacity * stream.strength)
        box = QRectF(-radius, -radius * flatness, 2 * radius, 2 * radius * flatness)
        painter.drawImage(box.translated(stream.x, stream.y), lamp_glow(stream.color))


def _draw_reflections(
    painter: QPainter, scene: Scene, streams: list[_Stream], time_ms: float
) -> None:
    """Drawn small, rippled row by row, and enlarged, which blurs them as wet stone does."""
    depth = scene.height - scene.ground
    rows, columns = max(int(depth / 1.5), 1), scene.width // _MIRROR_BLUR + 1
    mirror = QImage(columns, rows, QImage.Format.Format_ARGB32_Premultiplied)
    mirror.fill(Qt.GlobalColor.transparent)
    with QPainter(mirror) as small:
        small.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        small.scale(1 / _MIRROR_BLUR, -_MIRROR_SQUASH / 1.5)
        small.translate(0, -scene.ground)
        _draw_streams(small, streams)
        # Stone gives back the lamp's colour more than the water's white.
        small.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceAtop)
        for stream in streams if len(streams) <= _FEW else ():
            strip = QRectF(stream.x - 0.15 * scene.zoom, 0, 0.3 * scene.zoom, scene.ground)
            small.fillRect(strip, faded(stream.color, 0.6))
    pixels = np.frombuffer(mirror.bits(), np.uint8).reshape(rows, columns, 4)
    row = np.arange(rows)
    near, turn = row / rows, time_ms / 260
    wave = np.sin(14 * row**0.6 - turn) + 0.45 * np.sin(1.1 * row + 1.3 * turn)
    shift = wave * (0.25 + near) * min(scene.zoom / 70, 1.2)
    fade = (0.85 * (1 - near) ** 1.2 * (0.85 + 0.15 * np.sin(1.7 * row - turn)))[:, None, None]
    words = pixels.view(np.uint32).ravel()
    total = np.zeros(pixels.shape, np.uint16)
    share = (shift % 1)[:, None, None]
    for step, weight in ((0, 1 - share), (1, share)):
        first = row * columns + np.floor(shift).astype(np.intp) + step
        moved = words.take(first[:, None] + np.arange(columns), mode="clip")
        total += moved.view(np.uint8).reshape(pixels.shape) * (256 * fade * weight).astype("u2")
    pixels[:] = total >> 8
    painter.drawImage(QRectF(0, scene.ground, columns * _MIRROR_BLUR, depth), mirror)
