"""Check that the pumps can play a show, and give its energy and cost."""

import argparse

from fountainstudio.project import Project
from fountainstudio.show.analysis import Analysis, analyse
from fountainstudio.units import ENERGY, LENGTH, SHARE, clock

from . import options
from .answer import Answer, counted, table

_MOST_LISTED = 40


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_show(parser)
    options.add_level(parser)


def run(arguments: argparse.Namespace) -> Answer:
    project = options.load_show(arguments.show, arguments.installation)
    project = options.at_level(project, arguments.level)
    analysis = analyse(project)
    # A large show has many problems, and wording them all takes time.
    data = analysis.as_dict() if arguments.json else {}
    return Answer(data, report(project, analysis), analysis.feasible)


def report(project: Project, analysis: Analysis) -> str:
    show, totals, season = project.show, analysis.totals, project.season
    auxiliaries = SHARE.brief(season.auxiliary_share)
    rows = [
        ("Jets", str(len(analysis.jets))),
        ("Duration", f"{clock(show.duration_ms / 1000)} ({counted(show.frames, 'frame')})"),
        ("Pumps, a show", ENERGY.text(analysis.energy_kj * 1000)),
        ("Pumps, a day", f"{totals.daily_kwh:.2f} kWh ({counted(totals.shows_a_day, 'show')})"),
        ("Pumps, a month", f"{totals.monthly_kwh:.2f} kWh"),
        ("Pumps, a year", f"{totals.yearly_kwh:.2f} kWh ({counted(totals.days, 'day')})"),
        ("Total, a year", f"{totals.yearly_total_kwh:.2f} kWh (auxiliaries add {auxiliaries})"),
        ("Cost, a year", f"{totals.yearly_cost:.2f} {season.currency}".rstrip()),
    ]
    if project.installation.pool.at_lowest:
        rows.append(("Water", f"at its lowest, {LENGTH.text(project.installation.pool.level)}"))
    figures = [project.name, table(rows), *analysis.assumptions]
    return "\n".join([*figures, "", verdict(analysis), *_problems(analysis)])


def verdict(analysis: Analysis) -> str:
    counts = f"{counted(analysis.errors, 'error')}, {counted(analysis.warnings, 'warning')}"
    return f"{'Feasible' if analysis.feasible else 'Not feasible'}: {counts}."


def _problems(analysis: Analysis) -> list[str]:
    errors_first = sorted(analysis.problems, key=lambda problem: not problem.is_error)
    lines = [f"  {p.severity:<7}  {p.message}" for p in errors_first[:_MOST_LISTED]]
    if (rest := len(errors_first) - _MOST_LISTED) > 0:
        lines.append(f"  … and {rest} more. Add --json to list them all.")
    return lines
