"""One curve of a pump, as points with a fit or as polynomial coefficients."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.polynomial import Polynomial
from PySide6.QtWidgets import QWidget

from fountainstudio.equipment.curve import Curve
from fountainstudio.hydraulics.numeric import as_array
from fountainstudio.params import Choice, Number, params_of
from fountainstudio.units import FLOW, PLAIN, SHARE

from ..widgets.form import Changes, Form
from ..widgets.number_table import NumberTable, RowError, Rows
from ..widgets.panel import fill
from ..widgets.text import label
from .charts import CURVES

_POWERS = ("1", "Q", *(f"Q{power}" for power in "²³⁴⁵⁶⁷"))
_SAMPLES = 9


class CurveEditor(QWidget):
    """`offer(curve, final)` raises FountainError to refuse a curve."""

    def __init__(
        self,
        field: str,
        offer: Callable[[Curve | None, bool], None],
        paste_table: Callable[[str], None],
    ) -> None:
        super().__init__()
        self._name, self._quantity = CURVES[field]
        self._offer, self._is_optional = offer, field != "head"
        self._curve: Curve | None = None
        ways = (("points", "Points"), ("coefficients", "Coefficients"))
        params = {"given": Choice("Given as", options=ways), **params_of(Curve)}
        self._settings: Changes = {}
        self.form = Form(params, self._change)
        self.form.set_caption_width(112)
        highest = 1 if self._quantity is SHARE else 5000
        columns = (
            Number("Flow", quantity=FLOW, high=100),
            Number(self._name, quantity=self._quantity, high=highest),
        )
        self.points = NumberTable(columns, self._take_points, paste_table=paste_table)
        self.coefficients = NumberTable(
            [Number("Coefficient", quantity=PLAIN, low=-1e60, high=1e60)],
            self._take_coefficients,
            row_title=lambda power: _POWERS[power] if power < len(_POWERS) else "–",
        )
        self._formula = label("", "muted", wrap=True)
        fill(self, self.form, self._formula, self.points, self.coefficients).setSpacing(4)

    def show_curve(self, curve: Curve | None, highest_flow: float) -> None:
        """Without a curve, the settings wait for the first numbers."""
        if curve:
            given = "coefficients" if curve.coefficients else "points"
            self._settings = {name: getattr(curve, name) for name in params_of(Curve)}
            self._settings["given"] = given
        elif self._curve or not self._settings:
            self._settings = {"given": "points", "fit": "shape", "degree": 2}
            self._settings |= {"valid_from": 0.0, "valid_to": highest_flow}
        self._curve = curve
        self._show()

    def _show(self) -> None:
        curve, settings = self._curve, self._settings
        self.form.show_values(dict(settings))
        has_points = settings["given"] == "points"
        self.form.set_field_visible("fit", has_points)
        self.form.set_field_visible("degree", has_points and settings["fit"] == "polynomial")
        for name in ("valid_from", "valid_to"):
            self.form.set_field_visible(name, not has_points)
        self.points.setVisible(has_points)
        self.points.show_rows(curve.points if curve else ())
        for widget in (self._formula, self.coefficients):
            widget.setVisible(not has_points)
        stored = enumerate(curve.coefficients if curve else ())
        self.coefficients.show_rows(tuple((c / self._size(power),) for power, c in stored))
        name = self._quantity.label(self._name)
        self._formula.setText(f"{name} is the sum of these terms, for Q in {FLOW.unit.symbol}.")

    def _size(self, power: int) -> float:
        """A coefficient of 1 in the units on show, in stored units."""
        return self._quantity.unit.size / FLOW.unit.size**power

    def _change(self, changes: Changes) -> None:
        if self._curve is None:
            self._settings |= changes
            self._show()
            return
        curve = replace(self._curve, **{k: v for k, v in changes.items() if k != "given"})
        if "given" in changes:
            curve = _as_points(curve) if curve.coefficients else _as_coefficients(curve)
        self._offer(curve, True)

    def _take_points(self, rows: Rows, final: bool) -> None:
        flows = [flow for flow, _ in rows]
        for index, flow in enumerate(flows):
            if any(abs(flow - other) < 1e-9 for other in flows[:index]):
                raise RowError(index, f"The flow {FLOW.brief(flow)} comes twice.")
        points = tuple(sorted((flow, value) for flow, value in rows))
        if self._is_optional and not rows:
            self._offer(None, final)
        else:
            self._offer(Curve(points, self._settings["fit"], self._settings["degree"]), final)

    def _take_coefficients(self, rows: Rows, final: bool) -> None:
        if len(rows) > len(_POWERS):
            raise RowError(len(rows) - 1, f"A curve takes up to {len(_POWERS)} coefficients.")
        if self._is_optional and not rows:
            self._offer(None, final)
            return
        before = dict(enumerate(self._curve.coefficients if self._curve else ()))
        # A term that was not touched must not pick up the rounding of its unit.
        coefficients = tuple(
            before[power]
            if power in before and before[power] / self._size(power) == shown
            else shown * self._size(power)
            for power, (shown,) in enumerate(rows or ((0.0,),))
        )
        settings = {name: self._settings[name] for name in params_of(Curve)}
        self._offer(Curve(coefficients=coefficients, **settings), final)


def _as_points(curve: Curve) -> Curve:
    """Points on the polynomial, with the fit that gives it back."""
    flows = np.linspace(curve.valid_from, curve.valid_to, _SAMPLES)
    values = curve.data(flows)
    points = tuple(zip(flows.tolist(), values.tolist(), strict=True))
    return Curve(points, "polynomial", max(len(curve.coefficients) - 1, 1))


def _as_coefficients(curve: Curve) -> Curve:
    flows, values = np.array(curve.points).T
    degree = min(curve.degree if curve.fit == "polynomial" else 3, len(flows) - 1)
    coefficients = tuple(as_array(Polynomial.fit(flows, values, degree).convert().coef).tolist())
    return Curve(coefficients=coefficients, valid_from=float(flows[0]), valid_to=float(flows[-1]))
