"""Edits of a show's music, beats and markers. Times are show times, in whole milliseconds."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise
from typing import Any

from ..errors import FieldError, FountainError
from ..limits import LONGEST_SHOW_MS, MOST_JET_FRAMES
from ..params import unused_name
from .edits import change_show
from .production import AnyProduction
from .score import Marker, Score

CLOSEST_BEATS_MS = 50
_TAP_REACH = 0.4
"""Of a beat. A tap this close to a beat is meant to correct it."""
_SLOWEST_TAP_MS = 2000


def change_score(project: AnyProduction, **changes: Any) -> AnyProduction:
    return change_show(project, score=replace(project.show.score, **changes))


def attach(project: AnyProduction, score: Score) -> AnyProduction:
    """An empty show takes the song's length. Any other only ever grows. Markers stay."""
    show = project.show
    most_frames = MOST_JET_FRAMES // max(len(project.installation.jets), 1)
    wanted = min(score.offset_ms + score.length_ms, most_frames * 1000 // show.frame_rate)
    least = show.duration_ms if show.tracks or show.clips else 1
    duration = min(max(wanted, least), LONGEST_SHOW_MS)
    kept = replace(score, markers=show.score.markers)
    return change_show(project, score=kept, duration_ms=duration)


def remove_music(project: AnyProduction) -> AnyProduction:
    return change_show(project, score=Score(markers=project.show.score.markers))


def detected_again(project: AnyProduction, found: Score) -> AnyProduction:
    return change_score(
        project, beats_ms=found.beats_ms, loudness=found.loudness, length_ms=found.length_ms
    )


def add_beat(project: AnyProduction, time_ms: int) -> AnyProduction:
    beats = _beats(project)
    if any(abs(beat - time_ms) < CLOSEST_BEATS_MS for beat in beats):
        raise FountainError("There is a beat at that time already.")
    return _with_beats(project, [*beats, time_ms])


def delete_beat(project: AnyProduction, time_ms: int) -> AnyProduction:
    return _with_beats(project, (beat for beat in _beats(project) if beat != time_ms))


def move_beat(project: AnyProduction, index: int, time_ms: int) -> AnyProduction:
    """It stops short of its neighbours, so it keeps its index."""
    beats = _beats(project)
    now = beats[index]
    earliest = beats[index - 1] + CLOSEST_BEATS_MS if index else 0
    latest = beats[index + 1] - CLOSEST_BEATS_MS if index + 1 < len(beats) else LONGEST_SHOW_MS
    beats[index] = min(max(time_ms, min(earliest, now)), max(latest, now))
    return _with_beats(project, beats)


def continues_tapping(time_ms: int, last_tap_ms: int | None) -> bool:
    return last_tap_ms is not None and 0 < time_ms - last_tap_ms <= _SLOWEST_TAP_MS


def tap_beat(project: AnyProduction, time_ms: int, last_tap_ms: int | None) -> AnyProduction:
    """A tap takes the place of the beats near it, and of all those since the tap before."""
    reach = min(project.show.score.beat_ms, _SLOWEST_TAP_MS / 2) * _TAP_REACH
    after = time_ms - reach
    if last_tap_ms is not None and continues_tapping(time_ms, last_tap_ms):
        after = min(last_tap_ms, time_ms - CLOSEST_BEATS_MS)
    kept = (beat for beat in _beats(project) if not after < beat < time_ms + reach)
    return _with_beats(project, [*kept, time_ms])


def half_tempo(project: AnyProduction) -> AnyProduction:
    beats = _beats(project)
    if len(beats) < 3:
        raise FountainError("Half the tempo needs at least three beats.")
    return _with_beats(project, beats[::2])


def double_tempo(project: AnyProduction) -> AnyProduction:
    if project.show.score.beat_ms < 2 * CLOSEST_BEATS_MS:
        raise FountainError(f"Beats cannot be closer than {CLOSEST_BEATS_MS} ms.")
    return _with_beats(project, [*_beats(project), *_off_beats(project)])


def to_off_beats(project: AnyProduction) -> AnyProduction:
    return _with_beats(project, _off_beats(project))


def new_marker(score: Score, time_ms: int) -> Marker:
    return Marker(time_ms, unused_name("Marker", (each.name for each in score.markers)))


def add_marker(project: AnyProduction, marker: Marker) -> AnyProduction:
    markers = project.show.score.markers
    for other in markers:
        if other.time_ms == marker.time_ms:
            raise FieldError("time_ms", f"“{other.name}” is at that time already.")
    ordered = sorted((*markers, marker), key=lambda each: each.time_ms)
    return change_score(project, markers=tuple(ordered))


def delete_marker(project: AnyProduction, marker: Marker) -> AnyProduction:
    markers = project.show.score.markers
    return change_score(project, markers=tuple(each for each in markers if each != marker))


def change_marker(project: AnyProduction, old: Marker, new: Marker) -> AnyProduction:
    return add_marker(delete_marker(project, old), new)


def _beats(project: AnyProduction) -> list[int]:
    score = project.show.score
    return [beat + score.offset_ms for beat in score.beats_ms]


def _off_beats(project: AnyProduction) -> list[int]:
    beats = _beats(project)
    if len(beats) < 2:
        raise FountainError("A tempo needs at least two beats.")
    return [(before + after) // 2 for before, after in pairwise(beats)]


def _with_beats(project: AnyProduction, times_ms: Iterable[int]) -> AnyProduction:
    offset = project.show.score.offset_ms
    return change_score(project, beats_ms=tuple(sorted({time - offset for time in times_ms})))
