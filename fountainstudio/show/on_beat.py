"""Starting pumps early, so that the top of the water lands on the cue."""

import math
from dataclasses import replace

import numpy as np

from ..hydraulics.circuit import PumpCircuit
from ..hydraulics.numeric import GRAVITY, as_array
from . import edits
from .cue import in_seconds
from .effects import Follow, Rhythmic
from .effects.base import between
from .plant import Plant
from .production import AnyProduction
from .score import Score
from .selection import Selection
from .timeline import Clip, Key, Show

_ON_CUE_MS = 13
_RAMP_STEPS = 3


def rise_s(height: float) -> float:
    """The water's flight from the nozzle to its top."""
    return math.sqrt(2 * height / GRAVITY)


def ramp_s(circuit: PumpCircuit, low: float, high: float) -> float:
    """The pump's time from the speed for one height to the speed for another."""
    speeds = np.minimum(circuit.at_height([low, high]).speed, circuit.band.highest_speed)
    return float(abs(speeds[1] - speeds[0])) * circuit.drive.ramp_s


def hit_the_beat(
    project: AnyProduction, selection: Selection, plant: Plant
) -> tuple[AnyProduction, Selection]:
    """A keyframe's cue is its own time. A clip's cues are its start and each period after."""
    show = project.show
    project = edits.change_clips(project, selection.clips, lambda c: early_clip(c, plant, show))
    chosen = selection.keys_in(show)
    keys = {jet: _early_keys(show, jet, each, plant.circuit(jet)) for jet, each in chosen.items()}
    return edits.replace_keys(project, selection, keys, selection.colours_in(show))


def early_clip(clip: Clip, plant: Plant, show: Show) -> Clip:
    effect = clip.effect
    if isinstance(effect, Rhythmic) and len(show.score.beats) > 1 and not effect.beats:
        beats = min(max(round(effect.period * 1000 / show.score.beat_ms), 1), 256)
        effect = replace(effect, beats=float(beats))
    if effect.is_colour:
        return replace(clip, effect=effect, lead_ms=0) if isinstance(effect, Rhythmic) else clip
    low, high = getattr(effect, "low", 0.0), getattr(effect, "high", 0.0)
    circuits = {plant.circuit(jet) for jet in plant.installation.members[clip.group]}
    slowest = max((ramp_s(circuit, low, high) for circuit in circuits), default=0)
    timed = in_seconds(effect, show.score)
    # A pattern that rises slowly enough has already given the pump its time.
    given = timed.top_s if isinstance(timed, Rhythmic) else 0
    given = timed.rise if isinstance(timed, Follow) else given
    lead_s = rise_s(max(low, high)) + max(slowest - given, 0)
    return replace(clip, effect=effect, lead_ms=round(lead_s * 1000))


def _early_keys(show: Show, jet: str, chosen: list[Key], circuit: PumpCircuit) -> list[Key]:
    """Each rise ends early by the water's flight, and a step becomes a ramp that ends there."""
    keys, times = show.track(jet).keys, {key.time_ms for key in chosen}
    cues = _cues(show.score)
    done: dict[int, Key] = {}
    before, free_from = Key(0, 0.0, "hold"), 0
    for key, after in zip(keys, [*keys[1:], None], strict=True):
        flight = round(rise_s(key.height) * 1000)
        is_top = key.height > before.height and (
            after is None or after.height <= key.height or key.shape == "hold"
        )
        is_early = _on_cue(key.time_ms + flight, cues) and not _on_cue(key.time_ms, cues)
        new = key
        if key.time_ms in times and is_top and not is_early:
            ramp = math.ceil(ramp_s(circuit, before.height, key.height) * 1000)
            top = min(max(key.time_ms - flight, free_from + ramp), key.time_ms)
            new = key._replace(time_ms=top)
            if before.shape == "hold" and (foot := max(top - ramp, free_from)) < top:
                done.update((each.time_ms, each) for each in _ramp(foot, before.height, new))
        if key.time_ms in times:
            done[new.time_ms] = new
        before, free_from = key, new.time_ms + 1
    return list(done.values())


def _ramp(foot_ms: int, low: float, top: Key) -> list[Key]:
    """Even in √height, as the pump's speed is."""
    shares = np.arange(_RAMP_STEPS) / _RAMP_STEPS
    times = foot_ms + shares * (top.time_ms - foot_ms)
    heights = [low, *np.round(between(low, top.height, shares[1:]), 3).tolist()]
    return [Key(int(time), height, "linear") for time, height in zip(times, heights, strict=True)]


def _cues(score: Score) -> np.ndarray:
    return as_array(np.r_[score.beats, [marker.time_ms for marker in score.markers]])


def _on_cue(time_ms: int, cues: np.ndarray) -> bool:
    return bool(np.any(np.abs(cues - time_ms) <= _ON_CUE_MS))
