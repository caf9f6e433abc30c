"""What the analysis finds for each pump and each jet. Every array has one value a frame."""

from collections.abc import Callable
from dataclasses import dataclass

from ..hydraulics.circuit import Duty, PumpCircuit
from ..hydraulics.numeric import Array, as_array
from .problems import Problem


@dataclass(frozen=True, eq=False)
class PumpRun:
    """One pump, or identical pumps in parallel, through the show."""

    name: str
    jets: tuple[str, ...]
    needed_speed: Array
    """The ω that the asked heights need, even where the pump may not run so."""
    speed: Array
    """The speed pattern: capped at the highest speed, and 0 where held in the dead band."""
    actual_speed: Array
    """The speed pattern as the ramp rate lets the pump follow it."""
    power: Array
    """Watts at the speed pattern, for all the pumps together."""
    energy_j: float
    flow_and_head: Callable[[], tuple[Array, Array]]
    """Made on demand, to keep a large show small in memory."""
    count: int = 1
    """Pumps in parallel."""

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
