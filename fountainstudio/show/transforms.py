"""Mirroring, reversing and stretching what is selected."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..errors import FieldError, FountainError
from ..params import Number, params_of
from ..units import SECONDS
from . import edits
from .colour import ColourKey
from .effects import Effect, Rhythmic
from .production import AnyProduction
from .selection import Selection
from .stage import stage_of
from .timeline import SHORTEST_CLIP_MS, Clip, Key


def mirror(project: AnyProduction, selection: Selection) -> tuple[AnyProduction, Selection]:
    """Clips play the other way across their group. Keyframes go to the jets opposite theirs."""
    show = project.show
    project = edits.change_clips(
        project, selection.clips, lambda clip: replace(clip, mirrored=not clip.mirrored)
    )
    opposite = _opposites(project)
    keys = {opposite[jet]: each for jet, each in selection.keys_in(show).items()}
    colours = {opposite[jet]: each for jet, each in selection.colours_in(show).items()}
    return edits.replace_keys(project, selection, keys, colours)


def _opposites(project: AnyProduction) -> dict[str, str]:
    """For each jet, the one nearest to its mirror image."""
    jets = project.installation.jets
    here, there = stage_of(jets), stage_of(jets, mirrored=True)
    return {
        jet.name: jets[int(np.argmin(np.hypot(here.x - x, here.y - y)))].name
        for jet, x, y in zip(jets, there.x, there.y, strict=True)
    }


def reverse(project: AnyProduction, selection: Selection) -> tuple[AnyProduction, Selection]:
    """Backwards in time, within the span of the selection."""
    show = project.show
    turn = sum(edits.span(show, selection))

    def reversed_clip(clip: Clip) -> Clip:
        return replace(
            clip,
            start_ms=turn - clip.end_ms,
            fade_in_ms=clip.fade_out_ms,
            fade_out_ms=clip.fade_in_ms,
            reversed=not clip.reversed,
        )

    # Each stretch between two keyframes keeps its shape, and a held one keeps its value.
    def reversed_keys(keys: list[Key]) -> list[Key]:
        return [
            Key(
                turn - key.time_ms, (before if before.shape == "hold" else key).height, before.shape
            )
            for before, key in zip([keys[-1], *keys], keys, strict=False)
        ]

    def reversed_colours(keys: list[ColourKey]) -> list[ColourKey]:
        return [
            ColourKey(turn - key.time_ms, (key if before.fades else before).colour, before.fades)
            for before, key in zip([keys[-1], *keys], keys, strict=False)
        ]

    return edits.replace_keys(
        edits.change_clips(project, selection.clips, reversed_clip),
        selection,
        {jet: reversed_keys(keys) for jet, keys in selection.keys_in(show).items()},
        {jet: reversed_colours(keys) for jet, keys in selection.colours_in(show).items()},
    )


def stretch(
    project: AnyProduction, selection: Selection, length_ms: int
) -> tuple[AnyProduction, Selection]:
    """To a new length from the same start. Effects slow down or speed up with it."""
    show = project.show
    first, last = edits.span(show, selection)
    if first == last:
        raise FountainError("Select a clip, or keyframes at two times or more, to stretch them.")
    factor = length_ms / (last - first)

    def at(time_ms: int) -> int:
        return first + round((time_ms - first) * factor)

    keys = {
        jet: [key._replace(time_ms=at(key.time_ms)) for key in each]
        for jet, each in selection.keys_in(show).items()
    }
    colours = {
        jet: [key._replace(time_ms=at(key.time_ms)) for key in each]
        for jet, each in selection.colours_in(show).items()
    }
    project = edits.change_clips(project, selection.clips, lambda c: _stretched(c, at, factor))
    project, now = edits.replace_keys(project, selection, keys, colours)
    if len(now.keys) + len(now.colours) < len(selection.keys) + len(selection.colours):
        raise FieldError("length_ms", "That is so short that keyframes would fall on each other.")
    return project, now


def _stretched(clip: Clip, at: Callable[[int], int], factor: float) -> Clip:
    return replace(
        clip,
        start_ms=at(clip.start_ms),
        length_ms=max(at(clip.end_ms) - at(clip.start_ms), SHORTEST_CLIP_MS),
        fade_in_ms=round(clip.fade_in_ms * factor),
        fade_out_ms=round(clip.fade_out_ms * factor),
        effect=_slowed(clip.effect, factor),
    )


def _slowed(effect: Effect, factor: float) -> Effect:
    in_beats = isinstance(effect, Rhythmic) and effect.beats
    times = {
        name: min(max(round(getattr(effect, name) * factor, 4), param.low), param.high)
        for name, param in params_of(type(effect)).items()
        if isinstance(param, Number)
        and (param.quantity is SECONDS or (name == "beats" and in_beats))
    }
    return replace(effect, **times)  # type: ignore[arg-type]
