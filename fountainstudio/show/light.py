"""The colour of each jet's light in an analysed show."""

import numpy as np

from ..hydraulics.numeric import Array
from .analysis import Analysis


def colours(analysis: Analysis, first: int, end: int) -> Array:
    """Red, green and blue from 0 to 1, for jets × frames × 3. `end` is the first frame after."""
    show = analysis.show
    times_ms = np.arange(first, end) * 1000 / show.frame_rate
    return np.moveaxis(analysis.plant.renderer.colours(show, list(analysis.jets), times_ms), 0, -1)


def colours_at(analysis: Analysis, time_ms: float) -> Array | None:
    """For jets × 3, or None if the show has no colour at all."""
    frame = analysis.show.frame_at(time_ms)
    return colours(analysis, frame, frame + 1)[:, 0] if analysis.show.has_colour else None
