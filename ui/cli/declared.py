"""Flags made from a record's declared fields."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import MISSING, fields
from typing import Any

from fountainstudio import flags, units
from fountainstudio.errors import FieldError, FountainError
from fountainstudio.params import Choice, Flag, Number, Record, params_of

from . import options


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def add_flags(
    parser: argparse.ArgumentParser, record_type: type[Record], *, require: bool = True
) -> None:
    defaults = {field.name: field.default for field in fields(record_type)}
    for name, param in params_of(record_type).items():
        settings: dict[str, Any] = {"default": argparse.SUPPRESS}
        default, words = defaults[name], f"{param.label}. {param.help}".strip()
        if isinstance(param, Number):
            unit = param.quantity.metric
            settings |= {
                "type": options.signed_number,
                "metavar": unit.symbol.replace("%", "percent") or "N",
            }
            words = f"{param.label}, in {unit.symbol}. {param.help}" if unit.symbol else words
            default = f"{default / unit.size:g}" if isinstance(default, float | int) else default
        elif isinstance(param, Choice):
            settings["choices"] = [value for value, _ in param.options]
        elif isinstance(param, Flag):
            settings["action"], default = "store_true", None
        if default is MISSING:
            settings["required"] = require and name not in flags.optional(record_type)
        elif default is not None:
            words += f" (default: {default})"
        parser.add_argument(flag_of(name), help=words.replace("%", "%%"), **settings)
    for name, numbers in flags.lists_of(record_type).items():
        symbol = numbers.quantity.metric.symbol
        parser.add_argument(
            flag_of(name),
            nargs="+",
            type=options.signed_number,
            default=argparse.SUPPRESS,
            metavar=symbol,
            help=f"{numbers.label}, in {symbol}. {numbers.help}",
        )


def given_values(arguments: argparse.Namespace, record_type: type[Record]) -> dict[str, Any]:
    """In stored units."""
    declared = {*params_of(record_type), *flags.lists_of(record_type)}
    return flags.stored(record_type, {k: v for k, v in vars(arguments).items() if k in declared})


@contextmanager
def naming_flags() -> Iterator[None]:
    """A wrong value's message starts with its flag."""
    try:
        yield
    except FieldError as error:
        note = "" if units.system() == "metric" else " Flags are metric, whatever --units says."
        raise FountainError(f"{flag_of(error.field)}: {error}{note}") from None
