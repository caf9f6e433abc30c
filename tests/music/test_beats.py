import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import resample_poly

from fountainstudio.music.beats import Beats, find_beats
from fountainstudio.music.decoding import Audio
from fountainstudio.progress import Cancelled, Progress
from tests import tunes
from tests.tunes import RATE, audio_of, share_near, tune

TEMPI = (70, 85, 100, 115, 135, 150, 170)
# A quick arpeggio is as good a slow tune in sixteenth notes, and has a test of its own.
STYLES = [style for style in tunes.STYLES if style is not tunes.arpeggio]


def assert_found(beats, truth_s):
    assert share_near(truth_s, beats.times_s) >= 0.9, "beats were missed"
    assert share_near(beats.times_s, truth_s) >= 0.9, "beats were invented"


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("turn", range(3))
def test_nine_beats_in_ten_are_found_within_50_ms(style, turn):
    bpm = (70, TEMPI[1 + STYLES.index(style) % 5], 170)[turn]
    audio, truth_s = tune(bpm, style, seconds=24)
    beats = find_beats(audio)
    assert beats.tempo_bpm == pytest.approx(bpm, rel=0.005)
    assert_found(beats, truth_s)


@pytest.mark.parametrize("bpm", [70, 100, 160])
def test_running_eighth_notes_are_at_most_one_doubling_away(bpm):
    audio, truth_s = tune(bpm, tunes.arpeggio, seconds=20)
    beats = find_beats(audio)
    assert_found(beats.doubled() if bpm > 120 and beats.tempo_bpm < 100 else beats, truth_s)


@pytest.mark.parametrize("style", [tunes.rock, tunes.strings, tunes.swing])
@pytest.mark.parametrize("change", [{"drift": 0.25}, {"rubato": 0.08}])
def test_a_changing_tempo_is_followed(style, change):
    audio, truth_s = tune(105, style, **change)
    assert_found(find_beats(audio), truth_s)


def test_a_medley_is_followed_into_its_second_tempo():
    first, second = tune(100, tunes.rock, 20), tune(126, tunes.disco, 20)
    audio = Audio(np.concatenate([first.audio.samples, second.audio.samples]), RATE)
    truth_s = np.concatenate([first.beats_s, second.beats_s + first.audio.length_ms / 1000])
    assert share_near(truth_s, find_beats(audio).times_s) >= 0.9


def test_silence_around_the_music_has_no_beats():
    audio, truth_s = tune(120, seconds=12)
    beats = find_beats(Audio(np.pad(audio.samples, ((20 * RATE, 20 * RATE), (0, 0))), RATE))
    assert_found(beats, truth_s + 20)


def test_level_rate_and_wiring_do_not_matter():
    audio, truth_s = tune(96, seconds=15)
    sound = audio.samples[:, 0] / 32768
    for variant in (
        audio_of(sound / 50),
        audio_of(np.column_stack([sound, -sound])),
        audio_of(np.column_stack([0 * sound, sound / 2 + 0.3])),
        audio_of(resample_poly(sound / 2, 160, 441), 8000),
        audio_of(resample_poly(sound / 2, 320, 147), 48_000),
    ):
        assert_found(find_beats(variant), truth_s)


@pytest.mark.parametrize(
    "sound",
    [
        np.zeros(0),
        np.zeros(10 * RATE),
        np.random.default_rng(0).normal(0, 0.1, 20 * RATE),
        0.5 * np.sin(np.arange(10 * RATE) / 8),
        np.pad(tunes.voice("kick"), 3 * RATE),
    ],
    ids=["nothing", "silence", "noise", "tone", "one stroke"],
)
def test_sound_without_a_pulse_has_no_beats(sound):
    assert find_beats(audio_of(sound)) == Beats(0, ())


@settings(max_examples=25)
@given(st.integers(1, 6 * RATE), st.integers(300, 2 * RATE), st.integers(1, 32767))
def test_beats_are_in_order_and_inside_the_music(frames, gap, level):
    samples = np.zeros((frames, 2), np.int16)
    samples[::gap] = level
    times = np.array(find_beats(Audio(samples, RATE)).times_s)
    assert np.all(np.diff(times) > 0.1)
    assert np.all((times >= 0) & (times <= frames / RATE))


def test_half_and_double_tempo():
    beats = Beats(60, (1.0, 2.0, 3.2))
    assert beats.halved() == Beats(30, (1.0, 3.2))
    assert beats.doubled() == Beats(120, (1.0, 1.5, 2.0, 2.6, 3.2))
    assert Beats(0, ()).doubled() == Beats(0, ())


def test_the_search_can_be_cancelled():
    progress = Progress()
    progress.cancel()
    with pytest.raises(Cancelled):
        find_beats(audio_of(np.zeros(2 * RATE)), progress)
