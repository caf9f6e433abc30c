"""What the latest check of the show says about one circuit."""

from collections.abc import Sequence

import numpy as np

from fountainstudio.hydraulics.friction import bore_area
from fountainstudio.show.analysis import Analysis
from fountainstudio.show.circuits import Circuit
from fountainstudio.show.results import JetRun
from fountainstudio.units import FLOW, LENGTH, PLAIN, POWER, VELOCITY, Quantity

from ..widgets.text import counted

_FASTEST_WATER = 3.0


def runs_of(analysis: Analysis | None, circuit: str) -> list[JetRun]:
    """By the installation that was checked, which may be a step behind the project's."""
    if analysis is None:
        return []
    jets = analysis.plant.installation.jets
    return [analysis.jets[jet.name] for jet in jets if jet.circuit == circuit]


def figures(runs: Sequence[JetRun]) -> dict[str, str]:
    """Heights and speeds are those that every one of the jets can do."""
    bands = [run.circuit.band for run in runs]
    heights = max(b.lowest_height for b in bands), min(b.highest_height for b in bands)
    speeds = max(b.lowest_speed for b in bands), min(b.highest_speed for b in bands)
    usable = not any(band.is_empty for band in bands)
    pumps = {run.pump for run in runs}
    flow = _peak_flow(runs)
    power = float(np.max(sum(pump.power for pump in pumps)))
    return {
        "Feasible heights": _span(*heights, LENGTH) if usable else "none",
        "Speeds ω": _span(*speeds, PLAIN) if usable else "none",
        "Peak flow" if len(pumps) == 1 else "Peak flow of one pump": FLOW.text(flow),
        "Peak power" if len(pumps) == 1 else "Peak power of all": POWER.text(power),
    }


def remark(runs: Sequence[JetRun], circuit: Circuit) -> tuple[str, str]:
    """What the figures leave out, and the role of its label."""
    if dry := [run.name for run in runs if run.circuit.band.is_empty]:
        who = dry[0] if len(dry) == 1 else counted(len(dry), "jet")
        return f"No speed of this pump suits {who}. Try another pump or wider pipes.", "error"
    said = ["With all valves open."] if circuit.is_shared and circuit.valves else []
    tallest = max(runs, key=lambda run: run.circuit.band.highest_height)
    lowest = min(run.circuit.band.highest_height for run in runs)
    most = tallest.circuit.band.highest_height
    if most > 1.02 * lowest:
        said.append(f"The jets differ: {tallest.name} reaches {LENGTH.text(most)}.")
    if circuit.supply:
        speed = _peak_flow(runs) / bore_area(min(pipe.diameter for pipe in circuit.supply))
        if speed > _FASTEST_WATER:
            said.append(f"Water reaches {VELOCITY.text(speed, 1)} in the supply. Try a wider pipe.")
            return " ".join(said), "warning"
    return " ".join(said), "muted"


def _peak_flow(runs: Sequence[JetRun]) -> float:
    # Flows are made on demand, and of like jets the one whose pump runs fastest has the most.
    by_speed = sorted(runs, key=lambda run: run.pump.top_speed)
    fastest = set({run.circuit: run.pump for run in by_speed}.values())
    return max(float(pump.flow.max()) for pump in fastest)


def _span(low: float, high: float, quantity: Quantity) -> str:
    low, high = quantity.inwards(low, high)
    return f"{quantity.number(low)} to {quantity.text(high)}" if low < high else "none in common"
