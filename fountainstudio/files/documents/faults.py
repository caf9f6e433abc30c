"""What is wrong with a document, and where."""

import json
from collections.abc import Iterable

_LONGEST_QUOTE = 60


class DocumentFault(Exception):
    """A cause and its place. The reader adds the file's name."""

    def __init__(self, cause: str, place: str = "") -> None:
        super().__init__(cause)
        self.cause = cause
        self.place = place


def place_of(steps: Iterable[str | int]) -> str:
    """Keys and list positions as a path. People count the positions from 1."""
    return " › ".join(str(s + 1) if isinstance(s, int) else _short(s) for s in steps)


def described(value: object) -> str:
    """A JSON value in a few words."""
    if isinstance(value, dict):
        return "an object"
    if isinstance(value, list):
        return "a list"
    if isinstance(value, str):
        return f"the text “{_short(value)}”"
    return _short(json.dumps(value, default=str))


def _short(text: str) -> str:
    shown = "".join(c if c.isprintable() else "\ufffd" for c in text[:_LONGEST_QUOTE])
    return shown + "…" if len(text) > _LONGEST_QUOTE else shown
