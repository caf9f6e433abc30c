from dataclasses import dataclass
from typing import Self

import numpy as np

from ... import params
from ...hydraulics.numeric import Array
from ...units import LENGTH
from ..stage import Stage
from .base import Comfort, Cue, Rhythmic, between, height_field, swing, time_field


@dataclass(frozen=True, kw_only=True)
class Ripple(Rhythmic):
    kind: str = "ripple"
    title = "Ripple"
    summary = "Rings spread from a point, as from a stone in a pond."

    period: float = time_field("Period", 4.0, "From one ring to the next at a jet.")
    low: float = height_field("Trough", 1.0)
    high: float = height_field("Crest", 3.0)
    wavelength: float = params.number(
        "Ring spacing", LENGTH, 0.05, 1e5, default=6.0, help="From one crest to the next."
    )
    x: float = params.number("From x", LENGTH, -1e5, 1e5, default=0.0, help="0 is the middle.")
    y: float = params.number("From y", LENGTH, -1e5, 1e5, default=0.0, help="0 is the middle.")

    def heights(self, stage: Stage, cue: Cue) -> Array:
        delays = np.hypot(stage.x - self.x, stage.y - self.y) / self.wavelength
        return between(self.low, self.high, swing(cue.time / self.period, delays))

    @classmethod
    def suited_to(cls, comfort: Comfort) -> Self:
        radius = max(round(comfort.radius, 1), 0.1)
        # From the middle of a ring, all its jets would move as one.
        x, wavelength = (-radius, 2 * radius) if comfort.is_ring else (0.0, radius)
        period = max(4.0, 3 * comfort.ramp_s)
        return cls(low=comfort.low, high=comfort.high, period=period, x=x, wavelength=wavelength)
