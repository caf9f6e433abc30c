"""Where each jet of a group stands, in the terms that effects use."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..hydraulics.numeric import Array, Indices, as_array
from .installation import Jet


class Stage(NamedTuple):
    """One value a jet."""

    along: Array
    """From 0 to under 1: around a ring, or else along the group's longest direction."""
    rank: Indices
    """The jet's number in that order."""
    outward: Array
    """From 0 at the middle to 1 at the edge. All 0 on a ring."""
    across: Array
    """From -1 to 1 along the group's longest direction, which on a ring is x."""
    x: Array
    y: Array
    """Metres from the group's middle."""

    def take(self, rows: Indices) -> "Stage":
        along, _, *rest = self
        return Stage(along[rows], self.rank[rows], *(as_array(each[rows]) for each in rest))


def stage_of(jets: Sequence[Jet], *, mirrored: bool = False) -> Stage:
    return stage_at(as_array([(jet.x, jet.y) for jet in jets]), mirrored=mirrored)


def stage_at(points: Array, *, mirrored: bool = False) -> Stage:
    """Mirrored, the ends of a line change places, and a ring counts the other way round."""
    if not len(points):
        none = np.zeros(0)
        return Stage(none, np.zeros(0, np.intp), none, none, none, none)
    offsets = points - points.mean(axis=0)
    radii, direction = np.hypot(*offsets.T), _longest_direction(offsets)
    first_angle = np.arctan2(offsets[0, 1], offsets[0, 0])
    if mirrored:
        offsets = offsets - 2 * np.outer(offsets @ direction, direction)
    shares = _shares(offsets @ direction)
    outward: Array
    if len(points) > 4 and radii.min() > 0.8 * radii.max() > 0:
        angles = np.arctan2(offsets[:, 1], offsets[:, 0])
        along = np.round((angles - first_angle) / (2 * np.pi), 6) % 1
        outward = np.zeros(len(points))
    else:
        places = len(np.unique(np.round(shares, 3)))
        # The step past the last jet belongs to the pattern, or both ends would move alike.
        along = shares * (places - 1) / places
        outward = _shares(radii)
    rank = np.argsort(np.argsort(np.round(along, 6), kind="stable"))
    across = 2 * shares - 1 if shares.any() else shares
    return Stage(along, rank, outward, across, offsets[:, 0], offsets[:, 1])


def _longest_direction(offsets: Array) -> Array:
    spreads, directions = np.linalg.eigh(offsets.T @ offsets)
    if spreads[1] <= spreads[0] * 1.05:
        return as_array([1, 0])
    direction = directions[:, 1]
    return as_array(direction * np.sign(direction[np.argmax(np.abs(direction))]))


def _shares(values: Array) -> Array:
    span = np.ptp(values)
    return (values - values.min()) / span if span > 1e-6 else np.zeros(len(values))
