"""Units for display. Values are SI everywhere else, and are converted only here."""

import math
import re
from dataclasses import dataclass
from typing import Literal

from .errors import FountainError

System = Literal["metric", "us"]
SYSTEMS: dict[System, str] = {"metric": "Metric", "us": "US (ft, in, gpm, psi)"}

FOOT = 0.3048
INCH = 0.0254
US_GALLON = 3.785411784e-3
POUND = 0.45359237
PSI = 6894.757293168

_system: System = "metric"


def system() -> System:
    return _system


def use_system(chosen: System) -> None:
    """Choose the units of all text from now on. Like a locale, it holds for the process."""
    global _system
    _system = chosen


@dataclass(frozen=True)
class Unit:
    symbol: str
    size: float = 1.0
    """One of this unit, in stored units."""
    decimals: int = 2


@dataclass(frozen=True)
class Quantity:
    """A kind of value, with the unit that shows it in each system."""

    metric: Unit
    us: Unit | None = None

    @property
    def unit(self) -> Unit:
        return self.us if _system == "us" and self.us else self.metric

    def number(self, value: float, decimals: int | None = None) -> str:
        """The value in the unit on show, without its symbol."""
        if not math.isfinite(value):
            return "–"
        places = self.unit.decimals if decimals is None else decimals
        return f"{value / self.unit.size:z.{places}f}"

    def text(self, value: float, decimals: int | None = None) -> str:
        return self._with_symbol(self.number(value, decimals))

    def inwards(self, low: float, high: float) -> tuple[float, float]:
        """A range's ends on the digits that are shown, so that a number read off is within it."""
        step = self.unit.size / 10**self.unit.decimals
        ends = math.ceil(low / step - 1e-6) * step, math.floor(high / step + 1e-6) * step
        return ends if ends[0] <= ends[1] else (low, high)

    def brief(self, value: float) -> str:
        """Up to six significant digits and no trailing zeros, with the symbol."""
        return self._with_symbol(f"{value / self.unit.size:z.6g}")

    def label(self, name: str) -> str:
        """A heading for a column or an axis."""
        return f"{name} ({self.unit.symbol})" if self.unit.symbol else name

    def _with_symbol(self, number: str) -> str:
        symbol = self.unit.symbol
        return number + symbol if symbol in ("", "°") else f"{number} {symbol}"


PLAIN = Quantity(Unit(""))
LENGTH = Quantity(Unit("m"), Unit("ft", FOOT))
HEAD = LENGTH
DIAMETER = Quantity(Unit("mm", 1e-3, 1), Unit("in", INCH, 3))
ROUGHNESS = Quantity(Unit("mm", 1e-3, 3), Unit("in", INCH, 5))
SMALL_AREA = Quantity(Unit("m²", 1, 4), Unit("in²", INCH**2))
FIELD_AREA = Quantity(Unit("ha", 1e4), Unit("ac", 43_560 * FOOT**2))
SMALL_VOLUME = Quantity(Unit("m³", 1, 6), Unit("in³", INCH**3))
SMALL_LENGTH = Quantity(Unit("m", 1, 3), Unit("in", INCH))
VOLUME = Quantity(Unit("m³"), Unit("gal", US_GALLON, 0))
FLOW = Quantity(Unit("L/s", 1e-3, 3), Unit("gpm", US_GALLON / 60))
BULK_FLOW = Quantity(Unit("m³/h", 1 / 3600), Unit("gpm", US_GALLON / 60, 1))
VELOCITY = Quantity(Unit("m/s"), Unit("ft/s", FOOT))
PRESSURE = Quantity(Unit("bar", 1e5, 3), Unit("psi", PSI))
SMALL_PRESSURE = Quantity(Unit("kPa", 1e3), Unit("psi", PSI, 3))
DENSITY = Quantity(Unit("kg/m³", 1, 0), Unit("lb/ft³", POUND / FOOT**3))
VISCOSITY = Quantity(Unit("cSt", 1e-6))
POWER = Quantity(Unit("W", 1, 1))
LARGE_POWER = Quantity(Unit("kW", 1e3))
ENERGY = Quantity(Unit("kJ", 1e3))
BILLED_ENERGY = Quantity(Unit("kWh", 3.6e6))
KILOWATT_HOURS = Quantity(Unit("kWh"))
SHARE = Quantity(Unit("%", 0.01, 1))
ANGLE = Quantity(Unit("°", 1, 1))
RPM = Quantity(Unit("rpm", 1, 0))
SECONDS = Quantity(Unit("s"))
MINUTES = Quantity(Unit("min", 60, 1))
HOURS = Quantity(Unit("h", 3600, 1))
MILLISECONDS = Quantity(Unit("s", 1000, 3))
"""Timeline times: stored as whole milliseconds, shown as seconds."""

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_CLOCK = re.compile(r"(?:(\d+):)?(\d+):([0-5]?\d(?:[.,]\d*)?)")


def parse_number(text: str) -> float:
    """A typed number, with a decimal point or a decimal comma."""
    cleaned = text.strip().replace("\N{MINUS SIGN}", "-")
    if _NUMBER.fullmatch(cleaned):
        value = float(cleaned.replace(",", "."))
        if math.isfinite(value):
            return value
    raise FountainError(
        f"“{text.strip()}” is not a number. Use digits, with a decimal point or comma."
    )


def parse_clock(text: str) -> float:
    """Seconds from a plain number, m:ss.s or h:mm:ss.s."""
    if ":" not in text:
        return parse_number(text)
    match = _CLOCK.fullmatch(text.strip())
    if not match:
        raise FountainError(f"“{text.strip()}” is not a time. Write it like 72.5 or 1:12.5.")
    hours, minutes, seconds = match.groups()
    return float(hours or 0) * 3600 + float(minutes) * 60 + parse_number(seconds)


def clock(seconds: float, decimals: int = 1) -> str:
    """A show time as m:ss.s."""
    scale = 10**decimals
    minutes, ticks = divmod(math.floor(max(seconds, 0) * scale + 0.5), 60 * scale)
    width = 3 + decimals if decimals else 2
    return f"{minutes}:{ticks / scale:0{width}.{decimals}f}"
