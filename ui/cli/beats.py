"""Find the tempo of a piece of music, and the time of each beat."""

import argparse

from fountainstudio.files.music import file_of
from fountainstudio.music.beats import Beats, find_beats
from fountainstudio.music.decoding import decode

from .answer import Answer, table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "audio", metavar="AUDIO", help="a WAV, MP3, FLAC, OGG or M4A file, or example:plaza.ogg"
    )
    octave = parser.add_mutually_exclusive_group()
    octave.add_argument("--half", action="store_true", help="keep every other beat")
    octave.add_argument("--double", action="store_true", help="add a beat between each two")


def run(arguments: argparse.Namespace) -> Answer:
    audio = decode(file_of(arguments.audio))
    beats, duration_s = find_beats(audio), audio.length_ms / 1000
    if arguments.half:
        beats = beats.halved()
    if arguments.double:
        beats = beats.doubled()
    data = {
        "tempo_bpm": beats.tempo_bpm or None,
        "beats_s": beats.times_s,
        "duration_s": duration_s,
    }
    if not beats.times_s:
        return Answer(data, f"No beat was found in {duration_s:.1f} s of sound.", is_yes=False)
    return Answer(data, _text(beats, duration_s))


def _text(beats: Beats, duration_s: float) -> str:
    rows = [
        ("Tempo", f"{beats.tempo_bpm:.1f} bpm"),
        ("Beats", str(len(beats.times_s))),
        ("Length", f"{duration_s:.1f} s"),
    ]
    times = "".join(f"{time:9.2f}" for time in beats.times_s)
    lines = (times[start : start + 72] for start in range(0, len(times), 72))
    return "\n".join([table(rows), "", "Beats (s)", *lines])
