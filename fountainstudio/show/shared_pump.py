"""Jets that share pumps, through a show.

The pumps run at the speed that the most demanding jet needs. A valve is closed when its jet's
height is 0. Every other jet gets what the network gives it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..equipment.nozzle import Nozzle
from ..hydraulics.circuit import PumpCircuit
from ..hydraulics.numeric import Array, Indices, Mask
from ..hydraulics.station import Station
from . import advice, shared_advice
from .checks import Findings, held_in_dead_band, joules
from .circuits import Circuit
from .ramp import Lag, follow, late_spans
from .results import JetRun, PumpRun, Speeds
from .timeline import Show

HEIGHT_TOLERANCE = 0.05
# The solver's own precision, so that a speed at a limit gets that limit's verdict.
_SPEED_SLACK = 1e-6


class Tap(NamedTuple):
    name: str
    nozzle: Nozzle
    circuit: PumpCircuit
    """This jet and the pumps, while all the jets are open."""


@dataclass(frozen=True, eq=False)
class SharedPump:
    record: Circuit
    station: Station
    taps: Sequence[Tap]
    """In the order in which they tap the manifold."""

    def run(self, asked: Array, show: Show) -> list[JetRun]:
        drive = self.station.drive
        is_open = self._open(asked)
        needed_speed, lowest_speed, flows = self._as_asked(asked, is_open)
        too_high = needed_speed > drive.highest_speed * (1 + _SPEED_SLACK)
        dead = (needed_speed > 0) & (needed_speed <= lowest_speed * (1 + _SPEED_SLACK)) & ~too_high
        held = held_in_dead_band(needed_speed, dead, self.taps[0].circuit, show.frame_rate)
        speed = np.where(held, 0, np.minimum(needed_speed, drive.highest_speed))
        flows[:, held] = 0
        flows[:, too_high] = self._flows_at(is_open[:, too_high], speed[too_high])
        given = self._heights(flows)

        actual_speed = follow(speed, 1 / (drive.ramp_s * show.frame_rate))
        delivered = given.astype(np.float32)
        behind = actual_speed != speed
        delivered[:, behind] = self._heights(
            self._flows_at(is_open[:, behind], actual_speed[behind])
        )

        total = flows.sum(axis=0)
        pump = self._pump_run(needed_speed, speed, actual_speed, total, show)
        frames = _Frames(asked, flows, given, lowest_speed, too_high, dead, held)
        findings = self._findings(frames, pump, show)
        shares = pump.power / np.maximum(total, 1e-30)
        return [
            JetRun(
                tap.name,
                tap.circuit,
                pump,
                asked[row],
                delivered[row],
                float(joules(flows[row] * shares, show)),
                findings[row].in_order(),
            )
            for row, tap in enumerate(self.taps)
        ]

    def given(self, asked: Array) -> Array:
        """The heights at the speed that the most demanding jet needs."""
        return self._heights(self._as_asked(asked, self._open(asked))[2])

    def _open(self, asked: Array) -> Mask:
        return asked > 0 if self.record.valves else np.ones(asked.shape, dtype=bool)

    def _as_asked(self, asked: Array, is_open: Mask) -> tuple[Array, Array, Array]:
        """For each frame: the speed needed, the lowest speed allowed, and the jets' flows."""
        distinct, frames = _distinct_columns(asked)
        wanted = np.array(
            [tap.circuit.jet.flow(asked[row, distinct]) for row, tap in enumerate(self.taps)]
        )
        # No speed gives some heights. Any flow far past the pumps' own stands for those.
        wanted = np.minimum(wanted, self.station.pump.runout_flow * self.station.count * 100)
        flows = self.station.to_meet(is_open[:, distinct], wanted)
        patterns, pattern_of = _distinct_columns(is_open)
        lowest = self.station.lowest_speeds(is_open[:, patterns])
        return self.station.speed_of(flows)[frames], lowest[pattern_of], flows.jets[:, frames]

    def _flows_at(self, is_open: Mask, speeds: Array) -> Array:
        distinct, frames = _distinct_columns(np.vstack([is_open, speeds]))
        return self.station.at_speed(is_open[:, distinct], speeds[distinct]).jets[:, frames]

    def _heights(self, flows: Array) -> Array:
        return np.array([tap.circuit.jet.height(flows[row]) for row, tap in enumerate(self.taps)])

    def _pump_run(
        self, needed_speed: Array, speed: Array, actual_speed: Array, total: Array, show: Show
    ) -> PumpRun:
        pump, count = self.station.pump, self.station.count
        power = count * pump.power(total / count, speed, self.taps[0].circuit.density)
        hydraulics = total, pump.head(total / count, speed)
        jets = tuple(tap.name for tap in self.taps)
        speeds, energy = Speeds(needed_speed, speed, actual_speed), float(joules(power, show))
        top = float(speed.max())
        return PumpRun(
            self.record.name, jets, power, energy, top, lambda: speeds, lambda: hydraulics, count
        )

    def _findings(self, frames: "_Frames", pump: PumpRun, show: Show) -> list[Findings]:
        asked, given = frames.asked, frames.given
        circuit, drive = self.taps[0].circuit, self.station.drive
        each_flow, each_power = pump.flow / pump.count, pump.power / pump.count
        usable = (pump.speed > 0) & ~frames.dead & ~frames.too_high
        surplus = np.divide(given, asked, out=np.full(asked.shape, np.inf), where=asked > 0)
        leaders = np.argmin(np.round(surplus, 6), axis=0)
        short = frames.too_high & (surplus < 1)
        wrong = np.abs(given - asked) > HEIGHT_TOLERANCE * asked + 1e-9
        names = [tap.name for tap in self.taps]
        words = shared_advice.Advice(self.record, names, drive, asked)

        findings = [Findings(name, show) for name in names]
        for row, (tap, found) in enumerate(zip(self.taps, findings, strict=True)):
            own = asked[row]
            found.add("too_high", short[row], words.too_high, own, given[row], pump.needed_speed)
            found.add(
                "too_low",
                frames.held & (own > 0),
                words.too_low,
                *(own, pump.needed_speed, frames.lowest_speed),
            )
            mismatch = wrong[row] & ~short[row] & (usable | frames.too_high)
            found.add(
                "shared_pump",
                mismatch,
                words.shared_pump,
                *(own, given[row], leaders, np.arange(len(own))),
            )
            beyond = usable & (own > 0) & (tap.nozzle.beyond_data(frames.flows[row]) > 0)
            found.add("off_curve", beyond, partial(advice.off_curve, "nozzle"), own)

        # What ails the pumps is reported once, on the jet that sets their speed when it begins.
        pump_findings = Findings("", show)
        pump_findings.add(
            "over_power", usable & (each_power > drive.power_rating), words.over_power, each_power
        )
        shortfall = circuit.npsh_shortfall(each_flow, pump.speed)
        pump_findings.add("cavitation", usable & (shortfall > 0), advice.cavitation, shortfall)
        beyond = usable & (circuit.pump.beyond_data(each_flow, pump.speed) > 0)
        pump_findings.add("off_curve", beyond, words.off_curve)
        behind = np.flatnonzero(pump.actual_speed != pump.speed)
        for span in late_spans(pump.speed, Lag(behind, pump.actual_speed[behind]), drive.ramp_s):
            pump_findings.add_lag(*span)
        for problem in pump_findings.in_order():
            frame = show.frame_at(problem.start_s * 1000)
            frame -= bool(frame and not asked[:, frame].any())
            findings[leaders[frame]].adopt(problem)
        return findings


class _Frames(NamedTuple):
    asked: Array
    flows: Array
    given: Array
    lowest_speed: Array
    too_high: Mask
    dead: Mask
    held: Mask


def _distinct_columns(values: NDArray[Any]) -> tuple[Indices, Indices]:
    """One frame of each kind, and each frame's kind. Holds and repeats are then solved once."""
    rows = np.ascontiguousarray(values.T)
    packed = rows.view(np.dtype((np.void, rows.itemsize * len(values)))).ravel()
    _, firsts, kinds = np.unique(packed, return_index=True, return_inverse=True)
    return firsts, kinds
