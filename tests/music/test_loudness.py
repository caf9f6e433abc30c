import numpy as np
import pytest

from fountainstudio.music.loudness import loudness
from tests.tunes import RATE, audio_of


def terraces(*amplitudes):
    """A tone that holds each amplitude for two seconds."""
    envelope = np.repeat(amplitudes, 2 * RATE)
    return audio_of(envelope * np.sin(2 * np.pi * 440 * np.arange(len(envelope)) / RATE))


@pytest.mark.parametrize("gain", [1, 0.05])
def test_quiet_and_loud_parts_span_the_range_evenly_in_decibels(gain):
    levels = loudness(terraces(0, 0.05 * gain, 0.2 * gain, 0.8 * gain))
    assert levels[10::20] == pytest.approx((0, 5, 52.5, 100), abs=1)


def test_a_steady_sound_is_steady_and_silence_is_zero():
    assert set(loudness(terraces(0.3))) == {100}
    assert set(loudness(terraces(0))) == {0}


@pytest.mark.parametrize(("frames", "steps"), [(0, 0), (1, 1), (11_025, 10), (661_501, 601)])
def test_there_is_a_value_for_each_tenth_of_a_second(frames, steps):
    assert len(loudness(audio_of(np.sin(np.arange(frames)), 11_025))) == steps
