"""One pump and one bundled nozzle, joined by 3 m of pipe as wide as the nozzle's inlet."""

from fountainstudio.equipment.nozzle import Nozzle
from fountainstudio.files.catalogues import bundled_catalogue
from fountainstudio.hydraulics.circuit import PumpCircuit
from fountainstudio.hydraulics.friction import pipe_loss


def one_jet(pump, nozzle_name):
    nozzle = bundled_catalogue().get(Nozzle, nozzle_name)

    def demand(flow):
        pipe = pipe_loss(flow, nozzle.inlet_diameter, 3, 1e-5, 1e-6)
        return flow, 0.2 + pipe + nozzle.head(flow, 1e-6)

    return PumpCircuit(pump.curves, pump.drive, demand, nozzle.law(), 1000, lambda q: q * 0 + 10)
