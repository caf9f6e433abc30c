"""Catalogue files: the bundled one, the user's own, and those that people exchange."""

import os
from collections.abc import Callable
from contextlib import closing
from functools import cache
from pathlib import Path

from ..bundled import resource
from ..equipment.catalogue import Catalogue
from ..errors import FountainError
from .atomic import not_written
from .documents import DocumentFormat
from .locks import Lock
from .user_folder import user_folder

SUFFIX = ".fountain-catalogue"
CATALOGUE_FORMAT = DocumentFormat("fountain-studio-catalogue", "catalogue", Catalogue, upgrades=())

_LOCK_WAIT_S = 5.0


@cache
def bundled_catalogue() -> Catalogue:
    return read_catalogue(resource("catalogue", f"bundled{SUFFIX}"))


def read_catalogue(path: str | os.PathLike[str]) -> Catalogue:
    return CATALOGUE_FORMAT.read(Path(path))


def write_catalogue(path: str | os.PathLike[str], catalogue: Catalogue) -> None:
    """A write that fails leaves the old file whole."""
    CATALOGUE_FORMAT.write(Path(path), catalogue)


def user_catalogue_path() -> Path:
    return user_folder() / f"own{SUFFIX}"


def read_user_catalogue() -> Catalogue:
    """Empty if there is none. One that cannot be read raises, so that nothing overwrites it."""
    path = user_catalogue_path()
    try:
        path.lstat()
    except (FileNotFoundError, NotADirectoryError):
        return Catalogue()
    except OSError as error:
        raise FountainError(f"{path} cannot be read: {error.strerror or error}.") from None
    return read_catalogue(path)


def change_user_catalogue(change: Callable[[Catalogue], Catalogue]) -> Catalogue:
    """Apply a change to the catalogue as it is on disk now, so that two windows lose nothing."""
    path = user_catalogue_path()
    with closing(_lock(path)):
        before = read_user_catalogue()
        after = change(before)
        if after != before:
            write_catalogue(path, after)
        return after


def _lock(path: Path) -> Lock:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        return Lock(path.with_suffix(".lock"), _LOCK_WAIT_S)
    except OSError as error:
        raise not_written(path, error) from error


def catalogue_at_hand(project: Catalogue | None = None) -> Catalogue:
    """A project's equipment, the user's and the bundled."""
    return (project or Catalogue()).merged(read_user_catalogue(), bundled_catalogue())
