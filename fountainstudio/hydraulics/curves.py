"""Curves against flow that know where their data ends, and go on safely past it."""

from dataclasses import dataclass

import numpy as np

from .numeric import Array, Function, as_array


@dataclass(frozen=True)
class DataCurve:
    """A fit, and the flows between which data stands behind it."""

    fit: Function
    low: float
    high: float

    def __call__(self, flow: Array) -> Array:
        """Held level outside the data, since a polynomial there may do anything."""
        return self.fit(np.minimum(np.maximum(flow, self.low), self.high))

    def beyond(self, flow: Array) -> Array:
        """Positive where the flow lies outside the data."""
        slack = self.high * 1e-6
        return as_array(np.maximum(self.low - slack - flow, flow - self.high - slack))


def continued_head(curve: DataCurve) -> Function:
    """A head curve that leaves each end of its data along a parabola a − b·Q² that never rises."""
    step = (curve.high - curve.low) * 1e-6
    first, second, last_but_one, last = curve(
        as_array([curve.low, curve.low + step, curve.high - step, curve.high])
    )
    bend_below = max(first - second, 0) / step / (2 * curve.low) if curve.low else 0.0
    # A curve that ends flat must still run out of head.
    least_bend = 0.1 * max(first, last) / curve.high**2
    bend_above = max((last_but_one - last) / step / (2 * curve.high), least_bend)

    def head(flow: Array) -> Array:
        squared = flow * flow
        heads = curve(flow) - bend_above * np.maximum(squared - curve.high**2, 0)
        if bend_below:
            heads += bend_below * np.maximum(curve.low**2 - squared, 0)
        return as_array(heads)

    return head


def continued_loss(curve: DataCurve) -> Function:
    """A loss curve that keeps its loss coefficient outside its data, so it goes with Q²."""

    def loss(flow: Array) -> Array:
        inside = np.clip(flow, max(curve.low, 1e-12), curve.high)
        return as_array(np.maximum(curve.fit(inside), 0) * (flow / inside) ** 2)

    return loss
