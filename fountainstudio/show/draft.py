"""A whole show of clips, drafted from the beats and loudness of its music."""

import math
import random
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any, Literal, NamedTuple

import numpy as np

from ..errors import FountainError
from ..progress import Progress
from . import edits, grouping
from .draft_styles import Style
from .effects import Chase, Comfort, Effect, Fan, Follow, Pulse, Rhythmic, Splash, Swell
from .new_clip import comfort_of, fade_for, shares_a_pump
from .on_beat import early_clip
from .plant import Plant
from .production import AnyProduction
from .repair import Repair, repair
from .timeline import SHORTEST_CLIP_MS, Clip, Show

_SILENCE = 0.03
_COLOUR_FADE_MS = 1200
_IN_BEATS = (1, 2, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 256)
_Part = Literal["leads", "joins", "rests"]


class Phrase(NamedTuple):
    start_ms: int
    end_ms: int
    level: float
    """From 0 for the song's quietest to 1 for its loudest."""

    @property
    def mood(self) -> int:
        return min(int(self.level * 3), 2)


def draft(
    project: AnyProduction, style: Style, seed: int = 0, progress: Progress | None = None
) -> Repair[AnyProduction]:
    """In place of the show's keyframes and clips. Another seed gives another draft."""
    if not project.show.score.loudness:
        raise FountainError("A draft needs music. Attach a song from the Music menu first.")
    if not project.installation.jets:
        raise FountainError("A draft needs jets. Place some in the Installation tab first.")
    project = replace(project, show=edits.emptied(project.show))
    project, casts = _casts(project)
    show, plant = project.show, Plant(project.installation, project.equipment)
    slowest = max(comfort_of(plant, cast).ramp_s for cast in casts)
    phrases = phrases_of(show, style.phrase_beats, max(6000, slowest * 4000))
    clips: list[Clip] = []
    for number, cast in enumerate(casts):
        choices = random.Random(f"{seed} {number}")
        parts = [_part(number, len(casts), each, at + seed) for at, each in enumerate(phrases)]
        clips += _water(plant, show, cast, phrases, parts, style, choices)
        clips += _light(cast, phrases, style, choices, number + seed)
    clips = [early_clip(clip, plant, show) for clip in clips]
    return repair(edits.change_show(project, clips=tuple(clips)), progress=progress)


