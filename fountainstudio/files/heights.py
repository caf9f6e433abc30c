"""Import a table of heights: a column of times, then a column for each jet."""

import os
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from itertools import pairwise
from pathlib import Path

from ..errors import FountainError
from ..limits import HIGHEST_JET_M, LONGEST_SHOW_MS
from ..project import Project
from ..show.timeline import Key, Show, Track
from ..units import LENGTH, clock
from .tables import Cell, Heading, Table, read_table
from .tables.headings import FORMULA_STARTS, TIME_NAME, unit_size

_COUNTERS = {"frame", "frames", "step", "index", "row", "no", "no.", "nr", "beat", "beats"}
_REMARKS = {"remark", "note", "comment", "description", "cue"}
_FRAME_RATE = re.compile(r"\bat (\d{1,9}) fps\b")
_UNIT_IN_TITLE = re.compile(r"\b(cm|mm|ft|feet|inches|(centi|milli)met(re|er)s)\b", re.IGNORECASE)


@dataclass(frozen=True)
class HeightTable:
    """Rows of heights, each of which holds until the next, and the last until the end."""

    times_ms: tuple[int, ...]
    heights: Mapping[str, tuple[float, ...]]
    """Metres in each row, for each jet that has a column."""
    duration_ms: int
    notes: tuple[str, ...] = ()
    """What was assumed, which the user must be told."""
    frame_rate: int | None = None
    """The rate that the time's heading names, as an export's does."""


def import_heights(
    project: Project, path: str | os.PathLike[str]
) -> tuple[Project, tuple[str, ...]]:
    """The project with the table as its whole choreography, and what the user must be told."""
    table = read_heights(path, list(project.installation.jet_index))
    tracks = {jet: _track(table.times_ms, heights) for jet, heights in table.heights.items()}
    rate = table.frame_rate or project.show.frame_rate
    try:
        show = replace(
            project.show,
            duration_ms=table.duration_ms,
            frame_rate=rate,
            tracks=tracks,
            clips=project.show.colour_clips,
            mends={},
        )
        imported = replace(project, show=show)
    except FountainError as error:
        raise FountainError(f"{Path(path).name}: {error}") from None
    notes = list(table.notes)
    if rate != project.show.frame_rate:
        notes.append(f"The show now has {rate} frames a second, as the table says.")
    if unplayed := _unplayed_times(show):
        notes.append(
            f"At {rate} frames a second, some heights fall between two frames and are not "
            f"played, the first at {_time(min(unplayed))}. A higher frame rate would play them."
        )
    return imported, tuple(notes)


def _track(times_ms: Sequence[int], heights: Sequence[float]) -> Track:
    rows = zip(times_ms, heights, (None, *heights), strict=False)
    return Track.of(Key(time, height, "hold") for time, height, above in rows if height != above)


def _unplayed_times(show: Show) -> list[int]:
    return [
        start
        for track in show.tracks.values()
        for start, end in pairwise((*track.times_ms, show.duration_ms))
        if show.frame_from(start) == show.frame_from(end)
    ]


def read_heights(path: str | os.PathLike[str], jet_names: Sequence[str]) -> HeightTable:
    return heights_of(read_table(path, jet_names), jet_names)


def heights_of(table: Table, jet_names: Sequence[str]) -> HeightTable:
    notes = list(table.notes)
    if table.headings:
        table = _with_time_first(table, jet_names, notes)
        columns = _match_jets(table, jet_names, notes)
    else:
        columns = _order_jets(table, jet_names)
    times = _read_times(table, notes)
    empty: list[Cell] = []
    heights = {
        name: _read_column(table, index, size, empty) for name, (index, size) in columns.items()
    }
    if any(column[-1] for column in heights.values()):
        duration = _end_after_last_step(table, times)
    else:
        duration = times.pop()
        for column in heights.values():
            column.pop()
    if not times:
        raise table.fault(
            table.column(0)[0], "a last row of zeros marks the end, and no row comes before it."
        )
    if times[0] > 0:
        notes.append(f"The first row is at {_time(times[0])}. The jets are off until then.")
    if empty:
        notes.append(_empty_cells_note(empty))
    if absent := [name for name in jet_names if name not in heights]:
        verb = "has no column and stays" if len(absent) == 1 else "have no column and stay"
        notes.append(f"{_listed(absent)} {verb} off.")
    notes += _unit_notes(table, [index for index, _ in columns.values()])
    in_order = {name: tuple(heights[name]) for name in jet_names if name in heights}
    rate = _FRAME_RATE.search(table.headings[0].name) if table.headings else None
    return HeightTable(
        tuple(times), in_order, duration, tuple(notes), int(rate[1]) if rate else None
    )


