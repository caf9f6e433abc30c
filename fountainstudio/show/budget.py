"""Scaling a show's heights to a target of energy a day."""

import math
from dataclasses import dataclass, replace
from typing import Generic

from ..errors import FieldError, FountainError
from ..progress import Progress
from . import edits
from .analysis import Analysis, analyse
from .plant import Plant
from .production import AnyProduction
from .reach import Range, widest_range
from .repair import repair
from .timeline import Clip, Track

_CLOSE_ENOUGH = 0.995
_MOST_TRIES = 14
_SMALLEST, _LARGEST = 0.01, 20.0


@dataclass(frozen=True)
class Budgeted(Generic[AnyProduction]):
    project: AnyProduction
    analysis: Analysis
    factor: float


def fit_budget(
    project: AnyProduction,
    daily_kwh: float,
    previous: Analysis | None = None,
    progress: Progress | None = None,
) -> Budgeted[AnyProduction]:
    """The highest version of the show whose pumps draw no more than the target, made feasible."""
    progress = progress or Progress()
    now = analyse(project, previous)
    if not now.totals.daily_kwh:
        raise FountainError("This show draws no energy in a day, so there is nothing to scale.")

    def tried(factor: float) -> Budgeted[AnyProduction]:
        progress.report()
        mended = repair(scaled(project, now.plant, factor), now, progress=progress)
        return Budgeted(mended.project, mended.after, factor)

    def energy(each: Budgeted[AnyProduction]) -> float:
        return each.analysis.totals.daily_kwh

    under, over = tried(1), tried(_SMALLEST if daily_kwh < now.totals.daily_kwh else _LARGEST)
    under, over = sorted((under, over), key=energy)
    if energy(under) > daily_kwh:
        least = math.ceil(energy(under) * 100) / 100
        raise FieldError(
            "daily_kwh",
            f"With every jet just above its dead band the show still draws {least:.2f} kWh a day. "
            "For less, switch jets off for longer, or shorten the opening hours.",
        )
    for attempt in range(_MOST_TRIES):
        if energy(over) <= daily_kwh:
            return over
        if energy(under) >= daily_kwh * _CLOSE_ENOUGH:
            break
        # Power goes roughly as a power of the height. Halving in between guards against a stall.
        share = math.log(daily_kwh * 0.998 / max(energy(under), 1e-12)) / math.log(
            energy(over) / max(energy(under), 1e-12)
        )
        share = 0.5 if attempt % 3 == 2 else min(max(share, 0.02), 0.98)
        middle = tried(under.factor * (over.factor / under.factor) ** share)
        under, over = (middle, over) if energy(middle) <= daily_kwh else (under, middle)
    return under


def scaled(project: AnyProduction, plant: Plant, factor: float) -> AnyProduction:
    """A height that was out of the dead band stays out of it, and none passes its limit."""
    if factor == 1:
        return project
    installation = project.installation
    kinds = {plant.circuit(jet.name): jet for jet in installation.jets}
    ranges = {circuit: widest_range(plant, jet) for circuit, jet in kinds.items()}

    def new(height: float, limits: Range) -> float:
        low, high = limits
        # A little above the limit, so that fades from off still cross the dead band in time.
        floor = min(height, low * 1.05)
        return min(max(round(height * factor, 3), floor), high) if height else 0.0

    def new_track(jet: str, track: Track) -> Track:
        limits = ranges[plant.circuit(jet)]
        return replace(track, heights=tuple(new(height, limits) for height in track.heights))

    def new_clip(clip: Clip) -> Clip:
        own = [ranges[plant.circuit(jet)] for jet in installation.members[clip.group]]
        if not own or clip.effect.is_colour:
            return clip
        floor = 0 if clip.blend == "add" else max(low for low, _ in own)
        limits = floor, max(high for _, high in own)
        names = [name for name in ("low", "high") if hasattr(clip.effect, name)]
        heights = {name: new(getattr(clip.effect, name), limits) for name in names}
        return replace(clip, effect=replace(clip.effect, **heights))  # type: ignore[arg-type]

    return edits.change_show(
        project,
        tracks={jet: new_track(jet, track) for jet, track in project.show.tracks.items()},
        clips=tuple(map(new_clip, project.show.clips)),
        mends={},
    )
