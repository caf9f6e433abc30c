"""References from a project to other files: absolute in memory, relative in the file."""

import os
import unicodedata
from pathlib import Path, PurePosixPath, PureWindowsPath

EXAMPLE_PREFIX = "example:"


def saved_link(link: str, project: Path) -> str:
    """From the project's folder, with forward slashes. On another drive it stays absolute."""
    if not _is_file_link(link):
        return link
    target = Path(link)
    if _is_rooted(link) and not target.is_absolute():
        return link  # Another system's path.
    # The system takes ".." from the real folder, whatever links led to it.
    folder, *_ = folders = _folders(project)
    for each in folders:
        if target.is_relative_to(each) and _is_same(folder / target.relative_to(each), target):
            inside = target.relative_to(each)
            if ".." not in inside.parts:
                return _unmistakable(inside.as_posix())
    try:
        relative = os.path.relpath(_real(target.parent) / target.name, folder)
    except ValueError:
        return target.as_posix()
    return _unmistakable(Path(relative).as_posix())


def opened_link(link: str, project: Path) -> str:
    """Where the file is, or else where it should be, so that saving keeps the reference."""
    if not _is_file_link(link):
        return link
    folders, forward = _folders(project), link.replace("\\", "/")
    is_foreign = _is_rooted(link) and not Path(forward).is_absolute()
    spellings = [file_name(link)] if is_foreign else [link, forward, file_name(link)]
    for spelling in dict.fromkeys(spellings):
        for folder in folders:
            if found := _find(_joined(folder, spelling)):
                return str(found)
    return link if _is_rooted(link) else str(_joined(folders[0], forward))


def file_name(link: str) -> str:
    """The last part, whichever system wrote the path."""
    return PureWindowsPath(link).name


def _is_file_link(link: str) -> bool:
    return bool(link) and not link.lower().startswith(EXAMPLE_PREFIX)


def _is_rooted(link: str) -> bool:
    return bool(PureWindowsPath(link).root) or PurePosixPath(link).is_absolute()


def _unmistakable(relative: str) -> str:
    """A colon in the first part would read as an example or a drive."""
    return "./" + relative if ":" in relative.partition("/")[0] else relative


def _folders(project: Path) -> list[Path]:
    """The project's real folder, and then the one in which the user sees it."""
    return list(dict.fromkeys([_real(project).parent, project.absolute().parent]))


def _real(path: Path) -> Path:
    try:
        return Path(os.path.realpath(path))
    except (OSError, ValueError):
        return path.absolute()


def _is_same(one: Path, other: Path) -> bool:
    return _real(one) == _real(other)


def _joined(folder: Path, link: str) -> Path:
    return Path(os.path.normpath(folder / link))


def _find(path: Path) -> Path | None:
    found = _as_spelt_on_disk(path)
    return found if found and os.path.isfile(found) else None  # noqa: PTH113 (it never raises)


def _as_spelt_on_disk(path: Path) -> Path | None:
    """Systems differ in how they store accents, and in whether letter case matters."""
    found = Path(path.anchor)
    try:
        for part in path.parts[1:]:
            if not (found / part).exists():
                alike = [each.name for each in found.iterdir() if _key(each.name) == _key(part)]
                if len(alike) != 1:
                    return None
                part = alike[0]
            found /= part
    except (OSError, ValueError):
        return None
    return found


def _key(name: str) -> str:
    return unicodedata.normalize("NFD", name).casefold()
