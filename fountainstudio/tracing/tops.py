"""The top of one jet, from how its strip of the picture differs from the strip without water.

A ridge is how much brighter a strip's middle is than its edges, in levels of 255, at each step up
from the foot. Water may make it larger or smaller, so it is found against dark and bright alike.
"""

from typing import NamedTuple

import numpy as np

from ..hydraulics.numeric import Array, Indices, Mask, as_array
from .motion import as_water_moves

_FAINTEST = 3.0
_LEAST_STEPS = 3
_LOWEST_JET_M = 0.4
_MOST_HIDDEN = 0.15
"""The share of the frames in which something may stand in front of a jet."""
_BLOCK = 2048


class _Backdrop(NamedTuple):
    ridge: Array
    threshold: Array
    """The least difference from `ridge` that is water, at each step."""
    faint: float
    """Noise and compression make short false tops of up to this contrast."""
    post: int = 0
    """Steps that look wet all through the video but do not flicker, and so may be a post."""


class _Found(NamedTuple):
    tops: Array
    doubtful: Mask
    detached: Mask


def find_tops(ridges: Array, times_s: Array, steps_per_metre: float) -> tuple[Array, Mask]:
    """From frames × steps to each frame's top in steps, 0 for off, and whether it is doubtful."""
    shortest = max(min(ridges.shape[1] // 14, round(_LOWEST_JET_M * steps_per_metre)), 4)
    backdrop = _backdrop(ridges[:: len(ridges) // 8000 + 1].astype(np.float32), shortest)
    blocks = [
        _find(ridges[first : first + _BLOCK].astype(np.float32), backdrop, shortest)
        for first in range(0, len(ridges), _BLOCK)
    ]
    tops, doubtful, detached = (np.concatenate(part) for part in zip(*blocks, strict=True))
    heights, doubtful = as_water_moves(
        tops / steps_per_metre, doubtful, detached, times_s, 3 / steps_per_metre
    )
    return heights * steps_per_metre, doubtful


def _backdrop(ridges: Array, shortest: int) -> _Backdrop:
    """Of a jet that never stops, the driest frames are those in which somebody walks past it.

    So the strip is taken from the next driest, and from the driest only where those hold water.
    """
    (order, sides), few = _driest_first(ridges), max(len(ridges) // 100, 5)
    usual = ridges[order[int(_MOST_HIDDEN * len(ridges)) :]]
    driest, ridge = np.median(ridges[order[:few]], axis=0), np.median(usual[:few], axis=0)
    scatter = np.sqrt(np.mean(np.square(usual[:few] - ridge), axis=0))
    noise = float(np.quantile(scatter, 0.3))
    swing = np.quantile(np.abs(_smooth(usual - ridge, 5)), 0.97, axis=0)
    hidden = max(_below_the_swing(ridge, swing, noise), _standing(ridge, swing, noise, shortest))
    hidden *= hidden >= shortest
    level = float(np.median(np.abs(ridge[:hidden]))) if hidden else 0.0

    least, water = max(3 * noise, _FAINTEST), max(level, float(swing.max()))
    wetter, drier = _smooth(np.array([ridge, driest]), 5) * sides
    dries = (wetter > 0.2 * water) & (wetter - drier > max(0.35 * water, least))
    dries &= drier > -0.5 * water  # More than that is the edge of something in front.
    ridge = np.where(dries, driest, ridge)
    # The share of the texture allows for changing light.
    threshold = least + 0.15 * np.abs(ridge)
    faint = max(2 * least, 0.2 * water)
    unseen = ~dries & (np.arange(len(ridge)) < hidden)
    if not unseen.any():
        return _Backdrop(ridge, threshold, faint)
    # What lies behind water that is always there is not known. On average it has no ridge.
    texture = float(np.sqrt(np.mean(np.square(ridge[~unseen])))) if not unseen.all() else 0.0
    ridge[unseen], threshold[unseen] = 0, min(least + 2 * texture, 0.4 * level)
    is_still = np.median(usual[:, :hidden].std(axis=0)) < 1.6 * noise + 0.3
    return _Backdrop(ridge, threshold, faint, hidden if is_still else 0)


def _below_the_swing(driest: Array, swing: Array, noise: float) -> int:
    """A ridge that stays at the foot while water comes and goes above it is water too."""
    top = int(np.argmax(swing > max(0.55 * swing.max(), 4 * noise, _FAINTEST)))
    stays = top and abs(np.median(driest[:top])) > np.maximum(2 * _FAINTEST, np.median(swing[:top]))
    return top if stays else 0


def _driest_first(ridges: Array) -> tuple[Indices, Array]:
    """Texture is the same in every frame, so the frames with the least ridge have the least water.

    Where texture is strong, water can cancel it. So the frames are ranked by how far they lie on
    the side away from the wettest, and not by their own size. With the order comes the sign that
    water has at each step.
    """
    order = np.argsort(np.square(ridges).sum(axis=1))
    few = max(len(ridges) // 20, 2)
    water = ridges[order[-few:]].mean(axis=0) - ridges[order[:few]].mean(axis=0)
    sides = np.sign(_smooth(water[None], max(ridges.shape[1] // 4, 3))[0])
    return np.argsort(ridges @ (sides * (np.abs(water) + 0.25 * np.abs(water).max()))), sides


def _standing(driest: Array, swing: Array, noise: float, shortest: int) -> int:
    """How far up a ridge goes unbroken from the foot even in the driest frames."""
    # Texture averages out along a strip, and water does not.
    evidence = np.cumsum(driest) / np.sqrt(np.arange(1, len(driest) + 1))
    length = max(int(np.abs(evidence).argmax()) + 1, shortest)
    level = float(np.median(driest[:length]))
    sign, strength = np.sign(level), abs(level)
    if strength < max(3 * noise, 2 * _FAINTEST, float(np.median(swing[:shortest]))):
        return 0
    top = int(_best_top(np.clip(sign * driest[None] / (0.45 * strength) - 1, -1, 1))[0])
    above = driest[top + 2 :]
    texture = float(np.sqrt(np.mean(np.square(above)))) if len(above) > 8 else 0.0
    return top if strength > 2.5 * texture else 0


def _find(ridges: Array, backdrop: _Backdrop, shortest: int) -> _Found:
    frames, steps = ridges.shape
    change = np.abs(ridges - backdrop.ridge)
    # Glow and mist are faint beside the water that causes them.
    contrast = _smooth(change, max(steps // 30, 3)).max(axis=1, keepdims=True)
    wet = np.clip(change / np.maximum(backdrop.threshold, 0.2 * contrast) - 1, -1, 1)
    # Dry steps count for less, to see past a rail, or a patch that is as bright as the water.
    tops = _best_top(np.where(wet < 0, 0.6 * wet, wet))
    tops[tops < _LEAST_STEPS] = 0
    tops[(tops < 2 * shortest) & (contrast[:, 0] < backdrop.faint)] = 0

    counts = np.pad(np.cumsum(wet > 0, axis=1), ((0, 0), (1, 0)))
    each = np.arange(frames)
    below, above = counts[each, tops], counts[:, -1] - counts[each, tops]
    patchy = below < 0.7 * tops
    stray = above > np.maximum(0.3 * tops, 0.12 * steps)
    doubtful = patchy | (stray & (tops > 0)) | (tops >= steps - 1)
    if backdrop.post:
        doubtful |= (tops > 0) & (tops <= backdrop.post + 2)
    foot = np.maximum(tops // 5, 1)
    detached = (tops >= 5 * _LEAST_STEPS) & (counts[each, foot] < 0.2 * foot)
    return _Found(_edges(change, tops), doubtful, detached)


def _best_top(wet: Array) -> Indices:
    """The split with the most water below it and the least above."""
    tops: Indices = np.argmax(np.pad(np.cumsum(wet, axis=1), ((0, 0), (1, 0))), axis=1)
    return tops


def _edges(change: Array, tops: Indices) -> Array:
    """Each top moved to where a sharp edge would give the same light, which undoes blur."""
    near = np.clip(tops[:, None] + np.arange(-5, 2), 0, change.shape[1] - 1)
    values = np.take_along_axis(change, near, axis=1)
    level = np.maximum(values[:, :3].mean(axis=1, keepdims=True), 1e-3)
    refined = tops - 2 + np.minimum(values[:, 3:] / level, 1).sum(axis=1)
    return as_array(np.where(tops > 0, np.minimum(refined, tops + 0.5), 0))


def _smooth(rows: Array, width: int) -> Array:
    padded = np.pad(rows, ((0, 0), (width // 2 + 1, (width - 1) // 2)), mode="edge")
    sums = np.cumsum(padded, axis=1)
    smoothed: Array = (sums[:, width:] - sums[:, :-width]) / width
    return smoothed
