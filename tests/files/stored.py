"""Which fields a kind of file can store, and which of them a record uses."""

import dataclasses
from collections.abc import Mapping

from pydantic import TypeAdapter


def storable(record_type):
    """As "Class.field", for the record and all that it can hold."""

    def classes(schema):
        if isinstance(schema, dict) and schema.get("type") == "dataclass":
            yield schema["cls"]
        if isinstance(schema, dict | list):
            for inner in schema.values() if isinstance(schema, dict) else schema:
                yield from classes(inner)

    found = classes(TypeAdapter(record_type).core_schema)
    return {f"{each.__name__}.{field.name}" for each in found for field in _fields(each)}


def used(value):
    """The fields that somewhere have another value than their default, which a loss would give."""
    if dataclasses.is_dataclass(value):
        for field in _fields(value):
            inner = getattr(value, field.name)
            has_factory = field.default_factory is not dataclasses.MISSING
            default = field.default_factory() if has_factory else field.default
            is_fixed = field.name == "kind" or (has_factory and _is_empty_record(default))
            if inner != default or is_fixed:
                yield f"{type(value).__name__}.{field.name}"
            yield from used(inner)
    elif isinstance(value, Mapping | tuple):
        for inner in value.values() if isinstance(value, Mapping) else value:
            yield from used(inner)


def _is_empty_record(value):
    return dataclasses.is_dataclass(value) and not _fields(value)


def _fields(record):
    return [field for field in dataclasses.fields(record) if field.init]
