"""A pump's curves and a nozzle's datasheet from a table."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from ..errors import FountainError
from .tables import Dimension, Table
from .tables.headings import symbols, unit_size
from .tables.quantities import Column, MissingUnits, read_quantities, running_down, spoken

__all__ = ["MissingUnits", "NozzleRows", "PumpPoints", "lone_points", "nozzle_rows", "pump_points"]

Points = tuple[tuple[float, float], ...]

_PUMP = ("flow", "head", "efficiency", "npsh")
_NOZZLE = ("height", "flow", "head")
_RPM = re.compile(
    r"(?<![\w.])(\d{1,2}[,. ]\d{3}|\d{3,5}) ?(?:rpm|[1ur] ?/ ?min|tr/min|min ?\^?(?:-1|⁻¹))", re.I
)
_LARGEST_FLOW = 100
# Datasheets round their heads, so that one may be a little under its height.
_LEAST_HEAD_SHARE = 0.9


@dataclass(frozen=True)
class PumpPoints:
    """Flow in m³/s and value, by rising flow. A curve that the table lacks is empty."""

    head: Points
    efficiency: Points = ()
    npsh: Points = ()
    rpm: float | None = None
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class NozzleRows:
    rows: tuple[tuple[float, float, float], ...]
    """Height in m, flow in m³/s and inlet head in m, by rising flow."""
    notes: tuple[str, ...] = ()


def pump_points(table: Table, units: Mapping[str, str] = {}) -> PumpPoints:
    """`units` has a symbol for "flow", "head" or "npsh", used where the table names none."""
    table, notes = _upright(table, _PUMP), list(table.notes)
    columns = read_quantities(table, _PUMP, 2, units, notes)
    curves = {name: _points(table, columns, name) for name in _PUMP[1:] if name in columns}
    if len(curves["head"]) < 2:
        raise FountainError(f"{table.source} needs a flow and a head for at least two points.")
    if curves["head"][-1][1] >= max(head for _, head in curves["head"]):
        raise FountainError(
            f"{table.source}: the head must fall towards the largest flow, and it does not. "
            "Check which values are the flow and which the head."
        )
    if gaps := [cell for cell, head in columns["head"] if head is None]:
        more = f", nor in {len(gaps) - 1} more" if len(gaps) > 1 else ""
        notes.append(f"There is no head in {gaps[0].place}{more}.")
    for name in _PUMP[2:]:
        if name in curves and (len(curves[name]) < 2 or not any(v for _, v in curves[name])):
            del curves[name]
            notes.append(f"The {spoken(name)} has too few values for a curve, and was left out.")
    return PumpPoints(**curves, rpm=_rpm(table), notes=tuple(notes))


def lone_points(table: Table, field: str, units: Mapping[str, str] = {}) -> Points:
    """Two columns: the flow, and the "efficiency" or "npsh" that `field` names."""
    dimensions: dict[str, Dimension] = {"flow": "flow"}
    dimensions[field] = "head" if field == "npsh" else "share"
    columns, missing = [], {}
    for index, (name, dimension) in enumerate(dimensions.items()):
        written = table.headings[index].unit if table.headings else ""
        size = unit_size(written or units.get(name, ""), dimension)
        cells = table.column(index)
        if dimension == "share":
            bare = [table.number(cell, "share") for cell in cells if not table.has_unit(cell)]
            size = 0.01 if max(bare, default=0) > 1 else 1.0
        if not size and written:
            raise FountainError(f"{table.source}: “{written}” is not a known unit of {name}.")
        if size:
            columns.append([table.number(cell, dimension, size) for cell in cells])
        else:
            missing[name] = symbols(dimension)
    if missing:
        raise MissingUnits(f"{table.source} does not name its units.", missing)
    if min(columns[1]) < 0:
        raise FountainError(f"{table.source} has a value below 0 in its second column.")
    return tuple(sorted(zip(*columns, strict=True)))


def nozzle_rows(table: Table, units: Mapping[str, str] = {}) -> NozzleRows:
    """`units` has a symbol for "height", "flow" or "head", used where the table names none."""
    table, notes = _upright(table, _NOZZLE), list(table.notes)
    columns = read_quantities(table, _NOZZLE, 3, units, notes)
    found = {}
    for cells in zip(*(columns[name] for name in _NOZZLE), strict=True):
        height, flow, head = (value or 0.0 for _, value in cells)
        if not (height and flow and head):
            empty = next(cell for cell, value in cells if not value)
            notes.append(f"There is nothing or 0 in {empty.place}, so that point was left out.")
        elif head < _LEAST_HEAD_SHARE * height:
            cause = "this head is less than its jet's height. Check the units and the order."
            raise table.fault(cells[2][0], cause)
        else:
            found[height, flow, head] = cells
    if not found:
        raise FountainError(f"{table.source} has no point with a height, a flow and a head.")
    rows = sorted(found)
    for before, after in pairwise(rows):
        for index, name in enumerate(_NOZZLE):
            if after[index] <= before[index]:
                raise table.fault(
                    found[after][index][0],
                    f"the {name} must be more than in {found[before][index][0].place}, "
                    "because height, flow and head rise together.",
                )
    return NozzleRows(tuple(rows), tuple(notes))


def _upright(table: Table, order: tuple[str, ...]) -> Table:
    """Without names, a table runs across if it is too wide, or only its rows look like data."""
    if table.header:
        return running_down(table)
    if not 1 < len(table.body) <= len(order):
        return table
    across = table.transposed(has_header=False)
    is_across = table.width > len(order) or _plausibility(across, order) > _plausibility(
        table, order
    )
    return across if is_across else table


def _plausibility(table: Table, order: tuple[str, ...]) -> int:
    """2 for rising flows with heads that fall (a pump) or rise (a nozzle), 1 if in reverse."""
    try:
        flows, heads = (
            [table.number(cell, "length") for cell in table.column(order.index(name))]
            for name in ("flow", "head")
        )
    except (FountainError, IndexError):
        return 0
    if ((heads[-1] - heads[0]) * (flows[-1] - flows[0]) < 0) != (order == _PUMP):
        return 0
    return 2 if flows == sorted(set(flows)) else int(flows[::-1] == sorted(set(flows)))


def _points(table: Table, columns: dict[str, Column], name: str) -> Points:
    points: dict[float, float] = {}
    for (cell, flow), (_, value) in zip(columns["flow"], columns[name], strict=True):
        if value is None:
            continue
        if flow is None:
            raise table.fault(cell, f"the flow is missing for this {spoken(name)}.")
        if flow > _LARGEST_FLOW:
            raise table.fault(cell, f"{cell.quoted} is more than any pump gives. Check its unit.")
        if points.setdefault(flow, value) != value:
            raise table.fault(
                cell, f"the flow {cell.quoted} comes twice, with another {spoken(name)}."
            )
    return tuple(sorted(points.items()))


def _rpm(table: Table) -> float | None:
    """The speed in the titles, if they name just one."""
    speeds = {re.sub(r"\D", "", found) for title in table.titles for found in _RPM.findall(title)}
    return float(speeds.pop()) or None if len(speeds) == 1 else None
