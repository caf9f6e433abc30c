"""An installation placed in the picture."""

import math
from dataclasses import replace

import numpy as np

from fountainstudio.hydraulics.numeric import Array, as_array

from .camera import Camera
from .site import Site
from .viewpoint import Viewpoint

FIGURE_M = 1.75
_LEAST_SCALE_M = 2.0
_EMPTY_SCALE_M = 4.0
_SCALE_PX = 60
"""Room for the scale's numbers."""


class Scene:
    """The front view is framed by what the jets can do, so that editing never moves its scale.

    The others are framed by `peaks`, the jets' heights in the show, up to `ceiling`.
    """

    def __init__(
        self,
        site: Site,
        size: tuple[int, int],
        viewpoint: Viewpoint,
        peaks: Array,
        ceiling: float = math.inf,
    ) -> None:
        self.site, self.peaks = site, peaks
        self.width, self.height = size
        self.view = viewpoint.view if site.names else "front"
        self.scale_m = _EMPTY_SCALE_M
        if site.names:
            self.scale_m = max(float(np.max(site.outlets[:, 2] + site.highest)), _LEAST_SCALE_M)
        if self.view == "front":
            camera = self._from_the_front()
        elif self.view == "plan":
            edge = 0.03 * self.height
            box = (edge, edge, self.width - edge, self.height - edge)
            camera = Camera(pitch_deg=90).framing(site.basin(peaks), box)
        else:
            camera = self._in_perspective(viewpoint, np.minimum(peaks, ceiling))
        middle = (self.width / 2, self.height / 2)
        self.camera = camera.magnified(
            viewpoint.zoom, middle, as_array(viewpoint.pan) * self.height
        )
        self.zoom = self.camera.pixels_per_metre
        self.ground = self.camera.origin[1]
        self.outlets = self.camera.project(site.outlets)
        """Rows of pixel x, pixel y and pixels a metre."""

    def y_of(self, metres: float) -> float:
        """The pixel row of a height, in the front view."""
        return self.ground - metres * self.zoom

    def sides(self) -> tuple[float, float]:
        """The x at which the front view's scale and figure stand."""
        site, gap = self.site, 0.5 + 0.06 * self.scale_m
        xs = np.r_[site.outlets[:, 0], site.landings(site.highest)[:, 0]] if site.names else (-2, 2)
        return float(np.min(xs)) - gap - 0.3, float(np.max(xs)) + gap + 0.3

    def _from_the_front(self) -> Camera:
        left, right = self.sides()
        corners = as_array([(left + 0.1, 0, self.scale_m), (right + 0.1, 0, 0)])
        box = (_SCALE_PX, 0.04 * self.height + 8, self.width - _SCALE_PX, 0.8 * self.height)
        camera = Camera().framing(corners, box)
        return replace(camera, origin=(round(camera.origin[0]), round(camera.origin[1])))

    def _in_perspective(self, viewpoint: Viewpoint, heights: Array) -> Camera:
        site = self.site
        tops = site.tops(self.peaks)
        extent = np.vstack([site.outlets, site.landings(self.peaks), tops * (1, 1, 0.6)])
        distance = 2.5 * (float(np.linalg.norm(extent, axis=1).max()) + site.margin)
        person = as_array([(0, 0, _LEAST_SCALE_M)])
        ground = np.vstack([site.outlets, site.landings(self.peaks), person])
        points, lowered = (np.vstack([ground, each]) for each in (tops, site.tops(heights)))
        # A strip has no height to spare for the reflection.
        below = 0.07 if self.width > 3 * self.height else 0.14
        box = (0.08 * self.width, 0.05 * self.height, 0.92 * self.width, (1 - below) * self.height)
        camera = Camera(viewpoint.yaw_deg, viewpoint.pitch_deg, distance)
        return camera.framing(points, box, lowered)
