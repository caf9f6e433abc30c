"""From plain JSON values to a record, by the record's own annotations and checks."""

from functools import cache
from typing import Any

from pydantic import TypeAdapter
from pydantic_core import ErrorDetails, SchemaValidator, ValidationError, core_schema

from ...errors import FieldError
from .faults import DocumentFault, described, place_of

_UNKNOWN_KEY = ("unexpected_keyword_argument", "extra_forbidden")
_EXPECTED = {
    "float_type": "a number",
    "finite_number": "a finite number",
    "int_from_float": "a whole number",
    "int_parsing_size": "a smaller number",
    "string_type": "text in double quotes",
    "string_unicode": "valid Unicode text",
    "bool_type": "true or false",
    "tuple_type": "a list",
    "dict_type": "an object",
    "mapping_type": "an object",
    "dataclass_type": "an object",
    "model_attributes_type": "an object",
}


def build(record_type: type, data: dict[str, Any]) -> Any:
    try:
        return _validator(record_type).validate_python(data)
    except ValidationError as failure:
        errors = failure.errors(include_url=False)
        # A misspelt key also leaves one missing, and the misspelling is the news.
        error = next((e for e in errors if e["type"] in _UNKNOWN_KEY), errors[0])
        raise DocumentFault(_cause(error), place_of(_steps(error, data))) from None


@cache
def _validator(record_type: type) -> SchemaValidator:
    return SchemaValidator(_strict(TypeAdapter(record_type).core_schema))


def _strict(schema: Any) -> Any:
    """The schema with exact scalar types. Pydantic's strict mode would refuse lists and 40.0."""
    if isinstance(schema, list):
        return [_strict(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    kind = schema.get("type")
    if kind == "float":
        return {**schema, "strict": True, "allow_inf_nan": False}
    if kind == "int":
        return core_schema.chain_schema([_strict(core_schema.float_schema()), schema])
    if kind == "bool":
        return {**schema, "strict": True}
    if kind == "str":
        # A length check makes pydantic decode the text, which refuses lone surrogates.
        return {"min_length": 0, **schema, "strict": True}
    inner = {key: value if key == "default" else _strict(value) for key, value in schema.items()}
    return inner | {"fail_fast": True} if kind == "tuple" else inner


def _steps(error: ErrorDetails, data: Any) -> list[str | int]:
    """The error's path through the file, without the kinds that pydantic puts in between."""
    steps: list[str | int] = []
    node, is_kind_passed = data, False
    for step in error["loc"]:
        if isinstance(node, dict) and node.get("kind") == step and not is_kind_passed:
            is_kind_passed = True
            continue
        steps.append(step)
        try:
            node, is_kind_passed = node[step], False
        except (LookupError, TypeError):
            return steps
    cause = error.get("ctx", {}).get("error")
    if isinstance(cause, FieldError) and isinstance(node, dict) and cause.field in node:
        steps.append(cause.field)
    return steps


def _cause(error: ErrorDetails) -> str:
    kind, context = error["type"], error.get("ctx", {})
    if kind in _EXPECTED:
        return f"this must be {_EXPECTED[kind]}, not {described(error['input'])}."
    if kind in _UNKNOWN_KEY:
        return "this key is unknown. It is misspelt, or comes from a newer Fountain Studio."
    match kind:
        case "value_error":
            return str(context["error"])
        case "missing":
            return "this is missing."
        case "too_long":
            return f"this list must have {context['max_length']} values."
        case "union_tag_not_found":
            return f"the key {context['discriminator']} is missing."
        case "union_tag_invalid":
            known = context["expected_tags"].replace("'", "")
            return f"the kind must be one of {known}, not {described(context['tag'])}."
    return error["msg"] + "."
