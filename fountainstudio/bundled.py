"""Where the bundled catalogue, examples, icons and manual are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def resource(*parts: str) -> Path:
    return _folder("resources").joinpath(*parts)


def manual_folder() -> Path:
    return _folder("docs")


def _folder(name: str) -> Path:
    """An installed copy holds the folder inside the package, a checkout beside it."""
    inside = _PACKAGE / name
    return inside if inside.is_dir() else _PACKAGE.parent / name
