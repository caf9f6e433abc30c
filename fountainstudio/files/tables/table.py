"""A table whose cells are read as SI values, or refused with their place and the cause."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from decimal import Decimal
from functools import cached_property
from typing import TypeVar

from ...errors import FountainError
from ...units import parse_clock
from .cells import Cell, Value, as_text, fault
from .headings import Dimension, Heading, symbols, unit_size
from .numbers import Notation, is_row_of_units

T = TypeVar("T")


@dataclass(frozen=True)
class Table:
    source: str
    header: Sequence[Value] | None
    units: Sequence[Value] | None
    """A row of units under the header."""
    body: Sequence[Sequence[Value]]
    """At least one row. All are equally long."""
    row_numbers: Sequence[int]
    """Where the header, the units and each row of the body stand in the source."""
    column_numbers: Sequence[int]
    notation: Notation
    titles: tuple[str, ...] = ()
    """The titles and comments above the table."""
    notes: tuple[str, ...] = ()
    """What the reader assumed or left out, which the user must be told."""
    is_transposed: bool = False

    @property
    def width(self) -> int:
        return len(self.column_numbers)

    @cached_property
    def headings(self) -> tuple[Heading, ...]:
        """One a column, or none if the table has no header."""
        return tuple(
            Heading.of(
                self._cell(value, 0, index),
                self._cell(self.units[index], 1, index) if self.units else None,
            )
            for index, value in enumerate(self.header or ())
        )

    def column(self, index: int) -> list[Cell]:
        first = len(self.row_numbers) - len(self.body)
        return [self._cell(row[index], at, index) for at, row in enumerate(self.body, first)]

    def transposed(self, has_header: bool = True) -> "Table":
        """The table read across, with its first column as the header if it has one."""
        rows = [row for row in (self.header, self.units, *self.body) if row]
        header, *body = zip(*rows, strict=True)
        has_units = len(body) > 1 and is_row_of_units(body[0])
        return replace(
            self,
            header=header if has_header else None,
            units=body[0] if has_header and has_units else None,
            body=body[has_units:] if has_header else [header, *body],
            row_numbers=self.column_numbers,
            column_numbers=self.row_numbers,
            is_transposed=not self.is_transposed,
        )

    def of_columns(self, indexes: Sequence[int]) -> "Table":
        """Only these, in this order. Their cells keep their places in the source."""

        def picked(row: Sequence[T]) -> list[T]:
            return [row[index] for index in indexes]

        return replace(
            self,
            header=self.header and picked(self.header),
            units=self.units and picked(self.units),
            body=[picked(row) for row in self.body],
            column_numbers=picked(self.column_numbers),
        )

    def fault(self, cell: Cell, cause: str) -> FountainError:
        return fault(self.source, cell, cause)

    def unit_size(self, heading: Heading | None, dimension: Dimension) -> float:
        """The size in SI of a column's unit, which is 1 where none is named."""
        if not heading or not heading.unit:
            return 1.0
        return self._size(heading.unit, dimension, heading.unit_cell)

    def number(self, cell: Cell, dimension: Dimension, unit_size: float = 1.0) -> float:
        """A cell's value in SI. A unit in the cell itself comes before that of its column."""
        if cell.is_empty:
            raise self.fault(cell, f"the cell is empty, and a {dimension} is needed.")
        value, unit = self._parse(cell)
        size = self._size(unit, dimension, cell) if unit else unit_size
        if size != 1:
            # In decimal, so that 355 cm is the very same number as 3.55 m.
            value = float(Decimal(repr(value)) * Decimal(repr(size)))
        if not math.isfinite(value):
            raise self.fault(cell, f"{cell.quoted} is too large a number.")
        return value

    def has_unit(self, cell: Cell) -> bool:
        """Whether a number names its own unit."""
        return bool(self._parse(cell)[1])

    def seconds(self, cell: Cell, unit_size: float = 1.0) -> float:
        """A time from a number, m:ss.s, h:mm:ss.s or a spreadsheet's time cell."""
        if isinstance(cell.value, timedelta):
            return cell.value.total_seconds()
        text = as_text(cell.value)
        if ":" not in text:
            return self.number(cell, "time", unit_size)
        try:
            seconds = parse_clock(text)
        except FountainError:
            cause = f"{cell.quoted} is not a time. Write it like 72.5 or 1:12.5."
            raise self.fault(cell, cause) from None
        is_hours_and_minutes = unit_size == 3600 and text.count(":") == 1
        return seconds * 60 if is_hours_and_minutes else seconds

    def _parse(self, cell: Cell) -> tuple[float, str]:
        if isinstance(cell.value, float):
            return cell.value, ""
        try:
            parsed = self.notation.parse(cell.text)
        except FountainError as error:
            raise self.fault(cell, str(error)) from None
        if not parsed:
            raise self.fault(cell, f"{cell.quoted} is not a number.")
        return parsed

    def _size(self, unit: str, dimension: Dimension, cell: Cell) -> float:
        if size := unit_size(unit, dimension):
            return size
        named = cell._replace(value=unit).quoted
        known = ", ".join(symbols(dimension))
        raise self.fault(cell, f"{named} is not a known unit of {dimension}. Use one of {known}.")

    def _cell(self, value: Value, row: int, column: int) -> Cell:
        place = self.row_numbers[row], self.column_numbers[column]
        return Cell(value, *(place[::-1] if self.is_transposed else place))
