"""A circuit's duties tabulated against height, so that one table serves a whole show."""

import numpy as np

from .circuit import PumpCircuit
from .numeric import Array, Mask, as_array, lowest_from_here

_STEPS = 2048
# A straight line strays by at most half the second difference, so this keeps it within 0.01 %.
_MOST_BEND = 1.6e-4
_CACHED_CELLS = 65_536


class DutyTable:
    """Even steps in √height, along which speed, flow and power are smooth nearly everywhere.

    Feasible heights in a step that is not, as at a kink in a curve, are solved exactly.
    """

    def __init__(self, circuit: PumpCircuit) -> None:
        self.top = max(float(circuit.jet.height(as_array(circuit.largest_jet_flow))), 1e-6)
        heights = np.linspace(0, 1, _STEPS + 1) ** 2 * self.top * (1 - 1e-12)
        self.duty = circuit.at_flow(circuit.jet.flow(heights))
        self._scale = _STEPS / np.sqrt(self.top)
        self._lines: dict[str, tuple[Array, Array]] = {}
        self._circuit = circuit
        self._rough = self._rough_steps(heights)
        stable = slice(int(np.argmin(self.duty.speed)), None)
        self._branch = lowest_from_here(self.duty.speed[stable]), self.duty.height[stable]

    def at_heights(self, heights: Array, *columns: str) -> list[Array]:
        """Columns of `Duty` in single precision: 0 for off, and level past the table's top."""
        flat = heights.reshape(-1)
        results = [np.empty(flat.shape, dtype=np.float32) for _ in columns]
        rough = []
        for first in range(0, len(flat), _CACHED_CELLS):
            part = slice(first, first + _CACHED_CELLS)
            position = np.sqrt(flat[part], dtype=np.float32)
            position *= np.float32(self._scale)
            index = np.ceil(position).astype(np.intp)
            for name, result in zip(columns, results, strict=True):
                offsets, slopes = self._line(name)
                values = np.multiply(slopes.take(index, mode="clip"), position, out=result[part])
                values += offsets.take(index, mode="clip")
            if self._rough is not None:
                rough.append(first + np.flatnonzero(self._rough.take(index, mode="clip")))
        if rough and (cells := np.concatenate(rough)).size:
            exact = self._circuit.at_height(np.minimum(flat[cells], self.top))
            for name, result in zip(columns, results, strict=True):
                result[cells] = getattr(exact, name)
        return [result.reshape(heights.shape) for result in results]

    def _line(self, name: str) -> tuple[Array, Array]:
        """Offset and slope in each step, after a first for off and before a last that is level."""
        if name not in self._lines:
            column = getattr(self.duty, name)
            slopes = np.diff(column)
            offsets = np.r_[0, column[:-1] - slopes * np.arange(_STEPS), column[-1]]
            self._lines[name] = offsets.astype(np.float32), np.r_[0, slopes, 0].astype(np.float32)
        return self._lines[name]

    def heights_at(self, speeds: Array) -> Array:
        """For speeds up to the highest."""
        heights = np.interp(speeds, *self._branch, left=0)
        return as_array(np.minimum(heights, self._circuit.band.highest_height))

    def _rough_steps(self, heights: Array) -> Mask | None:
        duty, band = self.duty, self._circuit.band
        columns = np.stack([duty.speed, duty.flow, duty.head, duty.power])
        bent = np.any(np.abs(np.diff(columns, 2)) > _MOST_BEND * columns[:, 1:-1], axis=0)
        bent = np.pad(bent, (1, 2), mode="edge")
        ends = np.append(heights[1:], np.inf)
        feasible = (ends > band.lowest_height) & (heights <= band.highest_height)
        rough: Mask = (bent[:-1] | bent[1:]) & feasible
        return np.append(False, rough) if rough.any() and not band.is_empty else None
