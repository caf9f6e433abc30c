"""The catalogue's pumps against one duty point."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..chart import Axis, Chart, Markers, Series
from ..equipment.catalogue import Catalogue
from ..equipment.pump import Pump
from ..hydraulics.numeric import ATMOSPHERE, GRAVITY, as_array, root_between
from ..report import Step, Table
from ..sources import MANDRUS, OURS, PIRAIANU
from ..units import BULK_FLOW, HEAD, PLAIN, POWER, SHARE
from .base import si

DENSITY = 1000.0
_ABOVE_VAPOUR = (ATMOSPHERE - 2340) / (DENSITY * GRAVITY)
_MOST_LISTED = 12
OVERSIZED_BELOW = 0.6
"""Of the highest speed. There a pump draws a fifth of its power, and its motor is mostly idle."""


class Pick(NamedTuple):
    """What a row of a table of pumps stands for."""

    pump: Pump
    count: int  # type: ignore[assignment]
    circuit: str = ""


@dataclass(frozen=True)
class PumpTable(Table):
    picks: tuple[Pick, ...] = ()
    chosen: int | None = None
    """The row that the working and the plot are about."""


class Need(NamedTuple):
    flow: float
    head: float
    static_head: float = 0.0
    suction_head: float = 0.0
    """The pump's inlet above the water, plus the suction pipe's loss."""

    def system_head(self, flow: Any) -> Any:
        return self.static_head + (self.head - self.static_head) * (flow / self.flow) ** 2


class Match:
    """One pump, or two in parallel, slowed down until the curve passes through the duty point."""

    def __init__(self, pump: Pump, count: int, need: Need) -> None:
        self.pump, self.count, self.need = pump, count, need
        curves, drive = pump.curves, pump.drive
        flow = as_array(need.flow / count)
        speed = curves.speed_for(flow, as_array(need.head))
        self.speed = float(speed)
        self.power = count * float(curves.power(flow, speed, DENSITY))
        self.efficiency = DENSITY * GRAVITY * need.flow * need.head / self.power
        self.full_speed = min(max(1.0, self.speed), drive.highest_speed)
        self.full_head = float(curves.head(flow, as_array(self.full_speed)))
        self.throttled_power = count * float(curves.power(flow, as_array(self.full_speed), DENSITY))
        self.is_extrapolated = bool(curves.beyond_data(flow, speed) > 0)
        required = curves.required_npsh(flow, speed)
        available = _ABOVE_VAPOUR - need.suction_head
        self.npsh_margin = None if required is None else available - float(required)
        self.miss, self.fault = max(self._shortcomings(), default=(0.0, ""))

    @property
    def title(self) -> str:
        return self.pump.name if self.count == 1 else f"{self.count} × {self.pump.name}"

    @property
    def is_oversized(self) -> bool:
        return self.speed < OVERSIZED_BELOW * self.pump.highest_speed

    @property
    def remarks(self) -> str:
        found = {
            "extrapolated": self.is_extrapolated,
            "oversized": self.is_oversized,
            "η assumed": self.pump.efficiency is None,
        }
        return ", ".join(remark for remark, holds in found.items() if holds)

    @property
    def free_flow(self) -> float:
        """At full speed with no throttle, where the curve meets the system's."""
        curves, speed = self.pump.curves, as_array(self.full_speed)
        return root_between(
            lambda flow: curves.head(flow / self.count, speed) - self.need.system_head(flow),
            self.need.flow * 0.999,
            curves.runout_flow * self.count * self.full_speed,
        )

    def _shortcomings(self) -> list[tuple[float, str]]:
        """Each with how far off it is, as a ratio, so that the nearest miss can be found."""
        drive, need, each = self.pump.drive, self.need, self.need.flow / self.count
        if self.speed > drive.highest_speed * (1 + 1e-9):
            head = max(self.full_head, 0)
            text = (
                f"at its highest speed it gives {HEAD.text(head)} at that flow, "
                f"{HEAD.text(need.head - head)} too little. It would need ω {self.speed:.2f}, and "
                f"its limit is {drive.highest_speed:.2f}"
            )
            return [(self.speed / drive.highest_speed, text)]
        found = []
        if self.speed <= drive.lowest_speed:
            text = f"it would need ω {self.speed:.2f}, and must run above {drive.lowest_speed:.2f}"
            found.append((drive.lowest_speed / self.speed, text))
        if each < drive.lowest_flow:
            text = f"it would pass {BULK_FLOW.text(drive.lowest_flow - each)} less than it must"
            found.append((drive.lowest_flow / each, text))
        if (drawn := self.power / self.count) > drive.power_rating:
            text = f"it would draw {POWER.text(drawn - drive.power_rating)} more than its rating"
            found.append((drawn / drive.power_rating, text))
        if self.npsh_margin is not None and self.npsh_margin < 0:
            text = f"it would cavitate, with {HEAD.text(-self.npsh_margin)} too little NPSH"
            found.append((1 - self.npsh_margin / _ABOVE_VAPOUR, text))
        return found

    def as_dict(self) -> dict[str, Any]:
        return {
            "name": self.pump.name,
            "count": self.count,
            "speed": self.speed,
            "power_w": self.power,
            "efficiency": self.efficiency,
            "efficiency_assumed": self.pump.efficiency is None,
            "throttled_power_w": self.throttled_power,
            "npsh_margin_m": self.npsh_margin,
            "extrapolated": self.is_extrapolated,
            "oversized": self.is_oversized,
        }

    def steps(self) -> list[Step]:
        need, each, speed = self.need, si(self.need.flow / self.count), si(self.speed)
        steps = [
            Step(
                f"{self.title}: head at full speed",
                "H₁ = ω²·H₀(Q/ω) for the flow of one pump. It must reach the required head",
                f"{si(self.full_speed)}²·H₀({each}/{si(self.full_speed)})",
                HEAD.text(self.full_head),
                MANDRUS,
            ),
            Step(
                "Speed that meets the system curve at the duty",
                "ω²·H₀(Q/ω) = H, solved for ω",
                f"ω²·H₀({each}/ω) = {si(need.head)}",
                f"ω {self.speed:.4f}, {self.speed * self.pump.rated_rpm:.0f} rpm",
                PIRAIANU,
            ),
            Step(
                "Power with speed control",
                "P = ρgQH/η",
                f"1000·9.81·{si(need.flow)}·{si(need.head)}/{si(self.efficiency)}",
                POWER.text(self.power),
                PIRAIANU,
            ),
        ]
        if self.npsh_margin is not None:
            required = (_ABOVE_VAPOUR - need.suction_head - self.npsh_margin) / self.speed**2
            numbers = f"(101325 − 2340)/9810 − {si(need.suction_head)} − {speed}²·{si(required)}"
            formula = "(p₀ − pᵥ)/ρg − suction head − ω²·NPSH₀(Q/ω)"
            steps.append(Step("NPSH margin", formula, numbers, HEAD.text(self.npsh_margin), OURS))
        return steps

    def warnings(self) -> list[str]:
        found = []
        if self.pump.efficiency is None:
            assumed = SHARE.brief(self.pump.assumed_efficiency)
            found.append(f"{self.pump.name} has no efficiency curve. {assumed} is assumed.")
        if self.is_extrapolated:
            found.append(f"The duty lies outside the data of {self.pump.name}: it is extrapolated.")
        if self.is_oversized:
            found.append(
                f"{self.pump.name} is oversized. Its motor and drive lose more at ω "
                f"{self.speed:.2f} than the affinity laws say."
            )
        return found


