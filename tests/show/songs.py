"""Made-up scores, and made-up shows with errors."""

from dataclasses import replace

import numpy as np

from fountainstudio.show.effects import EFFECTS
from fountainstudio.show.score import Score
from fountainstudio.show.timeline import BLENDS, SHAPES, Clip, Key, Show, Track

WATER = [effect for effect in EFFECTS.values() if not effect.is_colour]
LIGHT = [effect for effect in EFFECTS.values() if effect.is_colour]


def song(bpm=120, seconds=60, seed=0):
    """Quiet at first, loudest two thirds through, with a flicker on every beat."""
    times = np.arange(seconds * 10) / 10
    shape = np.interp(times / seconds, (0, 0.3, 0.45, 0.7, 1), (15, 55, 25, 90, 40))
    noise = np.random.default_rng(seed).uniform(-8, 8, len(times))
    beats = np.arange(0, seconds * 1000, 60_000 / bpm)
    return Score(
        length_ms=seconds * 1000,
        beats_ms=tuple(round(beat) for beat in beats.tolist()),
        loudness=tuple(int(level) for level in shape + noise),
    )


def to_music(project, score):
    return replace(project, show=Show(duration_ms=score.length_ms, score=score))


def wild_show(project, seed, top=6.0, duration_ms=6000, frame_rate=40):
    """Keyframes and clips that take no notice of the pumps."""
    rng = np.random.default_rng(seed)
    installation = project.installation

    def height():
        return float(rng.choice([0, rng.uniform(0, top / 8), rng.uniform(0, top)]))

    def key():
        return Key(int(rng.integers(duration_ms)), height(), str(rng.choice(list(SHAPES))))

    def clip():
        start, length, fade_in, fade_out = (int(t) for t in rng.integers(25, duration_ms // 2, 4))
        effect = WATER[rng.integers(len(WATER))](high=height())
        return Clip(
            group=str(rng.choice(list(installation.members))),
            start_ms=start,
            length_ms=length,
            fade_in_ms=fade_in,
            fade_out_ms=fade_out,
            blend=str(rng.choice(list(BLENDS))),
            mirrored=bool(rng.integers(2)),
            reversed=bool(rng.integers(2)),
            effect=effect,
        )

    tracks = {jet.name: Track.of(key() for _ in range(5)) for jet in installation.jets[::3]}
    clips = tuple(clip() for _ in range(rng.integers(4)))
    show = Show(duration_ms=duration_ms, frame_rate=frame_rate, tracks=tracks, clips=clips)
    return replace(project, show=show)
