"""Proposes the top of each jet in each frame of a video from a fixed camera."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..errors import FountainError
from ..hydraulics.numeric import Array, as_array
from ..progress import Progress
from .measurements import OFF, pack_proposal
from .sight import Sight
from .steadiness import Steadiness
from .tops import find_tops

Picture = NDArray[np.uint8]
"""Rows × columns × red, green and blue."""
Pictures = Callable[[int], Iterable[tuple[int, Picture]]]
"""From a longest side in pixels to the frames that can be read, each with its number."""

_LONGEST_SIDE = 960
_MOST_CELLS = 150_000_000
"""Of frames × jets × steps at once. More jets than fit take another pass through the video."""
_CORE = np.linspace(-1, 1, 7)
_FLANKS = as_array([-1, -0.9, -0.8, 0.8, 0.9, 1])
_LEAST_GAP_PX = 4


class Traced(NamedTuple):
    proposals: dict[str, str]
    """Packed, for the upright jets in the picture."""
    moved_s: float | None
    """When the camera first moves, if it does."""
    crowded: int
    """Jets that stand in line with another, and so cannot be told from it."""


def trace(pictures: Pictures, times_s: Array, sight: Sight, progress: Progress) -> Traced:
    jets = sight.upright
    if not jets:
        raise FountainError("No upright jet stands in the picture. Click the tops of leaning jets.")
    step = max(max(sight.size) / _LONGEST_SIDE, 1)
    at_once = max(int(_MOST_CELLS * step / (len(times_s) * sight.size[1])), 1)
    proposals: dict[str, str] = {}
    steadiness, crowded = Steadiness(times_s), 0
    for first in range(0, len(jets), at_once):
        strips = _Strips(sight, jets[first : first + at_once], step)
        ridges = np.zeros((len(strips.jets), len(times_s), strips.steps), dtype=np.float16)
        read = np.zeros(len(times_s), dtype=bool)
        for frame, picture in pictures(_LONGEST_SIDE):
            progress.report((first + 0.95 * len(strips.jets) * frame / len(times_s)) / len(jets))
            ridges[:, frame], read[frame] = strips.ridges(picture), True
            if not first:
                steadiness.watch(frame, picture)
        if not read.any():
            raise FountainError("No frame of the video can be read.")
        moved = steadiness.moved()
        for number, jet in enumerate(strips.jets):
            progress.report((first + 0.95 * len(strips.jets) + 0.05 * number) / len(jets))
            seen = ridges[number, read, : strips.lengths[number]]
            tops, doubtful = np.zeros(len(times_s)), ~read
            tops[read], doubtful[read] = find_tops(
                seen, times_s[read], sight.pixels_per_metre / step
            )
            tops = np.interp(times_s, times_s[read], tops[read])
            metres = tops * step / sight.pixels_per_metre
            if strips.gaps[number] < _LEAST_GAP_PX * step:
                doubtful |= tops > 0
                crowded += 1
            doubtful |= moved
            rows = np.maximum(sight.feet[jet][1] + metres * sight.rise(jet)[1], 0)
            proposals[jet] = pack_proposal(np.where(tops > 0, rows, OFF), doubtful)
    return Traced(proposals, float(times_s[moved.argmax()]) if moved.any() else None, crowded)


class _Strips:
    """A strip of the picture above each foot. It widens upwards, as water spreads and sways."""

    def __init__(self, sight: Sight, jets: Sequence[str], step: float) -> None:
        self.jets, self._size = jets, sight.size
        right = as_array(sight.right)
        up = as_array([right[1], -right[0]])
        feet = as_array([sight.feet[jet] for jet in jets])
        apart = np.abs((feet @ right)[:, None] - as_array(list(sight.feet.values())) @ right)
        self.gaps = np.sort(apart)[:, 1] if apart.shape[1] > 1 else np.full(1, np.inf)
        self.lengths = np.maximum(feet[:, 1] / right[0] / step, 2).astype(int)
        self.steps = int(self.lengths.max())

        rise = (np.arange(self.steps) + 0.5) * step
        gaps = np.maximum(self.gaps, 2 * _LEAST_GAP_PX * step)[:, None]
        core = np.minimum(step + 0.002 * max(sight.size) + 0.015 * rise, 0.18 * gaps)
        flank = np.minimum(0.004 * max(sight.size) + 2.5 * core, 0.5 * gaps)
        across = np.concatenate([core * _CORE[:, None, None], flank * _FLANKS[:, None, None]])
        self._places = feet[:, None] + rise[:, None] * up + across[..., None] * right
        self._shape: tuple[int, ...] = ()

    def ridges(self, picture: Picture) -> Array:
        """How much brighter each strip's middle is than its edges, for jets × steps."""
        if picture.shape != self._shape:
            self._shape = picture.shape
            rows, columns = picture.shape[:2]
            x = np.clip(self._places[..., 0] * columns / self._size[0], 0, columns - 1)
            y = np.clip(self._places[..., 1] * rows / self._size[1], 0, rows - 1)
            self._pixels = y.astype(np.intp) * columns + x.astype(np.intp)
            self._first = picture[::8, ::8, 1].astype(np.float32)
        colours = picture.reshape(-1, 3).take(self._pixels, axis=0)
        # The colours count alike, because a jet lit blue has hardly any luma.
        light = (colours[..., 0].astype(np.float32) + colours[..., 1] + colours[..., 2]) / 3
        ridges: Array = light[: len(_CORE)].mean(axis=0) - light[len(_CORE) :].mean(axis=0)
        return ridges / self._exposure(picture)

    def _exposure(self, picture: Picture) -> float:
        """Against the first frame's. A night scene has too little that is lit to tell it by."""
        lit = (self._first > 40) & (self._first < 245)
        if lit.mean() < 0.3:
            return 1.0
        return float(np.clip(np.median(picture[::8, ::8, 1][lit] / self._first[lit]), 0.5, 2))
