"""The project file."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ..limits import MOST_JETS
from ..project import Project
from .documents import DocumentFormat
from .links import opened_link, saved_link

SUFFIX = ".fountain"
PROJECT_FORMAT = DocumentFormat(
    "fountain-studio-project",
    "project",
    Project,
    upgrades=(),
    longest_lists=((("installation", "jets"), MOST_JETS),),
)


def read_project(path: str | os.PathLike[str]) -> Project:
    """A linked file that is missing is no fault: the project keeps its reference."""
    return _relinked(PROJECT_FORMAT.read(Path(path)), opened_link, Path(path))


def write_project(path: str | os.PathLike[str], project: Project) -> None:
    """A write that fails leaves the old file whole."""
    PROJECT_FORMAT.write(Path(path), _relinked(project, saved_link, Path(path)))


def _relinked(project: Project, convert: Callable[[str, Path], str], path: Path) -> Project:
    score, tracing = project.show.score, project.tracing
    if (music := convert(score.music, path)) != score.music:
        project = replace(project, show=replace(project.show, score=replace(score, music=music)))
    if (video := convert(tracing.video, path)) != tracing.video:
        project = replace(project, tracing=replace(tracing, video=video))
    return project
