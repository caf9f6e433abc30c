"""The public functions. The package re-exports them."""

import os
from pathlib import Path

from .errors import FountainError
from .project import Project
from .show.analysis import Analysis, analyse

__all__ = ["FountainError", "check", "load"]


def load(
    show: str | os.PathLike[str], installation: str | os.PathLike[str] | None = None
) -> Project:
    """Open a project, an example such as "example:upb", or a table of heights."""
    from .files.project_file import read_project
    from .bundled import resource

    name = os.fspath(show)
    return read_project(
        resource("examples", name[8:] + ".fountain") if name.startswith("example:") else Path(name)
    )


def check(project: Project) -> Analysis:
    """Find the speeds, problems and energy of a project's show."""
    return analyse(project)
