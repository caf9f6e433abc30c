"""Which column of a pump's or a nozzle's table holds what, and its values in SI."""

import math
import re
from collections.abc import Mapping, Sequence

from ...errors import FountainError
from .cells import Cell
from .headings import Dimension, Heading, symbols, unit_size
from .numbers import looks_numeric
from .table import Table

Column = list[tuple[Cell, float | None]]
"""Each cell with its value in SI, which is None for a gap."""

_DIMENSIONS: dict[str, Dimension] = {
    "flow": "flow",
    "head": "head",
    "height": "length",
    "efficiency": "share",
    "npsh": "head",
}
# The first match counts, so that "NPSH head" and "pressure head" are not taken for others.
_NAMES = {
    "": r"npsh ?a\b|npsh.*avail|loss|\b(power|motor|speed|rpm|diam\w*|width|spread|reach)\b",
    "npsh": r"npsh",
    "efficiency": r"\b(eta|η|eff\w*|wirkungsgrad|rend\w*|randament|ккд|кпд)\b",
    "flow": r"\b(q\w?|flow\w*|capacity|d[eé]bit|caudal|portata|\w*menge|\w*strom|подача)\b",
    "head": r"\b(tdh|head|press\w*|presi\w+|\w*druck|f\w+rderh\w+|hmt|prevalenza|нап[оі]р)\b",
    "height": r"\b(height|\w*h(ö|oe)he|hauteur|altura|altezza|в[иы]сота)\b",
    "h": r"^h\w?\b",
}
_GAPS = ("", "-", "--", "–", "—", "n/a", "n.a.")
_SCALED = re.compile(r"[x×*/·] ?10|10 ?[\^³]|\b100+\b|\b(imp|imperial|uk)\b")
_ROUNDING = 0.03


class MissingUnits(FountainError):
    """The table does not name its units. `choices` has the symbols to offer for each quantity."""

    def __init__(self, message: str, choices: dict[str, list[str]]) -> None:
        super().__init__(message)
        self.choices = choices


def spoken(quantity: str) -> str:
    return "NPSH" if quantity == "npsh" else quantity


def running_down(table: Table) -> Table:
    """The table with a column for each quantity, if it has names in its first column."""
    is_named = not any(looks_numeric(row[0]) for row in table.body)
    is_across = is_named and any(map(looks_numeric, table.header or ()))
    return table.transposed() if is_across else table


def read_quantities(
    table: Table, order: Sequence[str], required: int, units: Mapping[str, str], notes: list[str]
) -> dict[str, Column]:
    """The columns by quantity. `order` is that of a table without a header, the required first."""
    places = _named(table, order, notes) if table.header else _unnamed(table, order, notes)
    for quantity in order[:required]:
        if quantity not in places:
            raise FountainError(
                f"{table.source} has no values of {quantity}. "
                f"Head the columns {', '.join(order[:required])}, each with its unit."
            )
    sizes: dict[int, float | None] = {}
    for quantity in filter(places.__contains__, order):
        for index in places[quantity]:
            sizes[index] = _size(table, index, quantity, units, notes)
        if known := [index for index in places[quantity] if sizes[index]]:
            places[quantity] = known
    head_size = sizes[places["head"][0]]
    is_length = head_size in (unit_size("m", "head"), unit_size("ft", "head"))
    npsh = places.get("npsh", [None])[0]
    if npsh is not None and not sizes[npsh] and is_length and not _unit(table, npsh):
        sizes[npsh] = head_size
        notes.append("The NPSH has no unit, and was read in that of the head.")
    if missing := {q: places[q][0] for q in order if q in places and not sizes[places[q][0]]}:
        raise _missing_units(table, missing)
    return {
        quantity: _agreed(table, quantity, [_values(table, i, quantity, sizes[i]) for i in indexes])
        for quantity, indexes in places.items()
    }


def _filled(table: Table, index: int) -> list[Cell]:
    return [cell for cell in table.column(index) if cell.text.casefold() not in _GAPS]


def _unit(table: Table, index: int) -> str:
    if not table.headings:
        return ""
    heading = table.headings[index]
    return heading.unit or ("m" if heading.name == "m" else "")


def _unnamed(table: Table, order: Sequence[str], notes: list[str]) -> dict[str, list[int]]:
    if table.width > len(order):
        raise FountainError(
            f"{table.source} has {table.width} columns and no header. "
            f"Name them: {', '.join(map(spoken, order))}."
        )
    listed = ", ".join(map(spoken, order[: table.width]))
    lines = "rows" if table.is_transposed else "columns"
    notes.append(f"There is no header, so the {lines} were read as {listed}.")
    return {name: [i] for i, name in enumerate(order[: table.width]) if _filled(table, i)}