class Ranking:
    """The pumps that fit, by rising power. Oversized and then extrapolated ones come last."""

    def __init__(self, catalogue: Catalogue, need: Need, wanted: tuple[str, int] = ("", 1)) -> None:
        self.need = need
        matches = [Match(pump, count, need) for pump in catalogue.pumps for count in (1, 2)]
        self.fitting = sorted(
            (match for match in matches if not match.fault),
            key=lambda match: (match.is_extrapolated, match.is_oversized, match.power),
        )
        self.nearest = min(matches, key=lambda match: match.miss, default=None)
        self._wanted = wanted[0]
        self._picked = next((m for m in matches if (m.pump.name, m.count) == wanted), None)
        best = self.fitting[0] if self.fitting else None
        self.chosen = self._picked if self._picked in self.fitting else best

    @property
    def warnings(self) -> tuple[str, ...]:
        if self.chosen is None:
            return ()
        found, picked = self.chosen.warnings(), self._picked
        if self._wanted and picked is not self.chosen:
            why = (
                f"{picked.title}, does not fit: {picked.fault}"
                if picked
                else f"{self._wanted}, is not in the catalogue"
            )
            found.insert(0, f"The pump that you picked, {why}. The best one is used instead.")
        return tuple(found)

    @property
    def verdict(self) -> str:
        if match := self.chosen:
            power = POWER.text(match.power)
            return f"{match.title} meets the duty at ω {match.speed:.2f}, drawing {power}."
        if self.nearest is None:
            return "No pump fits: the catalogue has none."
        return f"No pump fits. The nearest is {self.nearest.title}: {self.nearest.fault}."

    @property
    def sources(self) -> tuple[str, ...]:
        pump = self.chosen.pump if self.chosen else None
        return (f"{pump.name}: {pump.source or 'no source is stated.'}",) if pump else ()

    def tables(self) -> tuple[PumpTable, ...]:
        if self.chosen is None:
            return ()
        listed = list(dict.fromkeys([*self.fitting[:_MOST_LISTED], self.chosen]))
        headings = (
            *("Pump", "ω", SHARE.label("η"), POWER.label("Power"), POWER.label("Throttled")),
            *(HEAD.label("NPSH margin"), "Note"),
        )
        rows = tuple(
            (
                match.title,
                PLAIN.number(match.speed),
                SHARE.number(match.efficiency),
                POWER.number(match.power),
                POWER.number(match.throttled_power),
                "" if match.npsh_margin is None else HEAD.number(match.npsh_margin),
                match.remarks,
            )
            for match in listed
        )
        picks = tuple(Pick(match.pump, match.count) for match in listed)
        title = "Pumps that fit, best first"
        return (PumpTable(title, headings, rows, (0, 6), picks, listed.index(self.chosen)),)

    def chart(self) -> Chart:
        need, chosen = self.need, self.chosen
        flows = np.linspace(0, need.flow * 2, 60)
        series = [Series(flows, need.system_head(flows), "System", "text")]
        shown: Sequence[Match] = [chosen] if chosen else [self.nearest] if self.nearest else []
        top = 1.35 * max([need.head, *(_curve(m, m.full_speed).y.max() for m in shown)])
        # A curve that passes above the chart would only lengthen the legend.
        others = [m for m in self.fitting[:4] if m is not chosen and m.full_head < top][:3]
        for ink, match in enumerate([*shown, *others]):
            series.append(_curve(match, match.full_speed, match.title, ink, 1 if ink else 2.5))
        if chosen and chosen.speed < chosen.full_speed:
            series.append(_curve(chosen, chosen.speed, f"at ω {chosen.speed:.2f}", 0, 1.5))
        return Chart(
            Axis("Flow", BULK_FLOW, 0, float(flows[-1])),
            Axis("Head", HEAD, 0, float(top)),
            tuple(series),
            (Markers(as_array([need.flow]), as_array([need.head]), "Duty", "error"),),
            title="Duty point",
        )


def _curve(match: Match, speed: float, name: str = "", ink: int = 0, width: float = 1) -> Series:
    data = match.pump.head.data
    flows = np.linspace(data.low, data.high, 60) * speed
    heads = match.pump.curves.head(flows, as_array(speed))
    return Series(flows * match.count, heads, name, ink, width, dashed=speed != match.full_speed)
