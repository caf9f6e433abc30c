"""The public functions. The package re-exports them."""

import os
import warnings

from .errors import FountainError
from .files.sources import open_show
from .project import Project
from .show.analysis import Analysis, analyse

__all__ = ["FountainError", "check", "load"]


def load(
    show: str | os.PathLike[str], installation: str | os.PathLike[str] | None = None
) -> Project:
    """Open a project, an example such as "example:upb", or a table of heights.

    A table plays on the installation of the show `installation`, by default "example:upb".
    What had to be assumed comes as a UserWarning, and bad input raises FountainError.
    """
    opened = open_show(show, installation)
    for note in opened.notes:
        warnings.warn(note, stacklevel=2)
    return opened.project


def check(project: Project) -> Analysis:
    """Find the speeds, problems and energy of a project's show."""
    if not isinstance(project, Project):
        raise TypeError(f"check() takes a project from load(), not {type(project).__name__}")
    return analyse(project)
