"""Jets with pumps of their own, through a show."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from ..equipment.nozzle import Nozzle
from ..hydraulics.circuit import HEIGHT_SLACK, Duty, PumpCircuit
from ..hydraulics.lookup import DutyTable
from ..hydraulics.numeric import Array, Mask, positive_ranges
from . import advice
from .checks import Findings, held_in_dead_band, joules
from .problems import Problem
from .ramp import follow, lag_of, late_spans
from .results import JetRun, PumpRun, Speeds
from .timeline import Show


class Zone(NamedTuple):
    """Heights above `low` and up to `high` at which the pump can run, but with a problem."""

    kind: str
    low: float
    high: float
    explain: Callable[..., str]


class OwnPump:
    """One kind of single-pump circuit, with the tables that all its jets share."""

    def __init__(self, circuit: PumpCircuit, nozzle: Nozzle) -> None:
        self.circuit = circuit
        self._nozzle = nozzle

    @cached_property
    def table(self) -> DutyTable:
        return DutyTable(self.circuit)

    @cached_property
    def zones(self) -> list[Zone]:
        """Exact heights, so that the table's rounding never decides a verdict."""
        circuit, rating = self.circuit, self.circuit.drive.power_rating
        zones = [
            Zone("over_power", low, high, partial(advice.over_power, rating, low))
            for low, high in self._heights_where(lambda duty: duty.power - rating)
        ]
        if circuit.pump.npsh_data:
            zones += [
                Zone("cavitation", low, high, self._explain_cavitation)
                for low, high in self._heights_where(
                    lambda duty: circuit.npsh_shortfall(duty.flow, duty.speed)
                )
            ]
        beyond: dict[str, Callable[[Duty], Array]] = {
            "pump": lambda duty: circuit.pump.beyond_data(duty.flow, duty.speed),
            "nozzle": lambda duty: self._nozzle.beyond_data(duty.jet_flow),
        }
        for part, excess in beyond.items():
            zones += [
                Zone("off_curve", low, high, partial(advice.off_curve, part))
                for low, high in self._heights_where(excess)
            ]
        return zones

    def run(self, names: Sequence[str], asked: Array, show: Show) -> Iterator[JetRun]:
        """For jets × frames at once. Only a jet that has a problem costs a visit of its own."""
        circuit = self.circuit
        findings = [Findings(name, show) for name in names]

        def add(kind: str, frames: Mask, explain: Callable[..., str], *series: Array) -> None:
            for row in np.flatnonzero(frames.any(axis=1)).tolist():
                findings[row].add(kind, frames[row], explain, *(each[row] for each in series))

        dead, too_high, held = self._out_of_band(asked, show.frame_rate)
        heights = self._playable(asked, too_high, held)
        speed, power = self._columns(heights, too_high, "speed", "power")
        if heights is not asked:
            add("too_high", too_high, partial(advice.too_high, circuit), asked)
            add("too_low", held, partial(advice.too_low, circuit), asked)
        for zone in self.zones:
            inside = (asked > max(zone.low * (1 + HEIGHT_SLACK), 0)) & (asked <= zone.high)
            series = (asked, power) if zone.kind == "over_power" else (asked,)
            add(zone.kind, inside & ~(dead | too_high), zone.explain, *series)

        lag = lag_of(speed, 1 / (circuit.drive.ramp_s * show.frame_rate))
        for start, end, late_s in late_spans(speed, lag, circuit.drive.ramp_s):
            row, frame = divmod(start, show.frames)
            findings[row].add_lag(frame, frame + end - start, late_s)
        delivered = heights
        if lag.cells.size:
            delivered = heights.astype(np.float32)
            delivered.flat[lag.cells] = self.table.heights_at(lag.speeds)

        energies, tops = joules(power, show).tolist(), speed.max(axis=1).tolist()
        for row, (name, own, energy) in enumerate(zip(names, asked, energies, strict=True)):
            speeds = partial(self._speeds, own, show.frame_rate)
            hydraulics = partial(self._flow_and_head, own, show.frame_rate)
            pump = PumpRun(name, (name,), power[row], energy, tops[row], speeds, hydraulics)
            yield JetRun(name, circuit, pump, own, delivered[row], energy, findings[row].in_order())

    def _out_of_band(self, asked: Array, frame_rate: int) -> tuple[Mask, Mask, Mask]:
        """The frames in the dead band, those too high, and those held in the dead band."""
        band = self.circuit.band
        dead = band.dead(asked)
        return dead, band.too_high(asked), held_in_dead_band(asked, dead, self.circuit, frame_rate)

    def _playable(self, asked: Array, too_high: Mask, held: Mask) -> Array:
        if not (too_high.any() or held.any()):
            return asked
        return np.where(held, 0, np.where(too_high, self.circuit.band.highest_height, asked))

    def _columns(self, heights: Array, too_high: Mask, *names: str) -> list[Array]:
        columns = self.table.at_heights(heights, *names)
        if too_high.any():
            for name, values in zip(names, columns, strict=True):
                values[too_high] = getattr(self._flat_out, name)
        return columns

    def _speeds(self, asked: Array, frame_rate: int) -> Speeds:
        _, too_high, held = self._out_of_band(asked, frame_rate)
        heights = self._playable(asked, too_high, held)
        (speed,) = self._columns(heights, too_high, "speed")
        needed = speed if heights is asked else self.table.at_heights(asked, "speed")[0]
        return Speeds(needed, speed, follow(speed, 1 / (self.circuit.drive.ramp_s * frame_rate)))

    def _flow_and_head(self, asked: Array, frame_rate: int) -> tuple[Array, Array]:
        _, too_high, held = self._out_of_band(asked, frame_rate)
        flow, head = self._columns(self._playable(asked, too_high, held), too_high, "flow", "head")
        return flow, head

    def _explain_cavitation(self, asked: Array, problem: Problem) -> str:
        duty = self.circuit.at_height([asked.min(), asked.max()])
        return advice.cavitation(self.circuit.npsh_shortfall(duty.flow, duty.speed), problem)

    @cached_property
    def _flat_out(self) -> Duty:
        """No height stands for it if the pump lifts nothing, or the jet has stopped growing."""
        return self.circuit.at_speed(self.circuit.band.highest_speed)

    def _heights_where(self, excess: Callable[[Duty], Array]) -> list[tuple[float, float]]:
        band = self.circuit.band
        if band.is_empty or not np.any(excess(self._usable_duties) > 0):
            return []
        return positive_ranges(
            lambda heights: excess(self.circuit.at_height(heights)), self._usable_duties.height
        )

    @cached_property
    def _usable_duties(self) -> Duty:
        band = self.circuit.band
        lowest = max(band.lowest_height, band.highest_height * 1e-9)
        return self.circuit.at_height(np.linspace(lowest, band.highest_height, 200))
