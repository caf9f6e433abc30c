"""A clip that starts out within what its jets can do."""

import math

import numpy as np

from ..errors import FountainError
from .effects import Comfort, Effect
from .plant import Plant
from .reach import widest_range
from .stage import stage_of
from .timeline import Clip, Show

USUAL_LENGTH_MS = 12_000
_COLOUR_FADE_MS = 1000


def comfort_of(plant: Plant, group: str, most: float = 0.6) -> Comfort:
    """`most` is how far up the range that all the jets share the heights go."""
    jets = [plant.installation.jet(name) for name in plant.installation.members[group]]
    if not jets:
        raise FountainError(f"“{group}” has no jets to play an effect.")
    kinds = {plant.circuit(jet.name): jet for jet in jets}
    ranges = [widest_range(plant, jet) for jet in kinds.values()]
    lowest, highest = max(low for low, _ in ranges), min(high for _, high in ranges)
    room = highest - lowest
    low, high = (lowest + 0.12 * room, lowest + most * room) if room > 0 else (highest, highest)
    if room > 0.1:
        steps = 10 if room > 1 else 100
        low, high = math.ceil(low * steps) / steps, math.floor(high * steps) / steps
    stage = stage_of(jets)
    return Comfort(
        low,
        max(low, high),
        max(circuit.drive.ramp_s for circuit in kinds),
        float(np.hypot(stage.x, stage.y).max()),
        len(jets) > 2 and not stage.outward.any(),
    )


def fade_for(comfort: Comfort) -> int:
    """Slow enough for the pump to follow, and quick enough through the dead band."""
    return round(comfort.ramp_s * 1600)


def shares_a_pump(plant: Plant, group: str) -> bool:
    installation = plant.installation
    circuits = {installation.jet(name).circuit for name in installation.members[group]}
    return any(each.is_shared for each in installation.circuits if each.name in circuits)


def new_clip(plant: Plant, show: Show, effect: type[Effect], group: str, start_ms: int) -> Clip:
    comfort = comfort_of(plant, group)
    length_ms = min(max(USUAL_LENGTH_MS, round(comfort.ramp_s * 8000)), show.duration_ms)
    start_ms = max(min(start_ms, show.duration_ms - length_ms), 0)
    fade_ms = _COLOUR_FADE_MS if effect.is_colour else fade_for(comfort)
    fade_ms = 0 if effect.starts_from_off else min(fade_ms, length_ms // 2)
    return Clip(
        group=group,
        start_ms=start_ms,
        length_ms=max(length_ms, 25),
        fade_in_ms=fade_ms,
        fade_out_ms=fade_ms,
        together=not effect.is_colour and shares_a_pump(plant, group),
        effect=effect.suited_to(comfort),
    )
