"""Measured jet heights in, and a simulated run out."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path

from ..errors import FountainError
from ..heron.simulation import Run
from ..heron.study import Measurement
from ..params import LONGEST_TEXT
from .atomic import replacing
from .tables import Table
from .tables.headings import TIME_NAME, symbols, unit_size

UNITS = symbols("length")
_HEIGHT = re.compile(r"(y|h|z)(_?\{?\w{0,3}\}?)?|.*(height|jet|höhe|altura|hauteur).*")
_COUNTER = re.compile(r"(frame|step)s?( ?(number|no\.?|#))?|n|#")
_NO_HEIGHT = re.compile(r"x(_?\{?\w{0,3}\}?)?|[va](_?\{?[xy]\}?)?")  # Tracker's other columns.
_PIXELS = re.compile(r"px|pixels?")
_NO_READING = ("nan", "n/a", "#n/a", "na")


@dataclass(frozen=True)
class MeasuredTable:
    """A table of a time and one or more lengths, such as Tracker's t, x and y."""

    table: Table

    def __post_init__(self) -> None:
        if self.table.width < 2:
            raise FountainError(f"{self.table.source} needs a column of times and one of heights.")
        if self.time_column in self._columns(_COUNTER):
            raise FountainError(
                f"{self.table.source}: column {self.names[self.time_column]} counts, and is no "
                "time. Add a column t, in seconds."
            )

    @property
    def names(self) -> list[str]:
        """Tracker repeats x and y for each mass, so a repeat gets its number: y, y 2."""
        named = [heading.name for heading in self.table.headings] or [""] * self.table.width
        repeats = [named[: index + 1].count(name) for index, name in enumerate(named)]
        return [
            str(index + 1) if not name else name if repeat == 1 else f"{name} {repeat}"
            for index, (name, repeat) in enumerate(zip(named, repeats, strict=True))
        ]

    @property
    def time_column(self) -> int:
        """By its name, or else its unit, or else the first that is no counter."""
        headings, counters = self.table.headings, self._columns(_COUNTER)
        timed = [at for at, each in enumerate(headings) if unit_size(each.unit, "time")]
        first = [1] if counters == [0] and self.table.width > 2 else [0]
        # A lone h is a height, though it is also the symbol of the hour.
        timed = [at for at in timed if at not in self._columns(_HEIGHT)]
        return (self._columns(TIME_NAME) or timed or first)[0]

    @property
    def choices(self) -> list[int]:
        return [index for index in range(self.table.width) if index != self.time_column]

    @property
    def likely_column(self) -> int | None:
        """None where only the user can tell."""
        unlikely = self._columns(_COUNTER) + self._columns(_NO_HEIGHT)
        others = [index for index in self.choices if index not in unlikely]
        named = [index for index in self._columns(_HEIGHT) if index in others]
        return named[0] if len(named) == 1 else others[0] if len(others) == 1 else None

    def unit_of(self, column: int) -> str | None:
        """The unit that the heading names. Tracker names none."""
        size = self.table.headings and unit_size(self.table.headings[column].unit, "length")
        return next((unit for unit in UNITS if unit_size(unit, "length") == size), None)

    def column_named(self, name: str) -> int:
        for index in self.choices:
            if self.names[index].casefold() == name.casefold():
                return index
        known = ", ".join(self.names[index] for index in self.choices)
        raise FountainError(f"{self.table.source} has no column “{name}”. It has: {known}.")

    def measurement(self, column: int, unit: str) -> tuple[Measurement, tuple[str, ...]]:
        table, size = self.table, unit_size(unit, "length") or 1.0
        self._require_unit(column, unit)
        seconds = table.unit_size(
            table.headings[self.time_column] if table.headings else None, "time"
        )
        times: list[float] = []
        heights: list[float] = []
        for when, cell in zip(table.column(self.time_column), table.column(column), strict=True):
            if cell.is_empty or cell.text.casefold() in _NO_READING:
                continue
            time = table.seconds(when, seconds)
            if times and time < times[-1]:
                raise table.fault(when, f"the time {when.quoted} goes back.")
            times.append(time)
            heights.append(table.number(cell, "length", size))
        name = f"{Path(table.source).name}, column {self.names[column]}"[:LONGEST_TEXT]
        if not times:
            raise FountainError(f"{table.source}: column {self.names[column]} is empty.")
        notes = list(table.notes)
        if table.headings and self.time_column not in self._columns(TIME_NAME):
            notes.append(f"Column {self.names[self.time_column]} was taken as the time.")
        if skipped := len(table.body) - len(times):
            notes.append(f"Rows without a height were left out: {skipped}.")
        if sum(heights) < 0:
            notes.append(
                "The heights are mostly negative. Put the origin at the outlet, with y up."
            )
        return Measurement(name=name, times=tuple(times), heights=tuple(heights)), tuple(notes)

    def _require_unit(self, column: int, unit: str) -> None:
        """A unit that the heading names is not overruled."""
        own, source = self.unit_of(column), self.table.source
        if own and own != unit:
            raise FountainError(f"{source}: column {self.names[column]} is in {own}, not {unit}.")
        if self.table.headings and _PIXELS.fullmatch(self.table.headings[column].unit.casefold()):
            raise FountainError(
                f"{source}: column {self.names[column]} is in pixels. Calibrate the video with "
                "a known length, and export it again."
            )

    def _columns(self, pattern: re.Pattern[str]) -> list[int]:
        headings = enumerate(self.table.headings)
        return [index for index, each in headings if pattern.fullmatch(each.name.casefold())]


def write_series(path: Path, run: Run) -> None:
    headings = (
        *("Time (s)", "Level in B (m)", "Level in C (m)", "Air pressure (Pa)"),
        *("Speed in pipe 1 (m/s)", "Speed in pipe 2 (m/s)", "Jet height (m)", "Re 1", "Re 2"),
    )
    # The first steps of the jet are so short that rounded times would repeat.
    rows = [
        [float(time), *(f"{value:z.9g}" for value in values)]
        for time, *values in zip(*run.series, *run.reynolds(run.series), strict=True)
    ]
    with replacing(path) as draft, draft.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows([headings, *rows])
