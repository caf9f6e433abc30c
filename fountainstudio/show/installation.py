"""What is built on site: jets, their circuits, groups of jets, and the pool."""

from dataclasses import dataclass
from functools import cached_property

from .. import params
from ..errors import FieldError, FountainError
from ..limits import MOST_JETS
from ..units import ANGLE, BULK_FLOW, LENGTH, VOLUME
from .address import Address
from .circuits import Circuit

ALL_JETS = "All jets"
"""The group that every installation has."""
DMX_FIELDS = {"pump": "pump_dmx", "valve": "valve_dmx", "light": "light_dmx"}


@dataclass(frozen=True, kw_only=True)
class Jet(params.Record):
    name: str = params.name()
    x: float = params.number("x", LENGTH, -1e4, 1e4, default=0.0)
    y: float = params.number("y", LENGTH, -1e4, 1e4, default=0.0)
    elevation: float = params.number("Outlet", LENGTH, 0, 500, help="Above the pool's floor.")
    tilt: float = params.number("Tilt", ANGLE, 0, 80, default=0.0, help="From the vertical.")
    aim: float = params.number(
        "Aim", ANGLE, -360, 360, default=0.0, help="Where it leans to: 0° is +x, 90° is +y."
    )
    nozzle: str
    circuit: str
    light: str | None = None
    pump_dmx: Address | None = None
    valve_dmx: Address | None = None
    light_dmx: Address | None = None
    """Each address is kept, but not used, while the jet has no such device of its own."""


@dataclass(frozen=True)
class Group(params.Record):
    name: str = params.name()
    jets: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Pool(params.Record):
    fluid: str
    water_level: float = params.number("Water level", LENGTH, 0.01, 100, help="Above the floor.")
    lowest_level: float = params.number("Lowest level", LENGTH, 0.01, 100)
    at_lowest: bool = params.flag("Check at the lowest level")
    volume: float | None = params.number("Volume", VOLUME, 1e-3, 1e9, default=None)
    filter_flow: float | None = params.number("Filter flow", BULK_FLOW, 1e-7, 100, default=None)
    catchment: float = params.number(
        "Catchment", LENGTH, 0, 1e4, default=2.0, help="Water is caught this far from any nozzle."
    )

    def validate(self) -> None:
        if self.lowest_level > self.water_level:
            level = LENGTH.brief(self.water_level)
            raise FieldError("lowest_level", f"Lowest level must not be above the water, {level}.")

    @property
    def level(self) -> float:
        """The level at which the show is checked."""
        return self.lowest_level if self.at_lowest else self.water_level

    @property
    def turnover_s(self) -> float | None:
        """The time in which the filter passes the pool's volume."""
        return self.volume / self.filter_flow if self.volume and self.filter_flow else None


@dataclass(frozen=True, kw_only=True)
class Installation(params.Record):
    pool: Pool
    circuits: tuple[Circuit, ...] = ()
    jets: tuple[Jet, ...] = ()
    groups: tuple[Group, ...] = ()

    def validate(self) -> None:
        if len(self.jets) > MOST_JETS:
            raise FountainError(f"There are {len(self.jets)} jets, and the limit is {MOST_JETS}.")
        params.require_distinct((jet.name for jet in self.jets), "jets")
        params.require_distinct((circuit.name for circuit in self.circuits), "circuits")
        params.require_distinct((ALL_JETS, *(group.name for group in self.groups)), "groups")
        circuits = {circuit.name for circuit in self.circuits}
        for jet in self.jets:
            if jet.circuit not in circuits:
                raise FountainError(f"{jet.name} is on “{jet.circuit}”, which is no circuit.")
            if jet.elevation < self.pool.water_level:
                raise FieldError(
                    "elevation",
                    f"The outlet of {jet.name}, at {LENGTH.brief(jet.elevation)}, would be under "
                    f"the water, at {LENGTH.brief(self.pool.water_level)}.",
                )
        for group in self.groups:
            params.require_distinct(group.jets, f"jets in “{group.name}”")
            for member in group.jets:
                if member not in self.jet_index:
                    raise FountainError(f"Group “{group.name}” holds “{member}”, which is no jet.")

    @cached_property
    def jet_index(self) -> dict[str, int]:
        return {jet.name: index for index, jet in enumerate(self.jets)}

    @cached_property
    def members(self) -> dict[str, tuple[str, ...]]:
        """The jets of each group, the group of all jets first."""
        return {ALL_JETS: tuple(self.jet_index)} | {g.name: g.jets for g in self.groups}

    @cached_property
    def groups_of(self) -> dict[str, frozenset[str]]:
        found: dict[str, list[str]] = {name: [] for name in self.jet_index}
        for group, jets in self.members.items():
            for jet in jets:
                found[jet].append(group)
        return {jet: frozenset(groups) for jet, groups in found.items()}

    def jet(self, name: str) -> Jet:
        if name not in self.jet_index:
            known = ", ".join(list(self.jet_index)[:12]) + (" …" if len(self.jets) > 12 else "")
            raise FountainError(f"There is no jet named “{name}”. The jets are: {known or 'none'}.")
        return self.jets[self.jet_index[name]]

    def circuit(self, name: str) -> Circuit:
        return next(circuit for circuit in self.circuits if circuit.name == name)
