"""From a record to JSON that people can read and version control can compare."""

import dataclasses
import json
from collections.abc import Iterable, Mapping
from typing import Any

_INDENT = "  "
# numpy's scalars come from edits, and turn into Python's with `item`.
_on_one_line = json.JSONEncoder(
    ensure_ascii=False, allow_nan=False, default=lambda scalar: scalar.item()
).encode


def members_of(record: Any) -> dict[str, Any]:
    """A record's fields, with the single values ahead of the long ones."""
    fields = [(f.name, getattr(record, f.name)) for f in dataclasses.fields(record) if f.init]
    return dict(sorted(fields, key=lambda field: _is_nested(field[1])))


def laid_out(value: Any, margin: str = "") -> str:
    """A member a line. A list of single values stays on one line."""
    if dataclasses.is_dataclass(value):
        value = members_of(value)
    inner = margin + _INDENT
    if isinstance(value, Mapping):
        lines = [f"{_on_one_line(key)}: {laid_out(item, inner)}" for key, item in value.items()]
        return _block("{", lines, "}", margin)
    if isinstance(value, tuple | list) and _is_nested(_first_given(value)):
        return _block("[", [laid_out(item, inner) for item in value], "]", margin)
    return _on_one_line(value)


def _first_given(items: Iterable[Any]) -> Any:
    return next((item for item in items if item is not None), None)


def _is_nested(value: Any) -> bool:
    return isinstance(value, tuple | list | Mapping) or dataclasses.is_dataclass(value)


def _block(opening: str, lines: list[str], closing: str, margin: str) -> str:
    if not lines:
        return opening + closing
    new_line = "\n" + margin + _INDENT
    return f"{opening}{new_line}{(',' + new_line).join(lines)}\n{margin}{closing}"
