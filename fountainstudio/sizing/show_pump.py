"""Which of the catalogue's pumps can play the open show, on each of its circuits."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from ..chart import Axis, Chart, Limit, Series
from ..equipment.pump import Pump
from ..errors import FountainError
from ..hydraulics.numeric import Array, as_array
from ..report import Step
from ..show.analysis import run_jets
from ..show.circuits import Circuit
from ..show.plant import Plant
from ..show.problems import KINDS
from ..show.production import Production
from ..show.season import totals
from ..sources import PIRAIANU
from ..units import BILLED_ENERGY, ENERGY, LENGTH, PLAIN, POWER, Quantity, Unit
from .base import Calculation, Calculator, Context, Figure, si
from .matching import OVERSIZED_BELOW, Pick, PumpTable

_COUNT = Quantity(Unit("", decimals=0))
_MOST_CHARTED = 8
# Beside a pump's name, "too low" would read as too weak, which is the opposite.
_FAULTS = {"too_low": "cannot play low enough", "too_high": "cannot reach the top"}


@dataclass(frozen=True)
class Trial:
    """One pump on one circuit, through the whole show."""

    pick: Pick
    faults: dict[str, float]
    """Seconds of each kind of error that another pump could mend, summed over the jets."""
    shares_badly: bool
    warnings: int
    lowest: float
    highest: float
    speed: float
    power: float
    energy_j: float
    yearly_kwh: float

    @property
    def title(self) -> str:
        pump, count, _ = self.pick
        return pump.name if count == 1 else f"{count} × {pump.name}"

    @property
    def is_oversized(self) -> bool:
        return 0 < self.speed < OVERSIZED_BELOW * self.pick.pump.highest_speed

    @property
    def verdict(self) -> str:
        if self.faults:
            faults = (_FAULTS.get(kind, KINDS[kind].title) for kind in self.faults)
            return ", ".join(faults).capitalize()
        found = {
            "warnings": self.warnings,
            "oversized": self.is_oversized,
            "η assumed": self.pick.pump.efficiency is None,
        }
        remarks = [remark for remark, holds in found.items() if holds]
        return "Plays it" + (f" ({', '.join(remarks)})" if remarks else "")

    def as_dict(self) -> dict[str, Any]:
        pump, count, circuit = self.pick
        return {
            "name": pump.name,
            "count": count,
            "speed": self.speed,
            "power_w": self.power,
            "circuit": circuit,
            "yearly_kwh": self.yearly_kwh,
            "warnings": self.warnings,
            "efficiency_assumed": pump.efficiency is None,
        }


@dataclass(frozen=True, kw_only=True)
class ShowPumpSizing(Calculator):
    title = "Pump for this show"
    summary = (
        "Each of the catalogue's pumps plays the whole show on each circuit, its lowest heights as "
        "well as its highest. Those that can are ranked by the season's energy."
    )

    @classmethod
    def example(cls) -> Self:
        return cls()

    def calculate(self, context: Context) -> Calculation:
        project = context.production
        if project is None or not project.installation.jets:
            raise FountainError("The project has no jets. Place some in the Installation tab.")
        used = {jet.circuit for jet in project.installation.jets}
        circuits = [each for each in project.installation.circuits if each.name in used]
        renderer = Plant(project.installation, project.equipment).renderer
        ranked, charts = [], []
        for done, circuit in enumerate(circuits):
            jets = [jet.name for jet in project.installation.jets if jet.circuit == circuit.name]
            asked = dict(zip(jets, renderer.heights(project.show, jets), strict=True))
            trials = []
            for number, pump in enumerate(context.catalogue.pumps):
                if context.progress:
                    context.progress.report(
                        (done + number / len(context.catalogue.pumps)) / len(circuits)
                    )
                counts = sorted({1, 2, circuit.pumps}) if circuit.is_shared else [1]
                trials += [_try(project, Pick(pump, n, circuit.name), asked) for n in counts]
            trials.sort(key=lambda t: (sum(t.faults.values()), t.yearly_kwh, t.pick.count))
            ranked.append(trials)
            charts.append(_chart(circuit, trials, max(float(h.max()) for h in asked.values())))
        return self._summed_up(project, circuits, ranked, charts)

    def _summed_up(
        self,
        project: Production,
        circuits: Sequence[Circuit],
        ranked: Sequence[list[Trial]],
        charts: Sequence[Chart],
    ) -> Calculation:
        best = [trials[0] for trials in ranked]
        unplayable = [trial.pick.circuit for trial in best if trial.faults]
        warnings = [
            f"On “{trial.pick.circuit}” the jets ask for different heights at once. No choice of "
            "a shared pump mends that: move them together, or give each its own pump."
            for trial in best
            if trial.shares_badly
        ]
        warnings += [
            _oversized(trials)
            for trials in ranked
            if trials[0].is_oversized and not trials[0].faults
        ]
        if not any(trial.energy_j for trials in ranked for trial in trials):
            warnings.append("No jet plays in this show, so every pump can play it.")
        yearly = sum(trial.yearly_kwh for trial in best)
        verdict = f"Best: {'; '.join(f'{t.title} on “{t.pick.circuit}”' for t in best[:4])}"
        verdict += "; and so on." if len(best) > 4 else "."
        figures = [Figure("circuits", "Circuits", len(circuits), _COUNT)]
        if unplayable:
            verdict = f"No pump can play the whole show on “{'”, “'.join(unplayable)}”."
        else:
            figures.append(
                Figure("yearly_kwh", "A year, with the best", yearly * 3.6e6, BILLED_ENERGY)
            )
        return Calculation(
            inputs=self,
            figures=tuple(figures),
            steps=tuple(_energy_step(project, trial) for trial in best if not trial.faults),
            pictures=tuple(charts),
            tables=tuple(map(_table, circuits, ranked)),
            warnings=tuple(warnings),
            equipment_sources=tuple({f"{t.pick.pump.name}: {t.pick.pump.source}": 0 for t in best}),
            verdict=verdict,
            is_yes=not unplayable and not any(trial.shares_badly for trial in best),
            lists={"pumps": [t.as_dict() for trials in ranked for t in trials if not t.faults]},
        )


def _try(project: Production, pick: Pick, asked: dict[str, Array]) -> Trial:
    pump: Pump = pick.pump
    circuit = replace(project.installation.circuit(pick.circuit), pump=pump.name, pumps=pick.count)
    jets = tuple(jet for jet in project.installation.jets if jet.name in asked)
    alone = replace(project.installation, circuits=(circuit,), jets=jets, groups=())
    plant = Plant(alone, project.equipment.with_part(pump))
    runs = list(
        run_jets(plant, jets, project.show, lambda names: np.array([asked[n] for n in names]))
    )
    problems = [problem for run in runs for problem in run.problems]
    faults: dict[str, float] = {}
    for problem in problems:
        if problem.is_error and problem.kind != "shared_pump":
            faults[problem.kind] = faults.get(problem.kind, 0) + problem.end_s - problem.start_s
    # The jets of a manifold differ little, and each one's band takes time to find.
    bands = [run.circuit.band for run in (runs[:1] if circuit.is_shared else runs)]
    pumps = {run.pump for run in runs}
    energy = sum(each.energy_j for each in pumps)
    return Trial(
        pick,
        faults,
        any(problem.kind == "shared_pump" for problem in problems),
        sum(not problem.is_error for problem in problems),
        max(band.lowest_height for band in bands),
        min(band.highest_height for band in bands),
        max(float(each.speed.max()) for each in pumps),
        max(float(each.power.max()) for each in pumps),
        energy,
        totals(energy, project.show.duration_ms, project.season).yearly_kwh,
    )


def _table(circuit: Circuit, trials: Sequence[Trial]) -> PumpTable:
    now = (circuit.pump, circuit.pumps if circuit.is_shared else 1)
    in_use = [(trial.pick.pump.name, trial.pick.count) == now for trial in trials]
    headings = (
        *("Pump", "Verdict", LENGTH.label("Above"), LENGTH.label("Up to"), "Top ω"),
        *(POWER.label("Peak"), BILLED_ENERGY.label("A year")),
    )
    rows = tuple(
        (
            trial.title + " (in use)" * used,
            trial.verdict,
            *(
                LENGTH.number(height) if trial.highest > trial.lowest else ""
                for height in (trial.lowest, trial.highest)
            ),
            *(
                "" if trial.faults else cell
                for cell in (
                    PLAIN.number(trial.speed),
                    POWER.number(trial.power),
                    PLAIN.number(trial.yearly_kwh, 1),
                )
            ),
        )
        for trial, used in zip(trials, in_use, strict=True)
    )
    return PumpTable(circuit.name, headings, rows, (0, 1), tuple(trial.pick for trial in trials))


def _chart(circuit: Circuit, trials: Sequence[Trial], highest_asked: float) -> Chart:
    """Each pump's band of heights, drawn at its energy."""
    shown = [trial for trial in trials if not trial.faults][:_MOST_CHARTED] or trials[:3]
    series = tuple(
        Series(
            as_array([trial.lowest, max(trial.highest, trial.lowest)]),
            as_array([trial.yearly_kwh * 3.6e6] * 2),
            trial.title,
            ink,
            width=3,
        )
        for ink, trial in enumerate(shown)
    )
    return Chart(
        Axis("Feasible heights", LENGTH),
        Axis("A year", BILLED_ENERGY, *_span([t.yearly_kwh * 3.6e6 for t in shown])),
        series,
        limits=(Limit("x", highest_asked, "Highest in the show"),),
        title=circuit.name,
    )


