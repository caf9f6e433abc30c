"""The reference apparatus, and made-up measurements of it."""

from dataclasses import replace

import numpy as np

from fountainstudio.heron.apparatus import Apparatus
from fountainstudio.heron.simulation import simulate
from fountainstudio.heron.study import Measurement

LOSS, START, NOISE = 3.0, 6.0, 0.0015


def built(**changes):
    reference = Apparatus(l1=1.2, l2=0.4, diameter=0.006, area=0.0177, tank_height=0.25, fill=0.2)
    return replace(reference, **changes)


def measured(seed=0, noise=NOISE, splash=0.0, first=8, last=140):
    """A point a second, of which every eleventh is a drop that flew higher by `splash`."""
    times = np.arange(first, last, dtype=float)
    heights = simulate(built(minor_loss=LOSS)).jet_at(times - START)
    heights += np.random.default_rng(seed).normal(0, noise, len(times))
    heights[::11] += splash
    return Measurement(name="Made up", times=tuple(times.tolist()), heights=tuple(heights.tolist()))


def write_tracker_export(path):
    """In centimetres, with decimal commas."""
    points = measured()
    pairs = zip(points.times, points.heights, strict=True)
    rows = "".join(f"{time:.6E}\t{0.3:.6E}\t{height * 100:.6E}\n" for time, height in pairs)
    path.write_text("mass A\nt\tx\ty\n" + rows.replace(".", ","))
    return path
