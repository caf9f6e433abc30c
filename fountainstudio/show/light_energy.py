"""What the lights draw in a show."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from .blocks import in_blocks
from .installation import Jet
from .plant import Plant
from .timeline import Show

_STEP_MS = 100


def light_joules(plant: Plant, show: Show, jets: Sequence[Jet]) -> dict[str, float]:
    """A light's power is in proportion to the mean of its three levels, taken every 0.1 s."""
    powers = {light.name: light.power for light in plant.equipment.lights}
    lit = [jet for jet in jets if jet.light] if show.has_colour else []
    count = max(show.duration_ms // _STEP_MS, 1)
    times_ms = (np.arange(count) + 0.5) * (show.duration_ms / count)
    joules = dict.fromkeys((jet.name for jet in jets), 0.0)

    def lit_seconds(block: Sequence[Jet]) -> list[float]:
        levels = plant.renderer.colours(show, [jet.name for jet in block], times_ms)
        sums = levels.sum(axis=2).T.tolist()
        return [sum(each) / 3 / count * show.duration_ms / 1000 for each in sums]

    for jet, seconds in zip(lit, chain(*in_blocks(lit_seconds, lit, 3 * count)), strict=True):
        joules[jet.name] = powers[jet.light or ""] * seconds
    return joules
