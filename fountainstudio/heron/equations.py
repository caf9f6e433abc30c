"""The fountain's equations, in the form that the integrator needs."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..hydraulics.friction import bore_area
from ..hydraulics.numeric import ATMOSPHERE, GRAVITY, Array, as_array
from .apparatus import Apparatus
from .pipe import Tube

STALLED_BELOW = 1e-5
"""Metres. The flow only dies away, so it counts as stalled once no pipe has this head."""


class Equations:
    """The unknowns are metres: the levels in B and C, the air's head, and each pipe's driving head.

    The last two follow from the others, but a wide pipe that feeds a narrow one needs a head far
    below the rounding of that difference. So they are integrated too, to tolerances of their own.
    """

    def __init__(self, built: Apparatus) -> None:
        self.built = built
        self.weight = built.density * GRAVITY
        self.speed_up = (built.bore_2 / built.outlet) ** 2
        losses = built.minor_loss + (not built.as_published)
        self.tubes = (
            Tube(built.l1, built.diameter, losses, built.viscosity),
            Tube(built.l2, built.bore_2, losses + self.speed_up**2 - 1, built.viscosity),
        )
        self.start = as_array([0, built.fill, 0, built.l1, built.fill - built.l2])
        self.jetting = built.fill >= built.l2
        self._sections = bore_area(built.diameter), bore_area(built.bore_2)
        self._air = built.air_volume

    def rates(self, _time: float, unknowns: Array) -> list[float]:
        _, _, air, first, second = unknowns.tolist()
        return self._changes(air, self._flow(0, first), self._flow(1, second))

    def jacobian(self, time: float, unknowns: Array) -> Array:
        _, _, air, first, second = unknowns.tolist()
        matrix = np.zeros((5, 5))
        by_air = self.rates(time, unknowns)[2] * (1 + 1 / self.built.exponent)
        matrix[2:, 2] = as_array([1, -1, 1]) * by_air * self.weight / self._absolute(air)
        matrix[:, 3] = self._changes(air, self._flow_slope(0, first), 0)
        matrix[:, 4] = self._changes(air, 0, self._flow_slope(1, second))
        return matrix

    def events(self) -> list[Callable[..., float]]:
        """C is empty, B is full, the flow stalls, the jet starts. Each falls through 0."""
        events: list[Any] = [
            lambda _, unknowns: unknowns[1],
            lambda _, unknowns: self.built.tank_height - unknowns[0],
            lambda _, unknowns: max(unknowns[3], unknowns[4]) - STALLED_BELOW,
            lambda _, unknowns: 1.0 if self.jetting else -unknowns[4],
        ]
        for event in events:
            event.terminal, event.direction = True, -1
        return events

    def tolerances(self) -> list[float]:
        """A hundredth of the stalling head, and less for the pipe that needs less head."""
        head = STALLED_BELOW / 100
        flows = [self._sections[each] * self.tubes[each].speed(STALLED_BELOW) for each in (0, 1)]
        # The air takes up some of one pipe's flow, and passes only the rest on to the other.
        stiffness = self.built.exponent * ATMOSPHERE / (self._air * self.weight)
        areas = self.built.area, self.built.area_c
        passed = [flows[1 - each] / (1 + 1 / (stiffness * areas[each])) for each in (0, 1)]
        shares = [min(passed[each] / flows[each], 1) ** 2 if self.jetting else 1 for each in (0, 1)]
        return [head / 100, head / 100, head, head * shares[0], head * shares[1]]

    def _changes(self, air: float, inflow: float, outflow: float) -> list[float]:
        built, pressure = self.built, self._absolute(air)
        volume = self._air * (ATMOSPHERE / pressure) ** (1 / built.exponent)
        squeeze = built.exponent * pressure / (volume * self.weight) * (inflow - outflow)
        rise, fall = inflow / built.area, outflow / built.area_c
        return [rise, -fall, squeeze, -rise - squeeze, squeeze - fall]

    def _absolute(self, air: float) -> float:
        return max(ATMOSPHERE + air * self.weight, 1e-3)

    def _flow(self, pipe: int, head: float) -> float:
        """Once a pipe runs, its head stays positive: only the solver's trial steps go below 0."""
        if pipe and not self.jetting:
            return 0.0
        return math.copysign(self._sections[pipe] * self.tubes[pipe].speed(abs(head)), head)

    def _flow_slope(self, pipe: int, head: float) -> float:
        """At no head it is so steep that the solver would take a wrong step as converged."""
        head = max(abs(head), 1e-4 * self.tolerances()[3 + pipe])
        return (self._flow(pipe, head * 1.0001) - self._flow(pipe, head)) / (head * 1e-4)
