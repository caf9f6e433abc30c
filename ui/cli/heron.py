"""Simulate Heron's fountain, design it backwards, or fit it to measured heights."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from fountainstudio.errors import FountainError
from fountainstudio.files.heron_tables import UNITS, MeasuredTable, write_series
from fountainstudio.files.tables import read_table
from fountainstudio.heron import design
from fountainstudio.heron.apparatus import Apparatus
from fountainstudio.heron.comparison import Comparison
from fountainstudio.heron.fitting import fit, rms_error
from fountainstudio.heron.simulation import simulate
from fountainstudio.heron.study import Goal, Measurement, Study
from fountainstudio.units import LENGTH

from . import console, declared, options, reporting
from .answer import Answer


def add_arguments(parser: argparse.ArgumentParser) -> None:
    declared.add_flags(parser, Apparatus)
    add = parser.add_argument
    add("--peak-height", metavar="m", type=options.number, help="find the drop that gives this")
    add("--duration", metavar="s", type=options.number, help="find the fill that gives this")
    add("--measured", metavar="TABLE", type=Path, help="fit K and the start to these jet heights")
    add("--column", metavar="NAME", help="of the heights in that table")
    add("--unit", choices=UNITS, help="of those heights, if the table does not say")
    add("--csv", metavar="OUT.csv", type=Path, help="also write the series")
    reporting.add_arguments(parser)


def run(arguments: argparse.Namespace) -> Answer:
    for flag in ("column", "unit"):
        if getattr(arguments, flag) and not arguments.measured:
            raise FountainError(f"--{flag} has no effect without --measured.")
    if arguments.csv:
        options.require_free(arguments.csv, arguments.force)
    with declared.naming_flags():
        given = Apparatus(**declared.given_values(arguments, Apparatus))
        study, fitted = Study(apparatus=given), None
        if arguments.measured:
            fitted = fit(given, _measurement(arguments))
            study = replace(study, apparatus=fitted.apparatus, measurement=fitted.measurement)
        wanted = {name: getattr(arguments, name) for name in ("peak_height", "duration")}
        if wanted := {name: value for name, value in wanted.items() if value is not None}:
            study = Study(apparatus=design.meet(study.apparatus, Goal(**wanted), tuple(wanted)))
    comparison, built = Comparison.of(study, ()), study.apparatus
    data: dict[str, Any] = comparison.run.as_dict()
    if fitted:
        data["warnings"] += fitted.warnings
        data |= {
            "minor_loss": fitted.apparatus.minor_loss,
            "minor_loss_error": fitted.loss_error,
            "start_s": fitted.measurement.start,
            "start_error_s": fitted.start_error,
            "rms_error_m": rms_error(simulate(fitted.apparatus), fitted.measurement),
        }
    text = reporting.deliver(comparison.report(fit=fitted), arguments)
    if wanted:
        text += f"\n\nDrop {LENGTH.text(built.l1, 3)}, fill {LENGTH.text(built.fill, 3)}."
    if arguments.csv:
        write_series(arguments.csv, comparison.run)
        console.tell(f"Wrote {arguments.csv}.")
    return Answer(data, text, comparison.run.has_jet)


def _measurement(arguments: argparse.Namespace) -> Measurement:
    table = MeasuredTable(read_table(arguments.measured))
    column = table.column_named(arguments.column) if arguments.column else table.likely_column
    if column is None:
        names = ", ".join(table.names[index] for index in table.choices)
        raise FountainError(f"{arguments.measured}: name the heights with --column, from {names}.")
    unit = arguments.unit or table.unit_of(column)
    if unit is None:
        raise FountainError(f"{arguments.measured} names no unit for its heights. Add --unit.")
    measurement, notes = table.measurement(column, unit)
    for note in notes:
        console.tell(f"Note: {note}")
    return measurement
