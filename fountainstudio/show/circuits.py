"""How jets get their water: pumps, pipes, fittings and valves."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from .. import params
from ..errors import FieldError
from ..hydraulics.fittings import FITTINGS, loss_coefficient
from ..hydraulics.friction import pipe_loss
from ..hydraulics.numeric import Array
from ..units import DIAMETER, LENGTH, PLAIN, ROUGHNESS
from .address import Address

LAYOUTS = {"each": "A pump for each jet", "line": "Line manifold", "ring": "Ring manifold"}
_SHORTEST_MANIFOLD = 0.1


@dataclass(frozen=True)
class Fitting(params.Record):
    kind: str = params.choice("Fitting", FITTINGS, default="elbow")
    count: int = params.number("Count", PLAIN, 1, 1000, default=1, whole=True)


@dataclass(frozen=True)
class Pipe(params.Record):
    diameter: float = params.number("Bore", DIAMETER, 0.001, 3)
    length: float = params.number("Length", LENGTH, 0, 1e5)
    roughness: float = params.number("Roughness", ROUGHNESS, 0, 0.005, default=1e-5)
    minor_loss: float = params.number(
        "Other losses K", PLAIN, 0, 1e4, default=0.0, help="Besides those of the listed fittings."
    )
    fittings: tuple[Fitting, ...] = ()
    size: str | None = None
    """The catalogue's pipe size that the bore and roughness were taken from."""

    def validate(self) -> None:
        if self.roughness > self.diameter / 2:
            most = ROUGHNESS.brief(self.diameter / 2)
            raise FieldError("roughness", f"Roughness must be at most half the bore, {most}.")

    @cached_property
    def total_minor_loss(self) -> float:
        fitted = (each.count * loss_coefficient(each.kind, self.diameter) for each in self.fittings)
        return self.minor_loss + sum(fitted)

    def loss(self, flow: Array, viscosity: float) -> Array:
        return pipe_loss(
            flow, self.diameter, self.length, self.roughness, viscosity, self.total_minor_loss
        )


def series_loss(pipes: tuple[Pipe, ...], flow: Array, viscosity: float) -> Array:
    return sum((pipe.loss(flow, viscosity) for pipe in pipes), flow * 0.0)


@dataclass(frozen=True, kw_only=True)
class Circuit(params.Record):
    """Pool → suction → pump → supply → manifold → branch → valve → nozzle.

    With a pump for each jet, every jet has its own copy of the suction, pump and supply, and the
    fields of the manifold are kept but not used.
    """

    name: str = params.name()
    pump: str
    layout: str = params.choice("Layout", LAYOUTS, default="each")
    pumps: int = params.number(
        "Pumps in parallel", PLAIN, 1, 20, default=1, whole=True, help="All run at one speed."
    )
    pump_elevation: float = params.number(
        "Pump inlet", LENGTH, -100, 100, default=0.0, help="Above the pool's floor. It sets NPSH."
    )
    valves: bool = params.flag("Solenoid valves", help="A jet is closed when its height is 0.")
    valve_loss: float = params.number(
        "Valve loss K", PLAIN, 0, 1e4, default=0.0, help="Of v²/2g at the nozzle's inlet."
    )
    suction: tuple[Pipe, ...] = ()
    """In series before each pump."""
    supply: tuple[Pipe, ...] = ()
    """In series after the pumps, carrying the flow of them all."""
    manifold: Pipe | None = None
    """Its whole length. The jets tap it at even steps, in their order along the line or ring."""
    branch: tuple[Pipe, ...] = ()
    """In series from the manifold to each nozzle."""
    pump_dmx: tuple[Address | None, ...] = ()
    """Of each shared pump in parallel. A jet holds the address of a pump of its own."""

    def validate(self) -> None:
        if self.is_shared and self.manifold is None:
            raise FieldError("layout", f"“{self.name}” needs a manifold pipe.")
        if self.manifold and self.manifold.length < _SHORTEST_MANIFOLD:
            shortest = LENGTH.brief(_SHORTEST_MANIFOLD)
            raise FieldError("length", f"A manifold must be at least {shortest} long.")

    @property
    def is_shared(self) -> bool:
        return self.layout != "each"

    def pipes(self) -> Iterator[Pipe]:
        yield from (*self.suction, *self.supply, *self.branch)
        if self.manifold:
            yield self.manifold
