"""The formats that a show exports to without Qt. The front ends add those that are drawn."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..errors import FountainError
from ..progress import Progress
from ..project import Project
from ..show.analysis import Analysis
from . import csv_export
from .epanet import write_epanet
from .fseq import music_note, write_fseq
from .project_file import SUFFIX, write_project


@dataclass(frozen=True)
class ExportFormat:
    suffix: str
    title: str
    write: Callable[[Path, Project, Analysis, Progress], None]
    """Replaces the file, and leaves the old one whole if that fails."""
    variant: str = ""
    """Tells formats of one suffix apart. It is also their flag on the command line."""
    note: Callable[[Analysis], str] = lambda _: ""
    """What the user must know about a file that has been written, if anything."""


FORMATS = (
    ExportFormat(SUFFIX, "Project", lambda path, project, *_: write_project(path, project)),
    ExportFormat(".csv", "Heights", lambda path, _, run, __: csv_export.write_heights(path, run)),
    ExportFormat(
        ".csv", "Pump speeds", lambda path, _, run, __: csv_export.write_speeds(path, run), "speeds"
    ),
    ExportFormat(".inp", "EPANET network", lambda path, _, run, __: write_epanet(path, run)),
    ExportFormat(
        ".fseq",
        "Sequence",
        lambda path, _, run, progress: write_fseq(path, run, progress),
        note=music_note,
    ),
)


def format_for(
    path: Path, variant: str = "", formats: Sequence[ExportFormat] = FORMATS
) -> ExportFormat:
    candidates = [each for each in formats if each.variant == variant]
    for each in candidates:
        if each.suffix == path.suffix.lower():
            return each
    known = " or ".join(each.suffix for each in candidates)
    reason = f"to export {variant}" if variant else "which chooses the format"
    raise FountainError(f"{path} was not written: its name must end in {known}, {reason}.")
