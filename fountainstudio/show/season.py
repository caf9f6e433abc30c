"""When the fountain plays, what electricity costs, and the totals that follow."""

import calendar
import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import params
from ..errors import FieldError
from ..units import PLAIN, SHARE

_MONTH_NAMES = (
    "January February March April May June July August September October November December"
)
_MONTHS = dict(enumerate(_MONTH_NAMES.split(), 1))
_DAYS_IN = {month: calendar.monthrange(2001, month)[1] for month in _MONTHS}  # No leap day.
_DAY_MINUTES = 24 * 60
_JOULES_PER_KWH = 3.6e6


def _time_of_day(label: str, default: str, help: str = "As 10:00.") -> Any:
    return params.text(label, default=default, help=help)


def _day(label: str, default: int) -> Any:
    return params.number(label, PLAIN, 1, 31, default=default, whole=True)


@dataclass(frozen=True, kw_only=True)
class Season(params.Record):
    opens: str = _time_of_day("Opens", "10:00")
    closes: str = _time_of_day("Closes", "22:00", "As 22:00. It may be after midnight.")
    pause_from: str = _time_of_day("Pause from", "", "As 13:00, or empty for no pause.")
    pause_to: str = _time_of_day("Pause to", "", "As 14:00, or empty for no pause.")
    first_month: int = params.choice("First month", _MONTHS, default=1)
    first_day: int = _day("First day", 1)
    last_month: int = params.choice("Last month", _MONTHS, default=12)
    last_day: int = _day("Last day", 31)
    auxiliary_share: float = params.number(
        "Auxiliaries",
        SHARE,
        0,
        100,
        default=0.0,
        help="Filter, lights and controls, as a share of the pumps' energy.",
    )
    lights_apart: bool = params.flag(
        "Lights on top",
        help="Add the lights' energy, from the show's colours, to the auxiliaries. "
        "Otherwise it counts as part of them.",
    )
    tariff: float = params.number("Price of a kWh", PLAIN, 0, 1e6, default=0.25)
    currency: str = params.text("Currency", default="€")

    def validate(self) -> None:
        for field in ("opens", "closes", "pause_from", "pause_to"):
            if getattr(self, field) or not field.startswith("pause"):
                self._minutes(field)
        for field, month in (("first_day", self.first_month), ("last_day", self.last_month)):
            if getattr(self, field) > _DAYS_IN[month]:
                raise FieldError(field, f"{_MONTHS[month]} has {_DAYS_IN[month]} days.")

    @property
    def open_seconds(self) -> int:
        """Playing time a day. Only the part of the pause within opening hours counts."""
        opens = self._minutes("opens")
        length = (self._minutes("closes") - opens) % _DAY_MINUTES or _DAY_MINUTES
        if not (self.pause_from and self.pause_to):
            return length * 60
        start = self._minutes("pause_from")
        pause = (self._minutes("pause_to") - start) % _DAY_MINUTES
        return 60 * int(np.sum((opens + np.arange(length) - start) % _DAY_MINUTES >= pause))

    @property
    def days(self) -> int:
        return len(self._open_days())

    @property
    def months(self) -> float:
        """The season's length, with part months as fractions."""
        return sum(1 / _DAYS_IN[month] for month, _ in self._open_days())

    def _open_days(self) -> list[tuple[int, int]]:
        first, last = (self.first_month, self.first_day), (self.last_month, self.last_day)
        year = [(month, day + 1) for month in _MONTHS for day in range(_DAYS_IN[month])]
        if first <= last:
            return [date for date in year if first <= date <= last]
        return [date for date in year if date >= first or date <= last]

    def _minutes(self, field: str) -> int:
        match = re.fullmatch(r"(\d\d?)(?:[:.]([0-5]\d))?", getattr(self, field).strip())
        minutes = int(match[1]) * 60 + int(match[2] or 0) if match else -1
        if not 0 <= minutes <= _DAY_MINUTES:
            label = params.params_of(Season)[field].label
            raise FieldError(field, f"{label} must be a time of day from 0:00 to 24:00.")
        return minutes


@dataclass(frozen=True)
class Totals:
    """A show's energy over the season. Only the yearly total and the cost include auxiliaries."""

    shows_a_day: int
    days: int
    daily_kwh: float
    monthly_kwh: float
    yearly_kwh: float
    auxiliary_kwh: float
    yearly_total_kwh: float
    yearly_cost: float
    lights_kwh: float
    """A year's, and a part of the auxiliaries."""


def totals(show_joules: float, duration_ms: int, season: Season, light_joules: float = 0) -> Totals:
    shows = season.open_seconds * 1000 // duration_ms
    daily = show_joules * shows / _JOULES_PER_KWH
    days = season.days
    yearly = daily * days
    lights = light_joules * shows * days / _JOULES_PER_KWH
    share = yearly * season.auxiliary_share
    auxiliary = share + lights if season.lights_apart else max(share, lights)
    total = yearly + auxiliary
    monthly = yearly / max(season.months, 1)
    return Totals(
        shows, days, daily, monthly, yearly, auxiliary, total, total * season.tariff, lights
    )