def phrases_of(show: Show, beats: int, shortest_ms: float) -> list[Phrase]:
    """The part of the show that has music, cut on every so many beats."""
    score = show.score
    times = np.arange(0, show.duration_ms, 100.0)
    levels = score.loudness_at(times)
    heard = times[levels > _SILENCE]
    if not heard.size or heard[-1] - heard[0] < 1000:
        raise FountainError("No music plays during this show. Check its offset and its duration.")
    first, last = int(heard[0]), min(int(heard[-1]) + 100, show.duration_ms)
    beats *= math.ceil(shortest_ms / (beats * score.beat_ms))
    grid = score.beats if len(score.beats) > 1 else np.arange(first, last, score.beat_ms)
    grid = grid[grid >= first - score.beat_ms / 2]

    def cuts_from(beat: int) -> list[int]:
        return [int(t) for t in grid[beat::beats] if first + shortest_ms <= t <= last - shortest_ms]

    def contrast(beat: int) -> float:
        """Phrases begin where the loudness changes most."""
        around = np.array(cuts_from(beat))[:, None] + np.arange(-20, 20) * 100.0 + 50
        heard = score.loudness_at(around)
        return float(np.abs(heard[:, 20:] - heard[:, :20][:, ::-1]).mean(axis=1).sum())

    best = max(range(beats), key=lambda beat: contrast(beat) * (1.25 if beat == 0 else 1))
    spans = list(pairwise([first, *cuts_from(best), last]))
    means = np.array([levels[start // 100 : end // 100].mean() for start, end in spans])
    spread = max(float(np.ptp(means)), 0.25)
    shares = (means - (means.max() + means.min()) / 2) / spread + 0.5
    return [Phrase(*span, float(share)) for span, share in zip(spans, shares, strict=True)]


def _casts(project: AnyProduction) -> tuple[AnyProduction, list[str]]:
    """A group for each set of jets that can do the same."""
    installation = project.installation
    alike: dict[tuple[object, ...], list[str]] = {}
    for jet in installation.jets:
        shared = installation.circuit(jet.circuit).is_shared
        key = (jet.circuit,) if shared else (jet.circuit, jet.nozzle, round(jet.tilt / 10))
        alike.setdefault(key, []).append(jet.name)
    casts = []
    for jets in alike.values():
        project, name = grouping.group_for(project, jets)
        casts.append(name)
    return project, casts


def _part(cast: int, casts: int, phrase: Phrase, turn: int) -> _Part:
    """The louder the music, the more of the groups play."""
    playing = max(math.ceil(casts * (0.45 + 0.75 * phrase.level) - 0.3), 1)
    place = (cast + turn) % casts
    return "leads" if place == 0 else "joins" if place < playing else "rests"


def _water(
    plant: Plant,
    show: Show,
    cast: str,
    phrases: list[Phrase],
    parts: list[_Part],
    style: Style,
    choices: random.Random,
) -> Iterator[Clip]:
    together = shares_a_pump(plant, cast)
    as_one = together or len(plant.installation.members[cast]) < 3
    kinds: list[type[Effect] | None] = []
    for phrase, part in zip(phrases, parts, strict=True):
        options = style.water[phrase.mood]
        if as_one:
            options = (Swell, Follow, *([Splash] if phrase.mood == 2 else []))
        # One group keeps its water up, so that the fountain never stands dry while music plays.
        allowed = [kind for kind in options if not (part == "leads" and kind.starts_from_off)]
        fresh = [kind for kind in allowed if [kind] != kinds[-1:]]
        kinds.append(None if part == "rests" else choices.choice(fresh or allowed))
    for phrase, kind, following in zip(phrases, kinds, [*kinds[1:], None], strict=True):
        if kind is None:
            continue
        reach = style.reach[0] + (style.reach[1] - style.reach[0]) * phrase.level
        comfort = comfort_of(plant, cast, reach)
        # A wider swing takes the pump longer, and a loud passage keeps its jets up.
        comfort = comfort._replace(low=round(max(comfort.low, comfort.high * 0.3), 2))
        length = phrase.end_ms - phrase.start_ms
        fade = 0 if kind.starts_from_off else min(fade_for(comfort), length // 2)
        hands_over = bool(fade and following and not following.starts_from_off)
        yield Clip(
            group=cast,
            start_ms=phrase.start_ms,
            length_ms=max(length + (fade_for(comfort) if hands_over else 0), SHORTEST_CLIP_MS),
            fade_in_ms=fade,
            fade_out_ms=0 if hands_over else fade,
            mirrored=choices.random() < 0.5,
            together=together,
            effect=_varied(kind.suited_to(comfort), comfort, show, style, choices, as_one),
        )


def _varied(
    effect: Effect, comfort: Comfort, show: Show, style: Style, choices: random.Random, as_one: bool
) -> Effect:
    changes: dict[str, Any] = {}
    if isinstance(effect, Rhythmic):
        least = effect.period * (max(style.pace, 1) if effect.starts_from_off else style.pace)
        fitting = (beats for beats in _IN_BEATS if beats * show.score.beat_ms >= least * 950)
        changes["beats"] = float(next(fitting, _IN_BEATS[-1]))
    if isinstance(effect, Chase) and comfort.is_ring:
        changes["runners"] = choices.choice([1, 2])
    if isinstance(effect, Fan):
        changes["hinge"] = choices.choice(["middle", "middle", "end"])
    if isinstance(effect, Swell) and as_one:
        changes["dome"] = 0.0
    if hasattr(effect, "crests"):
        changes["crests"] = float(choices.choice([2, 3] if comfort.is_ring else [1, 1, 2]))
    return replace(effect, **changes)


def _light(
    cast: str, phrases: list[Phrase], style: Style, choices: random.Random, shift: int
) -> Iterator[Clip]:
    for at, phrase in enumerate(phrases):
        kind = choices.choice(style.light[phrase.mood])
        # Neighbouring groups share one of their two colours, so the picture holds together.
        first = at + shift % 2
        colours = [style.palette[(first + step) % len(style.palette)] for step in (0, 1)]
        values: dict[str, Any] = {"beats": 2.0 if kind is Pulse else 16.0}
        values |= dict(zip(("colour", "second"), colours, strict=True))
        effect = kind.suited_to(Comfort(0, 0, 0))
        length = phrase.end_ms - phrase.start_ms
        is_last = phrase is phrases[-1]
        yield Clip(
            group=cast,
            start_ms=phrase.start_ms,
            length_ms=length + (0 if is_last else _COLOUR_FADE_MS),
            fade_in_ms=min(_COLOUR_FADE_MS, length // 2),
            fade_out_ms=min(_COLOUR_FADE_MS // 2, length // 2) if is_last else 0,
            effect=replace(effect, **{k: v for k, v in values.items() if hasattr(effect, k)}),
        )
