"""An installation placed in the picture."""

from collections.abc import Mapping

import numpy as np

from fountainstudio.hydraulics.numeric import Array, as_array
from fountainstudio.hydraulics.trajectory import reach
from fountainstudio.show.analysis import Analysis

from .camera import Camera

FIGURE_M = 1.75
_LEAST_SCALE_M = 2.0
_EMPTY_SCALE_M = 4.0
_PICK_PX = 10


class Scene:
    """Framed by what the jets can do and not by the show, so that editing never moves it.

    The ground, and 0 on the scale, are at the lowest outlet.
    """

    def __init__(self, analysis: Analysis | None, width: int, height: int) -> None:
        jets = analysis.plant.installation.jets if analysis else ()
        runs = analysis.jets.values() if analysis else ()
        self.width, self.height = width, height
        self.names = [jet.name for jet in jets]
        self.index: Mapping[str, int] = {name: place for place, name in enumerate(self.names)}
        self._outlets = as_array([(jet.x, jet.y, jet.elevation) for jet in jets]).reshape(-1, 3)
        self._outlets[:, 2] -= min((jet.elevation for jet in jets), default=0)
        self._tilts = as_array([jet.tilt for jet in jets])
        aims = np.radians(as_array([jet.aim for jet in jets]))
        self._aims = np.column_stack([np.cos(aims), np.sin(aims), np.zeros_like(aims)])

        highest = as_array([run.circuit.band.highest_height for run in runs])
        self.scale_m = _EMPTY_SCALE_M
        extent = as_array([(0, 0, 0), (4, 0, 0)])
        if jets:
            self.scale_m = max(float(np.max(self._outlets[:, 2] + highest)), _LEAST_SCALE_M)
            extent = np.vstack([self._outlets, self._landings(highest)])
        gap = 0.5 + 0.06 * self.scale_m
        left, right = extent[:, 0].min() - gap, extent[:, 0].max() + gap
        corners = as_array([(left - 0.2, 0, self.scale_m), (right + 0.4, 0, 0)])
        self.camera = Camera().framing(np.vstack([extent, corners]), width, height)
        self.zoom = self.camera.pixels_per_metre
        self.ground = self.camera.origin[1]
        self.scale_x, self.figure_x = self.camera.project(corners - (0.1, 0, 0))[:, 0].tolist()
        self.outlets = self.camera.project(self._outlets)
        """Rows of pixel x, pixel y and distance."""

    def y_of(self, metres: float) -> float:
        return self.ground - metres * self.zoom

    def streams(self, heights: Array) -> tuple[Array, Array]:
        """How many pixels each jet rises, and how many to the right of its outlet it lands."""
        tops = self.camera.project(self._outlets + np.outer(heights, (0, 0, 1)))
        landings = self.camera.project(self._landings(heights))
        return self.outlets[:, 1] - tops[:, 1], landings[:, 0] - self.outlets[:, 0]

    def jet_at(self, x: float, y: float, heights: Array) -> str | None:
        """The jet whose water, nozzle or name is at a point; the nearest one where they overlap."""
        if not self.names:
            return None
        rises, runs = self.streams(heights)
        along = np.linspace(0, 1, 129)[:, None]
        xs, ys = self.outlets[:, 0], self.outlets[:, 1]
        to_water = np.hypot(xs + runs * along - x, ys - rises * 4 * along * (1 - along) - y)
        to_nozzle = np.hypot(xs - x, y - np.clip(y, ys, self.ground + 26))
        distance = np.minimum(to_water.min(axis=0), to_nozzle)
        best = np.lexsort((self.outlets[:, 2], np.round(distance / 3)))[0]
        return self.names[best] if distance[best] <= max(_PICK_PX, 0.3 * self.zoom) else None

    def _landings(self, heights: Array) -> Array:
        return as_array(self._outlets + self._aims * reach(heights, self._tilts)[:, None])
