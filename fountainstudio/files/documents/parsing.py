"""From bytes to plain JSON values, refusing what JSON readers disagree about."""

import json
import sys
from collections import Counter
from typing import Any

from ...limits import DEEPEST_NESTING, MOST_LISTS_AND_OBJECTS
from .faults import DocumentFault, place_of

_TOO_DEEP = f"lists and objects are nested more than {DEEPEST_NESTING} deep."
_SYNTAX = {
    "Expecting value": "a value is missing or misspelt",
    "Expecting ','": "a comma or a closing bracket is missing",
    "Expecting ':'": "a colon is missing",
    "Expecting property name": "a key in double quotes is missing, or a comma is spare",
    "Illegal trailing comma": "a comma is spare",
    "Unterminated string": "a text has no closing quote",
    "Invalid control": "a text has no closing quote, or holds a control character",
    "Invalid \\": "a backslash in a text must be doubled",
    "Extra data": "there is more after the end",
}


class _Ambiguous(dict[str, Any]):
    """An object that gave one key twice."""

    repeated: str


def crowding(data: bytes) -> str | None:
    """Three bytes of a file can take a hundred of memory."""
    if data.count(b"[") + data.count(b"{") > MOST_LISTS_AND_OBJECTS:
        return f"it is past the limit of {MOST_LISTS_AND_OBJECTS:,} lists and objects."
    return None


def parse(data: bytes) -> Any:
    if cause := crowding(data):
        raise DocumentFault(cause)
    text = _decode(data)
    if not text.strip():
        raise DocumentFault("the file is empty.")
    try:
        value = json.loads(text, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        cause = next((v for k, v in _SYNTAX.items() if error.msg.startswith(k)), error.msg)
        if not text[error.pos :].strip():
            cause = "the file ends too early"
        raise DocumentFault(
            f"{cause}. The file is damaged, or is not JSON.",
            f"line {error.lineno}, column {error.colno}",
        ) from None
    except RecursionError:
        raise DocumentFault(_TOO_DEEP) from None
    except ValueError:
        most = sys.get_int_max_str_digits()
        raise DocumentFault(f"a number has more than {most} digits.") from None
    _check_structure(value, ())
    return value


def _decode(data: bytes) -> str:
    encoding = json.detect_encoding(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        lines = error.object[: error.start].decode(encoding, "replace").split("\n")
        raise DocumentFault(
            "this is not UTF-8 text. If the file was edited, save it again as UTF-8.",
            f"line {len(lines)}, column {len(lines[-1]) + 1}",
        ) from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) == len(pairs):
        return members
    ambiguous = _Ambiguous(members)
    ambiguous.repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
    return ambiguous


def _check_structure(value: Any, steps: tuple[str | int, ...]) -> None:
    if len(steps) > DEEPEST_NESTING:
        raise DocumentFault(_TOO_DEEP, place_of(steps[:4]))
    if isinstance(value, _Ambiguous):
        raise DocumentFault("this key is given twice.", place_of((*steps, value.repeated)))
    if isinstance(value, dict):
        for key, member in value.items():
            _check_structure(member, (*steps, key))
    elif isinstance(value, list) and not {list, dict, _Ambiguous}.isdisjoint(map(type, value)):
        for index, item in enumerate(value):
            _check_structure(item, (*steps, index))
