"""Column headings and the units they name."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

from ...hydraulics.numeric import GRAVITY
from ...units import FOOT, INCH, PSI, US_GALLON
from .cells import Cell

Dimension = Literal["length", "time", "share", "flow", "head"]

IMPERIAL_GALLON = 4.54609e-3
_PASCAL = 1 / (1000 * GRAVITY)
"""As a head of water."""

# Each unit's size in SI, with its spellings. The first spelling is its symbol.
_UNITS: dict[Dimension, dict[float, str]] = {
    "length": {
        1.0: "m metre metres meter meters",
        0.1: "dm",
        0.01: "cm centimetre centimetres centimeter centimeters",
        0.001: "mm millimetre millimetres millimeter millimeters",
        FOOT: "ft foot feet ' ′",
        INCH: 'in inch inches " ″',
    },
    "time": {
        1.0: "s sec secs second seconds",
        0.001: "ms msec millisecond milliseconds",
        60.0: "min mins minute minutes",
        3600.0: "h hr hrs hour hours",
    },
    "share": {0.01: "% percent"},
    "flow": {
        1 / 3600: "m³/h m³/hr m³h m³h-1 cbm/h cmh mc/h м³/ч м³/год",
        1e-3: "L/s L/sec lps ls-1 dm³/s л/с",
        1e-3 / 60: "L/min L/m lpm lmin-1 lt/min ltr/min litres/min liters/min dm³/min л/мин л/хв",
        1e-3 / 3600: "L/h L/hr lph ltr/h litres/h liters/h л/ч л/год",
        1.0: "m³/s m³/sec m³s-1 м³/с",
        1 / 60: "m³/min",
        US_GALLON / 60: "gpm usgpm gpm(us) gal/min usgal/min",
        US_GALLON / 3600: "gph usgph gal/h gal/hr usgal/h",
        IMPERIAL_GALLON / 60: "igpm impgpm ukgpm",
        IMPERIAL_GALLON / 3600: "igph impgph ukgph",
    },
    "head": {
        1.0: "m metre metres meter meters mWS mWC mH2O mca mce м",
        FOOT: "ft foot feet ftH2O ftWC ' ′",
        1e5 * _PASCAL: "bar bars barg бар",
        1e3 * _PASCAL: "kPa кПа",
        PSI * _PASCAL: "psi psig",
        0.01: "cm",
        100 * _PASCAL: "mbar hPa",
        1e6 * _PASCAL: "MPa МПа",
    },
}


def _spelling(unit: str) -> str:
    """The same for m³/h, M3/H and m^3 / h."""
    plain = unicodedata.normalize("NFKC", unit).casefold().replace("\N{MINUS SIGN}", "-")
    return re.sub(r"(?<=\w)\.|[\s^·]", "", plain)


_SIZES = {
    dimension: {_spelling(word): size for size, words in units.items() for word in words.split()}
    for dimension, units in _UNITS.items()
}
_CLOCK_FORMAT = re.compile(r"(h+:)?(m+|min):(s+|sec)([.,][s0f]+)?|(?P<hours>h+:m+)")
_BRACKETED = re.compile(r"(.*)[(\[（]([^()\[\]]*)[)\]）]")
_LAST_WORD = re.compile(r"(.*?)(?: in |[\s_,/]+)([^\s_,]+)")
_NO_UNIT = ("", "-", "–", "[-]", "(-)")
_LONGEST = 400

TIME_NAME = re.compile(r"t|time( at \d+ fps)?|zeit|timp|temps|tiempo|tempo|seconds?")
"""In lower case."""
FORMULA_STARTS = ("=", "+", "-", "@", "'")
"""Text that starts with one of these is kept from a spreadsheet's formulas by an apostrophe."""


def unit_size(unit: str, dimension: Dimension) -> float | None:
    """One of this unit in SI, or None if it is no unit of that dimension."""
    unit = unit.casefold().removesuffix(".")
    if dimension == "time" and (clock := _CLOCK_FORMAT.fullmatch(unit)):
        return 3600.0 if clock["hours"] else 1.0
    return _SIZES[dimension].get(_spelling(unit))


def is_unit(text: str) -> bool:
    return any(unit_size(text, dimension) for dimension in _UNITS)


def symbols(dimension: Dimension) -> list[str]:
    return [words.split()[0] for words in _UNITS[dimension].values()]


def unit_alone(text: str) -> str | None:
    """The unit in a cell that holds nothing else, as in a row of units."""
    if text in _NO_UNIT:
        return ""
    bracketed = _BRACKETED.fullmatch(text[:_LONGEST])
    if bracketed and not bracketed[1]:
        return bracketed[2].strip()
    return text if is_unit(text) else None


@dataclass(frozen=True)
class Heading:
    """A column's name and unit. The unit is as written, and may be unknown or empty."""

    cell: Cell
    name: str
    unit: str
    unit_cell: Cell

    @classmethod
    def of(cls, cell: Cell, below: Cell | None = None) -> "Heading":
        """Split "J1 (cm)", "J1 [cm]", "J1 cm" or "J1_cm", or take the unit from the cell below."""
        text = cell.text[:_LONGEST]
        if below and below.text not in _NO_UNIT:
            unit, own = unit_alone(below.text) or below.text, cls.of(cell)
            if not is_unit(own.unit):
                return cls(cell, text, unit, below)
            agree = unit.casefold() == own.unit.casefold()
            # Two different units make an unknown one, which is refused where it is used.
            return own if agree else cls(cell, own.name, f"{own.unit} or {unit}", below)
        if unit_size(text, "flow"):
            return cls(cell, text, text, cell)
        if match := _BRACKETED.fullmatch(text):
            return cls(cell, match[1].strip(), match[2].strip().removeprefix("in "), cell)
        # A flow's unit may be several words, of which the last is a time or another flow.
        for gap in re.finditer(r"[\s_,/]+", text):
            unit = text[gap.end() :].replace("_", "/")
            if unit_size(unit, "flow"):
                return cls(cell, text[: gap.start()].removesuffix(" in"), unit, cell)
        if (match := _LAST_WORD.fullmatch(text)) and is_unit(match[2]):
            return cls(cell, match[1].strip(), match[2], cell)
        return cls(cell, text, text if len(text) > 1 and is_unit(text) else "", cell)
