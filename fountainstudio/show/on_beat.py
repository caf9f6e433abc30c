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
# Room at both ends of a clip, since the tempo drifts.
_SLACK_MS = 40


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

    def early(clip: Clip) -> Clip:
        new = early_clip(clip, plant, show)
        return _started_early(new, plant, show) if clip.lead_ms is None else new

    project = edits.change_clips(project, selection.clips, early)
    chosen, tops = selection.keys_in(show), set(show.early_tops_ms)
    keys = {
        jet: _early_keys(show, jet, each, plant.circuit(jet), tops) for jet, each in chosen.items()
    }
    project = edits.change_show(project, early_tops_ms=tuple(sorted(tops)))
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


def _started_early(clip: Clip, plant: Plant, show: Show) -> Clip:
    """A pattern that begins at rest moves as a whole, so that it keeps its first rise."""
    score = show.score
    effect = in_seconds(clip.effect, score)
    if not (isinstance(effect, Rhythmic) and effect.begins_at_rest and clip.lead_ms):
        return clip
    early, slack = clip.lead_ms, 0
    if effect.beats and not clip.reversed:
        top = float(score.beats_until(as_array([clip.start_ms + effect.top_s * 1000]))[0])
        early, slack = early + round((top - round(top)) * score.beat_ms), _SLACK_MS
    start = max(clip.start_ms - early - slack, 0)
    if not clip.fade_in_ms:
        heights = plant.renderer.heights(show, plant.installation.members[clip.group])
        if heights[:, show.frames_of(start, clip.start_ms)].any():
            return clip  # It would cut off the water that plays before it.
    return replace(clip, start_ms=start, length_ms=clip.length_ms + 2 * slack)


def _early_keys(
    show: Show, jet: str, chosen: list[Key], circuit: PumpCircuit, tops: set[int]
) -> list[Key]:
    """Each rise ends early by the water's flight, and a step becomes a ramp that ends there.

    The new times of the tops that moved are added to `tops`.
    """
    keys, times = show.track(jet).keys, {key.time_ms for key in chosen}
    cues, moved = _cues(show.score), set(show.early_tops_ms)
    done: dict[int, Key] = {}
    before, free_from = Key(0, 0.0, "hold"), 0
    for key, after in zip(keys, [*keys[1:], None], strict=True):
        flight = round(rise_s(key.height) * 1000)
        is_top = key.height > before.height and (
            after is None or after.height <= key.height or key.shape == "hold"
        )
        is_early = _on_cue(key.time_ms + flight, cues) and not _on_cue(key.time_ms, cues)
        new = key
        if key.time_ms in times and is_top and not (is_early or key.time_ms in moved):
            ramp = math.ceil(ramp_s(circuit, before.height, key.height) * 1000)
            top = min(max(key.time_ms - flight, free_from + ramp), key.time_ms)
            new = key._replace(time_ms=top)
            if top < key.time_ms:
                tops.add(top)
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