def _with_time_first(table: Table, jet_names: Sequence[str], notes: list[str]) -> Table:
    """A column that is headed as the time may stand anywhere, also after a row counter."""
    jets = {_folded(name) for name in jet_names}
    names = [
        None if jets & {_folded(each.name), _folded(each.cell.text)} else _folded(each.name)
        for each in table.headings
    ]
    timed = [index for index, name in enumerate(names) if name and TIME_NAME.fullmatch(name)]
    if len(timed) != 1 or timed == [0]:
        return table
    others = [index for index in range(table.width) if index not in timed]
    if names[0] in ("", *_COUNTERS):
        notes.append(f"Column {table.column_numbers[0]} was taken for a counter, and left out.")
        others.remove(0)
    return table.of_columns([*timed, *others])


def _order_jets(table: Table, jet_names: Sequence[str]) -> dict[str, tuple[int, float]]:
    if table.width - 1 > len(jet_names):
        raise table.fault(
            table.column(len(jet_names) + 1)[0],
            f"there are {table.width - 1} columns of heights and only {len(jet_names)} jets.",
        )
    return {name: (index, 1.0) for index, name in enumerate(jet_names[: table.width - 1], 1)}


def _match_jets(
    table: Table, jet_names: Sequence[str], notes: list[str]
) -> dict[str, tuple[int, float]]:
    """Each jet's column, and the size of that column's unit."""
    spellings = {_folded(name): name for name in jet_names} | {name: name for name in jet_names}
    columns: dict[str, tuple[int, float]] = {}
    for index, heading in enumerate(table.headings[1:], 1):
        if heading.cell.is_empty:
            raise table.fault(heading.cell, "this column has no heading. Give it a jet's name.")
        name, whole = _jet(heading.name, spellings), _jet(heading.cell.text, spellings)
        if whole and not (name and unit_size(heading.unit, "length")) and whole != name:
            name, size = whole, 1.0  # What looks like a unit is part of the jet's name.
        elif name:
            is_name_alone = heading.unit == heading.cell.text
            size = 1.0 if is_name_alone else table.unit_size(heading, "length")
        elif _folded(heading.name).removesuffix("s") in _REMARKS:
            notes.append(f"Column {heading.cell.column}, {heading.cell.quoted}, was left out.")
            continue
        else:
            cause = (
                f"no jet is named {heading.cell.quoted}. The first column is time, and the "
                f"others are jets: {_listed(jet_names)}."
            )
            raise table.fault(heading.cell, cause)
        if name in columns:
            other = table.headings[columns[name][0]].cell.column
            raise table.fault(heading.cell, f"{name} already has column {other}.")
        columns[name] = index, size
    first = table.headings[0]
    if not columns:
        raise table.fault(first.cell, f"no column is a jet's. The jets are {_listed(jet_names)}.")
    jet = _jet(first.name, spellings)
    if (jet and jet not in columns) or (_folded(first.name) in _COUNTERS and not first.unit):
        raise table.fault(first.cell, f"the first column must be time, not {first.cell.quoted}.")
    return columns


