"""One jet on its own, to try the wiring. It is checked as a show of one frame."""

from typing import NamedTuple

import numpy as np

from ..errors import FountainError
from ..show.analysis import run_jets
from ..show.problems import KINDS
from ..show.results import JetRun
from ..show.timeline import Key, Show, Track
from ..units import LENGTH, RPM
from .frames import Encoder
from .layout import Levels

# The lowest height itself is in the dead band.
_ABOVE_LOWEST = 0.01


class Trial(NamedTuple):
    levels: Levels
    text: str


def try_jet(encoder: Encoder, name: str, share: float) -> Trial:
    """`share` goes from the jet's lowest height to its highest. Its light is white.

    A shared pump that one jet cannot keep above its lowest flow plays all its jets.
    """
    plant, installation = encoder.plant, encoder.plant.installation
    jet, band = installation.jet(name), plant.circuit(name).band
    circuit = installation.circuit(jet.circuit)
    if not any(
        f.jet == name or (f.number and f.circuit == jet.circuit) for f in encoder.layout.patch
    ):
        raise FountainError(f"{name} has no DMX address.")
    if band.is_empty:
        raise FountainError(f"The pump of {name} cannot lift it.")
    share = min(max(share, _ABOVE_LOWEST), 1)

    def played(names: list[str]) -> tuple[dict[str, JetRun], float, str]:
        bands = [plant.circuit(each).band for each in names]
        lowest, highest = max(b.lowest_height for b in bands), min(b.highest_height for b in bands)
        height = lowest + share * (highest - lowest)
        tracks = dict.fromkeys(names, Track.of([Key(0, min(height, 300.0), "hold")]))
        runs = {run.name: run for run in run_jets(plant, [jet], Show(duration_ms=1, tracks=tracks))}
        # Uneven jets on one pump spoil a show, but harm nothing.
        kinds = (p.kind for run in runs.values() for p in run.problems if p.is_error)
        return runs, height, next((kind for kind in kinds if kind != "shared_pump"), "")

    runs, height, fault = played([name])
    together = circuit.is_shared and not circuit.valves
    if fault and circuit.is_shared:
        (runs, height, fault), together = played(list(runs)), True
    if fault:
        raise FountainError(f"Not sent: {KINDS[fault].title.lower()} at {LENGTH.text(height)}.")
    encoder.require_reach([runs.get(each) for each in encoder.pump_jets])
    colour = np.zeros((len(installation.jets), 1, 3))
    colour[installation.jet_index[name]] = 1
    rated = next(p.rated_rpm for p in plant.equipment.pumps if p.name == circuit.pump)
    text = f"{LENGTH.text(height)} at {RPM.text(float(runs[name].pump.speed[0]) * rated)}"
    text += f", with all of “{circuit.name}”" * together
    return Trial(encoder.block(runs, 0, 1, colour)[0], text)
