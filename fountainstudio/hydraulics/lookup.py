"""A circuit's duties tabulated against height, so that one table serves a whole show."""

import numpy as np

from .circuit import PumpCircuit
from .numeric import Array, as_array

_STEPS = 2048


class DutyTable:
    """Even steps in √height, along which speed, flow and power are all smooth."""

    def __init__(self, circuit: PumpCircuit) -> None:
        self.top = max(float(circuit.jet.height(as_array(circuit.largest_jet_flow))), 1e-6)
        heights = np.linspace(0, 1, _STEPS + 1) ** 2 * self.top * (1 - 1e-12)
        self.duty = circuit.at_flow(circuit.jet.flow(heights))
        self._scale = _STEPS / np.sqrt(self.top)
        self._lines = {
            name: (column.astype(np.float32), np.diff(column, append=column[-1]).astype(np.float32))
            for name, column in self.duty._asdict().items()
        }
        self._stable = int(np.argmin(self.duty.speed))

    def at_heights(self, heights: Array, *columns: str) -> list[Array]:
        """Columns of `Duty` in single precision: 0 for off, and level past the table's top."""
        position = np.sqrt(np.minimum(heights, self.top), dtype=np.float32)
        position *= np.float32(self._scale)
        whole = np.floor(position)
        index = whole.astype(np.intp)
        position -= whole
        running = heights > 0
        results = []
        for name in columns:
            start, rise = self._lines[name]
            values = rise.take(index, mode="clip")
            values *= position
            values += start.take(index, mode="clip")
            values *= running
            results.append(values)
        return results

    def heights_at(self, speeds: Array) -> Array:
        branch = slice(self._stable, None)
        return as_array(
            np.interp(speeds, self.duty.speed[branch], self.duty.height[branch], left=0)
        )
