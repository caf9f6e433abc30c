"""From the show's time to an effect's own: beats, reversal, and starting early."""

from dataclasses import replace

import numpy as np

from ..hydraulics.numeric import Array, as_array
from .effects import Cue, Effect, Rhythmic
from .score import Score
from .timeline import Clip


def in_seconds(effect: Effect, score: Score) -> Effect:
    """With a period in beats turned into seconds at the music's usual tempo."""
    if isinstance(effect, Rhythmic) and effect.beats:
        return replace(effect, period=min(max(effect.beats * score.beat_ms / 1000, 0.05), 3600))
    return effect


def cue_of(clip: Clip, score: Score, times_ms: Array) -> tuple[Effect, Cue]:
    effect = in_seconds(clip.effect, score)
    moments = np.concatenate([as_array([clip.start_ms, clip.end_ms]), times_ms])
    past_beat = 0.0
    if isinstance(effect, Rhythmic) and effect.beats:
        # Time runs evenly from beat to beat, so the pattern follows a tempo that drifts.
        beats = score.beats_until(moments)
        moments = beats * score.beat_ms
        past_beat = (beats[0] - round(beats[0])) * score.beat_ms / 1000
    into = (moments[1:] - moments[0]) / 1000
    length, time = float(into[0]), into[1:]
    if clip.reversed:
        time = length - time
    if isinstance(effect, Rhythmic) and clip.lead_ms is not None:
        top = -clip.lead_ms / 1000 - past_beat
        delay = (length - top if clip.reversed else top) - effect.top_s
        if not effect.begins_at_rest:
            delay %= effect.period
        else:
            # Waiting for a whole period would lose the first rise, so any beat will do.
            delay = delay % min(score.beat_ms / 1000, effect.period) if effect.beats else 0
        time, length = time - delay, length - delay

    def loudness(time: Array) -> Array:
        into = length - time if clip.reversed else time
        return score.loudness_at(clip.start_ms + (clip.lead_ms or 0) + into * 1000)

    return effect, Cue(time, length, loudness)
