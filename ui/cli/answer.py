"""What a command gives back, for people and for scripts."""

import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Answer:
    data: Mapping[str, Any]
    text: str
    is_yes: bool = True
    """A no ends the program with exit status 1."""

    def as_json(self) -> str:
        return json.dumps(_plain(self.data), indent=2, allow_nan=False)


def table(rows: Iterable[tuple[str, str]]) -> str:
    """Labels and values in two columns."""
    listed = list(rows)
    width = max(len(label) for label, _ in listed)
    return "\n".join(f"  {label:<{width}}  {value}" for label, value in listed)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" + ("" if count == 1 else "s")


def _plain(value: Any) -> Any:
    """Python's own types, with None for the numbers that JSON does not have."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
