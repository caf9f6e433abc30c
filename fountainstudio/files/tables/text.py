"""Text to rows of cells, with the separator found from the text itself."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from ...errors import FountainError
from ...limits import MOST_COLUMNS
from .cells import Grid, Row, Value, require_size
from .headings import is_unit
from .numbers import looks_numeric

_SEPARATORS = ("\t", ";", ",", "|", " ")
_SAMPLE_LINES = 200
_SAMPLE_WIDTH = 2000
_DECLARATION = re.compile(r'"?sep=(.)"?[\s,;]*', re.IGNORECASE)
# A spreadsheet's #N/A or #REF! is a wrong value, and a lone % is a unit: neither is a comment.
_COMMENT = re.compile(r" *(#(?!N/A|[A-Z/0]+[!?]|#+[,;\t])#*|%(?![,;\t])%*|//)")
_WORD = re.compile(r'"((?:[^"]|"")*)"|(\S+(?: ?\([^()]*\)| ?\[[^\[\]]*\])?)')
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\x1a]")


def split_text(text: str, source: str) -> Grid:
    require_size(source, rows=max(text.count("\n"), text.count("\r") - text.count("\r\r\n")))
    lines = re.split(r"\r\r\n|\r\n|\r|\n", _INVISIBLE.sub("", text))
    if declared := _DECLARATION.fullmatch(lines[0]):
        separator, lines[0] = declared[1], ""
        if separator == '"':
            raise FountainError(f"{source}, row 1: a quotation mark cannot separate columns.")
    else:
        telling = (line for line in lines if line.strip() and not _COMMENT.match(line))
        sample = [line[:_SAMPLE_WIDTH] for line in islice(telling, _SAMPLE_LINES)]
        separator = max(_SEPARATORS, key=lambda each: _merit(sample, each))
    widths = [_width(line, separator) for line in lines if line]
    require_size(source, columns=max(widths, default=0), cells=sum(widths))
    rows = [row for row in _rows(lines, separator, source) if any(row.values)]
    if separator == " ":
        rows = _join_spaced_names(rows, lines)
    return Grid(source, rows, separator)


def _width(line: str, separator: str) -> int:
    """At most this many cells, found without making them."""
    if separator == " ":
        return len(line.split(maxsplit=MOST_COLUMNS))
    return line.count(separator) + 1


def _merit(lines: list[str], separator: str) -> int:
    """How well a separator cuts lines into numbers."""
    merit = 0
    for line in lines:
        values = _split_line(line, separator)
        filled = [value for value in values if value]
        if len(values) > 1:
            numbers = sum(map(looks_numeric, filled))
            if numbers == len(filled):
                merit += 20
            elif numbers * 2 > len(filled):
                merit += 10
            # Prose splits at spaces too, which says nothing.
            merit += separator != " "
    return merit


def _split_line(line: str, separator: str) -> list[Value]:
    if separator == " ":
        return [quoted.replace('""', '"') or bare for quoted, bare in _WORD.findall(line)]
    with suppress(csv.Error):
        fields = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        return [field.strip() for field in fields]
    return [line]


def _rows(lines: list[str], separator: str, source: str) -> Iterator[Row]:
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        if comment := _COMMENT.match(line):
            yield Row(number, _split_line(line[comment.end() :], separator), is_comment=True)
            continue
        if separator != " " and '"' in line:
            line = _with_wrapped_lines(line, numbered, separator, f"{source}, row {number}")
        yield Row(number, _split_line(line, separator))


def _with_wrapped_lines(
    line: str, following: Iterator[tuple[int, str]], separator: str, place: str
) -> str:
    """A quoted cell may run over several lines, as a wrapped heading does."""
    for _ in range(20):
        # The added separator starts a new, empty cell unless a quotation is still open.
        values = _split_line(line + separator, separator)
        if values[-1] == "":
            return line
        line += " " + next(following, (0, ""))[1]
    raise FountainError(f"{place}, column {len(values)}: a quotation mark is never closed.")


def _join_spaced_names(rows: list[Row], lines: list[str]) -> list[Row]:
    """In aligned text, wide gaps part the headings and single spaces belong to them."""
    widths = Counter(len(row.values) for row in rows if looks_numeric(row.values[0]))
    width = max(widths, key=widths.__getitem__, default=0)
    for row in rows:
        if len(row.values) > width and not row.is_comment and not looks_numeric(row.values[0]):
            names = re.split(r"\s{2,}|\t", lines[row.number - 1].strip())
            if len(names) != width:
                names = _with_units_joined(list(map(str, row.values)))
            if len(names) == width:
                row.values[:] = names
    return rows


def _with_units_joined(words: list[str]) -> list[str]:
    """In "Q l/s H m", each name takes the unit that follows it."""
    names: list[str] = []
    is_open = False
    for word in words:
        if is_open and is_unit(word):
            names[-1] += f" {word}"
            is_open = False
        else:
            names.append(word)
            is_open = True
    return names
