"""Fixed random numbers that give each parcel of water its own look, by its serial number."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from fountainstudio.hydraulics.numeric import Array, Indices

MOST_STRANDS, MOST_DROPS = 7, 12
_SERIALS = 4096


def by_serial(tables: Sequence[Array], rows: int, serials: Indices) -> list[Array]:
    columns = serials & (_SERIALS - 1)
    return [table[:rows].take(columns, axis=1) for table in tables]


def _smooth_noise(rng: np.random.Generator, rows: int, length: int) -> Array:
    """Rows that loop, vary over about `length` parcels, and have a deviation of 1."""
    spectrum = np.fft.rfft(rng.normal(size=(rows, _SERIALS)))
    noise = np.fft.irfft(spectrum * np.exp(-((np.fft.rfftfreq(_SERIALS) * length) ** 2)))
    smooth: Array = noise / noise.std()
    return smooth


@cache
def strands() -> tuple[Array, Array]:
    """Each strand's sideways twist and its change of brightness."""
    rng = np.random.default_rng(5)
    twist = 0.55 * _smooth_noise(rng, 1, 40) + 0.6 * _smooth_noise(rng, MOST_STRANDS, 14)
    beads = np.tanh(_smooth_noise(rng, MOST_STRANDS, 8))
    return twist.astype(np.float32), beads.astype(np.float32)


@cache
def drops() -> tuple[Array, ...]:
    """Each drop's scatter across and away, loss of height and brightness, and a stream's froth."""
    rng, shape = np.random.default_rng(7), (MOST_DROPS, _SERIALS)
    fine = rng.random(shape) < 0.3
    across, away = (
        np.where(fine, rng.normal(0, 1.15, shape), 0.6 * slug + rng.normal(0, 0.24, shape))
        for slug in _smooth_noise(rng, 2, 5)
    )
    slugs = np.abs(0.045 * _smooth_noise(rng, 1, 5) + rng.normal(0, 0.018, shape))
    loss = np.where(fine, rng.random(shape) ** 1.5 * 0.35, slugs) + 0.022 * across**2
    glint = np.minimum(rng.lognormal(-0.35, 0.8, shape), 5)
    tables = (across, away, np.minimum(loss, 0.6), glint, rng.uniform(-1, 1, shape))
    return tuple(each.astype(np.float32) for each in tables)
