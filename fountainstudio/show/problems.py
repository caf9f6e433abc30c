"""What stands between a show and its pumps, as time spans with advice."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..units import clock


class Kind(NamedTuple):
    severity: str
    title: str


KINDS = {
    "too_high": Kind("error", "Too high"),
    "too_low": Kind("error", "Too low"),
    "over_power": Kind("error", "Over power"),
    "shared_pump": Kind("error", "Shared pump"),
    "cavitation": Kind("error", "Cavitation"),
    "lag": Kind("warning", "Pump lags"),
    "off_curve": Kind("warning", "Off the curve"),
}


@dataclass(frozen=True)
class Problem:
    kind: str
    jet: str
    start_s: float
    end_s: float
    """The first moment after the problem."""
    explain: Callable[["Problem"], str] = field(compare=False, repr=False)
    """Words are made on demand: a large show has many problems, and the units can change."""

    @property
    def severity(self) -> str:
        return KINDS[self.kind].severity

    @property
    def is_error(self) -> bool:
        return self.severity == "error"

    @property
    def message(self) -> str:
        return self.explain(self)

    @property
    def when(self) -> str:
        decimals = 1 if self.end_s - self.start_s >= 0.1 else 3
        return f"from {clock(self.start_s, decimals)} to {clock(self.end_s, decimals)}"

    def as_dict(self) -> dict[str, Any]:
        keys = ("kind", "severity", "jet", "start_s", "end_s", "message")
        return {key: getattr(self, key) for key in keys}
