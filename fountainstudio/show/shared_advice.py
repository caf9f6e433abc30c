"""The words of the problems of jets that share pumps. Each series is cut to the problem's span."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..hydraulics.circuit import SEARCH_MARGIN, Drive
from ..hydraulics.numeric import Array, Indices
from ..units import FLOW, LENGTH, POWER, clock
from .advice import asks, at_most, told_apart
from .circuits import Circuit
from .problems import Problem


@dataclass(frozen=True, eq=False)
class Advice:
    circuit: Circuit
    jets: Sequence[str]
    drive: Drive
    asked: Array
    """Of all the circuit's jets, over the whole show."""

    @property
    def _pump(self) -> str:
        return f"{'the pump' if self.circuit.pumps == 1 else 'each pump'} of “{self.circuit.name}”"

    def shared_pump(
        self, asked: Array, given: Array, leaders: Indices, frames: Indices, problem: Problem
    ) -> str:
        worst = int(np.argmax(np.abs(given - asked)))
        leader = leaders[worst]
        own, wanted = float(asked[worst]), float(self.asked[leader, frames[worst]])
        moment = problem.start_s + (problem.end_s - problem.start_s) * worst / len(asked)
        story = (
            f"{problem.jet} cannot follow its own height {problem.when}: the {len(self.jets)} "
            f"jets of circuit “{self.circuit.name}” share a pump, which has one speed at a time. "
            f"At {clock(moment)} it runs for the {LENGTH.text(wanted)} of {self.jets[leader]}, so "
            f"{problem.jet} gets {LENGTH.text(float(given[worst]))} where it asks "
            f"{f'for {LENGTH.text(own)}' if own else 'to be off'}."
        )
        if own == 0:
            return f"{story} Give the circuit valves, or give each jet its own pump."
        if abs(wanted - own) <= 0.01 * own:
            return (
                f"{story} Their nozzles, tilts or pipe losses differ: ask for heights in that "
                "ratio, enlarge the manifold, or give each jet its own pump."
            )
        return (
            f"{story} Ask the same height of them all, as a wave with 0 crests does, or give "
            "each jet its own pump under Installation › Circuits › Layout."
        )

    def too_high(self, asked: Array, given: Array, speeds: Array, problem: Problem) -> str:
        speed, limit = float(speeds.max()), self.drive.highest_speed
        needed, allowed = told_apart(speed, limit)
        why = f"With the jets that are open then, {self._pump} needs ω {needed}"
        if speed > limit * SEARCH_MARGIN:
            why = f"That is far more than {self._pump} can give"
        return (
            f"{asks(asked, problem)} {why}, and the limit is {allowed}. "
            f"The highest is {at_most(float(given.min()))}."
        )

    def too_low(self, asked: Array, speeds: Array, lowest: Array, problem: Problem) -> str:
        worst = int(np.argmax(lowest - speeds))
        flow = self.drive.lowest_flow
        reason = f", to carry its lowest flow of {FLOW.text(flow)}" if flow else ""
        fix = "Raise the jets, open more of them," if self.circuit.valves else "Raise the jets"
        if lowest[worst] >= self.drive.highest_speed:
            need = f"That is too little water for {self._pump}, which needs {FLOW.text(flow)}."
            return f"{asks(asked, problem)} {need} Run more jets at once, or choose a smaller pump."
        return (
            f"{asks(asked, problem)} That needs ω {speeds[worst]:.2f}, and {self._pump} must run "
            f"above {lowest[worst]:.2f}{reason}. {fix} or switch them all off."
        )

    def over_power(self, power: Array, problem: Problem) -> str:
        return (
            f"For {problem.jet} and the jets open with it {problem.when}, {self._pump} would draw "
            f"{POWER.text(float(power.max()))} and is rated for "
            f"{POWER.text(self.drive.power_rating)}. Lower them, or choose a stronger pump."
        )

    def off_curve(self, problem: Problem) -> str:
        return (
            f"For {problem.jet} and the jets open with it {problem.when}, {self._pump} runs "
            "outside the data behind its curve, so the figures are extrapolated. Change how many "
            "jets are open, or add data for this flow."
        )
