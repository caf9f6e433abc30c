"""One frame of a show, on any paint device."""

from collections.abc import Collection, Sequence

import numpy as np
from PySide6.QtCore import QSize
from PySide6.QtGui import QColor, QImage, QPainter

from fountainstudio import units
from fountainstudio.hydraulics.numeric import Indices
from fountainstudio.show.analysis import Analysis

from .backdrop import paint_backdrop
from .marks import Marks
from .scene import Scene
from .water import draw_water

_FAILING = QColor("#ff4a4a").rgb()
_DEFAULT_COLORS = np.array(
    [QColor.fromHsvF(0.53 + 0.025 * step, 0.76 - 0.02 * step, 1).rgb() for step in range(6)]
)


class FramePainter:
    """The same arguments always give the same picture. It keeps only what is slow to redo."""

    def __init__(self) -> None:
        self._scene_key: object = None
        self._backdrop_key: object = None
        self._scene = Scene(None, 1, 1)
        self._marks = Marks(self._scene)
        self._backdrop = QImage()

    def scene(self, analysis: Analysis | None, size: QSize) -> Scene:
        key = (analysis.plant if analysis else None, size.width(), size.height())
        if key != self._scene_key:
            self._scene = Scene(analysis, max(size.width(), 1), max(size.height(), 1))
            self._marks = Marks(self._scene)
            self._scene_key = key
        return self._scene

    def paint(
        self,
        painter: QPainter,
        analysis: Analysis | None,
        time_ms: float,
        size: QSize,
        *,
        colors: Sequence[int] | None = None,
        selected: Collection[str] = (),
        marks: bool = True,
    ) -> None:
        """`colors` has one 0xRRGGBB a jet. Without `marks`: no names, selection or errors."""
        scene, ratio = self.scene(analysis, size), painter.device().devicePixelRatioF()
        key = (scene, ratio, units.system())
        if key != self._backdrop_key:
            self._backdrop, self._backdrop_key = paint_backdrop(scene, ratio), key
        painter.drawImage(0, 0, self._backdrop)
        if analysis is None or not scene.names:
            return
        failing = _failing(analysis, time_ms) if marks else set()
        tints = _default_colors(scene) if colors is None else np.array(colors)
        tints[[scene.index[name] for name in failing]] = _FAILING
        draw_water(painter, scene, analysis.delivered_at(time_ms), tints, time_ms, ratio)
        if marks:
            painter.save()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._marks.draw(painter, selected, failing)
            painter.restore()

    def image(
        self,
        analysis: Analysis | None,
        time_ms: float,
        size: QSize,
        *,
        colors: Sequence[int] | None = None,
        marks: bool = False,
    ) -> QImage:
        image = QImage(size, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            self.paint(painter, analysis, time_ms, size, colors=colors, marks=marks)
        return image


def _failing(analysis: Analysis, time_ms: float) -> set[str]:
    show = analysis.show
    # The middle of the frame on show is safely inside or outside every problem's span.
    now = (show.frame_at(time_ms) + 0.5) / show.frame_rate
    return {p.jet for p in analysis.problems if p.start_s <= now < p.end_s and p.is_error}


def _default_colors(scene: Scene) -> Indices:
    """Aqua in the middle, deepening to violet at the ends."""
    xs = scene.outlets[:, 0]
    outward = np.abs(2 * xs - xs.min() - xs.max()) / max(np.ptp(xs), 1)
    colors: Indices = _DEFAULT_COLORS[np.round(outward * (len(_DEFAULT_COLORS) - 1)).astype(int)]
    return colors
