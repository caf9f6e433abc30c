"""What the lights draw in a show."""

from collections.abc import Sequence

import numpy as np

from .installation import Jet
from .plant import Plant
from .timeline import Show

_STEP_MS = 100
_CELLS_AT_ONCE = 60_000


def light_joules(plant: Plant, show: Show, jets: Sequence[Jet]) -> dict[str, float]:
    """A light's power is in proportion to the mean of its three levels, taken every 0.1 s."""
    powers = {light.name: light.power for light in plant.equipment.lights}
    lit = [jet for jet in jets if jet.light] if show.has_colour else []
    count = max(show.duration_ms // _STEP_MS, 1)
    times_ms = (np.arange(count) + 0.5) * (show.duration_ms / count)
    joules = dict.fromkeys((jet.name for jet in jets), 0.0)
    at_once = max(_CELLS_AT_ONCE // count, 1)
    for first in range(0, len(lit), at_once):
        block = lit[first : first + at_once]
        levels = plant.renderer.colours(show, [jet.name for jet in block], times_ms)
        for jet, sums in zip(block, levels.sum(axis=2).T.tolist(), strict=True):
            seconds = sum(sums) / 3 / count * show.duration_ms / 1000
            joules[jet.name] = powers[jet.light or ""] * seconds
    return joules
