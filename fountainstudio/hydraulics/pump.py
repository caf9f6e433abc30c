"""A centrifugal pump at any speed, by the affinity laws."""

import numpy as np

from .curves import DataCurve, continued_head
from .numeric import GRAVITY, Array, as_array, polish, root_between

_LOWEST_EFFICIENCY = 0.01


class PumpCurves:
    """H(Q, ω) = ω²·H₀(Q/ω), η(Q, ω) = η₀(Q/ω) and P = ρgQH/η, with ω = n/n₀."""

    def __init__(self, head: DataCurve, efficiency: DataCurve, npsh: DataCurve | None) -> None:
        self.head_data = head
        self.efficiency_data = efficiency
        self.npsh_data = npsh
        self.rated_head = continued_head(head)
        self.runout_flow = root_between(self.rated_head, 0, head.high * 10)
        # Q/√H is the same at all speeds for similar duties, and rises along any real curve.
        self._flows = np.linspace(0, self.runout_flow, 513)[:-1]
        self._heads = np.maximum(self.rated_head(self._flows), 1e-12)
        self._similarity = np.maximum.accumulate(self._flows / np.sqrt(self._heads))

    def head(self, flow: Array, speed: Array) -> Array:
        return speed**2 * self.rated_head(_rated_flow(flow, speed))

    def speed_for(self, flow: Array, head: Array) -> Array:
        """The speed whose curve passes through a duty point."""
        head = np.maximum(head, 1e-12)
        rated_flow = np.interp(flow / np.sqrt(head), self._similarity, self._flows)
        guess = np.where(
            rated_flow > self.runout_flow / 2,
            flow / np.maximum(rated_flow, 1e-30),
            np.sqrt(head / np.interp(rated_flow, self._flows, self._heads)),
        )
        return polish(lambda speed: self.head(flow, speed), head, guess)

    def power(self, flow: Array, speed: Array, density: float) -> Array:
        """Power drawn, in watts. Outside the efficiency data it stays that of the nearest point."""
        data = self.efficiency_data
        rated_flow = _rated_flow(flow, speed)
        highest = min(data.high, 0.98 * self.runout_flow)
        known = np.clip(rated_flow, max(data.low, 0.05 * highest), highest)
        efficiency = np.clip(data(known), _LOWEST_EFFICIENCY, 1)
        rated = np.maximum(
            known * self.rated_head(known) / efficiency,
            rated_flow * self.rated_head(rated_flow),
        )
        return as_array(density * GRAVITY * rated * speed**3)

    def required_npsh(self, flow: Array, speed: Array) -> Array | None:
        if self.npsh_data is None:
            return None
        rated_flow = _rated_flow(flow, speed)
        past_data = np.maximum(rated_flow / self.npsh_data.high, 1) ** 2
        return as_array(speed**2 * self.npsh_data(rated_flow) * past_data)

    def beyond_data(self, flow: Array, speed: Array) -> Array:
        """Positive where a duty lies outside the data behind the head or efficiency curve."""
        rated_flow = _rated_flow(flow, speed)
        return np.maximum(
            self.head_data.beyond(rated_flow), self.efficiency_data.beyond(rated_flow)
        )


def _rated_flow(flow: Array, speed: Array) -> Array:
    return as_array(flow / np.maximum(speed, 1e-9))
