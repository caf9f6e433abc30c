"""An installation with its equipment, turned into hydraulic circuits."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..equipment.catalogue import Catalogue
from ..equipment.nozzle import Nozzle
from ..equipment.parts import Fluid
from ..equipment.pump import Pump
from ..hydraulics.circuit import Demand, PumpCircuit
from ..hydraulics.friction import bore_area, velocity_head
from ..hydraulics.network import Manifold
from ..hydraulics.numeric import ATMOSPHERE, GRAVITY, Array, as_array
from ..hydraulics.station import Station
from ..units import DIAMETER, SHARE
from .circuits import Circuit, series_loss
from .installation import Installation, Jet
from .own_pump import OwnPump
from .production import Production
from .render import Renderer
from .shared_pump import SharedPump, Tap
from .stage import stage_of

_TYPICAL_JET_SPEED = 6.0


def in_tapping_order(jets: Sequence[Jet]) -> list[Jet]:
    """Along their line, or around their ring."""
    return [jets[index] for index in np.argsort(stage_of(jets).rank)]


class Plant:
    """Models are made on first use. Like jets with their own pumps share one."""

    def __init__(self, installation: Installation, equipment: Catalogue) -> None:
        self.installation = installation
        self.equipment = equipment
        self.fluid = equipment.get(Fluid, installation.pool.fluid)
        self.renderer = Renderer(installation)
        self._own_pumps: dict[tuple[str, str, float, float], OwnPump] = {}
        self._shared_pumps: dict[str, SharedPump] = {}

    @cached_property
    def assumptions(self) -> list[str]:
        installation, level = self.installation, self.installation.pool.level
        in_use = {jet.circuit for jet in installation.jets}
        circuits = [circuit for circuit in installation.circuits if circuit.name in in_use]
        pumps, nozzles = {c.pump for c in circuits}, {jet.nozzle for jet in installation.jets}
        found = [
            f"“{pump.name}” has no efficiency curve. Its power and energy rest on an assumed "
            f"{SHARE.brief(pump.assumed_efficiency)}."
            for pump in self.equipment.pumps
            if pump.name in pumps and pump.efficiency is None
        ]
        found += [
            f"The pump inlet of “{circuit.name}” is above the water and has no suction pipe. It "
            "would run dry, and the figures assume that it does not."
            for circuit in circuits
            if circuit.pump_elevation > level and not circuit.suction
        ]
        return found + [
            f"“{nozzle.name}” is taken to have an outlet of {DIAMETER.text(nozzle.diameter)}, but "
            f"its datasheet points to about {DIAMETER.text(likelier)}."
            for nozzle in self.equipment.nozzles
            if nozzle.name in nozzles and (likelier := nozzle.likelier_outlet())
        ]

    def describes(self, production: Production) -> bool:
        """By identity, since an edit shares what it did not touch."""
        same_jets = self.installation is production.installation
        return same_jets and self.equipment is production.equipment

    def circuit(self, name: str) -> PumpCircuit:
        """A jet and its pump. On a shared circuit, as it is while all the jets are open."""
        jet = self.installation.jet(name)
        if not self.installation.circuit(jet.circuit).is_shared:
            return self.own_pump(jet).circuit
        return next(tap.circuit for tap in self.shared_pump(jet.circuit).taps if tap.name == name)

    def own_pump(self, jet: Jet) -> OwnPump:
        key = (jet.circuit, jet.nozzle, jet.elevation, jet.tilt)
        if key not in self._own_pumps:
            circuit = self.installation.circuit(jet.circuit)
            nozzle, viscosity = self.equipment.get(Nozzle, jet.nozzle), self.fluid.viscosity
            pipes = (*circuit.suction, *circuit.supply)
            lift = jet.elevation - self.installation.pool.level

            def demand(flow: Array) -> tuple[Array, Array]:
                losses = series_loss(pipes, flow, viscosity)
                return flow, lift + nozzle.head(flow, viscosity) + losses

            self._own_pumps[key] = OwnPump(self._pump_circuit(jet, demand), nozzle)
        return self._own_pumps[key]

    def shared_pump(self, name: str) -> SharedPump:
        if name not in self._shared_pumps:
            circuit = self.installation.circuit(name)
            jets = in_tapping_order([j for j in self.installation.jets if j.circuit == name])
            station = self._station(circuit, jets)
            taps = [
                Tap(
                    jet.name,
                    self.equipment.get(Nozzle, jet.nozzle),
                    self._pump_circuit(jet, station.demand_of(row)),
                )
                for row, jet in enumerate(jets)
            ]
            self._shared_pumps[name] = SharedPump(circuit, station, taps)
        return self._shared_pumps[name]

    def _pump_circuit(self, jet: Jet, demand: Demand) -> PumpCircuit:
        circuit, fluid = self.installation.circuit(jet.circuit), self.fluid
        pump = self.equipment.get(Pump, circuit.pump)
        above_vapour = (ATMOSPHERE - fluid.vapour_pressure) / (fluid.density * GRAVITY)
        at_rest = above_vapour + self.installation.pool.level - circuit.pump_elevation

        def available_npsh(flow: Array) -> Array:
            return at_rest - series_loss(circuit.suction, flow, fluid.viscosity)

        law = self.equipment.get(Nozzle, jet.nozzle).law(jet.tilt)
        return PumpCircuit(pump.curves, pump.drive, demand, law, fluid.density, available_npsh)

    def _station(self, circuit: Circuit, jets: Sequence[Jet]) -> Station:
        pump, viscosity = self.equipment.get(Pump, circuit.pump), self.fluid.viscosity
        nozzles = [self.equipment.get(Nozzle, jet.nozzle) for jet in jets]
        rows = {kind: np.flatnonzero([n is kind for n in nozzles]) for kind in set(nozzles)}
        valve_loss = circuit.valve_loss if circuit.valves else 0
        pipe = circuit.manifold
        assert pipe is not None

        def branch_head(flows: Array) -> Array:
            head = series_loss(circuit.branch, flows, viscosity)
            for nozzle, own in rows.items():
                valve = valve_loss * velocity_head(flows[own], nozzle.inlet_diameter)
                head[own] += nozzle.head(flows[own], viscosity) + valve
            return head

        def feed_loss(flow: Array) -> Array:
            suction = series_loss(circuit.suction, flow / circuit.pumps, viscosity)
            return suction + series_loss(circuit.supply, flow, viscosity)

        manifold = Manifold(
            circuit.name,
            as_array([[jet.elevation - self.installation.pool.level] for jet in jets]),
            branch_head,
            lambda flow: pipe.loss(flow, viscosity),
            as_array([[bore_area(nozzle.diameter) * _TYPICAL_JET_SPEED] for nozzle in nozzles]),
            circuit.layout == "ring",
        )
        return Station(pump.curves, circuit.pumps, pump.drive, feed_loss, manifold)
