"""What the latest check of the show says about one circuit."""

from collections.abc import Sequence

import numpy as np

from fountainstudio.show.analysis import Analysis
from fountainstudio.show.results import JetRun
from fountainstudio.units import FLOW, LENGTH, PLAIN, POWER, Quantity

from ..widgets.text import counted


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
    # Flows are made on demand, and of like jets the one whose pump runs fastest has the most.
    by_speed = sorted(runs, key=lambda run: float(run.pump.speed.max()))
    fastest = set({run.circuit: run.pump for run in by_speed}.values())
    flow = max(float(pump.flow.max()) for pump in fastest)
    power = float(np.max(sum(pump.power for pump in pumps)))
    return {
        "Feasible heights": _span(*heights, LENGTH) if usable else "none",
        "Speeds ω": _span(*speeds, PLAIN) if usable else "none",
        "Peak flow" if len(pumps) == 1 else "Peak flow of one pump": FLOW.text(flow),
        "Peak power" if len(pumps) == 1 else "Peak power of all": POWER.text(power),
    }


def remark(runs: Sequence[JetRun], valves: bool) -> tuple[str, str]:
    """What the figures leave out, and the role of its label."""
    if dry := [run.name for run in runs if run.circuit.band.is_empty]:
        who = dry[0] if len(dry) == 1 else counted(len(dry), "jet")
        return f"No speed of this pump suits {who}. Try another pump or wider pipes.", "error"
    said = ["With all valves open."] if valves else []
    tallest = max(runs, key=lambda run: run.circuit.band.highest_height)
    lowest = min(run.circuit.band.highest_height for run in runs)
    most = tallest.circuit.band.highest_height
    if LENGTH.text(most) != LENGTH.text(lowest):
        said.append(f"The jets differ: {tallest.name} reaches {LENGTH.text(most)}.")
    return " ".join(said), "muted"


def _span(low: float, high: float, quantity: Quantity) -> str:
    return f"{quantity.number(low)} to {quantity.text(high)}" if low < high else "none in common"
