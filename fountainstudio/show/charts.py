"""The charts of a show, which its docks and its report share."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from ..chart import Axis, Chart, Ink, Limit, Note, Series
from ..hydraulics.circuit import PumpCircuit
from ..hydraulics.numeric import Array, as_array
from ..units import FLOW, HEAD, LARGE_POWER, POWER, SECONDS
from .analysis import Analysis
from .results import PumpRun

_POINTS = 40


def duty_chart(circuit: PumpCircuit) -> Chart:
    pump, band = circuit.pump, circuit.band
    lowest, highest = band.lowest_speed, band.highest_speed
    curves: list[tuple[float, str, Ink, float]] = [(highest, " highest", "accent", 2)]
    if 0 < lowest < highest:
        curves.append((lowest, " lowest", "accent", 2))
    step = 0.2 if highest <= 1.5 else 0.5
    for speed in np.arange(1, highest / step)[::-1] * step:
        if lowest + step * 0.75 < speed < highest - step / 4:
            curves.append((float(speed), "", "muted", 1))

    series: list[Series] = []
    notes: list[Note] = []
    for speed, role, ink, width in curves:
        low, high = pump.head_data.low * speed, pump.head_data.high * speed
        parts = ((low, high, False), (0, low, True), (high, pump.runout_flow * speed, True))
        for start, end, dashed in parts:
            if end > start + 1e-3 * high:
                flows = np.linspace(start, end, _POINTS)
                name = "" if speed != highest else "Outside data" if dashed else "Pump"
                name = "" if any(name == each.name for each in series) else name
                heads = pump.head(flows, as_array(speed))
                series.append(Series(flows, heads, name, ink, width / (1 + dashed * 0.5), dashed))
        top = float(pump.head(np.linspace(0, high, _POINTS), as_array(speed)).max())
        notes.append(Note(0, top, f"ω {speed:.2f}{role}", ink))

    jet_flows: Array = np.linspace(0, circuit.largest_jet_flow, 2 * _POINTS)
    series.append(Series(*circuit.demand(jet_flows), "System", 1, 2))
    # A system that the pump cannot lift must still be seen, above the curves.
    top = max(notes[0].y, float(series[-1].y[0]))
    widest = max(pump.head_data.high * highest, float(circuit.at_speed(highest).flow))
    return Chart(
        Axis("Flow", FLOW, high=widest * 1.08),
        Axis("Head", HEAD, high=top * 1.15),
        tuple(series),
        notes=tuple(notes),
    )


def power_chart(analysis: Analysis) -> Chart:
    end = analysis.show.duration_ms / 1000
    times, power = np.append(analysis.times_s, end), np.append(analysis.power, analysis.power[-1])
    return Chart(
        Axis("Time", SECONDS, high=end, is_clock=True),
        Axis("Power", LARGE_POWER if power.max() >= 10_000 else POWER),
        (Series(times, power, filled=True),),
    )


def speed_chart(analysis: Analysis, title: str, pumps: Sequence[PumpRun]) -> Chart:
    """One pump's speed pattern, or the envelope of several of a kind."""
    band, times = analysis.jets[pumps[0].jets[0]].circuit.band, analysis.times_s
    speeds = [pump.speed for pump in pumps]
    series = [Series(times, reduce(np.maximum, speeds), "Fastest" if pumps[1:] else "", width=1)]
    if pumps[1:]:
        series.append(Series(times, reduce(np.minimum, speeds), "Slowest", 1, width=1))
    return Chart(
        Axis("Time", SECONDS, high=analysis.show.duration_ms / 1000, is_clock=True),
        Axis("ω", high=band.highest_speed * 1.1),
        tuple(series),
        limits=(Limit("y", band.highest_speed), Limit("y", band.lowest_speed, ink="muted")),
        title=title,
    )
