"""Our smooth curves as the points that EPANET joins with straight lines. Values are SI."""

from typing import NamedTuple

import numpy as np

from ...equipment.nozzle import Nozzle
from ...equipment.pump import Pump
from ...hydraulics.curves import DataCurve, continued_loss
from ...hydraulics.friction import bore_area
from ...hydraulics.numeric import GRAVITY, Array, as_array

_STEPS = np.linspace(0, 1, 50)
# Of the top head, over the whole curve: too little to move a duty point, and enough for EPANET.
_LEAST_SLOPE = 1e-4
_WORTH_A_NOTE = 1e-3
# EPANET rounds a valve's flow up to 0.028 mL/s, and the loss of that flow keeps still water
# swinging between nozzles for ever. So a loss curve starts almost level.
_TRICKLE = 1e-7
_TRICKLE_SLOPE = 0.01


class Points(NamedTuple):
    flows: Array
    values: Array
    note: str = ""
    """Says how the points depart from the curve."""


def pump_head(pump: Pump) -> Points:
    """Strictly falling: a flat stretch is tilted, and a hump is level with its top."""
    flows = _STEPS * pump.curves.runout_flow
    true = np.maximum(pump.curves.rated_head(flows), 0)
    tilt = _LEAST_SLOPE * true.max() * _STEPS
    heads = np.maximum.accumulate((true + tilt)[::-1])[::-1] - tilt
    raised = flows[heads - true > _WORTH_A_NOTE * true.max()]
    note = f"Its hump is levelled up to {raised[-1] * 1000:.3g} L/s." if raised.size else ""
    return Points(flows, heads, note)


def pump_efficiency(pump: Pump) -> Points:
    curves = pump.curves
    flows = _STEPS[1:-1] * curves.runout_flow
    power = curves.power(flows, np.ones_like(flows), density=1)
    shares = GRAVITY * flows * curves.rated_head(flows) / power
    return Points(flows, as_array(shares * 100), "" if pump.efficiency else "It is assumed.")


def nozzle_loss(nozzle: Nozzle, loss: DataCurve, pump: Pump) -> Points:
    """Strictly rising, up to the flow that the pump's top head would drive through the outlet."""
    top_head = pump_head(pump).values[0] * pump.highest_speed**2
    flows = _STEPS[2:] ** 2 * bore_area(nozzle.diameter) * np.sqrt(2 * GRAVITY * top_head)
    flows = np.concatenate([[0, _TRICKLE], flows[flows > 2 * _TRICKLE]])
    true = continued_loss(loss)(flows) * (flows > _TRICKLE)
    tilt = _TRICKLE_SLOPE * flows
    losses = np.maximum.accumulate(true - tilt) + tilt
    raised = flows[losses - true > _WORTH_A_NOTE * top_head]
    note = f"Its dip is levelled from {raised[0] * 1000:.3g} L/s." if raised.size else ""
    return Points(flows, losses, note)