def _jet(text: str, spellings: Mapping[str, str]) -> str | None:
    is_guarded = text.startswith("'") and text[1:].startswith(FORMULA_STARTS)
    for candidate in (text[1:], text) if is_guarded else (text,):
        if name := spellings.get(candidate) or spellings.get(_folded(candidate)):
            return name
    return None


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def _read_times(table: Table, notes: list[str]) -> list[int]:
    heading: Heading | None = table.headings[0] if table.headings else None
    size = table.unit_size(heading, "time")
    cells = table.column(0)
    times: list[int] = []
    for index, cell in enumerate(cells):
        seconds = table.seconds(cell, size)
        if seconds < 0:
            raise table.fault(cell, f"the time {cell.quoted} is negative.")
        if seconds * 1000 > LONGEST_SHOW_MS:
            raise table.fault(cell, _too_late(f"the time {cell.quoted} is", cell))
        time = round(seconds * 1000)
        if times and time <= times[-1]:
            verb = "repeats, to the millisecond," if time == times[-1] else "goes back from"
            raise table.fault(
                cell,
                f"the time {cell.quoted} {verb} {cells[index - 1].quoted} in row "
                f"{cells[index - 1].row}. Each row must come later than the one above.",
            )
        times.append(time)
    if isinstance(cells[-1].value, timedelta) and not any(time % 60_000 for time in times):
        notes.append(
            f"Every time is a whole minute, up to {cells[-1].text}. A spreadsheet takes 1:05 as "
            "hours and minutes: for minutes and seconds, type 0:01:05."
        )
    return times


def _too_late(subject: str, cell: Cell) -> str:
    cause = f"{subject} past the longest show, {timedelta(milliseconds=LONGEST_SHOW_MS)}."
    if isinstance(cell.value, timedelta):
        cause += " A spreadsheet takes 1:05 as hours and minutes: type 0:01:05."
    return cause


def _end_after_last_step(table: Table, times: Sequence[int]) -> int:
    last = table.column(0)[-1]
    if len(times) < 2:
        raise table.fault(
            last, "one row does not tell how long it lasts. Add a row of zeros at the end time."
        )
    end = 2 * times[-1] - times[-2]
    if end > LONGEST_SHOW_MS:
        raise table.fault(last, _too_late("the last row would end", last))
    return end


def _read_column(table: Table, index: int, size: float, empty: list[Cell]) -> list[float]:
    heights: list[float] = []
    height = 0.0
    above = None
    for cell in table.column(index):
        if cell.is_empty:
            empty.append(cell)
        elif cell.value != above:
            height, above = table.number(cell, "length", size), cell.value
            if height < 0:
                cause = f"the height {cell.quoted} is negative. Write 0 for a jet that is off."
                raise table.fault(cell, cause)
            if height > HIGHEST_JET_M:
                raise table.fault(
                    cell,
                    f"the height {cell.quoted} is above {LENGTH.brief(HIGHEST_JET_M)}. If it is "
                    "in another unit, name that in the heading, like “J1 (mm)”.",
                )
        heights.append(height)
    return heights


def _empty_cells_note(empty: Sequence[Cell]) -> str:
    first = min(empty, key=lambda cell: (cell.row, cell.column)).place
    if len(empty) == 1:
        subject = f"The empty cell in {first} keeps the height above it"
    else:
        subject = f"{len(empty)} empty cells, the first in {first}, keep the height above them"
    return f"{subject} (off, if there is none). Write 0 to turn a jet off."


def _unit_notes(table: Table, columns: Sequence[int]) -> list[str]:
    """Metres are assumed where a heading names no unit. Say so if the table hints at another."""
    headings = [table.headings[index] for index in columns] if table.headings else []
    sizes = [unit_size(heading.unit, "length") for heading in headings]
    if any(sizes):
        bare = [h.cell.text for h, size in zip(headings, sizes, strict=True) if not size]
        if bare and set(sizes) != {None, 1.0}:
            return [f"No unit is named for {_listed(bare)}, so metres were assumed there."]
    elif hint := _UNIT_IN_TITLE.search(" ".join(table.titles)):
        return [
            f"The title mentions “{hint[0]}”, but no heading names a unit, so bare numbers were "
            "read as metres. A unit goes in each heading, like “J1 (cm)”."
        ]
    return []


def _listed(names: Sequence[str], most: int = 12) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return (", ".join(names[:most]) or "none") + more


def _time(milliseconds: int) -> str:
    return clock(milliseconds / 1000, 3 if milliseconds % 100 else 1)
