"""Arguments that several commands share."""

import argparse
from dataclasses import replace
from pathlib import Path

from fountainstudio.errors import FountainError
from fountainstudio.files.sources import DEFAULT_SHOW, open_show
from fountainstudio.project import Project
from fountainstudio.units import parse_number

from . import console


def signed_number(text: str) -> float:
    """An argument type: finite, with a decimal point or comma."""
    try:
        return parse_number(text)
    except FountainError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def number(text: str) -> float:
    value = signed_number(text)
    if value < 0:
        raise argparse.ArgumentTypeError(f"“{text}” is negative, and must be 0 or more")
    return abs(value)  # Makes -0 plain 0.


def add_show(parser: argparse.ArgumentParser, *, is_optional: bool = False) -> None:
    parser.add_argument(
        "show",
        metavar="SHOW",
        nargs="?" if is_optional else None,
        help=f"a .fountain project, an example such as {DEFAULT_SHOW}, or a table of heights",
    )
    parser.add_argument(
        "--installation",
        metavar="SHOW",
        help=f"whose jets play a table of heights (default: {DEFAULT_SHOW})",
    )


def load_show(name: str, installation: str | None = None) -> Project:
    """Open a show, and tell the user what was assumed."""
    opened = open_show(name, installation)
    for note in opened.notes:
        console.tell(f"Note: {note}")
    return opened.project


def add_level(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--level", choices=("normal", "lowest"), help="of the pool's water (default: as saved)"
    )


def at_level(project: Project, level: str | None) -> Project:
    if level is None:
        return project
    pool = replace(project.installation.pool, at_lowest=level == "lowest")
    return replace(project, installation=replace(project.installation, pool=pool))


def add_output(parser: argparse.ArgumentParser, help: str) -> None:
    parser.add_argument("out", metavar="OUT", type=Path, help=help)
    parser.add_argument("--force", action="store_true", help="replace OUT if it exists")


def require_free(path: Path, force: bool) -> None:
    try:
        if path.exists() and not path.is_file():
            raise FountainError(f"{path} was not written: it exists, and is not a file.")
        if path.exists() and not force:
            raise FountainError(f"{path} already exists. Add --force to replace it.")
    except OSError as error:
        raise FountainError(f"{path} was not written: {error.strerror or error}.") from None
