"""A whole fountain by Mandrus and Regush's method: nozzles, pipes, head and pump."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from .. import params
from ..chart import Axis, Chart, Limit, Markers, Series
from ..equipment.catalogue import Catalogue
from ..errors import FieldError
from ..hydraulics.friction import TURBULENT_FROM
from ..hydraulics.numeric import as_array
from ..limits import HIGHEST_JET_M, MOST_JETS
from ..report import Step, Table
from ..sources import MANDRUS
from ..units import BULK_FLOW, DIAMETER, HEAD, LENGTH, PLAIN, SHARE, VELOCITY
from .base import Calculation, Calculator, Context, Figure, si
from .matching import Need, Ranking
from .pipework import FASTEST, MATERIALS, WIDEST_SPREAD, Arm, Run, arms_to_try, sizes_for
from .throw import CYLINDER_MU, Throw

# The method's allowance for fittings.
LOSS_FACTOR = 1.1


@dataclass(frozen=True, kw_only=True)
class JetGroup(params.Record):
    """Like jets on one manifold."""

    diameter: float = params.number("Nozzle diameter", DIAMETER, 0.001, 0.5)
    height: float = params.number("Height", LENGTH, 0.01, HIGHEST_JET_M, help="Above the nozzle.")
    reach: float = params.number("Reach", LENGTH, 0, 1000, default=0.0, help="0 is vertical.")
    mu: float = params.number("Coefficient μ", PLAIN, 0.1, 1, default=CYLINDER_MU)
    count: int = params.number("Count", PLAIN, 1, MOST_JETS, whole=True, help="Of jets.")
    manifold: str = params.choice("Manifold", {"ring": "Ring", "line": "Line"}, default="ring")
    manifold_length: float = params.number("Manifold length", LENGTH, 0.1, 1e4)
    elevation: float = params.number("Elevation", LENGTH, 0, 300, help="Nozzles above the water.")
    feed_length: float = params.number(
        "Own feed pipe", LENGTH, 0, 1e4, default=0.0, help="From the supply to this manifold."
    )


@dataclass(frozen=True)
class SizedGroup:
    group: JetGroup
    tried: Sequence[Arm]
    feed: Run

    @property
    def arm(self) -> Arm:
        return self.tried[-1]

    @property
    def inlet_head(self) -> float:
        return self.arm.throw.head / self.group.mu**2

    def required_head(self, supply_loss: float) -> float:
        losses = supply_loss + self.feed.loss + self.arm.run.loss
        return self.group.elevation + self.inlet_head + LOSS_FACTOR * losses


@dataclass(frozen=True)
class Design:
    groups: tuple[SizedGroup, ...]
    supply: Run

    @property
    def heads(self) -> list[float]:
        return [group.required_head(self.supply.loss) for group in self.groups]

    @property
    def leader(self) -> SizedGroup:
        """The most demanding group."""
        return self.groups[self.heads.index(max(self.heads))]

    @property
    def need(self) -> Need:
        return Need(self.supply.flow, max(self.heads), self.leader.group.elevation)


@dataclass(frozen=True, kw_only=True)
class FountainSizing(JetGroup, Calculator):
    """Its own fields are those of the first group."""

    title = "Fountain"
    summary = "Jets on ring or line manifolds: their flow, standard pipes, required head and pump."

    supply_length: float = params.number("Supply length", LENGTH, 0, 1e4, help="From the pump.")
    material: str = params.choice("Pipe material", MATERIALS, default="pe")
    more_groups: tuple[JetGroup, ...] = ()
    pump: str = ""
    pump_count: int = 1
    """The user's pick among those that fit. Without one, the best is taken."""

    @classmethod
    def example(cls) -> Self:
        return cls(
            diameter=0.01,
            height=2.0,
            count=16,
            manifold_length=12.57,
            elevation=0.2,
            supply_length=10.0,
        )

    def facts(self) -> tuple[tuple[str, str], ...]:
        more = (
            (f"Group {number}: {param.label}", param.describe(getattr(group, name)))
            for number, group in enumerate(self.more_groups, 2)
            for name, param in params.params_of(JetGroup).items()
        )
        return (*super().facts(), *more)

    def design(self, catalogue: Catalogue) -> Design:
        groups = [self._sized(self, catalogue)]
        for number, group in enumerate(self.more_groups, 2):
            try:
                groups.append(self._sized(group, catalogue))
            except FieldError as error:
                field = f"more_groups.{number - 2}.{error.field}"
                raise FieldError(field, f"Group {number}: {error}") from None
        flow = sum(group.feed.flow for group in groups)
        size = sizes_for(catalogue, self.material, flow)[0]
        return Design(tuple(groups), Run(size, flow, self.supply_length))

    def calculate(self, context: Context) -> Calculation:
        design = self.design(context.catalogue)
        ranking = Ranking(context.catalogue, design.need, (self.pump, self.pump_count))
        match, arm, many = ranking.chosen, design.groups[0].arm, bool(self.more_groups)
        warnings = [
            warning
            for number, group in enumerate(design.groups, 1)
            for warning in group.arm.throw.warnings(f"Group {number}" if many else "Each jet")
        ]
        slowest = min(run.reynolds for each in design.groups for run in (each.arm.run, each.feed))
        if slowest < TURBULENT_FROM:
            warnings.append(
                f"A pipe's flow is not fully turbulent (Re {slowest:.0f}), so Altshul's friction "
                "is uncertain there."
            )
        which = " (group 1)" if many else ""
        supply, manifold = design.supply.size, arm.run.size
        figures = (
            Figure("flow_m3_h", "Flow", design.supply.flow, BULK_FLOW),
            Figure("required_head_m", "Required head", design.need.head, HEAD),
            Figure("supply_od_mm", "Supply pipe OD", supply.outside_diameter, DIAMETER),
            Figure("manifold_od_mm", f"Manifold OD{which}", manifold.outside_diameter, DIAMETER),
            Figure("height_spread", f"Height spread{which}", arm.spread, SHARE, key_unit=1),
            Figure("inlet_head_m", f"Inlet head{which}", design.groups[0].inlet_head, HEAD),
        )
        return Calculation(
            inputs=self,
            figures=figures,
            steps=(*self._steps(design), *(match.steps() if match else ())),
            pictures=(ranking.chart(), _spread_chart(design)),
            tables=(*ranking.tables(), *((_group_table(design),) if many else ())),
            warnings=(*warnings, *ranking.warnings),
            equipment_sources=ranking.sources,
            verdict=ranking.verdict,
            is_yes=match is not None,
            lists={
                "pumps": [each.as_dict() for each in ranking.fitting],
                "throttle_m": [design.need.head - head for head in design.heads],
            },
        )

    def _sized(self, group: JetGroup, catalogue: Catalogue) -> SizedGroup:
        throw = Throw.reaching(group.diameter, group.height, group.reach)
        flow, arms = throw.flow * group.count, 2 if group.manifold == "ring" else 1
        feed = Run(sizes_for(catalogue, self.material, flow)[0], flow, group.feed_length)
        tried = arms_to_try(
            catalogue, self.material, throw, group.mu, group.count, arms, group.manifold_length
        )
        return SizedGroup(group, tried, feed)

    def _steps(self, design: Design) -> list[Step]:
        rule = f"The smallest size that keeps it within {VELOCITY.brief(FASTEST[self.material])}"
        steps, heads = [], []
        for number, sized in enumerate(design.groups, 1):
            throw, group = sized.arm.throw, sized.group
            own = [throw.drag_step(), *throw.head_steps(), *throw.nozzle_steps(group.mu)]
            own += sized.arm.steps() + (sized.feed.steps("Feed", rule) if group.feed_length else [])
            losses = (design.supply.loss, sized.feed.loss, sized.arm.run.loss)
            head = Step(
                "Required head",
                "H = elevation + Hₙ + 1.1·Σh",
                f"{si(group.elevation)} + {si(sized.inlet_head)} + "
                f"1.1·({' + '.join(si(loss) for loss in losses if loss)})",
                HEAD.text(design.heads[number - 1], 3),
                MANDRUS,
            )
            prefix = f"Group {number}. " if self.more_groups else ""
            steps += [step._replace(title=prefix + step.title) for step in own]
            heads.append(head._replace(title=prefix + head.title))
        terms = " + ".join(f"{g.group.count}·{si(g.arm.throw.flow)}" for g in design.groups)
        total = Step(
            "Total flow", "Q = Σ N·Qₙ", terms, BULK_FLOW.text(design.supply.flow, 3), MANDRUS
        )
        return [*steps, total, *design.supply.steps("Supply", rule), *heads]


