"""Work on many jets, a block of them at a time."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from ..hydraulics.numeric import Indices

T = TypeVar("T")
R = TypeVar("R")

# Enough that numpy's work outweighs Python's, and few enough to stay in the processor's cache.
_CELLS = 720_000
# The same threads each time, since memory that one has freed serves no other.
_POOL = ThreadPoolExecutor(min(os.cpu_count() or 1, 4), "blocks")


def in_blocks(work: Callable[[Sequence[T]], R], items: Sequence[T], cells_each: int) -> list[R]:
    """Several blocks run side by side, since numpy lets go of the interpreter while it works."""
    size = max(_CELLS // cells_each, 1)
    blocks = [items[first : first + size] for first in range(0, len(items), size)]
    return list(map(work, blocks) if len(blocks) < 2 else _POOL.map(work, blocks))


def as_slice(rows: Sequence[int] | Indices) -> slice | Indices:
    """Rising rows. As a slice where they have no gaps, so that indexing copies nothing."""
    has_gaps = rows[-1] - rows[0] + 1 != len(rows)
    return np.asarray(rows, dtype=np.intp) if has_gaps else slice(rows[0], rows[-1] + 1)
