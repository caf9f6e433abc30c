"""Synthesised music whose beats are known, and sound files to hold it."""

from functools import lru_cache
from typing import NamedTuple

import av
import numpy as np

from fountainstudio.music.decoding import Audio

RATE = 22050
CODECS = {".wav": "pcm_s16le", ".mp3": "libmp3lame", ".flac": "flac", ".ogg": "vorbis"}
CODECS |= {".m4a": "aac", ".opus": "libopus"}
CHORDS = ((0, 4, 7), (7, 11, 14), (9, 12, 16), (5, 9, 12), (2, 5, 9), (4, 7, 11))


class Tune(NamedTuple):
    audio: Audio
    beats_s: np.ndarray


def audio_of(sound, rate=RATE):
    """From mono or stereo samples between -1 and 1."""
    stereo = np.column_stack([sound, sound]) if sound.ndim == 1 else sound
    return Audio(np.rint(stereo * 32767).astype(np.int16), rate)


def write_sound(path, audio, codec=None, layout="stereo", options=None, header=None):
    """Encodes by the path's suffix. `options` go to the encoder and `header` to the container."""
    with av.open(str(path), "w", container_options=header or {}) as container:
        options = {"strict": "experimental"} | (options or {})
        stream = container.add_stream(
            codec or CODECS[path.suffix], audio.rate, options, layout=layout
        )
        for start in range(0, len(audio.samples), 16384):
            piece = np.ascontiguousarray(audio.samples[start : start + 16384]).reshape(1, -1)
            frame = av.AudioFrame.from_ndarray(piece, "s16", layout)
            frame.rate, frame.pts = audio.rate, start
            container.mux(stream.encode(frame))
        container.mux(stream.encode(None))
    return path


@lru_cache(maxsize=512)
def voice(kind, pitch=0):
    seconds = {"hat": 0.08, "open": 0.3, "kick": 0.3, "snare": 0.25, "stab": 0.2}.get(kind, 1.2)
    t = np.arange(int(seconds * RATE), dtype=np.float32) / RATE
    noise = np.random.default_rng(1).normal(size=len(t) + 1)
    turn = 2 * np.pi * 440 * 2 ** ((pitch - 69) / 12) * t
    if kind == "kick":
        sound = np.sin(2 * np.pi * (50 * t + 2.5 * (1 - np.exp(-35 * t)))) * np.exp(-16 * t)
    elif kind == "snare":
        sound = (0.4 * noise[1:] + 0.5 * np.sin(2 * np.pi * 190 * t)) * np.exp(-24 * t)
    elif kind in ("hat", "open"):
        sound = 0.25 * np.diff(noise) * np.exp(-5 * t / seconds)
    elif kind == "bowed":
        turn += 0.01 * turn[RATE] / (2 * np.pi * 5.5) * np.sin(2 * np.pi * 5.5 * t)
        sound = 0.6 * sum(np.sin(k * turn) / k for k in range(1, 7)) * np.minimum(t / 0.06, 1)
    else:
        partials, decay = {"bass": (3, 3), "piano": (6, 2), "stab": (8, 10)}[kind]
        sound = sum(
            np.sin(k * turn) / k * np.exp(-decay * k**0.5 * t) for k in range(1, partials + 1)
        )
        sound *= 0.7 * np.minimum(t / 0.004, 1)
    return sound


# A style yields the notes of one bar: (beat, voice, pitches, gain, length in beats).
def clicks(chord, rng):
    for beat in range(4):
        yield beat, "stab", [24], 1.0, 0.4
        yield beat + 0.5, "stab", [31], 0.35, 0.4


def rock(chord, rng):
    for beat in range(4):
        yield beat, "snare" if beat % 2 else "kick", [0], 1.0, 1
        yield beat, "hat", [0], 0.4, 1
        yield beat + 0.5, "hat", [0], 0.4, 1
        yield beat, "bass", [chord[0] - 24], 0.4, 0.9
        if rng.random() < 0.6:
            yield beat + rng.choice([0, 0.5, 0.5]), "piano", [12 + rng.choice(chord)], 0.35, 0.9
    if rng.random() < 0.4:
        yield 2.5, "kick", [0], 0.7, 1
    yield 0, "piano", chord, 0.2, 4


def disco(chord, rng):
    """The bass and a loud open hi-hat are both off the beat."""
    for beat in range(4):
        yield beat, "kick", [0], 1.0, 1
        yield beat + 0.5, "open", [0], 0.6, 0.45
        yield beat + 0.5, "bass", [chord[0] - 24], 0.45, 0.4
        if beat % 2:
            yield beat, "snare", [0], 0.5, 1
    yield 0, "bowed", chord, 0.1, 4


def ska(chord, rng):
    """Bright chords on every off-beat."""
    for beat in range(4):
        yield beat, "snare" if beat % 2 else "kick", [0], 0.7, 1
        yield beat, "bass", [chord[beat % 3] - 24], 0.5, 0.8
        yield beat + 0.5, "stab", [12 + note for note in chord], 0.25, 0.3


def swing(chord, rng):
    for beat in range(4):
        yield beat, "bass", [rng.choice(chord) - 24 + rng.choice([0, 0, 2])], 0.7, 0.95
        yield beat, "open", [0], 0.3, 1
        if beat % 2:
            yield beat + 2 / 3, "open", [0], 0.25, 1
        if rng.random() < 0.5:
            yield beat + 2 / 3, "piano", chord, 0.2, 0.6


