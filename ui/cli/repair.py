"""Make a show feasible with the smallest change, and write it as a project."""

import argparse

from fountainstudio.errors import FountainError
from fountainstudio.files.project_file import SUFFIX, write_project
from fountainstudio.show.repair import repair

from . import check, options
from .answer import Answer, counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_show(parser)
    options.add_output(parser, f"the {SUFFIX} project to write")


def run(arguments: argparse.Namespace) -> Answer:
    out = arguments.out
    if out.suffix.lower() != SUFFIX:
        raise FountainError(f"{out} was not written: a repaired show is a {SUFFIX} project.")
    options.require_free(out, arguments.force)
    result = repair(options.load_show(arguments.show, arguments.installation))
    write_project(out, result.project)
    jets = result.jets
    data = {"path": str(out), "errors_before": result.asked_for, "changed_jets": jets}
    said = f"It had {counted(result.asked_for, 'error')}, and {counted(len(jets), 'jet')} changed."
    if result.left:
        said += f" {counted(len(result.left), 'error')} could not be mended."
    return Answer(
        result.after.as_dict() | data if arguments.json else data,
        f"{check.report(result.project, result.after)}\n\nWrote {out}. {said}",
        result.after.feasible,
    )
