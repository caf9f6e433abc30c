"""A pump, its pipes and one jet: from speed to height, and from height to speed."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .jet import JetLaw
from .numeric import (
    GRAVITY,
    Array,
    Function,
    Mask,
    as_array,
    lowest_from_here,
    polish,
    root_between,
)
from .pump import PumpCurves

Demand = Callable[[Array], tuple[Array, Array]]
"""From a jet's flow to the flow through one pump and the head that it must give."""

HEIGHT_SLACK = 1e-9
"""Relative. A height computed from a limit gets that limit's verdict despite rounding."""
SEARCH_MARGIN = 1.6
"""Speeds are tabulated up to this multiple of the highest, to say what a height would need."""


def rounded_up_speed(speed: Array) -> Array:
    """A lowest speed is rounded up to the next 0.01."""
    return as_array(np.ceil(speed * 100 - 1e-5) / 100)


class Duty(NamedTuple):
    """Operating points. `flow` and `power` are those of one pump."""

    speed: Array
    flow: Array
    head: Array
    efficiency: Array
    power: Array
    height: Array
    jet_flow: Array


@dataclass(frozen=True)
class Drive:
    lowest_speed: float
    highest_speed: float
    lowest_flow: float
    ramp_s: float
    """Time from rest to rated speed."""
    power_rating: float = math.inf


@dataclass(frozen=True)
class Band:
    """What a jet can do: lowest < value ≤ highest, or off."""

    lowest_speed: float
    highest_speed: float
    lowest_height: float
    highest_height: float

    @property
    def heights(self) -> tuple[float, float]:
        return self.lowest_height, self.highest_height

    @property
    def is_empty(self) -> bool:
        return self.highest_height <= self.lowest_height

    def too_high(self, height: Array) -> Mask:
        return height > self.highest_height * (1 + HEIGHT_SLACK)

    def dead(self, height: Array) -> Mask:
        ceiling = min(self.lowest_height, self.highest_height) * (1 + HEIGHT_SLACK)
        return (height > 0) & (height <= ceiling)


@dataclass(frozen=True, eq=False)
class PumpCircuit:
    pump: PumpCurves
    drive: Drive
    demand: Demand
    jet: JetLaw
    density: float
    available_npsh: Function
    """For the flow through one pump."""

    def at_flow(self, jet_flow: ArrayLike) -> Duty:
        jet_flow = as_array(jet_flow)
        flow, head = self.demand(jet_flow)
        return self.duty(self.pump.speed_for(flow, head), flow, head, jet_flow)

    def at_height(self, height: ArrayLike) -> Duty:
        """The duty that gives a height. All zero for off, and infinite where no speed gives it."""
        height = as_array(height)
        jet_flow = self.jet.flow(height)
        possible = np.isfinite(jet_flow)
        duty = self.at_flow(np.where(possible, jet_flow, 0))
        values = (np.where(height > 0, np.where(possible, value, np.inf), 0) for value in duty)
        return Duty(*values)._replace(height=height)

    def at_speed(self, speed: ArrayLike) -> Duty:
        """The stable duty at a speed: of two crossings on a humped curve, the larger flow."""
        speed = as_array(speed)
        flows, speeds = self._stable_branch
        guess = np.interp(speed, speeds, flows) * np.maximum(speed / speeds[-1], 1)
        steps = 2 if np.all(speed <= speeds[-1]) else 12
        jet_flow = np.where(speed > speeds[0], polish(self._speed, speed, guess, steps), 0)
        flow = self.demand(jet_flow)[0]
        return self.duty(speed, flow, self.pump.head(flow, speed), jet_flow)

    def npsh_shortfall(self, flow: Array, speed: Array) -> Array:
        """Required less available NPSH. Never positive for a pump without that curve."""
        required = self.pump.required_npsh(flow, speed)
        return np.full_like(flow, -1) if required is None else required - self.available_npsh(flow)

    @cached_property
    def band(self) -> Band:
        flows, speeds = self._stable_branch
        lowest = max(self.drive.lowest_speed, float(speeds[0]))
        pump_flows = self.demand(flows)[0]
        if self.drive.lowest_flow > pump_flows[0]:
            jet_flow = root_between(
                lambda flow: self.demand(flow)[0] - self.drive.lowest_flow, flows[0], flows[-1]
            )
            lowest = max(lowest, float(self._speed(as_array(jet_flow))))
        lowest = float(rounded_up_speed(as_array(lowest)))
        heights = self.at_speed([lowest, self.drive.highest_speed]).height
        return Band(lowest, self.drive.highest_speed, float(heights[0]), float(heights[1]))

    @property
    def largest_jet_flow(self) -> float:
        """The jet's flow somewhat past the pump's highest speed."""
        return float(self._stable_branch[0][-1])

    @cached_property
    def _stable_branch(self) -> tuple[Array, Array]:
        """Jet flows, and the speeds that give them, where more speed gives more flow."""
        top_speed = self.drive.highest_speed * SEARCH_MARGIN
        coarse = np.geomspace(1e-6, 1e2, 161) * self.pump.runout_flow
        within = np.flatnonzero(self._speed(coarse) < top_speed)
        last = min(within[-1] + 1, len(coarse) - 1) if within.size else 0
        flows = np.linspace(0, coarse[last], 513)
        speeds = self._speed(flows)
        start = min(int(np.argmin(speeds)), len(flows) - 2)
        return flows[start:], lowest_from_here(speeds[start:])

    def _speed(self, jet_flow: Array) -> Array:
        return self.pump.speed_for(*self.demand(jet_flow))

    def duty(self, speed: Array, flow: Array, head: Array, jet_flow: Array) -> Duty:
        power = self.pump.power(flow, speed, self.density)
        efficiency = self.density * GRAVITY * flow * head / np.maximum(power, 1e-30)
        return Duty(speed, flow, head, efficiency, power, self.jet.height(jet_flow), jet_flow)
