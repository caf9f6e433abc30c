"""A jet with a pump of its own, through a show."""

from collections.abc import Callable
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
from .ramp import follow
from .results import JetRun, PumpRun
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

    def run(self, name: str, asked: Array, show: Show) -> JetRun:
        circuit, band = self.circuit, self.circuit.band
        findings = Findings(name, show)
        dead, too_high = band.dead(asked), band.too_high(asked)
        held = held_in_dead_band(asked, dead, circuit, show.frame_rate)
        needed_speed, power = self.table.at_heights(asked, "speed", "power")
        heights, speed = asked, needed_speed
        if held.any() or too_high.any():
            findings.add("too_high", too_high, partial(advice.too_high, circuit), asked)
            findings.add("too_low", held, partial(advice.too_low, circuit), asked)
            heights = np.where(held, 0, np.minimum(asked, band.highest_height))
            speed, power = self.table.at_heights(heights, "speed", "power")
            speed[too_high], power[too_high] = band.highest_speed, self._flat_out.power
        if self.zones:
            self._check_zones(findings, asked, power, (asked > 0) & ~dead & ~too_high)

        actual_speed = follow(speed, 1 / (circuit.drive.ramp_s * show.frame_rate))
        findings.add_lag(speed, actual_speed, circuit.drive.ramp_s)
        delivered = heights
        if actual_speed is not speed:
            behind = np.flatnonzero(actual_speed != speed)
            delivered = heights.astype(np.float32)
            delivered[behind] = self.table.heights_at(actual_speed[behind])

        energy = joules(power, show)
        hydraulics = partial(self._flow_and_head, asked, heights)
        pump = PumpRun(name, (name,), needed_speed, speed, actual_speed, power, energy, hydraulics)
        return JetRun(name, circuit, pump, asked, delivered, energy, findings.in_order())

    def _check_zones(self, findings: Findings, asked: Array, power: Array, usable: Mask) -> None:
        for zone in self.zones:
            inside = usable & (asked > zone.low * (1 + HEIGHT_SLACK)) & (asked <= zone.high)
            series = (asked, power) if zone.kind == "over_power" else (asked,)
            findings.add(zone.kind, inside, zone.explain, *series)

    def _explain_cavitation(self, asked: Array, problem: Problem) -> str:
        duty = self.circuit.at_height([asked.min(), asked.max()])
        return advice.cavitation(self.circuit.npsh_shortfall(duty.flow, duty.speed), problem)

    def _flow_and_head(self, asked: Array, heights: Array) -> tuple[Array, Array]:
        flow, head = self.table.at_heights(heights, "flow", "head")
        too_high = self.circuit.band.too_high(asked)
        if too_high.any():
            flow[too_high], head[too_high] = self._flat_out.flow, self._flat_out.head
        return flow, head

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