def _span(energies: Sequence[float]) -> tuple[float, float | None]:
    """Pumps often differ by a few per cent, which an axis from zero would hide."""
    room = max(0.15 * (max(energies) - min(energies)), 0.02 * max(energies))
    return max(min(energies) - room, 0.0), max(energies) + room or None


def _oversized(trials: Sequence[Trial]) -> str:
    best = trials[0]
    text = (
        f"{best.title} is oversized for “{best.pick.circuit}”. Its motor and drive lose more at ω "
        f"{best.speed:.2f} than the affinity laws say."
    )
    if other := next((t for t in trials if not (t.faults or t.is_oversized)), None):
        yearly = BILLED_ENERGY.text(other.yearly_kwh * 3.6e6)
        text += f" The best that is not oversized is {other.title}, at {yearly} a year."
    return text


def _energy_step(project: Production, trial: Trial) -> Step:
    season = totals(trial.energy_j, project.show.duration_ms, project.season)
    return Step(
        f"{trial.title} on “{trial.pick.circuit}”, at {ENERGY.text(trial.energy_j)} a show",
        "E = Σ P·Δt × shows a day × days/3.6e6",
        f"{si(trial.energy_j)}·{season.shows_a_day}·{season.days}/3.6e6",
        BILLED_ENERGY.text(trial.yearly_kwh * 3.6e6),
        PIRAIANU,
    )
