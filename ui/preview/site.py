"""What the picture needs to know of an installation and of its show, as arrays."""

from collections.abc import Mapping

import numpy as np

from fountainstudio.equipment.nozzle import Nozzle
from fountainstudio.hydraulics.numeric import Array, as_array
from fountainstudio.hydraulics.trajectory import reach
from fountainstudio.show.analysis import Analysis
from fountainstudio.show.results import JetRun

_HOLD_S, _EASE_S = 6, 4
"""The camera keeps room for water this near in time, and takes twice the second to move."""
_ANGLES = np.linspace(0, 2 * np.pi, 96, endpoint=False) + 0.01
_OUTWARD = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])


class Site:
    """In metres from the middle of the jets, with the ground at the lowest outlet."""

    def __init__(self, analysis: Analysis | None) -> None:
        jets = analysis.plant.installation.jets if analysis else ()
        self.names = [jet.name for jet in jets]
        self.index: Mapping[str, int] = {name: place for place, name in enumerate(self.names)}
        self.outlets = as_array([(jet.x, jet.y, jet.elevation) for jet in jets]).reshape(-1, 3)
        self.diameters: Array = np.zeros(0)
        self.highest: Array = np.zeros(0)
        catchment = 1.0
        if analysis and jets:
            low, high = self.outlets.min(axis=0), self.outlets.max(axis=0)
            self.outlets -= (*(low + high)[:2] / 2, low[2])
            plant, runs = analysis.plant, analysis.jets.values()
            bores = {
                name: plant.equipment.get(Nozzle, name).diameter
                for name in {jet.nozzle for jet in jets}
            }
            self.diameters = as_array([bores[jet.nozzle] for jet in jets])
            self.highest = as_array([run.circuit.band.highest_height for run in runs])
            catchment = plant.installation.pool.catchment
        aims = np.radians(as_array([jet.aim for jet in jets]))
        lean = reach(np.ones(len(jets)), as_array([jet.tilt for jet in jets]))
        self.throws = np.column_stack([np.cos(aims), np.sin(aims), 0 * aims]) * lean[:, None]
        """From outlet to landing, for each metre of height."""
        self.radius = float(np.hypot(*self.outlets[:, :2].T).max(initial=1))
        self.margin = min(max(catchment, 0.5), 0.8 + 0.12 * self.radius)
        """From the outermost water to the basin's edge."""
        self._rim: tuple[Array, Array] | None = None

    def landings(self, heights: Array) -> Array:
        return as_array(self.outlets + self.throws * heights[:, None])

    def tops(self, heights: Array) -> Array:
        return as_array(self.landings(heights / 2) + np.outer(heights, (0, 0, 1)))

    def basin(self, heights: Array, beyond: float = 0) -> Array:
        """A rounded outline on the ground, about all outlets and landings."""
        if self._rim is None or self._rim[0] is not heights:
            points = np.vstack([self.outlets, self.landings(heights)])[:, :2]
            out = _OUTWARD[:, :1] * points[:, 0] + _OUTWARD[:, 1:] * points[:, 1]
            self._rim = (heights, points[np.argmax(out, axis=1)])
        edge = self._rim[1] + _OUTWARD * (self.margin + beyond)
        if np.ptp(np.sum(edge * _OUTWARD, axis=1)) < 0.08 * self.radius:
            edge = _OUTWARD * np.hypot(*edge.T).max()
        return np.column_stack([edge, np.zeros(len(edge))])


class Heights:
    """How high a show goes, for framing it."""

    def __init__(self, analysis: Analysis | None, site: Site, before: "Heights | None") -> None:
        """`before` spares the work for the jets that an edit did not touch."""
        self.peaks: Array = np.zeros(0)
        """Each jet's highest, with some room for a show that is still empty."""
        self._ceilings: Array = np.zeros(1)
        self._by_second: dict[JetRun, Array] = {}
        if analysis is None or not site.names:
            return
        known = before._by_second if before else {}
        starts = np.arange(0, analysis.show.frames, analysis.show.frame_rate)
        self._by_second = {
            run: known[run] if run in known else np.maximum.reduceat(run.delivered, starts)
            for run in analysis.jets.values()
        }
        heights = np.array(list(self._by_second.values()))
        self.peaks = np.maximum(heights.max(axis=1), np.maximum(0.3 * site.highest, 0.1))
        seconds = heights.max(axis=0)
        padded = np.pad(np.maximum(seconds, 0.45 * self.peaks.max()), _HOLD_S + _EASE_S, "edge")
        held = np.lib.stride_tricks.sliding_window_view(padded, 2 * _HOLD_S + 1).max(axis=1)
        ease = np.hanning(2 * _EASE_S + 1)
        self._ceilings = np.convolve(held, ease / ease.sum(), "valid")

    def ceiling(self, time_ms: float) -> float:
        """A slowly changing height that the water stays under."""
        seconds = np.arange(len(self._ceilings)) + 1.0
        return round(float(np.interp(time_ms / 1000, seconds, self._ceilings)), 3)
