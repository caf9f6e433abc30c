"""Whether the camera stands still, by phase correlation of some frames with the first."""

import numpy as np
from numpy.typing import NDArray

from ..hydraulics.numeric import Array, Mask, as_array

_EVERY_S = 0.25
_SIDE = 256
"""Pictures are shrunk to about this. A shift of two such pixels takes a jet out of its strip."""
_CLEAR_PEAK = 8
"""In standard deviations of the correlation."""
_FLATTEST = 1.5
"""A quarter of the picture with less detail than this, in levels of 255, tells nothing."""


class Steadiness:
    def __init__(self, times_s: Array) -> None:
        self._times_s = times_s
        self._first: list[NDArray[np.complex128] | None] = []
        self._looks: dict[int, bool] = {}
        self._next_s = 0.0

    def watch(self, frame: int, picture: NDArray[np.uint8]) -> None:
        if self._times_s[frame] < self._next_s:
            return
        self._next_s = self._times_s[frame] + _EVERY_S
        spectra = [_spectrum(quarter) for quarter in _quarters(picture)]
        self._first = self._first or spectra
        shifted = [
            _is_shifted(now, first)
            for now, first in zip(spectra, self._first, strict=True)
            if now is not None and first is not None and now.shape == first.shape
        ]
        # Water and people move in parts of the picture, and the camera moves all of it.
        self._looks[frame] = sum(shifted) >= 3

    def moved(self) -> Mask:
        """The frames at or next to a look that found the picture away from its first place."""
        frames = np.arange(len(self._times_s))
        moved: Mask = np.interp(frames, list(self._looks), list(self._looks.values())) > 0
        return moved


def _quarters(picture: NDArray[np.uint8]) -> list[Array]:
    cell = max(round(max(picture.shape) / _SIDE), 1)
    rows, columns = (side // (2 * cell) * 2 for side in picture.shape[:2])
    green = picture[: rows * cell, : columns * cell, 1].astype(np.float32)
    small = sum(green[y::cell, x::cell] for y in range(cell) for x in range(cell)) / cell**2
    return [part for half in np.vsplit(as_array(small), 2) for part in np.hsplit(half, 2)]


def _spectrum(part: Array) -> NDArray[np.complex128] | None:
    if min(part.shape) < 16 or np.median(np.abs(part - np.median(part))) < _FLATTEST:
        return None
    return np.fft.rfft2((part - part.mean()) * np.outer(*map(np.hanning, part.shape)))


def _is_shifted(now: NDArray[np.complex128], first: NDArray[np.complex128]) -> bool:
    cross = now * first.conj()
    likeness = np.fft.irfft2(cross / (np.abs(cross) + 1e-9))
    in_place = likeness[np.ix_((-1, 0, 1), (-1, 0, 1))].max()
    return bool(likeness.max() > max(_CLEAR_PEAK * likeness.std(), 2 * in_place))
