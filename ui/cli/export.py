"""Write a show in the format that OUT's suffix names."""

import argparse

from fountainstudio.files.exports import format_for
from fountainstudio.progress import Progress
from fountainstudio.show.analysis import analyse

from ..formats import FORMATS
from . import console, options
from .answer import Answer, counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_show(parser)
    options.add_output(
        parser, "the file to write: " + ", ".join({each.suffix: 0 for each in FORMATS})
    )
    variants = parser.add_mutually_exclusive_group()
    for each in FORMATS:
        if each.variant:
            variants.add_argument(
                f"--{each.variant}",
                dest="variant",
                action="store_const",
                const=each.variant,
                help=f"write {each.title.lower()} to the {each.suffix} file",
            )


def run(arguments: argparse.Namespace) -> Answer:
    chosen = format_for(arguments.out, arguments.variant or "", FORMATS)
    options.require_free(arguments.out, arguments.force)
    project = options.load_show(arguments.show, arguments.installation)
    analysis = analyse(project)
    chosen.write(arguments.out, project, analysis, Progress())
    if not analysis.feasible:
        errors = counted(analysis.errors, "error")
        console.tell(f"Note: The pumps cannot play this show as asked. `check` lists its {errors}.")
    data = {"path": str(arguments.out), "format": chosen.title, "feasible": analysis.feasible}
    return Answer(data, f"{chosen.title}: wrote {arguments.out}.")
