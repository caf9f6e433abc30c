"""A clip that starts out within what its jets can do."""

import math

from ..errors import FountainError
from .effects import Comfort, Effect
from .plant import Plant
from .timeline import Clip, Show

USUAL_LENGTH_MS = 12_000


def comfort_of(plant: Plant, group: str) -> Comfort:
    circuits = {plant.circuit(jet) for jet in plant.installation.members[group]}
    if not circuits:
        raise FountainError(f"“{group}” has no jets to play an effect.")
    lowest = max(circuit.band.lowest_height for circuit in circuits)
    highest = min(circuit.band.highest_height for circuit in circuits)
    room = highest - lowest
    low, high = (lowest + 0.12 * room, lowest + 0.6 * room) if room > 0 else (highest, highest)
    ramp_s = max(circuit.drive.ramp_s for circuit in circuits)
    if room > 0.1:
        steps = 10 if room > 1 else 100
        low, high = math.ceil(low * steps) / steps, math.floor(high * steps) / steps
    return Comfort(low, high, ramp_s)


def new_clip(plant: Plant, show: Show, effect: type[Effect], group: str, start_ms: int) -> Clip:
    comfort = comfort_of(plant, group)
    length_ms = min(max(USUAL_LENGTH_MS, round(comfort.ramp_s * 8000)), show.duration_ms)
    start_ms = max(min(start_ms, show.duration_ms - length_ms), 0)
    # Slow enough for the pump to follow, and quick enough through the dead band.
    fade_ms = 0 if effect.starts_from_off else min(round(comfort.ramp_s * 1600), length_ms // 2)
    return Clip(
        group=group,
        start_ms=start_ms,
        length_ms=max(length_ms, 25),
        fade_in_ms=fade_ms,
        fade_out_ms=fade_ms,
        effect=effect.suited_to(comfort),
    )
