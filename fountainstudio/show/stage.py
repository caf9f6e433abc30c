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

    def take(self, rows: Indices) -> "Stage":
        return Stage(self.along[rows], self.rank[rows], self.outward[rows])


def stage_of(jets: Sequence[Jet]) -> Stage:
    if not jets:
        return Stage(np.zeros(0), np.zeros(0, np.intp), np.zeros(0))
    offsets = as_array([(jet.x, jet.y) for jet in jets])
    offsets = offsets - offsets.mean(axis=0)
    radii = np.hypot(*offsets.T)
    outward: Array
    if len(jets) > 4 and radii.min() > 0.8 * radii.max() > 0:
        angles = np.arctan2(offsets[:, 1], offsets[:, 0])
        along = np.round((angles - angles[0]) / (2 * np.pi), 6) % 1
        outward = np.zeros(len(jets))
    else:
        along = _shares(offsets @ _longest_direction(offsets))
        places = len(np.unique(np.round(along, 3)))
        # The step past the last jet belongs to the pattern, or both ends would move alike.
        along = along * (places - 1) / places
        outward = _shares(radii)
    return Stage(along, np.argsort(np.argsort(np.round(along, 6), kind="stable")), outward)


def _longest_direction(offsets: Array) -> Array:
    spreads, directions = np.linalg.eigh(offsets.T @ offsets)
    if spreads[1] <= spreads[0] * 1.05:
        return as_array([1, 0])
    direction = directions[:, 1]
    return as_array(direction * np.sign(direction[np.argmax(np.abs(direction))]))


def _shares(values: Array) -> Array:
    span = np.ptp(values)
    return (values - values.min()) / span if span > 1e-6 else np.zeros(len(values))
