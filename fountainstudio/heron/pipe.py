"""The speed in one of the fountain's pipes. Scalar, because the integrator asks one at a time."""

import math
from dataclasses import dataclass

from ..hydraulics.friction import LAMINAR_UP_TO, TURBULENT_FROM
from ..hydraulics.numeric import GRAVITY

_LAST_LAMINAR = 64 / LAMINAR_UP_TO
_BLEND_SLOPE = (0.316 / TURBULENT_FROM**0.25 - _LAST_LAMINAR) / (TURBULENT_FROM - LAMINAR_UP_TO)


def regime(reynolds: float) -> str:
    if reynolds <= 0:
        return "still"
    if reynolds <= LAMINAR_UP_TO:
        return "laminar"
    return "transitional" if reynolds < TURBULENT_FROM else "turbulent"


def blasius(reynolds: float) -> tuple[float, float]:
    """f above Re 2000, with its slope against Re: Blasius from 4000, and linear before."""
    if reynolds < TURBULENT_FROM:
        return _LAST_LAMINAR + _BLEND_SLOPE * (reynolds - LAMINAR_UP_TO), _BLEND_SLOPE
    factor = 0.316 * math.pow(reynolds, -0.25)
    return factor, -0.25 * factor / reynolds


@dataclass(frozen=True)
class Tube:
    length: float
    bore: float
    coefficient: float
    """Minor losses and the energy that leaves, as a multiple of v²/2g."""
    viscosity: float

    def speed(self, head: float) -> float:
        """Solves head = (f·L/d + coefficient)·v²/2g. Without head the pipe carries nothing."""
        if head <= 0:
            return 0.0
        energy, slenderness = 2 * GRAVITY * head, self.length / self.bore
        per_speed = self.bore / self.viscosity
        viscous = 64 * slenderness / per_speed
        speed = 2 * energy / (viscous + math.sqrt(viscous**2 + 4 * self.coefficient * energy))
        if speed * per_speed <= LAMINAR_UP_TO:
            return speed
        # Newton's method on the logarithms, where the curve is nearly straight.
        slowest = LAMINAR_UP_TO / per_speed
        for _ in range(40):
            factor, slope = blasius(speed * per_speed)
            total = factor * slenderness + self.coefficient
            power = 2 + slope * speed * per_speed * slenderness / total
            ratio = math.pow(energy / (total * speed * speed), 1 / power)
            speed = max(speed * ratio, slowest)
            if abs(ratio - 1) < 1e-12:
                break
        return speed
