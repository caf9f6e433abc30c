"""A whole show against its pumps: speeds, delivered heights, problems and energy."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ..hydraulics.numeric import Array
from .blocks import as_slice, in_blocks
from .changes import touched_colours, touched_heights
from .installation import Jet
from .light_energy import light_joules
from .plant import Plant
from .problems import Problem
from .production import Production
from .results import JetRun, PumpRun
from .season import Totals, totals
from .timeline import Show

Render = Callable[[Sequence[str]], Array]
"""From jets' names to their asked heights."""


@dataclass(frozen=True, eq=False, repr=False)
class Analysis:
    plant: Plant
    show: Show
    jets: Mapping[str, JetRun]
    """By name, in the installation's order."""
    pumps: tuple[PumpRun, ...]
    power: Array
    """Watts of all pumps, for each frame."""
    problems: tuple[Problem, ...]
    """In order of time."""
    errors: int
    energy_kj: float
    totals: Totals
    scale: float
    light_j: Mapping[str, float]
    """What each jet's light draws in the show."""

    @property
    def warnings(self) -> int:
        return len(self.problems) - self.errors

    @property
    def feasible(self) -> bool:
        return not self.errors

    @property
    def assumptions(self) -> list[str]:
        """What the figures rest on that the equipment's data does not say."""
        return list(self.plant.assumptions)

    @property
    def times_s(self) -> Array:
        return np.arange(self.show.frames) / self.show.frame_rate

    def delivered_at(self, time_ms: float) -> Array:
        frame = self.show.frame_at(time_ms)
        return np.array([run.delivered[frame] for run in self.jets.values()], dtype=float)

    def as_dict(self) -> dict[str, Any]:
        return {
            "feasible": self.feasible,
            "duration_s": self.show.duration_ms / 1000,
            "jets": len(self.jets),
            "frames": self.show.frames,
            "energy_kj": self.energy_kj,
            "daily_kwh": self.totals.daily_kwh,
            "monthly_kwh": self.totals.monthly_kwh,
            "yearly_kwh": self.totals.yearly_kwh,
            "yearly_total_kwh": self.totals.yearly_total_kwh,
            "yearly_lights_kwh": self.totals.lights_kwh,
            "yearly_cost": self.totals.yearly_cost,
            "shows_a_day": self.totals.shows_a_day,
            "jet_energy_kj": {name: run.energy_j / 1000 for name, run in self.jets.items()},
            "assumptions": self.assumptions,
            "problems": [problem.as_dict() for problem in self.problems],
        }

    def __repr__(self) -> str:
        return (
            f"<Analysis: {self.errors} errors, {self.warnings} warnings, {self.energy_kj:.2f} kJ>"
        )


def analyse(production: Production, previous: Analysis | None = None, scale: float = 1) -> Analysis:
    """Check a show. With the analysis from before an edit, only the jets it touched are redone.

    `scale` multiplies every asked height, as a wind controller does.
    """
    installation, equipment, show = production.installation, production.equipment, production.show
    if previous and previous.plant.describes(production):
        plant = previous.plant
        touched = touched_heights(installation, previous.show, show)
        kept = previous.jets.items() if previous.scale == scale else ()
        runs = {name: run for name, run in kept if name not in touched}
        lights = dict(previous.light_j)
        relit = [installation.jet(j) for j in touched_colours(installation, previous.show, show)]
    else:
        plant, runs = Plant(installation, equipment), {}
        lights, relit = {}, list(installation.jets)
    lights.update(light_joules(plant, show, relit))

    stale = [jet for jet in installation.jets if jet.name not in runs]
    scaled = None if scale == 1 else lambda names: plant.renderer.heights(show, names) * scale
    runs.update((run.name, run) for run in run_jets(plant, stale, show, scaled))

    jets = {name: runs[name] for name in installation.jet_index}
    pumps = tuple(dict.fromkeys(run.pump for run in jets.values()))
    power = np.zeros(show.frames, dtype=np.float32)
    for pump in pumps:
        power += pump.power
    problems = sorted((p for run in jets.values() for p in run.problems), key=lambda p: p.start_s)
    energy = sum(pump.energy_j for pump in pumps)
    season_totals = totals(energy, show.duration_ms, production.season, sum(lights.values()))
    errors = sum(problem.is_error for problem in problems)
    return Analysis(
        plant,
        show,
        jets,
        pumps,
        power,
        tuple(problems),
        errors,
        energy / 1000,
        season_totals,
        scale,
        lights,
    )


def run_jets(
    plant: Plant, jets: Sequence[Jet], show: Show, render: Render | None = None
) -> Iterator[JetRun]:
    """These jets, and any that share a pump with them."""
    render = render or partial(plant.renderer.heights, show)
    shared = {circuit.name for circuit in plant.installation.circuits if circuit.is_shared}
    for name in shared & {jet.circuit for jet in jets}:
        station = plant.shared_pump(name)
        yield from station.run(render([tap.name for tap in station.taps]), show)
    alone = [jet for jet in jets if jet.circuit not in shared]

    def run_block(block: Sequence[Jet]) -> list[JetRun]:
        asked, kinds = render([jet.name for jet in block]), defaultdict(list)
        for row, jet in enumerate(block):
            kinds[plant.own_pump(jet)].append(row)
        return [
            run
            for pump, rows in kinds.items()
            for run in pump.run([block[row].name for row in rows], asked[as_slice(rows)], show)
        ]

    for runs in in_blocks(run_block, alone, show.frames):
        yield from runs
