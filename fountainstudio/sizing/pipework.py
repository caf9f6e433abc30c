"""Choosing standard pipes by speed, and manifolds by the 2 % rule."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..equipment.catalogue import Catalogue
from ..equipment.parts import PipeSize
from ..errors import FieldError
from ..hydraulics.friction import bore_area
from ..hydraulics.numeric import GRAVITY
from ..report import Step
from ..sources import MANDRUS
from ..units import BULK_FLOW, DIAMETER, HEAD, SHARE, VELOCITY
from .base import fine, si
from .throw import VISCOSITY, Throw, altshul

MATERIALS = {"pe": "Polyethylene", "steel": "Steel"}
FASTEST = {"pe": 3.0, "steel": 2.0}
WIDEST_SPREAD = 0.02


@dataclass(frozen=True)
class Run:
    """A flow through a length of standard pipe."""

    size: PipeSize
    flow: float
    length: float

    @property
    def velocity(self) -> float:
        return self.flow / bore_area(self.size.bore)

    @property
    def reynolds(self) -> float:
        return self.velocity * self.size.bore / VISCOSITY

    @property
    def friction(self) -> float:
        return altshul(self.velocity, self.size.bore, self.size.roughness)

    @property
    def loss(self) -> float:
        return self.friction * self.length / self.size.bore * self.velocity**2 / (2 * GRAVITY)

    def steps(self, name: str, rule: str) -> list[Step]:
        d, v = si(self.size.bore), si(self.velocity)
        return [
            Step(
                f"{name}: {self.size.name}",
                f"v = Q/(πd²/4). {rule}",
                f"{si(self.flow)}/(π·{d}²/4)",
                VELOCITY.text(self.velocity),
                MANDRUS,
            ),
            Step(
                f"{name}: friction (Altshul)",
                "λ = 0.11·(68/Re + Δ/d)^0.25, with Re = vd/ν",
                f"0.11·(68/({v}·{d}/1.14e-6) + {si(self.size.roughness)}/{d})^0.25",
                si(self.friction),
                MANDRUS,
            ),
            Step(
                f"{name}: loss",
                "h = λ·(L/d)·v²/2g",
                f"{si(self.friction)}·({si(self.length)}/{d})·{v}²/(2·9.81)",
                HEAD.text(self.loss, 3),
                MANDRUS,
            ),
        ]


def sizes_for(catalogue: Catalogue, material: str, flow: float) -> list[PipeSize]:
    """The standard pipes that carry a flow slowly enough, smallest first."""
    sizes = sorted((p for p in catalogue.pipes if p.material == material), key=lambda p: p.bore)
    if not sizes:
        raise FieldError("material", f"The catalogue has no {MATERIALS[material].lower()} pipes.")
    most = bore_area(sizes[-1].bore) * FASTEST[material]
    if flow > most:
        raise FieldError(
            "count",
            f"Count or nozzle diameter is too high: the jets take {BULK_FLOW.text(flow)}, "
            "and the largest pipe, "
            f"{sizes[-1].name}, carries {BULK_FLOW.text(most)} at "
            f"{VELOCITY.brief(FASTEST[material])}. Use fewer or smaller jets.",
        )
    return [size for size in sizes if bore_area(size.bore) * FASTEST[material] >= flow]


@dataclass(frozen=True)
class Arm:
    """A line manifold, or half of a ring."""

    throw: Throw
    mu: float
    nozzles: int
    run: Run
    """With the reduced flow that loses as much as the dwindling real one."""

    @property
    def nearest_top(self) -> float:
        return replace(self.throw, head=self.throw.head + self.run.loss * self.mu**2).top

    @property
    def spread(self) -> float:
        return self.nearest_top / self.throw.top - 1

    def steps(self) -> list[Step]:
        near, far = fine(self.nearest_top), fine(self.throw.top)
        return [
            Step(
                f"Manifold: reduced flow of an arm of {self.nozzles}",
                "Q = Qₙ·(1 + 0.55·(n − 1))",
                f"{si(self.throw.flow)}·(1 + 0.55·({self.nozzles} − 1))",
                BULK_FLOW.text(self.run.flow),
                MANDRUS,
            ),
            *self.run.steps("Manifold", "The smallest size that meets the speed and 2 % rules"),
            Step(
                "Spread of heights",
                "Z(Hₙ + h)/Z(Hₙ) − 1, from the nearest jet to the farthest",
                f"{near}/{far} − 1",
                SHARE.text(self.spread, 3),
                MANDRUS,
            ),
        ]


def arms_to_try(
    catalogue: Catalogue,
    material: str,
    throw: Throw,
    mu: float,
    count: int,
    arms: int,
    length: float,
) -> Sequence[Arm]:
    """Each size that is slow enough, up to the first that keeps the jets within 2 %."""
    nozzles = math.ceil(count / arms)
    reduced = throw.flow * (1 + 0.55 * (nozzles - 1))
    tried = []
    for size in sizes_for(catalogue, material, throw.flow * nozzles):
        tried.append(Arm(throw, mu, nozzles, Run(size, reduced, length / arms)))
        if tried[-1].spread < WIDEST_SPREAD:
            return tried
    widest = DIAMETER.brief(tried[-1].run.size.outside_diameter)
    raise FieldError(
        "manifold_length",
        f"Manifold length is too great: even the largest pipe, {widest}, leaves the jets "
        f"{SHARE.text(tried[-1].spread)} apart, and the limit is 2 %. Shorten it, use a ring, or "
        "split the jets into groups.",
    )
