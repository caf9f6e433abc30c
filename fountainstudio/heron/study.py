"""What the Heron tab keeps in a project: the apparatus, and what it is compared with."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from .. import params
from ..equipment.parts import Fluid
from ..errors import FieldError
from ..units import DIAMETER, LENGTH, PLAIN, SECONDS, Quantity
from .apparatus import LONGEST_PIPE, Apparatus

SWEEPS = {"none": "Nothing", "drop": "Drop L₁", "diameter": "Pipe bore", "fluid": "Fluid"}
MOST_CURVES = 7


@dataclass(frozen=True, kw_only=True)
class Measurement(params.Record):
    name: str = params.text("Measurement")
    times: tuple[float, ...]
    heights: tuple[float, ...]
    start: float = params.number(
        "Start time", SECONDS, -1e9, 1e9, default=0.0, help="When the pouring began, on its clock."
    )

    def validate(self) -> None:
        if not self.times or len(self.times) != len(self.heights):
            raise FieldError("heights", "A measurement needs a height for each of its times.")
        if any(after < before for before, after in pairwise(self.times)):
            raise FieldError("times", "The times of a measurement must not go back.")
        if not all(abs(value) <= 1e9 for value in (*self.times, *self.heights)):
            raise FieldError("heights", "A measurement's values must be under 1e9.")


@dataclass(frozen=True, kw_only=True)
class Sweep(params.Record):
    of: str = params.choice("Sweep", SWEEPS, default="none")
    least_drop: float = params.number("From", LENGTH, 0.01, LONGEST_PIPE, default=0.8)
    most_drop: float = params.number("To", LENGTH, 0.01, LONGEST_PIPE, default=2.0)
    least_bore: float = params.number("From", DIAMETER, 0.0005, 0.5, default=0.004)
    most_bore: float = params.number("To", DIAMETER, 0.0005, 0.5, default=0.010)
    curves: int = params.number("Curves", PLAIN, 2, MOST_CURVES, default=4, whole=True)

    @property
    def used_fields(self) -> tuple[str, ...]:
        ends = {"drop": ("least_drop", "most_drop"), "diameter": ("least_bore", "most_bore")}
        return ("of", *ends[self.of], "curves") if self.of in ends else ("of",)

    def variants(self, built: Apparatus, fluids: Sequence[Fluid]) -> dict[str, Apparatus]:
        """By the name of each one's curve."""
        if self.of == "drop":
            drops = np.linspace(self.least_drop, self.most_drop, self.curves).tolist()
            return _named(LENGTH, {drop: replace(built, l1=drop) for drop in drops})
        if self.of == "diameter":
            bores = np.linspace(self.least_bore, self.most_bore, self.curves).tolist()
            return _named(DIAMETER, {bore: _with_bore(built, bore) for bore in bores})
        return {
            fluid.name: replace(built, density=fluid.density, viscosity=fluid.viscosity)
            for fluid in (fluids[:MOST_CURVES] if self.of == "fluid" else ())
        }


def _named(quantity: Quantity, variants: dict[float, Apparatus]) -> dict[str, Apparatus]:
    """With as many decimals as it takes to tell them apart."""
    for decimals in (None, 3, 4, 6):
        named = {quantity.text(value, decimals): built for value, built in variants.items()}
        if len(named) == len(variants):
            break
    return named


def _with_bore(built: Apparatus, bore: float) -> Apparatus:
    """A nozzle stays as it is, unless the pipe gets narrower than it."""
    nozzle = built.nozzle and min(built.nozzle, built.jet_pipe or bore)
    return replace(built, diameter=bore, nozzle=nozzle)


@dataclass(frozen=True, kw_only=True)
class Goal(params.Record):
    peak_height: float = params.number("Peak height", LENGTH, 1e-4, 100, default=0.1)
    duration: float = params.number("Duration", SECONDS, 0.1, 1e7, default=90.0)


@dataclass(frozen=True, kw_only=True)
class Study(params.Record):
    apparatus: Apparatus = field(default_factory=Apparatus.example)
    sweep: Sweep = field(default_factory=Sweep)
    goal: Goal = field(default_factory=Goal)
    pinned: Apparatus | None = None
    measurement: Measurement | None = None
