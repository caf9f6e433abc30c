"""A show's report: equipment, duty, speed patterns, problems, wind, energy and the patch."""

from collections import Counter
from dataclasses import replace

from ..equipment.catalogue import noun
from ..equipment.profile import Profile
from ..equipment.pump import Pump
from ..hydraulics.fittings import FITTINGS
from ..params import params_of
from ..report import Report, Section, Step, Table
from ..sources import CRANE, PIRAIANU, citations
from ..units import (
    BILLED_ENERGY,
    DIAMETER,
    ENERGY,
    FLOW,
    HEAD,
    LENGTH,
    PLAIN,
    POWER,
    SHARE,
    clock,
)
from .analysis import Analysis
from .charts import duty_chart, power_chart, speed_chart
from .circuits import LAYOUTS, Circuit
from .patch_sheet import patch_sheet
from .problems import KINDS
from .production import Production, uses
from .results import PumpRun
from .wind import WIND_SPEED
from .wind_checks import check_step, drift_assumptions

# Past these a report would be a data dump, which the CSV and JSON exports do better.
_MOST_PROBLEMS = 150
_MOST_JETS = 100
_MOST_SPEED_CHARTS = 16


def show_report(title: str, notes: str, project: Production, analysis: Analysis) -> Report:
    used = {jet.circuit for jet in project.installation.jets}
    circuits = [each for each in project.installation.circuits if each.name in used]
    pumps: dict[str, list[PumpRun]] = {circuit.name: [] for circuit in circuits}
    for pump in analysis.pumps:
        pumps[project.installation.jet(pump.jets[0]).circuit].append(pump)
    duty = tuple(
        replace(duty_chart(analysis.jets[jet].circuit), title=f"{name}, at {jet}")
        for name, jet in ((name, runs[0].jets[0]) for name, runs in pumps.items())
    )
    few = len(analysis.pumps) <= _MOST_SPEED_CHARTS
    patterns = {pump.name: [pump] for pump in analysis.pumps} if few else pumps
    speeds = tuple(speed_chart(analysis, name, runs) for name, runs in patterns.items())
    sections = (
        _summary(notes, project, analysis),
        Section("Equipment", tables=(_equipment(project, pumps), _pipes(circuits))),
        Section("Duty", pictures=duty, tables=(_circuits(circuits, pumps),)),
        Section("Speed patterns", pictures=speeds),
        _problems(analysis),
        _wind(project, analysis),
        _energy(project, analysis),
        patch_sheet(project),
    )
    warnings = analysis.assumptions
    if not analysis.feasible:
        warnings.insert(0, "The pumps cannot play this show as asked. See Problems.")
    fitted = any(pipe.fittings for circuit in circuits for pipe in circuit.pipes())
    parts = {(kind, name) for kind, name, _ in uses(project.installation)}
    sources = tuple(
        f"{part.name}: {part.source or 'no source is stated.'}"
        for part in project.equipment
        if (type(part), part.name) in parts
    )
    methods = citations(PIRAIANU, *[CRANE] * fitted)
    return Report(title, "Show report", sections, tuple(warnings), (*methods, *sources))


def _summary(notes: str, project: Production, analysis: Analysis) -> Section:
    show, pool = project.show, project.installation.pool
    verdict = "Feasible" if analysis.feasible else "Not feasible"
    facts = (
        ("Verdict", verdict),
        ("Errors and warnings", f"{analysis.errors} and {analysis.warnings}"),
        ("Jets", str(len(analysis.jets))),
        ("Duration", clock(show.duration_ms / 1000)),
        ("Frames a second", str(show.frame_rate)),
        ("Water level" + " (lowest)" * pool.at_lowest, LENGTH.text(pool.level)),
    )
    return Section("Summary", (notes,) if notes else (), facts)


def _equipment(project: Production, pumps: dict[str, list[PumpRun]]) -> Table:
    counts = Counter(
        (kind, name) for kind, name, _ in uses(project.installation) if kind not in (Pump, Profile)
    )
    for name, runs in pumps.items():
        counts[Pump, project.installation.circuit(name).pump] += sum(run.count for run in runs)
    rows = tuple(
        (kind.capitalize(), part.name, "" if kind in ("pipe", "fluid") else str(count))
        for part in project.equipment
        if (count := counts[type(part), part.name]) and (kind := noun(type(part)))
    )
    return Table("", ("Kind", "Name", "Count"), rows, (0, 1))


def _pipes(circuits: list[Circuit]) -> Table:
    rows = []
    for circuit in circuits:
        places = {"Suction": circuit.suction, "Supply": circuit.supply}
        if circuit.is_shared and circuit.manifold:
            places |= {"Manifold": (circuit.manifold,), "Each branch": circuit.branch}
        rows += [
            (
                circuit.name,
                place,
                DIAMETER.number(pipe.diameter),
                LENGTH.number(pipe.length),
                PLAIN.number(pipe.total_minor_loss),
                "; ".join(f"{each.count} × {FITTINGS[each.kind]}" for each in pipe.fittings),
            )
            for place, pipes in places.items()
            for pipe in pipes
        ]
    headings = ("Circuit", "Pipe", DIAMETER.label("Bore"), LENGTH.label("Length"), "K", "Fittings")
    return Table("Pipes", headings, tuple(rows), (0, 1, 5))


