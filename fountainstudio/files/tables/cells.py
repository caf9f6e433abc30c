"""Cells and rows as they stand in the source, before any meaning is given to them."""

from datetime import timedelta
from typing import NamedTuple

from ...errors import FountainError
from ...limits import MOST_CELLS, MOST_COLUMNS, MOST_ROWS

Value = str | float | timedelta
"""Trimmed text, a spreadsheet's number or its time cell. An empty cell is ""."""


class Cell(NamedTuple):
    """A value with its row and column in the source, counted from 1."""

    value: Value
    row: int
    column: int

    @property
    def is_empty(self) -> bool:
        return self.value == ""

    @property
    def text(self) -> str:
        return as_text(self.value)

    @property
    def quoted(self) -> str:
        """The text for a message: printable, short and in quotation marks."""
        text = "".join(c if c.isprintable() else "\ufffd" for c in self.text[:61])
        return f"“{text[:60]}…”" if len(text) > 60 else f"“{text}”"

    @property
    def place(self) -> str:
        return f"row {self.row}, column {self.column}"


class Row(NamedTuple):
    number: int
    values: list[Value]
    is_comment: bool = False

    @property
    def filled(self) -> list[Value]:
        return [value for value in self.values if value != ""]

    @property
    def extent(self) -> int:
        """The number of cells up to the last one that holds something."""
        count = len(self.values)
        while count and self.values[count - 1] == "":
            count -= 1
        return count


class Grid(NamedTuple):
    """The rows of a source that are not blank."""

    source: str
    rows: list[Row]
    separator: str = ""
    """Empty for a spreadsheet, and a space for any run of white space."""
    notes: tuple[str, ...] = ()


def as_text(value: Value) -> str:
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def require_size(source: str, *, rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    for count, most, noun in (
        (rows, MOST_ROWS, "rows"),
        (columns, MOST_COLUMNS, "columns"),
        (cells, MOST_CELLS, "cells"),
    ):
        if count > most:
            raise FountainError(f"{source} is too large: a table can have up to {most:,} {noun}.")


def fault(source: str, cell: Cell, cause: str) -> FountainError:
    return FountainError(f"{source}, {cell.place}: {cause}")
