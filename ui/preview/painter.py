"""One frame of a show, on any paint device."""

import math
from collections.abc import Callable, Collection
from typing import Any, NamedTuple, TypeVar

import numpy as np
from PySide6.QtCore import QSize
from PySide6.QtGui import QImage, QPainter

from fountainstudio import units
from fountainstudio.hydraulics.numeric import Array, as_array
from fountainstudio.show import light
from fountainstudio.show.analysis import Analysis

from ..shell.document import Weather
from .backdrop import paint_backdrop
from .film import Plate
from .flight import Parcels, in_the_air, launch_speeds, parcel_rates
from .marks import Marks
from .scene import Scene
from .site import Heights, Site
from .sky import paint_sky
from .viewpoint import Viewpoint
from .water import Detail, detail_for, draw_water, finest_sharpness

T = TypeVar("T")

_FAILING = (1.0, 0.07, 0.05)
_MIDDLE, _OUTSIDE = as_array((0.1, 0.68, 1.0)), as_array((0.36, 0.27, 1.0))
_PICK_PX = 10


class Shot(NamedTuple):
    """How a show is looked at."""

    viewpoint: Viewpoint = Viewpoint()
    weather: Weather = Weather()
    flight: bool = True
    """Water takes time to rise and fall. Without it, a jet is at its height at once."""
    follow: bool = True
    """In perspective, the camera closes in while the water is low."""


FRONT = Shot()