def _circuits(circuits: list[Circuit], pumps: dict[str, list[PumpRun]]) -> Table:
    rows = []
    for circuit in circuits:
        pump = max(pumps[circuit.name], key=lambda run: float(run.power.max()))
        frame, (flow, head) = int(pump.power.argmax()), pump.flow_and_head()
        rows.append(
            (
                circuit.name,
                LAYOUTS[circuit.layout] + ", valves" * (circuit.is_shared and circuit.valves),
                PLAIN.number(float(pump.speed[frame])),
                FLOW.number(float(flow[frame]) / pump.count),
                HEAD.number(float(head[frame])),
                POWER.number(float(pump.power[frame]) / pump.count),
            )
        )
    headings = (
        "Circuit",
        "Layout",
        "ω",
        FLOW.label("Flow"),
        HEAD.label("Head"),
        POWER.label("Power"),
    )
    return Table("One pump at its highest power in the show", headings, tuple(rows), (0, 1))


def _problems(analysis: Analysis) -> Section:
    if not analysis.problems:
        return Section("Problems", ("None.",))
    ordered = sorted(analysis.problems, key=lambda problem: not problem.is_error)
    rows = tuple((p.severity, KINDS[p.kind].title, p.message) for p in ordered[:_MOST_PROBLEMS])
    more = f"These are the first {len(rows)} of {len(ordered)}. The check command lists them all."
    table = Table("", ("Severity", "Kind", "What to do"), rows, (0, 1, 2))
    return Section("Problems", (more,) if len(rows) < len(ordered) else (), tables=(table,))


def _wind(project: Production, analysis: Analysis) -> Section:
    rows = tuple(
        (
            step.band.title,
            SHARE.text(step.band.share, 0),
            *map(str, (step.errors, step.warnings, len(step.spill.jets))),
            ENERGY.number(step.energy_kj * 1000),
        )
        for step in (check_step(project, band, analysis) for band in project.wind.bands)
    )
    headings = ("Wind", "Height", "Errors", "Warnings", "Jets outside", ENERGY.label("A show"))
    text = (
        "The verdict is for the show at full height. Here it is checked again at each wind step, "
        f"up to the shutdown above {WIND_SPEED.brief(project.wind.shutdown)}. A jet is outside "
        "if its water can land beyond the catchment."
    )
    return Section("Wind", (text, drift_assumptions()), tables=(Table("", headings, rows),))


def _energy(project: Production, analysis: Analysis) -> Section:
    season, totals = project.season, analysis.totals

    def kwh(value: float) -> str:
        return BILLED_ENERGY.text(value * 3.6e6)

    joules, seconds = analysis.energy_kj * 1000, project.show.duration_ms / 1000
    working = [
        ("A show", "E = Σ P·Δt, over pumps and frames",
         f"{project.show.frames} frames of {1 / project.show.frame_rate:g} s", ENERGY.text(joules)),
        ("A day", "E·⌊opening time/show length⌋/3.6e6",
         f"{joules:.0f}·⌊{season.open_seconds}/{seconds:g}⌋/3.6e6", kwh(totals.daily_kwh)),
        ("A year", "a day·days", f"{totals.daily_kwh:.5g}·{totals.days}", kwh(totals.yearly_kwh)),
        ("A month", "a year/months",
         f"{totals.yearly_kwh:.5g}/{max(season.months, 1):.4g}", kwh(totals.monthly_kwh)),
        ("With auxiliaries", "a year + auxiliaries",
         f"{totals.yearly_kwh:.5g} + {totals.auxiliary_kwh:.5g}", kwh(totals.yearly_total_kwh)),
        ("Cost a year", "with auxiliaries·tariff",
         f"{totals.yearly_total_kwh:.5g}·{season.tariff:g}",
         f"{totals.yearly_cost:.2f} {season.currency}"),
    ]  # fmt: skip
    facts = tuple(
        (param.label, param.describe(getattr(season, name)) or "none")
        for name, param in params_of(type(season)).items()
    )
    if totals.lights_kwh:
        facts += (("Lights a year, within the auxiliaries", kwh(totals.lights_kwh)),)
    runs = list(analysis.jets.values())
    rows = tuple(
        (
            run.name,
            *map(LENGTH.number, LENGTH.inwards(*run.circuit.band.heights)),
            LENGTH.number(float(run.asked.max())),
            ENERGY.number(run.energy_j),
        )
        for run in runs[:_MOST_JETS]
    )
    heights = (LENGTH.label(name) for name in ("Feasible above", "Up to", "Highest asked"))
    title = "By jet" if len(rows) == len(runs) else f"The first {len(rows)} of {len(runs)} jets"
    return Section(
        "Energy",
        facts=facts,
        steps=tuple(Step(*row, source=PIRAIANU) for row in working),
        pictures=(replace(power_chart(analysis), title="Power of all pumps"),),
        tables=(Table(title, ("Jet", *heights, ENERGY.label("A show")), rows),),
    )