def _group_table(design: Design) -> Table:
    headings = (
        *("Group", "Manifold", BULK_FLOW.label("Flow"), SHARE.label("Spread")),
        *(HEAD.label("Needs"), HEAD.label("Must throttle")),
    )
    rows = tuple(
        (
            f"{number}: {sized.group.count} × {DIAMETER.text(sized.group.diameter)}",
            sized.arm.run.size.name,
            BULK_FLOW.number(sized.feed.flow),
            SHARE.number(sized.arm.spread, 2),
            HEAD.number(head),
            HEAD.number(design.need.head - head),
        )
        for number, (sized, head) in enumerate(zip(design.groups, design.heads, strict=True), 1)
    )
    return Table("Groups: the most demanding sets the head", headings, rows, (0, 1))


def _spread_chart(design: Design) -> Chart:
    series, markers = [], []
    for ink, sized in enumerate(design.groups):
        sizes = as_array([arm.run.size.outside_diameter for arm in sized.tried])
        spreads = as_array([arm.spread for arm in sized.tried])
        name = f"Group {ink + 1}" if len(design.groups) > 1 else ""
        series.append(Series(sizes, spreads, name, ink))
        markers.append(Markers(sizes, spreads, ink=ink))
    return Chart(
        Axis("Manifold's outside diameter", DIAMETER),
        Axis("Height spread", SHARE),
        tuple(series),
        tuple(markers),
        (Limit("y", WIDEST_SPREAD, "2 % rule"),),
        title="Manifold size",
    )