def _named(table: Table, order: Sequence[str], notes: list[str]) -> dict[str, list[int]]:
    roles = [_role(heading) for heading in table.headings]
    # H is a pump's head, but a nozzle's height if another column has the head.
    letters = [index for index, role in enumerate(roles) if role == "h"]
    if "height" in order and "height" not in roles and letters:
        small = [index for index in letters if table.headings[index].name.startswith("h")]
        if "head" in roles or (len(letters) == 2 and len(small) == 1):
            roles[(small or letters)[0]] = "height"
    heads = ("h",) if "height" in order else ("h", "height")
    roles = ["head" if role in heads else role for role in roles]
    for quantity in order:
        fitting = [
            index
            for index, role in enumerate(roles)
            if role is None and unit_size(_unit(table, index), _DIMENSIONS[quantity])
        ]
        if quantity not in roles and quantity != "npsh":
            for index in fitting:
                roles[index] = quantity
                notes.append(f"{table.headings[index].cell.quoted} was read as the {quantity}.")
    places: dict[str, list[int]] = {}
    for index, role in enumerate(roles):
        if role and role in order and _filled(table, index):
            places.setdefault(role, []).append(index)
        elif _filled(table, index):
            notes.append(f"{table.headings[index].cell.quoted} was left out.")
    return places


def _role(heading: Heading) -> str | None:
    """Empty for a quantity that is known to be another, and None for an unknown one."""
    if unit_size(heading.unit, "flow"):
        return "flow"
    name = heading.name.casefold().replace("_", " ")
    role = next((role for role, words in _NAMES.items() if re.search(words, name)), None)
    is_pressure = unit_size(heading.unit, "head") and not unit_size(heading.unit, "length")
    return "head" if role in (None, "h") and is_pressure else role


def _size(
    table: Table, index: int, quantity: str, units: Mapping[str, str], notes: list[str]
) -> float | None:
    """The SI size of a column's unit, or None if the user must say."""
    dimension, written = _DIMENSIONS[quantity], _unit(table, index)
    if table.headings and _SCALED.search(table.headings[index].name.casefold()):
        cell = table.headings[index].cell
        cause = "seems to scale its unit. Use a plain one, or igpm for imperial gallons."
        raise table.fault(cell, f"{cell.quoted} {cause}")
    if quantity == "efficiency":
        return _efficiency_size(table, index, notes)
    given = unit_size(units[quantity], dimension) if quantity in units else None
    if quantity in units and not given:
        raise FountainError(
            f"“{units[quantity]}” is not a known unit of {spoken(quantity)}. "
            f"Use one of {', '.join(symbols(dimension))}."
        )
    if size := unit_size(written, dimension):
        if given and given != size:
            notes.append(f"The table gives the {spoken(quantity)} in {written}, which was used.")
        return size
    if all([table.has_unit(cell) for cell in _filled(table, index)]):  # noqa: C419 (check each)
        return 1.0
    return given


def _efficiency_size(table: Table, index: int, notes: list[str]) -> float:
    """No pump peaks at 1 %, and a spreadsheet keeps 65 % as 0.65 whatever its heading says."""
    cells = [cell for cell in _filled(table, index) if not table.has_unit(cell)]
    is_fraction = all(table.number(cell, "share") <= 1 for cell in cells)
    if cells and is_fraction:
        notes.append("The efficiency was read as a fraction of 1.")
    return 1.0 if is_fraction else 0.01


def _missing_units(table: Table, missing: dict[str, int]) -> MissingUnits:
    message = f"{table.source} has no unit for the {' or the '.join(map(spoken, missing))}."
    for index in missing.values():
        if unit := _unit(table, index):
            cell = table.headings[index].unit_cell._replace(value=unit)
            message += f" In {cell.place}, {cell.quoted} is not a known one."
    return MissingUnits(message, {name: symbols(_DIMENSIONS[name]) for name in missing})


def _values(table: Table, index: int, quantity: str, size: float | None) -> Column:
    column: Column = []
    for cell in table.column(index):
        value = None
        if cell.text.casefold() not in _GAPS:
            value = table.number(cell, _DIMENSIONS[quantity], size or 1)
            if value < 0:
                raise table.fault(cell, f"the {spoken(quantity)}, {cell.quoted}, is negative.")
            if quantity == "efficiency" and value > 1:
                raise table.fault(cell, f"the efficiency, {cell.quoted}, is over 100 %.")
        column.append((cell, value))
    return column


def _agreed(table: Table, quantity: str, columns: list[Column]) -> Column:
    """Makers print a quantity in two units. Columns that differ are of several products."""
    first, *others = columns
    slack = _ROUNDING * max(value or 0 for _, value in first)
    for other in others:
        for (cell, value), (twin, again) in zip(first, other, strict=True):
            if value is None and again is None:
                continue
            if value is None or again is None or not math.isclose(value, again, abs_tol=slack):
                raise table.fault(
                    twin,
                    f"this is a second {spoken(quantity)}, and it differs from that in "
                    f"{cell.place}. Keep only the one that you mean.",
                )
    return first
