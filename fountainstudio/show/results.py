"""What the analysis finds for each pump and each jet. Every array has one value a frame."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ..hydraulics.circuit import Duty, PumpCircuit
from ..hydraulics.numeric import Array, as_array
from .problems import Problem


class Speeds(NamedTuple):
    needed: Array
    """The ω that the asked heights need, even where the pump may not run so."""
    pattern: Array
    """Capped at the highest speed, and 0 where held in the dead band."""
    actual: Array
    """The pattern as the ramp rate lets the pump follow it."""


@dataclass(frozen=True, eq=False)
class PumpRun:
    """One pump, or identical pumps in parallel, through the show."""

    name: str
    jets: tuple[str, ...]
    power: Array
    """Watts at the speed pattern, for all the pumps together."""
    energy_j: float
    top_speed: float
    make_speeds: Callable[[], Speeds]
    flow_and_head: Callable[[], tuple[Array, Array]]
    """Both are made on demand, to keep a large show small in memory."""
    count: int = 1
    """Pumps in parallel."""

    @cached_property
    def _speeds(self) -> Speeds:
        return self.make_speeds()

    @property
    def needed_speed(self) -> Array:
        return self._speeds.needed

    @property
    def speed(self) -> Array:
        return self._speeds.pattern

    @property
    def actual_speed(self) -> Array:
        return self._speeds.actual

    @property
    def is_shared(self) -> bool:
        return len(self.jets) > 1

    @property
    def flow(self) -> Array:
        """m³/s at the speed pattern, for all the pumps together."""
        return self.flow_and_head()[0]

    @property
    def head(self) -> Array:
        return self.flow_and_head()[1]


@dataclass(frozen=True, eq=False)
class JetRun:
    name: str
    circuit: PumpCircuit
    pump: PumpRun
    asked: Array
    delivered: Array
    """The height at the pump's actual speed."""
    energy_j: float
    problems: tuple[Problem, ...]
    """In order of time."""

    def duty_at(self, frame: int) -> Duty:
        """Where one of the jet's pumps really works in a frame, as near as its ramp lets it."""
        pump, height = self.pump, float(self.delivered[frame])
        duty = self.circuit.at_height(height)
        if not pump.is_shared:
            return duty
        # Valves change the system curve from frame to frame. While ramping, the flow is scaled.
        speed = as_array(pump.actual_speed[frame])
        flow = pump.flow[frame] / pump.count * speed / max(pump.speed[frame], 1e-9)
        head = self.circuit.pump.head(flow, speed)
        return self.circuit.duty(speed, flow, head, duty.jet_flow)
