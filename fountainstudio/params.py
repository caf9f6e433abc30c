"""Declare a field once: its label, unit, range and help drive both checking and forms."""

import dataclasses
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import MISSING, dataclass
from functools import cache
from typing import Any, ClassVar

from .errors import FieldError
from .units import PLAIN, Quantity

LONGEST_TEXT = 2000
LONGEST_NAME = 120


@dataclass(frozen=True)
class Param:
    label: str
    help: str = ""

    def check(self, value: Any) -> str | None:
        """What is wrong with the value, as the rest of a sentence that starts with the label."""
        return None

    def describe(self, value: Any) -> str:
        return str(value)


@dataclass(frozen=True)
class Number(Param):
    quantity: Quantity = PLAIN
    low: float = 0.0
    high: float = 1e9
    whole: bool = False
    optional: bool = False

    def check(self, value: Any) -> str | None:
        if value is None:
            return None if self.optional else "needs a value"
        if isinstance(value, float) and not math.isfinite(value):
            return "must be a finite number"
        if not self.low <= value <= self.high:
            brief = self.quantity.brief
            given = f", not {brief(value)}" if abs(value) < 1e300 else ""
            return f"must be from {brief(self.low)} to {brief(self.high)}{given}"
        if self.whole and value != int(value):
            return "must be a whole number"
        return None

    def describe(self, value: Any) -> str:
        return "not given" if value is None else self.quantity.brief(value)


@dataclass(frozen=True)
class Choice(Param):
    options: tuple[tuple[Any, str], ...] = ()
    """Each stored value with its label."""

    def check(self, value: Any) -> str | None:
        if any(value == option for option, _ in self.options):
            return None
        return "must be one of " + ", ".join(str(option) for option, _ in self.options)

    def describe(self, value: Any) -> str:
        return dict(self.options)[value]


@dataclass(frozen=True)
class Flag(Param):
    def describe(self, value: Any) -> str:
        return "yes" if value else "no"


@dataclass(frozen=True)
class Text(Param):
    is_name: bool = False

    def check(self, value: Any) -> str | None:
        longest = LONGEST_NAME if self.is_name else LONGEST_TEXT
        if len(value) > longest:
            return f"must be at most {longest} characters long"
        if self.is_name and not value.strip():
            return "must not be empty"
        if self.is_name and (value != value.strip() or any(c < " " for c in value)):
            return "must be one line with no space at its ends"
        return None


@dataclass(frozen=True)
class Colour(Param):
    def check(self, value: Any) -> str | None:
        is_colour = re.fullmatch("#[0-9a-fA-F]{6}", value or "")
        return None if is_colour else "must be # and six hex digits, such as #ff8800"


def _field(param: Param, default: Any) -> Any:
    return dataclasses.field(default=default, metadata={"param": param})


def number(
    label: str,
    quantity: Quantity = PLAIN,
    low: float = 0.0,
    high: float = 1e9,
    *,
    default: Any = MISSING,
    help: str = "",
    whole: bool = False,
) -> Any:
    """A number in stored units, from low to high inclusive. A default of None makes it optional."""
    return _field(Number(label, help, quantity, low, high, whole, default is None), default)


def choice(label: str, options: Mapping[Any, str], *, default: Any, help: str = "") -> Any:
    return _field(Choice(label, help, tuple(options.items())), default)


def flag(label: str, *, default: bool = False, help: str = "") -> Any:
    return _field(Flag(label, help), default)


def text(label: str, *, default: Any = "", help: str = "") -> Any:
    return _field(Text(label, help), default)


def name(label: str = "Name", *, default: Any = MISSING, help: str = "") -> Any:
    return _field(Text(label, help, is_name=True), default)


def colour(label: str, *, default: str) -> Any:
    return _field(Colour(label, "As #rrggbb. Black is off."), default)


def params_of(record_type: type) -> dict[str, Param]:
    """The declared fields of a dataclass, by attribute name."""
    return _declared(record_type)


@cache
def _declared(record_type: type) -> dict[str, Param]:
    fields = dataclasses.fields(record_type)
    return {field.name: field.metadata["param"] for field in fields if "param" in field.metadata}


class Record:
    """Base of the frozen dataclasses that users edit and store. No wrong one can be made."""

    __dataclass_fields__: ClassVar[dict[str, Any]]
    # A misspelt key in a file must not pass as a default.
    __pydantic_config__: ClassVar[dict[str, Any]] = {"extra": "forbid", "allow_inf_nan": False}

    def __post_init__(self) -> None:
        for field, param in params_of(type(self)).items():
            if fault := param.check(getattr(self, field)):
                raise FieldError(field, f"{param.label} {fault}.")
        self.validate()

    def validate(self) -> None:
        """Check what involves several fields."""


def require_distinct(names: Iterable[str], plural: str) -> None:
    """Tables match names in any letter case, so names must differ by more than that."""
    seen: set[str] = set()
    for each in names:
        if each.casefold() in seen:
            raise FieldError("name", f"Two {plural} are named “{each}”. Each needs its own name.")
        seen.add(each.casefold())


def unused_name(wanted: str, taken: Iterable[str]) -> str:
    """`wanted`, or else the same with the first free number after it."""
    folded = {each.casefold() for each in taken}
    candidate, count = wanted, 1
    while candidate.casefold() in folded:
        count += 1
        candidate = f"{wanted[: LONGEST_NAME - 8]} {count}"
    return candidate
