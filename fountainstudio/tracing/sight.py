"""Where the installation stands in the picture, and the heights that its marked tops mean."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..hydraulics.numeric import Array, as_array
from ..limits import HIGHEST_JET_M
from ..show.installation import Installation
from .measurements import OFF, Point, Tracing

_UPRIGHT_LEAN = 0.07
"""The top of a jet that leans less stays in the strip that the tracer watches."""


@dataclass(frozen=True, eq=False)
class Sight:
    """One scale for the whole picture, which is right for jets as far off as the two marked."""

    size: tuple[int, int]
    right: Point
    """The ground's direction in the picture."""
    pixels_per_metre: float
    feet: Mapping[str, Point]
    """Of the jets that stand inside the picture."""
    leans: Mapping[str, float]
    """How far to the right of its foot a jet's top is, in heights."""

    @property
    def upright(self) -> list[str]:
        return [jet for jet in self.feet if abs(self.leans[jet]) < _UPRIGHT_LEAN]

    def rise(self, jet: str) -> Point:
        """The pixels by which a top moves for each metre of height."""
        (x, y), lean, scale = self.right, self.leans[jet], self.pixels_per_metre
        return (y + lean * x) * scale, min(lean * y - x, -0.1) * scale

    def top(self, jet: str, height: float) -> Point:
        (x, y), (dx, dy) = self.feet[jet], self.rise(jet)
        return x + dx * height, y + dy * height

    def heights_of(self, jet: str, rows: Array) -> Array:
        heights = np.clip((rows - self.feet[jet][1]) / self.rise(jet)[1], 0, HIGHEST_JET_M)
        return as_array(np.where(rows < 0, 0, heights))

    def height_at_row(self, jet: str, row: float) -> float:
        height = (row - self.feet[jet][1]) / self.rise(jet)[1]
        return 0.0 if row == OFF else min(max(height, 0.0), HIGHEST_JET_M)

    def nearest(self, point: Point, favoured: str | None = None, slack: float = 0) -> str | None:
        """The jet whose top could be nearest to a point. `favoured` wins within `slack` pixels."""

        def miss(jet: str) -> float:
            x, _ = self.top(jet, self.height_at_row(jet, point[1]))
            return abs(x - point[0]) - (slack if jet == favoured else 0)

        return min(self.feet, key=miss, default=None)


def planned_distance(tracing: Tracing, installation: Installation) -> float | None:
    """Between the two marked jets, as the installation has it."""
    if not {tracing.first_jet, tracing.second_jet} <= installation.jet_index.keys():
        return None
    first, second = installation.jet(tracing.first_jet), installation.jet(tracing.second_jet)
    distance = math.dist((first.x, first.y), (second.x, second.y))
    return distance if distance >= 0.01 else None


def sight_of(tracing: Tracing, installation: Installation) -> Sight | None:
    """None until the ground, the nozzles and their distance are known."""
    planned = planned_distance(tracing, installation)
    distance = tracing.distance or planned
    if not (tracing.ground and tracing.nozzles and distance):
        return None
    if tracing.first_jet not in installation.jet_index:
        return None
    roll, span = math.radians(tracing.roll_deg), tracing.span_px
    right, up = (
        as_array([math.cos(roll), math.sin(roll)]),
        as_array([math.sin(roll), -math.cos(roll)]),
    )
    scale = abs(span) / distance
    marked = [installation.jet(tracing.first_jet)]
    across = as_array([1, 0])
    if planned:
        marked.append(installation.jet(tracing.second_jet))
        across = as_array([marked[1].x - marked[0].x, marked[1].y - marked[0].y])
        across *= math.copysign(1 / planned, span)
    # Both marks say how high the outlets are. The ground line alone says how they slope.
    spots = as_array(tracing.nozzles)[: len(marked)]
    floor = np.mean(spots @ up - scale * as_array([jet.elevation for jet in marked]))
    sites = as_array([(jet.x, jet.y, jet.elevation) for jet in installation.jets])
    along = (sites[:, :2] - (marked[0].x, marked[0].y)) @ across * abs(span) / (planned or distance)
    places = np.outer(spots[0] @ right + along, right) + np.outer(floor + scale * sites[:, 2], up)

    feet = {
        name: (x, y) for name, (x, y) in zip(installation.jet_index, places.tolist(), strict=True)
    }
    feet |= {
        name: marks.foot for name, marks in tracing.jets.items() if marks.foot and name in feet
    }
    feet |= dict(zip((jet.name for jet in marked), tracing.nozzles, strict=False))
    bearing = math.atan2(across[1], across[0])
    leans = {
        jet.name: 2 * math.tan(math.radians(jet.tilt)) * math.cos(math.radians(jet.aim) - bearing)
        for jet in installation.jets
    }
    width, height = tracing.width, tracing.height
    seen = {name: (x, y) for name, (x, y) in feet.items() if 0 <= x <= width and 4 < y <= height}
    return Sight((width, height), (math.cos(roll), math.sin(roll)), scale, seen, leans)


def heights(tracing: Tracing, sight: Sight, jet: str) -> Array:
    """Metres in each frame. Without a trace: off until the first click, and held from the last."""
    marks, times = tracing.marks(jet), tracing.times_s
    traced = sight.heights_of(jet, marks.proposed) if marks.traced else np.zeros(len(times))
    if not marks.frames:
        return traced
    clicks = sight.heights_of(jet, as_array(marks.rows))
    clicked = np.interp(times, times[list(marks.frames)], clicks, left=0)
    return as_array(np.where(marks.corrected, clicked, traced) if marks.traced else clicked)


def height_in(tracing: Tracing, sight: Sight, jet: str, frame: int) -> float | None:
    """None where nothing has been measured."""
    marks = tracing.marks(jet)
    if marks.traced and not marks.corrected[frame]:
        return sight.height_at_row(jet, float(marks.proposed[frame]))
    if marks.frames and frame >= marks.frames[0]:
        return float(heights(tracing, sight, jet)[frame])
    return None
