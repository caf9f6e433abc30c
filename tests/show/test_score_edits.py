from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fountainstudio.errors import FountainError
from fountainstudio.show import score_edits as edits
from fountainstudio.show.score import Marker, Score
from tests.builders import held, upb

SONG = Score(music="/song.ogg", length_ms=20_000, beats_ms=tuple(range(0, 20_000, 500)))
SCORED = edits.attach(upb(), SONG)


def beats(project):
    return project.show.score.beats.tolist()


@pytest.mark.parametrize(
    ("duration", "keys", "expected"),
    [(60_000, {}, 20_000), (60_000, {"J1": held(2)}, 60_000), (5000, {"J1": held(2)}, 20_000)],
)
def test_only_an_empty_show_is_shortened_to_its_song(duration, keys, expected):
    assert edits.attach(upb(duration, **keys), SONG).show.duration_ms == expected


def test_a_song_cannot_push_a_show_past_the_limit_of_frames(monkeypatch):
    monkeypatch.setattr(edits, "MOST_JET_FRAMES", 12 * 40 * 15)
    assert edits.attach(upb(), SONG).show.duration_ms == 15_000


def test_markers_outlast_the_music_and_stay_in_order():
    project = edits.add_marker(edits.add_marker(SCORED, Marker(900, "B")), Marker(100, "A"))
    markers = (Marker(100, "A"), Marker(900, "B"))
    assert edits.remove_music(project).show.score == Score(markers=markers)
    assert edits.attach(project, replace(SONG, music="/b.ogg")).show.score.markers == markers
    with pytest.raises(FountainError, match="“B” is at that time"):
        edits.change_marker(project, markers[0], Marker(900, "A"))


def test_beats_are_edited_in_show_time_and_stored_in_the_musics():
    project = edits.add_beat(edits.change_score(SCORED, offset_ms=1000), 1250)
    assert project.show.score.beats_ms[:3] == (0, 250, 500)
    assert edits.delete_beat(project, 1250).show.score.beats_ms == SONG.beats_ms
    assert beats(edits.move_beat(project, 1, 9000))[:3] == [1000, 1450, 1500]
    with pytest.raises(FountainError, match="already"):
        edits.add_beat(project, 1260)


def test_taps_replace_the_beats_that_they_pass():
    project, last = SCORED, None
    for time in (1040, 1800, 2560):
        project, last = edits.tap_beat(project, time, last), time
    assert beats(project)[:6] == [0, 500, 1040, 1800, 2560, 3000]
    assert beats(edits.tap_beat(project, 9010, last))[5:8] == [3000, 3500, 4000]


def test_the_tempo_ignores_jitter_and_pauses():
    gaps = [490, 490, 520] * 10 + [4000]
    times = tuple(sum(gaps[:count]) for count in range(len(gaps) + 1))
    assert Score(beats_ms=times).bpm == pytest.approx(120)
    assert beats(edits.to_off_beats(SCORED))[:2] == [250, 750]


@settings(max_examples=40)
@given(st.lists(st.integers(100, 2000), min_size=1, max_size=30), st.integers(-5000, 5000))
def test_half_tempo_undoes_double_tempo(gaps, offset):
    times = tuple(sum(gaps[:count]) for count in range(len(gaps) + 1))
    project = edits.change_score(SCORED, beats_ms=times, offset_ms=offset)
    doubled = edits.double_tempo(project)
    assert len(beats(doubled)) == 2 * len(times) - 1
    assert edits.half_tempo(doubled) == project
