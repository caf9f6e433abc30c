"""The top of one jet, from how its strip of the picture differs from the strip without water.

A ridge is how much brighter a strip's middle is than its edges, in levels of 255, at each step up
from the foot. Water may make it larger or smaller, so it is found against dark and bright alike.
"""

from typing import NamedTuple

import numpy as np

from ..hydraulics.numeric import Array, Indices, Mask, as_array

_FAINTEST = 3.0
_LEAST_STEPS = 3
_BLOCK = 2048


class _Backdrop(NamedTuple):
    ridge: Array
    threshold: Array
    """The least difference from `ridge` that is water, at each step."""
    hidden: int
    """Steps that water covers all through the video."""
    may_be_a_post: bool
    """What covers them does not flicker, so it may be a post."""


class _Found(NamedTuple):
    tops: Array
    doubtful: Mask
    detached: Mask


def find_tops(ridges: Array) -> tuple[Array, Mask]:
    """From frames × steps to each frame's top in steps, 0 for off, and whether it is doubtful."""
    backdrop = _backdrop(ridges[:: len(ridges) // 8000 + 1].astype(np.float32))
    blocks = [
        _find(ridges[first : first + _BLOCK].astype(np.float32), backdrop)
        for first in range(0, len(ridges), _BLOCK)
    ]
    tops, doubtful, detached = (np.concatenate(part) for part in zip(*blocks, strict=True))
    # Water that has left the nozzle is falling after a stop, unless something hides the nozzle.
    if detached.sum() < 0.5 * np.count_nonzero(tops):
        tops[detached], doubtful[detached] = 0, False
    return tops, doubtful


def _backdrop(ridges: Array) -> _Backdrop:
    steps = ridges.shape[1]
    shortest = max(steps // 14, 4)
    driest = ridges[_driest_first(ridges)[: max(len(ridges) // 100, 5)]]
    ridge = np.median(driest, axis=0)
    scatter = np.sqrt(np.mean(np.square(driest - ridge), axis=0))
    noise = float(np.quantile(scatter, 0.3))
    # The share of the texture allows for changing light.
    threshold = max(3 * noise, _FAINTEST) + 0.15 * np.abs(ridge)

    swing = np.quantile(np.abs(_smooth(ridges - ridge, 5)), 0.97, axis=0)
    hidden = max(_below_the_swing(ridge, swing, noise), _standing(ridge, swing, noise, shortest))
    if hidden < shortest:
        return _Backdrop(ridge, threshold, 0, False)
    flicker = float(np.median(ridges[:, :hidden].std(axis=0)))
    return _Backdrop(ridge, threshold, hidden, flicker < 1.6 * noise + 0.3)


def _below_the_swing(driest: Array, swing: Array, noise: float) -> int:
    """A ridge that stays at the foot while water comes and goes above it is water too."""
    top = int(np.argmax(swing > max(0.55 * swing.max(), 4 * noise, _FAINTEST)))
    stays = top and abs(np.median(driest[:top])) > max(2 * _FAINTEST, np.median(swing[:top]))
    return top if stays else 0


def _driest_first(ridges: Array) -> Indices:
    """Texture is the same in every frame, so the frames with the least ridge have the least water.

    Where texture is strong, water can cancel it. So the frames are ranked by how far they lie on
    the side away from the wettest, and not by their own size.
    """
    order = np.argsort(np.square(ridges).sum(axis=1))
    few = max(len(ridges) // 20, 2)
    water = ridges[order[-few:]].mean(axis=0) - ridges[order[:few]].mean(axis=0)
    sides = np.sign(_smooth(water[None], max(ridges.shape[1] // 4, 3))[0])
    return np.argsort(ridges @ (sides * (np.abs(water) + 0.25 * np.abs(water).max())))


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


def _find(ridges: Array, backdrop: _Backdrop) -> _Found:
    frames, steps = ridges.shape
    change = np.abs(ridges - backdrop.ridge)
    # Glow and mist are faint beside the water that causes them.
    contrast = _smooth(change, max(steps // 30, 3)).max(axis=1, keepdims=True)
    wet = np.clip(change / np.maximum(backdrop.threshold, 0.2 * contrast) - 1, -1, 1)
    wet[:, : backdrop.hidden] = 1
    # Dry steps count for less, to see past a rail, or a patch that is as bright as the water.
    tops = _best_top(np.where(wet < 0, 0.6 * wet, wet))
    tops[tops < _LEAST_STEPS] = 0

    counts = np.pad(np.cumsum(wet > 0, axis=1), ((0, 0), (1, 0)))
    each = np.arange(frames)
    below, above = counts[each, tops], counts[:, -1] - counts[each, tops]
    patchy = below < 0.7 * tops
    stray = above > np.maximum(0.3 * tops, 0.12 * steps)
    doubtful = patchy | (stray & (tops > 0)) | (tops >= steps - 1)
    if backdrop.may_be_a_post:
        doubtful |= (tops > 0) & (tops <= backdrop.hidden + 2)
    foot = np.maximum(tops // 5, 1)
    detached = (tops >= 5 * _LEAST_STEPS) & (counts[each, foot] < 0.2 * foot)
    edges = np.maximum(_edges(change, tops), backdrop.hidden)
    return _Found(edges, doubtful, detached)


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
