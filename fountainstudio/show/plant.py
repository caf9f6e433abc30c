"""An installation with its equipment, turned into hydraulic circuits."""

from ..equipment.catalogue import Catalogue
from ..equipment.nozzle import Nozzle
from ..equipment.parts import Fluid
from ..equipment.pump import Pump
from ..hydraulics.circuit import PumpCircuit
from ..hydraulics.numeric import Array
from .installation import Installation, Jet
from .own_pump import OwnPump
from .render import Renderer


class Plant:
    """Jets with the same circuit, nozzle, lift and tilt share one model, made on first use."""

    def __init__(self, installation: Installation, equipment: Catalogue) -> None:
        self.installation = installation
        self.equipment = equipment
        self.renderer = Renderer(installation)
        self._own_pumps: dict[tuple[str, str, float, float], OwnPump] = {}

    def circuit(self, jet: str) -> PumpCircuit:
        return self.own_pump(self.installation.jet(jet)).circuit

    def own_pump(self, jet: Jet) -> OwnPump:
        key = (jet.circuit, jet.nozzle, jet.elevation, jet.tilt)
        if key not in self._own_pumps:
            self._own_pumps[key] = self._build(jet)
        return self._own_pumps[key]

    def _build(self, jet: Jet) -> OwnPump:
        circuit = self.installation.circuit(jet.circuit)
        pump = self.equipment.get(Pump, circuit.pump)
        nozzle = self.equipment.get(Nozzle, jet.nozzle)
        fluid = self.equipment.get(Fluid, self.installation.pool.fluid)
        lift = jet.elevation - self.installation.pool.level

        def demand(flow: Array) -> tuple[Array, Array]:
            head = lift + nozzle.head(flow, fluid.viscosity)
            for pipe in circuit.supply:
                head = head + pipe.loss(flow, fluid.viscosity)
            return flow, head

        law = nozzle.law(jet.tilt)
        return OwnPump(PumpCircuit(pump.curves, pump.drive, demand, law, fluid.density), nozzle)
