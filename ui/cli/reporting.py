"""A report as text for the terminal, and as a PDF when one is asked for."""

import argparse
from pathlib import Path

from fountainstudio.errors import FountainError
from fountainstudio.report import Report, Section, Table

from .. import formats
from . import console, options
from .answer import table

_MOST_ROWS = 8


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--working", action="store_true", help="print the inputs and each step")
    parser.add_argument("--report", metavar="OUT.pdf", type=Path, help="also write a report")
    parser.add_argument("--force", action="store_true", help="replace the files if they exist")


def deliver(report: Report, arguments: argparse.Namespace) -> str:
    if path := arguments.report:
        if path.suffix.lower() != ".pdf":
            raise FountainError(f"{path} was not written: a report's name must end in .pdf.")
        options.require_free(path, arguments.force)
        formats.write_report(path, report)
        console.tell(f"Wrote {path}.")
    shown = [each for each in report.sections if arguments.working or each.heading == "Results"]
    blocks = [report.title, *(block for section in shown for block in _blocks(section))]
    blocks += [f"Warning: {warning}" for warning in report.warnings]
    return "\n\n".join([*blocks, *(report.sources if arguments.working else ())])


def _blocks(section: Section) -> list[str]:
    steps = [
        f"  {step.title} ({step.source})\n    {step.formula}\n    {step.numbers} → {step.result}"
        for step in section.steps
    ]
    facts = [table(section.facts)] if section.facts else []
    return [*facts, *section.paragraphs, *steps, *map(_grid, section.tables)]


def _grid(source: Table) -> str:
    rows = [source.headings, *source.rows[:_MOST_ROWS]]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join(
            cell.ljust(width) if column in source.text_columns else cell.rjust(width)
            for column, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        for row in rows
    ]
    if len(source.rows) > _MOST_ROWS:
        lines.append(f"… and {len(source.rows) - _MOST_ROWS} more")
    return "\n".join([source.title, *(f"  {line}".rstrip() for line in lines)])
