"""Choosing a pump for a duty point, and what throttling costs against speed control."""

from dataclasses import dataclass
from typing import Self

from .. import params
from ..errors import FieldError
from ..hydraulics.numeric import GRAVITY
from ..report import Step
from ..sources import MANDRUS, OURS
from ..units import BILLED_ENERGY, BULK_FLOW, HEAD, HOURS, PLAIN, POWER
from .base import Calculation, Calculator, Context, Figure, fine, si, tariff_field
from .matching import DENSITY, Match, Need, Ranking


@dataclass(frozen=True, kw_only=True)
class PumpSizing(Calculator):
    title = "Pump selection"
    summary = "The catalogue's pumps at one duty point, alone and in pairs, throttled or slowed."

    flow: float = params.number("Flow", BULK_FLOW, 0.001 / 3600, 100)
    head: float = params.number("Head", HEAD, 0.01, 5000)
    static_head: float = params.number(
        "Static lift", HEAD, 0, 5000, default=0.0, help="The part of the head that needs no flow."
    )
    suction_head: float = params.number(
        "Suction head",
        HEAD,
        -100,
        100,
        default=0.0,
        help="The pump's inlet above the water, plus suction losses. Negative when submerged.",
    )
    hours: float = params.number("Running a year", HOURS, 0, 8784 * 3600, default=2000 * 3600.0)
    tariff: float = tariff_field()
    currency: str = params.text("Currency", default="€")
    pump: str = ""
    pump_count: int = 1
    """The user's pick among those that fit. Without one, the best is taken."""

    @classmethod
    def example(cls) -> Self:
        return cls(flow=39 / 3600, head=7.0, static_head=0.5)

    def calculate(self, context: Context) -> Calculation:
        if self.static_head > self.head:
            most = HEAD.brief(self.head)
            raise FieldError("static_head", f"Static lift must be at most the head, {most}.")
        need = Need(self.flow, self.head, self.static_head, self.suction_head)
        ranking = Ranking(context.catalogue, need, (self.pump, self.pump_count))
        match = ranking.chosen
        resistance = (self.head - self.static_head) / self.flow**2
        system = Step(
            "System curve",
            "H = lift + k·Q², with k = (H − lift)/Q² at the duty",
            f"({si(self.head)} − {si(self.static_head)})/{si(self.flow)}²",
            f"k = {si(resistance)} s²/m⁵",
            MANDRUS,
        )
        return Calculation(
            inputs=self,
            figures=self._figures(match) if match else (),
            steps=(system, *match.steps(), *self._comparison(match)) if match else (system,),
            pictures=(ranking.chart(),),
            tables=ranking.tables(),
            warnings=ranking.warnings,
            equipment_sources=ranking.sources,
            verdict=ranking.verdict,
            is_yes=match is not None,
            lists={"pumps": [each.as_dict() for each in ranking.fitting]},
        )

    def _figures(self, match: Match) -> tuple[Figure, ...]:
        slowed, throttled = match.power * self.hours, match.throttled_power * self.hours
        saved = (throttled - slowed) / 3.6e6 * self.tariff
        return (
            Figure("speed", "Speed ω", match.speed),
            Figure("power_w", "Power", match.power, POWER),
            Figure("throttled_power_w", "Power, throttled", match.throttled_power, POWER),
            Figure("unthrottled_flow_m3_h", "Flow, uncontrolled", match.free_flow, BULK_FLOW),
            Figure("yearly_kwh", "A year", slowed, BILLED_ENERGY),
            Figure("throttled_yearly_kwh", "A year, throttled", throttled, BILLED_ENERGY),
            Figure("yearly_saving", f"Saved a year ({self.currency})", saved),
        )

    def _comparison(self, match: Match) -> list[Step]:
        efficiency = DENSITY * GRAVITY * self.flow * match.full_head / match.throttled_power
        saved = (match.throttled_power - match.power) * self.hours
        hours = si(self.hours / 3600)
        return [
            Step(
                f"Power with a throttle that takes {HEAD.text(match.full_head - self.head)}",
                "P₁ = ρgQH₁/η₁",
                f"1000·9.81·{si(self.flow)}·{si(match.full_head)}/{si(efficiency)}",
                POWER.text(match.throttled_power),
                MANDRUS,
            ),
            Step(
                "Saved a year by speed control, without the drive's own loss",
                "(P₁ − P)·hours/1000, times the price",
                f"({fine(match.throttled_power)} − {fine(match.power)})·{hours}/1000",
                f"{BILLED_ENERGY.text(saved)}, "
                f"{PLAIN.text(saved / 3.6e6 * self.tariff)} {self.currency}",
                OURS,
            ),
        ]
