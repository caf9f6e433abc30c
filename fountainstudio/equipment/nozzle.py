"""A nozzle as a catalogue holds it: its loss, and how high it throws."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.polynomial.polynomial import polyval

from .. import params
from ..errors import FieldError
from ..hydraulics.curves import DataCurve, continued_loss
from ..hydraulics.friction import pipe_loss, velocity_head
from ..hydraulics.jet import HeightModel, HighestDrops, JetLaw, Lueger, Tabulated
from ..hydraulics.numeric import Array, as_array
from ..units import DIAMETER, LENGTH, PLAIN
from .curve import Curve
from .parts import Part

HEIGHT_MODELS = {
    "drops": "Highest drops",
    "compact": "Compact jet",
    "lueger": "Lueger",
    "datasheet": "Datasheet",
}
_COMPACT_SHARE = 2 / 3
_EXIT_ROUGHNESS = 1e-5
_DATASHEET_VISCOSITY = 1e-6


@dataclass(frozen=True, kw_only=True)
class Nozzle(Part):
    diameter: float = params.number("Outlet diameter", DIAMETER, 0.001, 0.5)
    discharge_coefficient: float = params.number(
        "Discharge coefficient",
        PLAIN,
        0.1,
        1,
        default=0.82,
        help="μ: the inlet needs the jet's head ÷ μ². Used when there is no datasheet.",
    )
    inlet_diameter: float = params.number("Inlet diameter", DIAMETER, 0.001, 1, default=0.027)
    inlet_depth: float = params.number(
        "Inlet below outlet",
        LENGTH,
        0,
        2,
        default=0.0,
        help="If the datasheet measures its heights from the inlet.",
    )
    exit_length: float = params.number(
        "Exit pipe", LENGTH, 0, 2, default=0.0, help="A pipe of the outlet's bore after the nozzle."
    )
    height_model: str = params.choice("Height model", HEIGHT_MODELS, default="drops")
    calibration: float = params.number(
        "Calibration", PLAIN, 0.1, 3, default=1.0, help="Measured height ÷ the model's height."
    )
    datasheet: tuple[tuple[float, float, float], ...] = ()
    """Rows of height in m, flow in m³/s and inlet head in m."""
    loss: Curve | None = None
    """A published loss curve, which takes the place of the one from the datasheet."""

    def validate(self) -> None:
        for number, row in enumerate(self.datasheet, 1):
            if not all(1e-9 < value < 1e4 for value in row):
                raise FieldError("datasheet", f"Datasheet row {number} needs values above 0.")
            if row[0] <= self.inlet_depth:
                raise FieldError("datasheet", f"Datasheet row {number} is below the outlet.")
        for number, (before, after) in enumerate(pairwise(self.datasheet), 2):
            if not all(a > b for a, b in zip(after, before, strict=True)):
                raise FieldError(
                    "datasheet",
                    f"Datasheet row {number} must have more height, flow and head than the "
                    "row before it.",
                )
        if self.height_model == "datasheet" and not self.datasheet:
            raise FieldError("height_model", "The datasheet height model needs a datasheet.")

    @cached_property
    def loss_data(self) -> DataCurve | None:
        """The loss curve, or None when the discharge coefficient gives the loss."""
        if self.loss:
            return self.loss.data
        if not self.datasheet:
            return None
        flows = as_array(self.datasheet)[:, 1]
        top = float(flows[-1])
        # Through the origin, and with few enough terms that a short table is not overfitted.
        powers = np.arange(1, 5) if len(flows) >= 8 else np.array([2])
        terms = (flows[:, None] / top) ** powers
        coefficients = np.zeros(5)
        coefficients[powers] = np.linalg.lstsq(terms, self.datasheet_losses(), rcond=None)[0]
        return DataCurve(
            lambda flow: as_array(np.maximum(polyval(flow / top, coefficients), 0)), 0, top
        )

    def datasheet_losses(self) -> Array:
        """Inlet head − height + v²/2g at the inlet − exit pipe loss, for each row."""
        heights, flows, heads = as_array(self.datasheet).reshape(-1, 3).T
        exit_loss = self._exit_loss(flows, _DATASHEET_VISCOSITY)
        return as_array(heads - heights + velocity_head(flows, self.inlet_diameter) - exit_loss)

    def likelier_outlet(self) -> float | None:
        """The outlet that the datasheet points to, if it cannot be this nozzle's."""
        if not self.datasheet:
            return None
        heights, flows, _ = as_array(self.datasheet).T
        # A real jet loses a little of its v²/2g, and never much.
        surplus = float(np.median(velocity_head(flows, self.diameter) / heights))
        if 0.8 < surplus < 1.8:
            return None
        return min(max(round(self.diameter * (surplus / 1.1) ** 0.25, 4), 0.001), 0.5)

    def head(self, flow: Array, viscosity: float) -> Array:
        """The head that drives a flow out: the jet's v²/2g, the nozzle's loss and the exit pipe."""
        jet = velocity_head(flow, self.diameter)
        needed: Array
        if self.loss_data:
            needed = jet + continued_loss(self.loss_data)(flow)
        else:
            needed = jet / self.discharge_coefficient**2
        return needed + self._exit_loss(flow, viscosity) if self.exit_length else needed

    def beyond_data(self, flow: Array) -> Array:
        """Positive where a flow lies outside the data behind the loss or the heights."""
        beyond = self.loss_data.beyond(flow) if self.loss_data else np.full_like(flow, -1)
        if self.height_model == "datasheet":
            first, last = self.datasheet[0][1], self.datasheet[-1][1]
            beyond = np.maximum(beyond, DataCurve(as_array, first, last).beyond(flow))
        return beyond

    def law(self, tilt_deg: float = 0.0) -> JetLaw:
        """Flow to height, for a nozzle that leans this far from the vertical."""
        scale = self.calibration * math.cos(math.radians(tilt_deg)) ** 2
        model: HeightModel = HighestDrops(self.diameter)
        if self.height_model == "compact":
            scale *= _COMPACT_SHARE
        elif self.height_model == "lueger":
            model = Lueger(self.diameter)
        elif self.height_model == "datasheet":
            heights, flows, _ = as_array(self.datasheet).T
            heads = velocity_head(flows, self.diameter)
            model = Tabulated(tuple(heads), tuple(heights - self.inlet_depth))
        return JetLaw(self.diameter, model, scale)

    def calibrated(self, flow: float, measured_height: float) -> "Nozzle":
        """This nozzle with its height model scaled to pass through one measurement."""
        modelled = float(self.law().height(as_array(flow))) / self.calibration
        if modelled <= 0:
            raise FieldError("calibration", "A calibration needs a flow above 0.")
        return replace(self, calibration=measured_height / modelled)

    def _exit_loss(self, flow: Array, viscosity: float) -> Array:
        return pipe_loss(flow, self.diameter, self.exit_length, _EXIT_ROUGHNESS, viscosity)
