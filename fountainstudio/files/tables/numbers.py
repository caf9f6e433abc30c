"""Numbers as people write them. Whether 1,250 is near one or a thousand is settled per table."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ...errors import FountainError
from .cells import Value, as_text
from .headings import is_unit, unit_alone

_GAP = "[ '’\u00a0\u202f\u2009]"
_WRITTEN = re.compile(
    rf"(?P<sign>[+\-\u2212]?)"
    rf"(?P<digits>[1-9]\d{{0,2}}(?:{_GAP}\d{{3}})+(?:[.,]\d*)?|[.,]?\d[\d.,]*)"
    r"(?P<exponent>[eE][+-]?\d+)?\s*(?P<unit>[^\d\s.,].{0,11})?"
)
_CLOCK = re.compile(r"-?\d+(?::\d+)+(?:([.,])\d*)?")
_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?")
_OTHER_MARK = {".": ",", ",": "."}
_LONGEST = 80
# As East Asian keyboards type them. Unicode's own folding would also turn 10³ into 103.
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，＋－", "0123456789.,+-")


class Written(NamedTuple):
    sign: str
    digits: str
    exponent: str
    unit: str

    @property
    def doubtful_mark(self) -> str:
        """The point or comma, if it could as well group thousands."""
        either = not self.exponent and _EITHER.fullmatch(self.digits)
        return either[1] if either else ""

    @property
    def decimal_mark(self) -> str:
        """The decimal mark that this number proves by itself, if any."""
        marks = re.findall("[.,]", self.digits)
        if not marks or self.doubtful_mark:
            return ""
        if len(marks) == 1:
            return str(marks[0])
        grouped = _GROUPED.fullmatch(self.digits)
        return _OTHER_MARK[grouped[1]] if grouped else ""


def _written(text: str) -> Written | None:
    text = text if text.isascii() else text.translate(_FULL_WIDTH)
    match = _WRITTEN.fullmatch(text) if len(text) <= _LONGEST else None
    if not match or (match["unit"] and not is_unit(match["unit"])):
        return None
    written = Written(*match.groups(""))
    several_marks = written.digits.count(".") + written.digits.count(",") > 1
    return None if several_marks and not written.decimal_mark else written


def looks_numeric(value: Value) -> bool:
    if not isinstance(value, str):
        return True
    return bool(_written(value) or _CLOCK.fullmatch(value))


def is_row_of_units(values: Iterable[Value]) -> bool:
    filled = [value for value in values if value != ""]
    units = sum(unit_alone(as_text(value)) is not None for value in filled)
    return not any(map(looks_numeric, filled)) and units * 2 >= len(filled)


@dataclass(frozen=True)
class Notation:
    """How one table writes its numbers."""

    decimal_mark: str
    """Empty when the table does not tell."""
    notes: tuple[str, ...] = ()

    def parse(self, text: str) -> tuple[float, str] | None:
        """The number and the unit written after it, or None for other text."""
        written = _written(text)
        if not written:
            return None
        digits = re.sub(_GAP, "", written.digits)
        if written.doubtful_mark and not self.decimal_mark:
            raise FountainError(
                f"“{text}” could mean {_both_readings(written)}, and the rest of the table does "
                "not tell. Write it without a thousands separator, or with 2 or 4 decimals."
            )
        mark = written.decimal_mark or self.decimal_mark or "."
        digits = digits.replace(_OTHER_MARK[mark], "").replace(mark, ".")
        value = float(digits + written.exponent)
        return (value if written.sign in ("", "+") else -value) + 0.0, written.unit


def _both_readings(written: Written) -> str:
    whole, rest = written.digits.split(written.doubtful_mark)
    return f"{float(f'{whole}.{rest}'):g} or {whole}{rest}"


def find_notation(texts: Iterable[str], separator: str) -> Notation:
    proven: set[str] = set()
    doubtful: dict[str, Written] = {}
    for text in texts:
        if written := _written(text):
            proven.add(written.decimal_mark)
            doubtful.setdefault(written.doubtful_mark, written)
        elif clock := _CLOCK.fullmatch(text):
            proven.add(clock[1] or "")
    proven.discard("")
    doubtful.pop("", None)
    if len(proven) == 1:
        mark = proven.pop()
        if grouped := doubtful.get(_OTHER_MARK[mark]):
            note = (
                f"“{grouped.digits}” was read as {re.sub('[.,]', '', grouped.digits)}, because "
                f"the table's other numbers have “{mark}” as their decimal mark."
            )
            return Notation(mark, (note,))
        return Notation(mark)
    usual = "," if separator == ";" else "."
    if proven or set(doubtful) != {usual}:
        return Notation("")
    if separator == ",":
        return Notation(usual)
    example = doubtful[usual]
    note = f"“{example.digits}” could mean {_both_readings(example)}. It was read as the first."
    return Notation(usual, (note,))
