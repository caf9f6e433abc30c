"""Check that the pumps can play a show, and give its energy and cost."""

import argparse

from fountainstudio.project import Project
from fountainstudio.show.analysis import Analysis, analyse
from fountainstudio.show.wind import WIND_SPEED, Wind
from fountainstudio.show.wind_checks import StepCheck, check_step, drift_assumptions, spill
from fountainstudio.units import ENERGY, LENGTH, SHARE, clock

from . import options
from .answer import Answer, counted, table

_MOST_LISTED = 40


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_show(parser)
    options.add_level(parser)
    parser.add_argument(
        "--wind",
        metavar="SPEED",
        type=options.number,
        help="check the show as its wind steps lower it at this wind, in m/s",
    )
    parser.add_argument(
        "--wind-steps", action="store_true", help="also check the show at each of its wind steps"
    )


def run(arguments: argparse.Namespace) -> Answer:
    project = options.load_show(arguments.show, arguments.installation)
    project = options.at_level(project, arguments.level)
    speed, by_step = arguments.wind, arguments.wind_steps
    analysis = analyse(project, scale=1 if speed is None else project.wind.share_at(speed))
    # A large show has many problems, and wording them all takes time.
    data = analysis.as_dict() if arguments.json else {}
    parts, feasible = [report(project, analysis)], analysis.feasible
    if speed is not None:
        outside = spill(analysis, speed)
        data["wind"] = {"speed_m_s": speed, "height_share": analysis.scale, **outside.as_dict()}
        parts.append(_in_wind(project.wind, speed, outside.message))
    if by_step:
        checks = [check_step(project, band, analysis) for band in project.wind.bands]
        data["wind_steps"] = [check.as_dict() for check in checks]
        data["wind_shutdown_m_s"] = project.wind.shutdown
        parts.append(_steps(project.wind, checks))
        feasible = feasible and not any(check.errors for check in checks)
    if speed is not None or by_step:
        data["drift_assumptions"] = drift_assumptions()
        parts.append(drift_assumptions())
    return Answer(data, "\n\n".join(parts), feasible)


def report(project: Project, analysis: Analysis) -> str:
    show, totals, season = project.show, analysis.totals, project.season
    auxiliaries = f"auxiliaries add {totals.auxiliary_kwh:.2f}"
    if totals.lights_kwh:
        auxiliaries += f", of which the lights are {totals.lights_kwh:.2f}"
    rows = [
        ("Jets", str(len(analysis.jets))),
        ("Duration", f"{clock(show.duration_ms / 1000)} ({counted(show.frames, 'frame')})"),
        ("Pumps, a show", ENERGY.text(analysis.energy_kj * 1000)),
        ("Pumps, a day", f"{totals.daily_kwh:.2f} kWh ({counted(totals.shows_a_day, 'show')})"),
        ("Pumps, a month", f"{totals.monthly_kwh:.2f} kWh"),
        ("Pumps, a year", f"{totals.yearly_kwh:.2f} kWh ({counted(totals.days, 'day')})"),
        ("Total, a year", f"{totals.yearly_total_kwh:.2f} kWh ({auxiliaries})"),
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


def _in_wind(wind: Wind, speed: float, landing: str) -> str:
    start = f"These figures are for a wind of {WIND_SPEED.brief(speed)}"
    if speed > wind.shutdown:
        return f"{start}: all pumps stop above {WIND_SPEED.brief(wind.shutdown)}."
    share = SHARE.brief(wind.share_at(speed))
    return f"{start} from any direction, with heights at {share}.\n{landing}"


def _steps(wind: Wind, checks: list[StepCheck]) -> str:
    rows = [("Wind", "Height", "Errors", "Warnings", "Energy", "Outside the catchment")]
    rows += [
        (
            check.band.title,
            SHARE.brief(check.band.share),
            str(check.errors),
            str(check.warnings),
            ENERGY.text(check.energy_kj * 1000),
            f"{counted(len(check.spill.jets), 'jet')}, by up to {LENGTH.text(check.spill.beyond)}"
            if check.spill.jets
            else "none",
        )
        for check in checks
    ]
    rows.append((f"above {WIND_SPEED.text(wind.shutdown)}", "off", "", "", "", ""))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    firsts = [f"  {c.band.title}: {c.first_error.message}" for c in checks if c.first_error]
    failing = f"Not feasible at {counted(len(firsts), 'wind step')}. The first error of each:"
    outcome = failing if firsts else "Feasible at every wind step."
    heading = "Wind steps, with the water's landing at each one's highest wind from any direction"
    return "\n".join([heading, *lines, "", outcome, *firsts])
