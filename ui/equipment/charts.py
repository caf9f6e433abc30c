"""The charts of a pump and of a nozzle, each with a line that says how far to trust it."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fountainstudio.chart import Axis, Chart, Markers, Note, Series
from fountainstudio.equipment.curve import Curve
from fountainstudio.equipment.nozzle import HEIGHT_MODELS, Nozzle
from fountainstudio.equipment.pump import Pump
from fountainstudio.hydraulics.friction import velocity_head
from fountainstudio.hydraulics.numeric import Array, as_array
from fountainstudio.units import FLOW, HEAD, LENGTH, RPM, SHARE, Quantity

CURVES = {"head": ("Head", HEAD), "efficiency": ("Efficiency", SHARE), "npsh": ("NPSH", HEAD)}
_FLOW = Axis("Flow", FLOW)
_STEPS = 120
_WATER_VISCOSITY = 1e-6
_POOR_FIT = 0.03
_HEAD_IN_DIAMETERS = 1000


class Picture(NamedTuple):
    chart: Chart | None
    caption: str
    is_warning: bool = False


def pump_picture(pump: Pump, field: str) -> Picture:
    name, quantity = CURVES[field]
    curve: Curve | None = getattr(pump, field)
    axis = Axis(name, quantity)
    if curve is None and field == "npsh":
        return Picture(None, "Without an NPSH curve, this pump's cavitation margin is unknown.")
    if curve is None:
        flows = as_array([0, pump.head.data.high])
        level = Series(flows, flows * 0 + pump.assumed_efficiency, "Assumed", "warning", 2, True)
        caption = f"No efficiency data: power rests on an assumed {_share(pump)}."
        return Picture(Chart(_FLOW, replace(axis, high=1), (level,)), caption, True)
    flows = np.linspace(curve.data.low, curve.data.high, _STEPS)
    values = curve.data(flows)
    series = [Series(flows, values, "Fit" if curve.points else "Polynomial", width=2)]
    markers, warnings = [], []
    notes: list[Note] = []
    caption = f"Valid from {FLOW.number(flows[0])} to {FLOW.text(flows[-1])}."
    if curve.points:
        x, y = as_array(curve.points).T
        markers.append(Markers(x, y, "Points", "text"))
        caption = "The fit passes through every point."
        if (worst := float(np.abs(curve.data(x) - y).max())) > 1e-9:
            series.append(_errors(x, y, curve.data(x)))
            caption = _error_text(curve.rms_error, worst, quantity)
        if worst > _POOR_FIT * y.max():
            warnings.append("Try a higher degree or the shape-preserving fit.")
    if field == "head":
        family, notes = _speeds(pump, flows)
        series = family + series
        if values.max() > 1.01 * values[0]:
            warnings.append("The curve has a hump: the stable duty point is used.")
        if pump.efficiency is None:
            warnings.append(f"Efficiency is assumed: {_share(pump)}.")
        # Room for the name of the top curve.
        axis = replace(axis, high=1.18 * max(float(np.nanmax(each.y)) for each in series))
    chart = Chart(_FLOW, axis, tuple(series), tuple(markers), notes=tuple(notes))
    return Picture(chart, " ".join([caption, *warnings]), bool(warnings))


def heights_picture(nozzle: Nozzle, measured: tuple[float, float] | None = None) -> Picture:
    """Every height model as published. The chosen one is bold, and has the calibration."""
    flows = np.linspace(0, max(_top_flow(nozzle), 1.1 * measured[0] if measured else 0), _STEPS)
    series, markers = [], []
    for ink, (model, title) in enumerate(HEIGHT_MODELS.items()):
        if model != "datasheet" or nozzle.datasheet:
            plain = replace(nozzle, height_model=model, calibration=1.0)
            in_use = plain == nozzle
            shown = flows[flows <= nozzle.datasheet[-1][1]] if model == "datasheet" else flows
            heights = plain.law().height(shown)
            series.append(Series(shown, heights, title, ink, 2.5 if in_use else 1, not in_use))
    caption = f"In use: {HEIGHT_MODELS[nozzle.height_model]}"
    if nozzle.calibration != 1:
        series.append(Series(flows, nozzle.law().height(flows), "Calibrated", "text", 2.5))
        caption += f" × {nozzle.calibration:.3f}"
    if measured:
        markers.append(Markers(as_array(measured[:1]), as_array(measured[1:]), "Measured", "text"))
    chart = Chart(_FLOW, Axis("Height", LENGTH), tuple(series), tuple(markers))
    return Picture(chart, caption + ".")


def loss_picture(nozzle: Nozzle) -> Picture:
    axis, data = Axis("Loss", HEAD), nozzle.loss_data
    if data is None:
        flows = np.linspace(0, _top_flow(nozzle), _STEPS)
        needed = replace(nozzle, exit_length=0.0).head(flows, _WATER_VISCOSITY)
        line = Series(flows, needed - velocity_head(flows, nozzle.diameter), "Loss", width=2)
        caption = f"The loss follows from the coefficient μ = {nozzle.discharge_coefficient:g}."
        return Picture(Chart(_FLOW, axis, (line,)), caption)
    flows = np.linspace(data.low, data.high, _STEPS)
    line = Series(flows, data(flows), "Published fit" if nozzle.loss else "Fit", width=2)
    if not nozzle.datasheet:
        return Picture(Chart(_FLOW, axis, (line,)), "The loss is a published curve.")
    x, y = as_array(nozzle.datasheet)[:, 1], nozzle.datasheet_losses()
    errors = data(x) - y
    caption = _error_text(float(np.sqrt(np.mean(errors**2))), float(np.abs(errors).max()), HEAD)
    if is_negative := bool(y.min() < 0):
        caption += " Some rows give a loss below 0: check their units and the inlet diameter."
        axis = replace(axis, low=None)
    chart = Chart(_FLOW, axis, (line, _errors(x, y, data(x))), (Markers(x, y, "Rows", "text"),))
    return Picture(chart, caption, is_negative)


def _share(pump: Pump) -> str:
    return SHARE.text(pump.assumed_efficiency, 0)


def _error_text(rms: float, worst: float, quantity: Quantity) -> str:
    return f"Fit error: {quantity.text(rms)} RMS, {quantity.text(worst)} at most."


def _errors(x: Array, given: Array, fitted: Array) -> Series:
    strokes = np.column_stack([given, fitted, np.full_like(x, np.nan)])
    return Series(np.repeat(x, 3), strokes.ravel(), "Error", "error", 2)


def _speeds(pump: Pump, flows: Array) -> tuple[list[Series], list[Note]]:
    drawn = (pump.highest_speed, 1.0, 0.8, 0.6, 0.4)
    lowest = pump.lowest_rpm / pump.rated_rpm
    series: list[Series] = []
    notes = []
    for speed in dict.fromkeys(each for each in drawn if lowest <= each <= pump.highest_speed):
        heads = pump.curves.head(flows * speed, as_array(speed))
        notes.append(Note(flows[0] * speed, heads[0], RPM.text(speed * pump.rated_rpm)))
        if speed != 1:
            series.append(Series(flows * speed, heads, "" if series else "Speeds", "muted", 1))
    return series, notes


def _top_flow(nozzle: Nozzle) -> float:
    if nozzle.datasheet:
        return nozzle.datasheet[-1][1]
    height = min(_HEAD_IN_DIAMETERS * nozzle.diameter, 40)
    return float(
        replace(nozzle, height_model="drops", calibration=1.0).law().flow(as_array(height))
    )
