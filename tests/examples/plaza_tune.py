"""Composes the plaza's tune: `python -m tests.examples.plaza_tune [OUT.ogg]`.

Forty bars of four in D major at 100 bpm, for harp, bells, strings, bass and light drums.
"""

import sys
from functools import cache
from pathlib import Path

import numpy as np
from scipy import signal

from fountainstudio.bundled import resource
from tests.tunes import audio_of, write_sound

RATE = 48_000
BEAT_S = 0.6
BARS = 40
FRAMES = round(BARS * 4 * BEAT_S * RATE)

# The bass note, then a close voicing, as MIDI numbers.
CHORDS = {
    "D": (38, 57, 62, 66),
    "A": (33, 57, 61, 64),
    "Bm": (35, 59, 62, 66),
    "G": (31, 59, 62, 67),
    "Em": (40, 59, 64, 67),
    "F#m": (42, 57, 61, 66),
}
# A bar of melody is pairs of a note and its beats.
THEME = (
    ((78, 1.5), (76, 0.5), (74, 1), (81, 1)),
    ((76, 3), (73, 0.5), (76, 0.5)),
    ((78, 1.5), (76, 0.5), (74, 1), (83, 1)),
    ((79, 1), (78, 1), (74, 2)),
)
ANSWER = (
    ((78, 1.5), (79, 0.5), (81, 1), (86, 1)),
    ((85, 1), (81, 1), (76, 2)),
    ((79, 1), (83, 1), (81, 1), (79, 1)),
    ((76, 4),),
)
CALM = (((74, 2), (78, 2)), ((73, 4),), ((71, 2), (74, 2)), ((76, 4),))
RISE = (
    ((76, 1), (79, 1), (83, 2)),
    ((78, 1), (81, 1), (85, 2)),
    ((79, 1), (83, 1), (86, 2)),
    ((81, 1), (83, 1), (85, 1), (88, 1)),
)
SUMMIT = (
    ((86, 1.5), (85, 0.5), (86, 1), (90, 1)),
    ((88, 2), (85, 1), (81, 1)),
    ((86, 1.5), (85, 0.5), (86, 1), (90, 1)),
    ((91, 2), (90, 1), (86, 1)),
    ((83, 1), (86, 1), (91, 1), (90, 1)),
    ((88, 2), (85, 1), (88, 1)),
)
# Chords, melody, how much of the band plays (0 to 4), and the level at the start and the end.
SECTIONS = (
    ("D G D A", ((),) * 4, 0, 0.42, 0.5),
    ("D A Bm G", THEME, 1, 0.45, 0.5),
    ("D A G A", ANSWER, 2, 0.5, 0.58),
    ("D A Bm G", THEME, 3, 0.6, 0.68),
    ("Bm F#m G A", CALM, 0, 0.45, 0.45),
    ("D A Bm G", THEME, 2, 0.5, 0.6),
    ("D A G A", ANSWER, 3, 0.62, 0.7),
    ("Em F#m G A", RISE, 3, 0.68, 0.88),
    ("D A Bm G G A", SUMMIT, 4, 0.97, 1.0),
)


def _clock(seconds):
    return np.arange(round(seconds * RATE)) / RATE


def _turns(pitch, t):
    return 2 * np.pi * 440 * 2 ** ((pitch - 69) / 12) * t


def _shaped(sound, attack_s, release_s):
    t = np.arange(len(sound)) / RATE
    ramp = np.minimum(t / attack_s, 1) * np.minimum(t[::-1] / release_s, 1)
    return sound * np.sin(np.pi / 2 * ramp) ** 2


def _struck(pitch, seconds, partials):
    """Partials are a ratio, an amplitude and a rate of decay."""
    t = _clock(seconds)
    sound = sum(a * np.sin(k * _turns(pitch, t)) * np.exp(-d * t) for k, a, d in partials)
    return _shaped(sound, 0.004, 0.15)


@cache
def harp(pitch):
    return _struck(pitch, 2, [(k, k**-1.7, 1.4 + 1.3 * k) for k in range(1, 9)])


@cache
def bell(pitch):
    return _struck(pitch, 2.6, [(1, 1, 1.7), (2, 0.28, 3), (3, 0.08, 5), (4.02, 0.1, 9)])


@cache
def bass(pitch, beats):
    return _struck(pitch, beats * BEAT_S + 0.05, [(1, 1, 1), (2, 0.55, 1.8), (3, 0.22, 3)])


@cache
def strings(pitch, beats, attack_s):
    t, rng = _clock(beats * BEAT_S + 0.35), np.random.default_rng(pitch)
    sound = np.zeros(len(t))
    for detune in (-0.07, 0, 0.06):
        turns = _turns(pitch + detune, t + 8e-5 * np.sin(rng.uniform(28, 36) * t))
        for k in range(1, 8):
            sound += np.sin(k * turns + rng.uniform(0, 7)) * np.exp(-0.22 * k) / k
    return _shaped(sound / 2, attack_s, 0.45)


