"""The project file."""

import os
from pathlib import Path

from ..project import Project
from .documents import DocumentFormat

SUFFIX = ".fountain"
PROJECT_FORMAT = DocumentFormat("fountain-studio-project", "project", Project, upgrades=())


def read_project(path: str | os.PathLike[str]) -> Project:
    return PROJECT_FORMAT.read(Path(path))


def write_project(path: str | os.PathLike[str], project: Project) -> None:
    """A write that fails leaves the old file whole."""
    PROJECT_FORMAT.write(Path(path), project)