def piano(chord, rng):
    """No drums: a left hand on the beat, and a melody that often falls between."""
    for beat in range(4):
        left = [note - 12 for note in chord] if beat % 2 else [chord[0] - 24, chord[0] - 12]
        yield beat, "piano", left, 0.3 if beat % 2 else 0.45, 1
        for late in (0, 0.5):
            if rng.random() < 0.65:
                yield beat + late, "piano", [12 + rng.choice(chord)], 0.4, 0.7


def strings(chord, rng):
    """No drums and no sharp attacks, with vibrato."""
    for beat in range(4):
        yield beat, "bowed", [chord[beat % 3] - 12, chord[(beat + 1) % 3]], 0.4, 0.9
        if rng.random() < 0.5:
            yield beat + 0.5, "bowed", [12 + rng.choice(chord)], 0.3, 0.5


def waltz(chord, rng):
    yield 0, "bass", [chord[0] - 24], 0.9, 1
    for beat in range(3):
        if beat:
            yield beat, "piano", chord, 0.25, 0.6
        if rng.random() < 0.7:
            yield beat + rng.choice([0, 0.5]), "piano", [12 + rng.choice(chord)], 0.35, 1


def funk(chord, rng):
    """Sixteenth notes, and a kick that often misses the beat."""
    for sixteenth in range(16):
        yield sixteenth / 4, "hat", [0], 0.2 if sixteenth % 2 else 0.35, 1
    for beat in (0, rng.choice([0.75, 1.75]), rng.choice([2, 2, 2.5])):
        yield beat, "kick", [0], 0.9, 1
        yield beat, "bass", [chord[0] - 24], 0.4, 0.5
    for beat in (1, 3):
        yield beat, "snare", [0], 1.0, 1
    yield rng.choice([1.5, 2.75, 3.5]), "stab", chord, 0.2, 0.3


def polka(chord, rng):
    """A snare on every off-beat, nearly as loud as the kick."""
    for beat in range(4):
        yield beat, "kick", [0], 0.9, 1
        yield beat, "bass", [chord[beat % 2 * 2] - 24], 0.5, 0.5
        yield beat, "piano", [12 + rng.choice(chord)], 0.4, 1
        yield beat + 0.5, "snare", [0], 0.6, 0.5


def arpeggio(chord, rng):
    """Running eighth notes, only a little stronger on the beat."""
    yield 0, "piano", [chord[0] - 12], 0.4, 4
    for eighth in range(8):
        gain = 0.28 if eighth % 2 else 0.4
        yield eighth / 2, "piano", [chord[eighth % 3] + 12 * (eighth % 4 > 1)], gain, 1.5


def shuffle(chord, rng):
    """Three notes to the beat."""
    for beat in range(4):
        yield beat, "snare" if beat % 2 else "kick", [0], 0.8, 1
        yield beat, "bass", [chord[0] - 24], 0.4, 0.9
        for third in range(3):
            yield beat + third / 3, "hat", [0], 0.3, 1
            yield beat + third / 3, "piano", [chord[third]], 0.25, 0.5


STYLES = (clicks, rock, disco, ska, swing, piano, strings, waltz, funk, polka, arpeggio, shuffle)


def tune(bpm=120, style=rock, seconds=30, seed=0, drift=0.0, rubato=0.0):
    """The first fifth is 20 dB down and has no drums. Players are 6 ms out, over a faint hiss.

    The tempo grows by the share `drift` from start to end, and sways by the share `rubato`.
    """
    rng = np.random.default_rng([seed, round(bpm)])
    bar = 3 if style is waltz else 4
    bars = int((seconds - 1.5) * bpm / 60 / bar)
    count = np.arange(bars * bar)
    tempi = bpm * (1 + drift * (count / len(count) - 0.5) + rubato * np.sin(count * np.pi / 12))
    grid = rng.uniform(0, 0.8) + np.concatenate([[0], np.cumsum(60 / tempi)])
    sound, key = np.zeros(int((grid[-1] + 2) * RATE)), rng.integers(55, 64)
    for number in range(bars):
        is_intro = number < bars / 5
        has_drums = style in (rock, disco, ska, funk, polka, shuffle)
        playing = piano if is_intro and has_drums else style
        for beat, kind, pitches, gain, length in playing(CHORDS[rng.integers(6)], rng):
            time = np.interp(number * bar + beat, np.arange(len(grid)), grid)
            start = max(int((time + rng.normal(0, 0.006)) * RATE), 0)
            note = sum(voice(kind, key + pitch) for pitch in pitches)
            note = note[: int(length * 60 / bpm * RATE)]
            note[-400:] *= np.linspace(1, 0, 400)
            level = gain * rng.uniform(0.8, 1.2) * (0.1 if is_intro else 1)
            sound[start : start + len(note)] += level * note
    sound = 0.9 * sound / np.abs(sound).max() + rng.normal(0, 1e-4, len(sound))
    return Tune(audio_of(sound), grid[:-1])


def share_near(times_s, others_s, tolerance_s=0.05):
    """The share of `times_s` that have one of `others_s` within the tolerance."""
    if not len(times_s) or not len(others_s):
        return 0.0
    return float(np.mean(np.abs(np.subtract.outer(times_s, others_s)).min(axis=1) <= tolerance_s))
