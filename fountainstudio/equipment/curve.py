"""A curve against flow as it is stored: points with a fit, or polynomial coefficients."""

from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise

import numpy as np
from numpy.polynomial import Polynomial

from .. import params
from ..errors import FieldError
from ..hydraulics.curves import DataCurve
from ..hydraulics.numeric import Function, as_array, horner
from ..units import FLOW, PLAIN

FITS = {"shape": "Shape-preserving", "polynomial": "Polynomial"}


@dataclass(frozen=True)
class Curve(params.Record):
    points: tuple[tuple[float, float], ...] = ()
    """Flow in m³/s and value, by rising flow."""
    fit: str = params.choice("Fit", FITS, default="shape")
    degree: int = params.number("Degree", PLAIN, 1, 7, default=2, whole=True)
    coefficients: tuple[float, ...] = ()
    """In place of points: lowest power first, for a flow in m³/s."""
    valid_from: float = params.number("Valid from", FLOW, 0, 100, default=0.0)
    valid_to: float = params.number("Valid to", FLOW, 0, 100, default=0.0)

    def validate(self) -> None:
        if self.coefficients and self.points:
            raise FieldError("points", "A curve has points or coefficients, not both.")
        if self.coefficients:
            if self.valid_to < self.valid_from + 1e-9:
                raise FieldError("valid_to", "Valid to must be a larger flow than Valid from.")
            if len(self.coefficients) > 8 or not all(abs(c) < 1e100 for c in self.coefficients):
                raise FieldError("coefficients", "A curve takes up to 8 finite coefficients.")
            return
        if len(self.points) < 2:
            raise FieldError("points", "A curve needs at least two points.")
        for number, (flow, value) in enumerate(self.points, 1):
            if not (0 <= flow <= 100 and abs(value) < 1e6):
                raise FieldError("points", f"Point {number} has an impossible flow or value.")
        for number, (before, after) in enumerate(pairwise(self.points), 2):
            if after[0] < before[0] + 1e-9:
                raise FieldError(
                    "points", f"Point {number} must have a larger flow than the one before it."
                )

    @cached_property
    def data(self) -> DataCurve:
        if self.coefficients:
            return DataCurve(partial(horner, self.coefficients), self.valid_from, self.valid_to)
        flows, values = as_array(self.points).T
        fit: Function
        if self.fit == "polynomial":
            polynomial = Polynomial.fit(flows, values, min(self.degree, len(flows) - 1))
            (offset, scale), terms = polynomial.mapparms(), list(map(float, polynomial.coef))
            fit = lambda flow: horner(terms, offset + scale * flow)  # noqa: E731
        else:
            from scipy.interpolate import PchipInterpolator

            fit = PchipInterpolator(flows, values)
        return DataCurve(fit, float(flows[0]), float(flows[-1]))

    @property
    def rms_error(self) -> float:
        """How far the fit passes from the points; 0 for coefficients."""
        if not self.points:
            return 0.0
        flows, values = as_array(self.points).T
        return float(np.sqrt(np.mean((self.data(flows) - values) ** 2)))
