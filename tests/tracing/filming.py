"""Synthetic footage with its marks, and the way from there to heights."""

from dataclasses import replace

import numpy as np

from fountainstudio.files.footage import Footage
from fountainstudio.progress import Progress
from fountainstudio.tracing import edits
from fountainstudio.tracing.measurements import Tracing
from fountainstudio.tracing.packing import pack
from fountainstudio.tracing.sight import heights, sight_of
from fountainstudio.tracing.tracer import trace


def marked(blank, installation, camera):
    tracing = edits.with_outermost_jets(replace(blank, ground=camera.ground), installation)
    return edits.mark_nozzles(
        tracing, (camera.feet[tracing.first_jet], camera.feet[tracing.second_jet])
    )


def traced_file(path, installation, camera):
    with Footage(path) as footage:
        return _traced(marked(footage.blank, installation, camera), installation, footage.pictures)


def traced_pictures(pictures, installation, camera, rate=10):
    height, width, _ = pictures[0].shape
    stamps = pack(np.arange(len(pictures)) * 10**6 // rate)
    tracing = marked(Tracing(width=width, height=height, stamps=stamps), installation, camera)
    return _traced(tracing, installation, lambda _: enumerate(pictures))


def _traced(tracing, installation, pictures):
    proposals, *_ = trace(pictures, tracing.times_s, sight_of(tracing, installation), Progress())
    return edits.with_proposals(tracing, installation, proposals)


def measured(tracing, installation):
    """Metres, for frames × jets."""
    sight = sight_of(tracing, installation)
    return np.array([heights(tracing, sight, jet) for jet in installation.jet_index]).T


def error_of(found, true):
    """The summed miss as a share of the summed heights."""
    return np.abs(found - true).sum() / true.sum()
