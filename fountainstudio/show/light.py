"""The colour of each jet's light."""

import numpy as np

from ..hydraulics.numeric import Array
from .analysis import Analysis


def colours(analysis: Analysis, first: int, end: int) -> Array:
    """Red, green and blue from 0 to 1, for jets × frames × 3. `end` is the first frame after."""
    return np.zeros((len(analysis.jets), end - first, 3), dtype=np.float32)


def colours_at(analysis: Analysis, time_ms: float) -> Array | None:
    """For jets × 3, or None if the show has no colour at all."""
    return None
