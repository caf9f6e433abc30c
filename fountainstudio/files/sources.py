"""Open a show by any of its names: a project, a bundled example or a table of heights."""

import json
import os
import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..bundled import resource
from ..errors import FountainError
from ..params import LONGEST_NAME
from ..project import Project
from .fingerprints import fingerprint
from .project_file import SUFFIX, read_project

EXAMPLE_PREFIX = "example:"
DEFAULT_SHOW = "example:upb"

EXAMPLES = {
    "upb": "Dry Fountains of UPB: 12 jets in a line, a pump each",
    "plaza": "Plaza: 61 jets in rings, with arches and a valved ring on shared pumps",
    "lake": "Lake: 1,200 jets on 24 circuits, a pump each",
}
"""The bundled examples, by their names without the prefix."""

ShowName = str | os.PathLike[str]


class Opened(NamedTuple):
    project: Project
    notes: tuple[str, ...] = ()
    """What was assumed, which the user must be told."""
    path: Path | None = None
    """The project file that Save may write to. Examples and tables have none."""
    fingerprint: str = ""
    """That file's, from just before it was read."""


def open_show(name: ShowName, installation: ShowName | None = None) -> Opened:
    """A table of heights plays on the installation of the show named by `installation`."""
    opened = _open_project(name)
    if opened is None:
        from .heights import import_heights

        host = open_show(DEFAULT_SHOW if installation is None else installation)
        project, notes = import_heights(host.project, name)
        # The host's title and notes describe the host's show.
        return Opened(replace(project, name=_title(Path(name)), notes=""), notes)
    if installation is not None:
        note = f"{name} has its own installation, so that of {installation} was not used."
        return opened._replace(notes=(note,))
    return opened


def _open_project(name: ShowName) -> Opened | None:
    """None for a file that is no project."""
    text = os.fspath(name)
    if text.lower().startswith(EXAMPLE_PREFIX):
        return Opened(read_project(_example(text[len(EXAMPLE_PREFIX) :])))
    if not text.strip() or "\0" in text:
        raise FountainError(f"{text!r} is no file name. Name a project, an example or a table.")
    path = Path(text)
    if path.suffix.lower() == SUFFIX:
        found, project, real = fingerprint(path), read_project(path), path.resolve()
        is_bundled = real.is_relative_to(resource().resolve())
        return Opened(project, path=None if is_bundled else path.absolute(), fingerprint=found)
    return Opened(read_project(path)) if _is_renamed_project(path) else None


def _title(path: Path) -> str:
    printable = "".join(c if c.isprintable() else " " for c in path.stem)
    return printable[:LONGEST_NAME].strip() or Project.name


def _example(name: str) -> Path:
    if name.lower() not in EXAMPLES:
        known = ", ".join(EXAMPLE_PREFIX + each for each in EXAMPLES)
        raise FountainError(f"There is no example named “{name}”. The examples are: {known}.")
    return resource("examples", name.lower() + SUFFIX)


def _is_renamed_project(path: Path) -> bool:
    """Backups and mail programs change suffixes. No table starts as a JSON object does."""
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            start = file.read(256)
        text = start.decode(json.detect_encoding(start), "replace")
        return re.match(r'\s*\{\s*"', text) is not None
    except OSError:
        return False  # The table reader says why it cannot be read.
