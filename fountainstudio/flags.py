"""A record's declared fields as the values of a command line or a script: in their metric units."""

from collections.abc import Mapping
from dataclasses import MISSING, fields
from numbers import Real
from typing import Any

from .errors import FieldError
from .params import Number, Record, params_of


def required(record_type: type[Record]) -> list[str]:
    return [
        field.name
        for field in fields(record_type)
        if field.default is MISSING and field.default_factory is MISSING
    ]


def stored(record_type: type[Record], given: Mapping[str, Any]) -> dict[str, Any]:
    """The same values in stored units, once it is clear that none is unknown or missing."""
    declared = params_of(record_type)
    for name in required(record_type):
        if name not in given:
            raise FieldError(name, f"{declared[name].label} ({name}) needs a value.")
    values = dict(given)
    for name, value in given.items():
        param = declared.get(name)
        if param is None:
            raise FieldError(name, f"There is no input “{name}”. There are: {', '.join(declared)}.")
        if isinstance(param, Number):
            if isinstance(value, bool) or not isinstance(value, Real):
                raise FieldError(name, f"{param.label} must be a number, not {value!r}.")
            number = float(value) * param.quantity.metric.size
            values[name] = int(number) if param.whole and number.is_integer() else number
    return values
