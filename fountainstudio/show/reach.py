"""The heights at which a jet runs with no error."""

import math

from .installation import Jet
from .plant import Plant
from .problems import KINDS

Range = tuple[float, float]


def safe_ranges(plant: Plant, jet: Jet) -> list[Range]:
    """Lowest first, with ends that are safe themselves. On a shared pump, with all jets open."""
    band = plant.circuit(jet.name).band
    ranges = [(band.lowest_height, band.highest_height)]
    if not plant.installation.circuit(jet.circuit).is_shared:
        for zone in plant.own_pump(jet).zones:
            if KINDS[zone.kind].severity == "error":
                ranges = [
                    part
                    for low, high in ranges
                    for part in ((low, min(high, zone.low)), (max(low, zone.high), high))
                    if part[0] < part[1]
                ]
    return [inner for each in ranges if (inner := _rounded_inwards(*each))]


def _rounded_inwards(low: float, high: float) -> Range | None:
    for steps in (1000, 10**6):
        inner = (math.floor(low * steps * (1 + 1e-8)) + 1) / steps, math.floor(high * steps) / steps
        if inner[0] <= inner[1]:
            return inner
    return None


def widest_range(plant: Plant, jet: Jet) -> Range:
    """(0, 0) for a jet that cannot run."""
    return max(safe_ranges(plant, jet), key=lambda each: each[1] - each[0], default=(0.0, 0.0))
