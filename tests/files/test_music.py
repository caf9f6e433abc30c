import numpy as np
import pytest

from fountainstudio.files.music import file_of, score_of
from fountainstudio.music.decoding import decode
from tests.tunes import audio_of, share_near

PLAZA = "example:plaza.ogg"


def test_the_plazas_tune_is_scored_as_it_was_composed():
    path = file_of(PLAZA)
    score = score_of(path, decode(path))
    assert path.stat().st_size < 1_000_000
    assert (score.music, score.length_ms) == (PLAZA, 96_000)
    composed_s, found_s = np.arange(160) * 0.6, score.beats / 1000
    assert share_near(found_s, composed_s, 0.02) == 1
    assert share_near(composed_s, found_s, 0.02) > 0.95
    bars = np.reshape(score.loudness, (40, -1)).mean(axis=1)
    assert max(*bars[:4], *bars[17:20], bars[-1]) < 30
    assert bars[12:16].min() > 55
    assert bars[32:38].min() > 85


def test_a_users_file_is_kept_by_its_absolute_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    score = score_of(file_of("plaza.ogg"), audio_of(np.zeros(44_100)))
    assert file_of(score.music) == tmp_path / "plaza.ogg"
    assert (score.length_ms, score.beats_ms, score.loudness) == (2000, (), (0,) * 20)


@pytest.mark.parametrize("stored", ["example:../../plaza.ogg", "EXAMPLE:Plaza.ogg"])
def test_an_example_is_always_among_the_examples(stored):
    assert file_of(stored) == file_of(PLAZA)
