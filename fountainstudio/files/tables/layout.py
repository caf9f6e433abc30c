"""Find the table among the rows: its titles, header, row of units and body."""

import re
from collections import Counter

from ...errors import FountainError
from .cells import Cell, Grid, Row, Value, as_text, fault, require_size
from .numbers import find_notation, is_row_of_units, looks_numeric
from .table import Table

_RULE = re.compile(r"[-=_+:]{3,}|```\w*")


def find_table(grid: Grid) -> Table:
    rows = [row for row in grid.rows if not row.is_comment and not _is_rule(row)]
    left = _left_edge(grid, rows)
    header, units, body = _divide(grid, rows, left)
    skipped = [row for row in body if _is_remark(row, left)]
    body = [row for row in body if not _is_remark(row, left)]
    if not body:
        raise _no_table(grid)
    kept = [row for row in (header, units) if row] + body
    columns = _columns(grid, header, body, left)
    texts = dict.fromkeys(value for row in body for value in row.values if isinstance(value, str))
    if header and not any(looks_numeric(_at(row, left)) for row in body):
        texts.update(dict.fromkeys(map(as_text, header.values)))
    notation = find_notation(texts, grid.separator)
    notes = [*grid.notes, *notation.notes]
    if skipped:
        first = Cell(skipped[0].filled[0], skipped[0].number, 1)
        more = f", and so were {len(skipped) - 1} more" if len(skipped) > 1 else ""
        notes.append(f"Row {first.row} holds only text, {first.quoted}, and was skipped{more}.")

    def cut(row: Row) -> list[Value]:
        return [_at(row, index) for index in columns]

    return Table(
        source=grid.source,
        header=cut(header) if header else None,
        units=cut(units) if units else None,
        body=[cut(row) for row in body],
        row_numbers=[row.number for row in kept],
        column_numbers=[index + 1 for index in columns],
        notation=notation,
        titles=tuple(
            " ".join(map(as_text, row.filled)) for row in grid.rows if row.number < kept[0].number
        ),
        notes=tuple(notes),
    )


def _no_table(grid: Grid) -> FountainError:
    if not grid.rows:
        return FountainError(f"{grid.source} is empty.")
    return FountainError(
        f"{grid.source} has no rows of numbers in two or more columns. "
        "Columns are separated by commas, semicolons, tabs or spaces."
    )


def _at(row: Row, index: int) -> Value:
    return row.values[index] if index < len(row.values) else ""


def _numbers_in(row: Row) -> int:
    return sum(map(looks_numeric, row.filled))


def _is_rule(row: Row) -> bool:
    return all(_RULE.fullmatch(as_text(value)) for value in row.filled)


def _is_remark(row: Row, left: int) -> bool:
    """Words alone at the start of a row, such as "Finale". A mistyped number is not one."""
    if row.extent > left + 1 or len(row.filled) > 1:
        return False
    return as_text(row.filled[0])[0].isalpha() and not looks_numeric(as_text(row.filled[0])[1:])


def _left_edge(grid: Grid, rows: list[Row]) -> int:
    """The index of the table's first column."""
    wide = [row for row in rows if len(row.filled) > 1]
    if not wide:
        raise _no_table(grid)
    return min(row.values.index(row.filled[0]) for row in wide)


def _divide(grid: Grid, rows: list[Row], left: int) -> tuple[Row | None, Row | None, list[Row]]:
    """The header, the row of units and the body."""
    led_by_number = (i for i, row in enumerate(rows) if looks_numeric(_at(row, left)))
    start = next((i for i in led_by_number if _numbers_in(rows[i]) > 1), len(rows))
    above = rows[:start]
    candidates = [
        i
        for i, row in enumerate(above)
        if row.extent > left + 1 and not looks_numeric(_at(row, left))
    ]
    if not candidates:
        # Rows with empty or wrong cells may come before the first good one.
        while start and looks_numeric(_at(rows[start - 1], left)):
            if start < len(rows) and len(rows[start - 1].values) != len(rows[start].values):
                break
            start -= 1
        body = rows[start:]
        return (_commented_header(grid, body[0]) if body else None), None, body
    at = candidates.pop()
    # A row of units, or one with numbers, belongs under a row of names as wide as itself.
    while candidates and (is_row_of_units(rows[at].values) or _numbers_in(rows[at])):
        upper = rows[candidates[-1]]
        # In a table that runs across, a row may end early.
        if upper.extent < rows[at].extent and (start < len(rows) or _numbers_in(upper) < 2):
            break
        at = candidates.pop()
    header, *body = rows[at:]
    if body and is_row_of_units(body[0].values):
        return header, body[0], body[1:]
    return header, None, body


def _commented_header(grid: Grid, first: Row) -> Row | None:
    """A comment just above the numbers with a word for each column, as numpy writes it."""
    above = [row for row in grid.rows if row.number < first.number]
    if not above or not above[-1].is_comment or above[-1].extent != first.extent:
        return None
    start = as_text(above[-1].values[0])
    return None if start.endswith(":") or looks_numeric(start) else above[-1]


def _columns(grid: Grid, header: Row | None, body: list[Row], left: int) -> list[int]:
    """The indexes of the table's columns. Rows that do not fit them are refused."""
    lengths = Counter(len(row.values) for row in body)
    width = len(header.values) if header else lengths.most_common(1)[0][0]
    require_size(grid.source, cells=width * len(body))
    model = f"the header in row {header.number} has" if header else "other rows have"
    for row in body:
        # With only spaces between cells, nothing tells which one is missing.
        if row.extent > width or (grid.separator == " " and row.extent < width):
            cause = f"this row has {row.extent} cells and {model} {width}."
            if grid.separator == ",":
                cause += " If commas are decimal marks here, separate columns with semicolons."
            raise fault(grid.source, Cell("", row.number, min(width, row.extent) + 1), cause)
    rows = [header, *body] if header else body
    used = [i for i in range(left, width) if any(_at(row, i) != "" for row in rows)]
    if len(used) < 2:
        raise _no_table(grid)
    # Without a header, an empty column still keeps the ones after it in their places.
    return sorted({left, *used}) if header else list(range(left, used[-1] + 1))