class FramePainter:
    """The same arguments always give the same picture. It keeps only what is slow to redo."""

    def __init__(self, most_pixels: float = math.inf, effort: float = 1) -> None:
        """In a picture of over `most_pixels`, the water is drawn smaller and enlarged.

        `effort` multiplies the points that a frame may take.
        """
        self._most_pixels, self._effort = most_pixels, effort
        self._kept: dict[str, tuple[object, Any]] = {}
        self._plate = Plate()
        self._painted: tuple[Scene, Parcels] | None = None

    def scene(
        self, analysis: Analysis | None, size: QSize, shot: Shot = FRONT, time_ms: float = 0
    ) -> Scene:
        site, heights = self._site(analysis)
        following = shot.follow and shot.viewpoint.view == "perspective"
        ceiling = heights.ceiling(time_ms) if following else math.inf
        pixels = (max(size.width(), 1), max(size.height(), 1))
        peaks = site.highest if shot.viewpoint.view == "front" else heights.peaks
        key = (site, pixels, shot.viewpoint, peaks.tobytes(), ceiling)
        return self._keep("scene", key, lambda: Scene(site, pixels, shot.viewpoint, peaks, ceiling))

    def paint(
        self,
        painter: QPainter,
        analysis: Analysis | None,
        time_ms: float,
        size: QSize,
        shot: Shot = FRONT,
        *,
        selected: Collection[str] = (),
        marks: bool = True,
    ) -> None:
        """Without `marks`: no scale, names, selection or errors."""
        playing = shot.weather.analysis or analysis
        if playing and not (analysis and playing.plant.installation is analysis.plant.installation):
            analysis = playing
        # Framed by the show in calm air, so that the wind is seen to lower it.
        scene = self.scene(analysis, size, shot, time_ms)
        ratio = painter.device().devicePixelRatioF()
        sky = self._keep("sky", (scene.width, scene.height, ratio), lambda: paint_sky(size, ratio))
        key = (scene.site, scene.peaks.tobytes(), scene.camera, size, ratio, units.system(), marks)
        painter.drawImage(
            0, 0, self._keep("backdrop", key, lambda: paint_backdrop(scene, sky, ratio, marks))
        )
        self._painted = None
        if playing is None or not scene.site.names:
            return
        site, weather = scene.site, shot.weather
        rates, detail = self._detail(analysis, size, shot, ratio)
        tallest = float(np.max(scene.peaks + site.outlets[:, 2]))
        speeds = launch_speeds(playing, time_ms, tallest, shot.flight)
        parcels = in_the_air(scene, speeds, rates, time_ms, (weather.speed, weather.towards))
        failing = _failing(playing, time_ms) if marks else set()
        lamps = _lamps(playing, site, time_ms)
        lamps[[site.index[name] for name in failing]] = _FAILING
        draw_water(painter, self._plate, scene, parcels, lamps, detail, time_ms)
        self._painted = (scene, parcels)
        if marks:
            painter.save()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._keep("marks", scene, lambda: Marks(scene)).draw(painter, selected, failing)
            painter.restore()

    def image(
        self,
        analysis: Analysis | None,
        time_ms: float,
        size: QSize,
        shot: Shot = FRONT,
        *,
        marks: bool = False,
    ) -> QImage:
        image = QImage(size, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            self.paint(painter, analysis, time_ms, size, shot, marks=marks)
        return image

    def jet_at(self, x: float, y: float) -> str | None:
        """The jet whose water, nozzle or name is at a point of the last frame."""
        if self._painted is None:
            return None
        scene, parcels = self._painted
        xs, ys, scales = scene.outlets.T
        name_rows = scene.ground + 26 if scene.view == "front" else ys
        distance = np.hypot(xs - x, y - np.clip(y, ys, name_rows))
        water_x, water_y, _ = scene.camera.see(parcels.x, parcels.y, parcels.z)
        np.minimum.at(distance, parcels.jet, np.hypot(water_x - x, water_y - y).astype(float))
        best = np.lexsort((scene.site.outlets[:, 1], -scales, np.round(distance / 3)))[0]
        near = distance[best] <= max(_PICK_PX, 0.3 * scales[best])
        return scene.site.names[best] if near else None

    def _site(self, analysis: Analysis | None) -> tuple[Site, Heights]:
        site = self._keep("site", analysis.plant if analysis else None, lambda: Site(analysis))
        _, before = self._kept.get("heights", (None, None))
        return site, self._keep("heights", analysis, lambda: Heights(analysis, site, before))

    def _detail(
        self, analysis: Analysis | None, size: QSize, shot: Shot, ratio: float
    ) -> tuple[Array, Detail]:
        """For one framing, so that the drops stay in place while the camera follows the water."""
        site, heights = self._site(analysis)
        pixels = (max(size.width(), 1), max(size.height(), 1))

        def work_out() -> tuple[Array, Detail]:
            peaks = site.highest if shot.viewpoint.view == "front" else heights.peaks
            scene = Scene(site, pixels, shot.viewpoint, peaks, 0.6 * float(peaks.max()))
            sharpness = min(ratio, math.sqrt(self._most_pixels / (pixels[0] * pixels[1])))
            sharpness = min(sharpness, finest_sharpness(scene))
            rates = parcel_rates(scene, sharpness)
            return rates, detail_for(scene, rates, sharpness, self._effort)

        return self._keep("detail", (heights, pixels, shot.viewpoint, ratio), work_out)

    def _keep(self, name: str, key: object, make: Callable[[], T]) -> T:
        if name not in self._kept or self._kept[name][0] != key:
            self._kept[name] = (key, make())
        kept: T = self._kept[name][1]
        return kept


def _failing(analysis: Analysis, time_ms: float) -> set[str]:
    show = analysis.show
    # The middle of the frame on show is safely inside or outside every problem's span.
    now = (show.frame_at(time_ms) + 0.5) / show.frame_rate
    return {p.jet for p in analysis.problems if p.start_s <= now < p.end_s and p.is_error}


def _lamps(analysis: Analysis, site: Site, time_ms: float) -> Array:
    """The show's colours. Where it has none: aqua in the middle, and violet at the edge."""
    colours = light.colours_at(analysis, time_ms)
    if colours is not None:
        # The plate lifts weak light, which would hide most of a fade.
        return as_array(colours * colours.max(axis=1, keepdims=True))
    outward = np.hypot(*site.outlets[:, :2].T)[:, None] / site.radius
    return as_array(_MIDDLE + (_OUTSIDE - _MIDDLE) * outward**1.3)
