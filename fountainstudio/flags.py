"""A record's declared fields as the values of a command line or a script: in their metric units."""

from collections.abc import Collection, Iterable, Mapping, Set
from dataclasses import MISSING, fields
from numbers import Real
from typing import Any, NamedTuple

from .errors import FieldError
from .params import Number, Record, params_of
from .units import Quantity


class NumberList(NamedTuple):
    """A flag that takes several numbers. A record names its own in `list_flags`."""

    label: str
    quantity: Quantity
    help: str
    instead_of: str
    """The single value that a whole list makes needless."""


def required(record_type: type[Record]) -> list[str]:
    return [
        field.name
        for field in fields(record_type)
        if field.default is MISSING and field.default_factory is MISSING
    ]


def optional(record_type: type[Record]) -> Collection[str]:
    """Fields without a default that other flags can stand in for."""
    return [each.instead_of for each in lists_of(record_type).values()]


def lists_of(record_type: type[Record]) -> Mapping[str, NumberList]:
    return getattr(record_type, "list_flags", {})


def stored(record_type: type[Record], given: Mapping[str, Any]) -> dict[str, Any]:
    """The same values in stored units, once it is clear that none is unknown or missing."""
    declared, lists = params_of(record_type), lists_of(record_type)
    for name in required(record_type):
        if name not in given and name not in optional(record_type):
            raise FieldError(name, f"{declared[name].label} ({name}) needs a value.")
    values = dict(given)
    for name, value in given.items():
        param = declared.get(name)
        if name in lists:
            label, quantity = lists[name].label, lists[name].quantity
            if isinstance(value, str | bytes | Mapping | Set) or not isinstance(value, Iterable):
                raise FieldError(name, f"{label} must be a list of numbers, not {value!r}.")
            subject = f"Each of the {label.lower()}"
            values[name] = tuple(_number(name, subject, each, quantity) for each in value)
        elif param is None:
            known = ", ".join([*declared, *lists])
            raise FieldError(name, f"There is no input “{name}”. There are: {known}.")
        elif isinstance(param, Number):
            number = _number(name, param.label, value, param.quantity)
            values[name] = int(number) if param.whole and number.is_integer() else number
    return values


def _number(name: str, subject: str, value: Any, quantity: Quantity) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise FieldError(name, f"{subject} must be a number, not {value!r}.")
    return float(value) * quantity.metric.size