@cache
def drum(hz, decay):
    t = _clock(5 / decay)
    turns = 2 * np.pi * hz * (t + (1 - np.exp(-40 * t)) / 30)
    return _shaped(np.sin(turns) * np.exp(-decay * t), 0.002, 0.05)


@cache
def hiss(low_hz, high_hz, decay):
    t = _clock(5 / decay)
    band = signal.butter(2, (low_hz, high_hz), "bandpass", fs=RATE, output="sos")
    noise = signal.sosfilt(band, np.random.default_rng(low_hz).normal(size=len(t)))
    return _shaped(noise * np.exp(-decay * t), 0.003, 0.02)


def _pitched(chord, melody, band):
    """Yields a beat, a sound, its gain and its place from left (-1) to right (1)."""
    root, low, middle, high = chord
    for eighth, pitch in enumerate((low, high, middle, low + 12, high, middle + 12, middle, high)):
        yield eighth / 2, harp(pitch), 0.11 if eighth % 2 else 0.24, (pitch - 66) / 16
    yield 0, harp(root + 12), 0.22, -0.3
    for pitch, place in zip(chord[1:], (-0.7, 0.1, 0.7), strict=True):
        yield 0, strings(pitch, 4, 0.5), 0.05 + 0.025 * band, place
    beat = 0
    for pitch, beats in melody:
        yield beat, bell(pitch), 0.24, 0.15
        if band >= 3:
            yield beat, strings(pitch - 12, beats, 0.07), 0.1 * (band - 1.5), -0.2
        beat += beats
    for beat, beats in ((), ((0, 4),), ((0, 2), (2, 2)), ((0, 2), (2, 1), (3, 1)))[min(band, 3)]:
        yield beat, bass(root, beats), 0.26, 0


def _drums(band):
    for beat in range(4 if band >= 2 else 0):
        if beat % 2 == 0 or band == 4:
            yield beat, drum(52, 13), 0.42, 0
        if beat % 2:
            yield beat, hiss(900, 5000, 24), 0.12 * band, -0.1
            yield beat, drum(180, 30), 0.05 * band, -0.1
        yield beat, hiss(6000, 12000, 60), 0.1, 0.5
        yield beat + 0.5, hiss(6000, 12000, 60), 0.06, 0.5


def _notes():
    bar = 0
    for names, melody, band, first, last in SECTIONS:
        levels = np.linspace(first, last, len(melody))
        for name, tune, level in zip(names.split(), melody, levels, strict=True):
            for beat, sound, gain, place in (*_pitched(CHORDS[name], tune, band), *_drums(band)):
                yield 4 * bar + beat, sound, gain * level, place
            bar += 1
    cymbal = hiss(3500, 11000, 1.8)
    for bar, gain in ((12, 0.05), (24, 0.06), (32, 0.14), (36, 0.12), (38, 0.14)):
        yield 4 * bar, cymbal, gain, -0.3
        yield 4 * bar - len(cymbal) / RATE / BEAT_S, cymbal[::-1], gain / 2, 0.3
        yield 4 * bar, drum(73, 4), 2.5 * gain, 0
    # The last chord, and a harp that falls through it.
    yield 152, bass(38, 6), 0.3, 0
    for pitch in (50, 57, 62, 66, 74):
        yield 152, strings(pitch, 3, 0.05), 0.12, (pitch - 62) / 16
    for step, pitch in enumerate((86, 81, 78, 74, 69, 62)):
        yield 152 + step, bell(pitch), 0.26 * 0.75**step, 0.15
        yield 152 + step, harp(pitch - 12), 0.24 * 0.8**step, -0.3


def compose():
    mix = np.zeros((FRAMES, 2))
    for beat, sound, gain, place in _notes():
        start, angle = round(beat * BEAT_S * RATE), (place + 1) * np.pi / 4
        part = np.outer(sound[: FRAMES - start], (np.cos(angle), np.sin(angle)))
        mix[start : start + len(part)] += gain * part
    t = _clock(2.2)
    hall = np.random.default_rng(0).normal(size=(len(t), 2))
    hall *= (np.exp(-3.2 * t) * (t > 0.025))[:, None]
    hall = signal.sosfilt(signal.butter(1, (250, 4000), "band", fs=RATE, output="sos"), hall, 0)
    mix += 0.22 * signal.oaconvolve(mix, hall / np.linalg.norm(hall, axis=0), axes=0)[:FRAMES]
    mix *= np.minimum(_clock(FRAMES / RATE)[::-1] / 1.2, 1)[:, None]
    return audio_of(0.89 * mix / np.abs(mix).max(), RATE)


if __name__ == "__main__":
    out = Path(sys.argv[1]) if sys.argv[1:] else resource("examples", "plaza.ogg")
    write_sound(out, compose(), "libopus", options={"b": "68000", "vbr": "constrained"})
