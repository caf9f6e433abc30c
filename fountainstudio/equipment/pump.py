"""A pump as a catalogue holds it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .. import params
from ..errors import FieldError
from ..hydraulics.circuit import Drive
from ..hydraulics.curves import DataCurve
from ..hydraulics.pump import PumpCurves
from ..units import FLOW, HEAD, PLAIN, POWER, RPM, SECONDS, SHARE
from .curve import Curve
from .parts import Part


@dataclass(frozen=True, kw_only=True)
class Pump(Part):
    head: Curve
    efficiency: Curve | None = None
    """As a fraction of 1."""
    npsh: Curve | None = None
    assumed_efficiency: float = params.number(
        "Assumed efficiency", SHARE, 0.01, 1, default=0.6, help="Used when there is no curve."
    )
    rated_rpm: float = params.number(
        "Rated speed", RPM, 1, 50_000, default=2900.0, help="The speed of the curves, where ω is 1."
    )
    lowest_rpm: float = params.number(
        "Lowest speed", RPM, 0, 50_000, default=600.0, help="The drive turns no slower."
    )
    highest_speed: float = params.number(
        "Highest ω", PLAIN, 0.1, 3, default=1.0, help="As a multiple of the rated speed."
    )
    lowest_flow: float = params.number(
        "Lowest flow", FLOW, 0, 100, default=0.0, help="The pump must not run with less."
    )
    power_rating: float | None = params.number(
        "Power rating", POWER, 0.1, 1e8, default=None, help="Leave empty if it is not known."
    )
    ramp_s: float = params.number(
        "Ramp time", SECONDS, 0.05, 120, default=1.0, help="From rest to the rated speed."
    )

    def validate(self) -> None:
        if self.lowest_rpm >= self.highest_speed * self.rated_rpm:
            highest = RPM.text(self.highest_speed * self.rated_rpm)
            raise FieldError("lowest_rpm", f"Lowest speed must be below the highest, {highest}.")
        heads = _sampled(self.head)
        if heads[0] < 1e-3 or heads.max() > 5000:
            raise FieldError(
                "head", f"The head curve must start above 0 and stay under {HEAD.brief(5000)}."
            )
        if heads[-1] >= heads.max():
            raise FieldError("head", "The head curve must fall towards its largest flow.")
        if self.efficiency and not 0 < _sampled(self.efficiency).max() <= 1:
            raise FieldError("efficiency", "The efficiency curve must lie between 0 and 100 %.")
        if self.lowest_flow >= self.head.data.high * self.highest_speed:
            largest = FLOW.text(self.head.data.high * self.highest_speed)
            raise FieldError("lowest_flow", f"Lowest flow must be below the largest, {largest}.")

    @cached_property
    def curves(self) -> PumpCurves:
        head = self.head.data
        assumed = DataCurve(lambda flow: flow * 0 + self.assumed_efficiency, 0, head.high)
        efficiency = self.efficiency.data if self.efficiency else assumed
        return PumpCurves(head, efficiency, self.npsh.data if self.npsh else None)

    @property
    def drive(self) -> Drive:
        return Drive(
            self.lowest_rpm / self.rated_rpm,
            self.highest_speed,
            self.lowest_flow,
            self.ramp_s,
            self.power_rating or math.inf,
        )


def _sampled(curve: Curve) -> np.ndarray:
    """The curve's values across its data. A shape-preserving fit has its extremes at its points."""
    if curve.points and curve.fit == "shape":
        return np.array([value for _, value in curve.points])
    return curve.data(np.linspace(curve.data.low, curve.data.high, 50))
