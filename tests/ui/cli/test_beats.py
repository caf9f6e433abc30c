import numpy as np
import pytest

from tests.tunes import audio_of, share_near, tune, write_sound


@pytest.fixture(scope="module")
def song(tmp_path_factory):
    audio, truth_s = tune(110, seconds=16)
    return write_sound(tmp_path_factory.mktemp("song") / "Noël.mp3", audio), truth_s


def test_beats_of_an_mp3(run, song):
    path, truth_s = song
    result = run("beats", path, "--json")
    assert result.status == 0
    assert result.json["tempo_bpm"] == pytest.approx(110, abs=0.5)
    assert share_near(truth_s, result.json["beats_s"]) >= 0.9
    assert "bpm" in run("beats", path).out


@pytest.mark.parametrize(("flag", "bpm"), [("--half", 55), ("--double", 220)])
def test_half_and_double_tempo(run, song, flag, bpm):
    answer = run("beats", song[0], flag, "--json").json
    assert answer["tempo_bpm"] == pytest.approx(bpm, rel=0.005)
    assert np.diff(answer["beats_s"]) == pytest.approx(60 / bpm, abs=0.04)


def test_silence_is_a_no(run, tmp_path):
    result = run("beats", write_sound(tmp_path / "hush.wav", audio_of(np.zeros(44_100))), "--json")
    assert (result.status, result.json["tempo_bpm"], result.json["beats_s"]) == (1, None, [])


def test_a_missing_file_is_bad_input(run):
    result = run("beats", "gone.mp3", "--json")
    assert (result.status, result.out) == (2, "")
    assert "gone.mp3 does not exist" in result.err
