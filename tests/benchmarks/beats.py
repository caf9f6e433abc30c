"""How well and how fast beats are found. Alone: `python -m tests.benchmarks.beats`."""

from fountainstudio.files.music import file_of, score_of
from fountainstudio.music.beats import find_beats
from fountainstudio.music.decoding import decode
from tests.tunes import STYLES, share_near, tune

from .measures import Figure, median_ms


def beats():
    path = file_of("example:plaza.ogg")
    audio = decode(path)
    yield Figure("Decode 96 s of music", median_ms(lambda: decode(path), 3), "ms")
    yield Figure("Find its beats and loudness", median_ms(lambda: score_of(path, audio), 3), "ms")


def _agrees(beats, truth_s):
    return min(share_near(truth_s, beats.times_s), share_near(beats.times_s, truth_s)) >= 0.9


def _accuracy():
    """Of tunes other than those that the tracker was adjusted on."""
    print("style     tunes  right  right once halved or doubled")
    for style in STYLES:
        tunes = [tune(bpm, style, seed=seed) for seed in (101, 102) for bpm in range(70, 171, 10)]
        found = [(find_beats(audio), truth_s) for audio, truth_s in tunes]
        right = [_agrees(beats, truth_s) for beats, truth_s in found]
        mended = [
            _agrees(beats.halved(), truth_s) or _agrees(beats.doubled(), truth_s)
            for beats, truth_s in found
        ]
        print(f"{style.__name__:<9}{len(tunes):6}{sum(right):7}{sum(mended):7}")


if __name__ == "__main__":
    for figure in beats():
        print(f"{figure.name}: {figure.value:.0f} {figure.unit}")
    _accuracy()
