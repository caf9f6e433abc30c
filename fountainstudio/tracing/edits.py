"""Edits of the marks on a video. Each returns a new `Tracing`."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..hydraulics.numeric import runs
from ..show.installation import Installation, Jet
from .measurements import NO_MARKS, OFF, Pair, Point, Tracing, pack_proposal


def _marked(tracing: Tracing, jet: Jet, **changes: Any) -> Tracing:
    marks = replace(tracing.marks(jet.name), site=(jet.x, jet.y), **changes)
    return replace(tracing, jets={**tracing.jets, jet.name: marks})


def name_nozzles(tracing: Tracing, installation: Installation, first: str, second: str) -> Tracing:
    """Say which jets the marked nozzles are. Their distance is then the installation's."""
    tracing = replace(tracing, first_jet=first, second_jet=second, distance=None)
    for name in (first, second):
        if name in installation.jet_index:
            tracing = _marked(tracing, installation.jet(name))
    return tracing


def with_outermost_jets(tracing: Tracing, installation: Installation) -> Tracing:
    """Offer the two jets that are farthest apart, since they give the best scale."""
    jets = installation.jets
    if not jets:
        return tracing
    xs, ys = [jet.x for jet in jets], [jet.y for jet in jets]
    places = xs if 2 * (max(xs) - min(xs)) >= max(ys) - min(ys) else ys
    first, last = jets[places.index(min(places))], jets[places.index(max(places))]
    return name_nozzles(tracing, installation, first.name, "" if last is first else last.name)


def mark_nozzles(tracing: Tracing, nozzles: Pair) -> Tracing:
    """The other feet follow again, wherever they had been dragged."""
    jets = {name: replace(marks, foot=None) for name, marks in tracing.jets.items()}
    return replace(tracing, nozzles=nozzles, jets=jets)


def move_foot(tracing: Tracing, jet: Jet, foot: Point) -> Tracing:
    return _marked(tracing, jet, foot=foot)


def set_top(tracing: Tracing, jet: Jet, frame: int, row: float | None) -> Tracing:
    """`OFF` says that the jet is off, and None takes a click back."""
    marks = tracing.marks(jet.name)
    clicks = dict(zip(marks.frames, marks.rows, strict=True))
    clicks.pop(frame, None)
    if row is not None:
        clicks[frame] = OFF if row == OFF else round(max(row, 0.0), 1)
    frames = tuple(sorted(clicks))
    return _marked(tracing, jet, frames=frames, rows=tuple(clicks[each] for each in frames))


def accept(tracing: Tracing, jet: Jet, frame: int) -> Tracing:
    """Take the doubtful stretch around a frame as it was traced."""
    marks = tracing.marks(jet.name)
    flagged = marks.flagged.copy()
    for start, end in zip(*runs(marks.doubtful), strict=True):
        if start <= frame < end:
            flagged[start:end] = False
    return _marked(tracing, jet, traced=pack_proposal(marks.proposed, flagged))


def with_proposals(
    tracing: Tracing, installation: Installation, proposals: Mapping[str, str]
) -> Tracing:
    """A new trace takes the place of the last. Clicked tops stay."""
    traced = {
        jet.name: replace(tracing.marks(jet.name), site=(jet.x, jet.y), traced=proposals[jet.name])
        for jet in installation.jets
        if jet.name in proposals
    }
    return replace(tracing, jets={**tracing.jets, **traced})


def without_tops(tracing: Tracing) -> Tracing:
    jets = {name: replace(NO_MARKS, site=m.site, foot=m.foot) for name, m in tracing.jets.items()}
    return replace(tracing, jets=jets)


def following_renames(tracing: Tracing, installation: Installation) -> Tracing:
    """Marks whose jet is gone pass to a jet without marks that stands in its place."""
    lost = tracing.jets.keys() - installation.jet_index.keys()
    free = {(j.x, j.y): j.name for j in installation.jets if lost and j.name not in tracing.jets}
    new = {old: free.pop(site) for old in sorted(lost) if (site := tracing.jets[old].site) in free}
    if not new:
        return tracing
    first, second = (new.get(name, name) for name in (tracing.first_jet, tracing.second_jet))
    jets = {new.get(name, name): marks for name, marks in tracing.jets.items()}
    return replace(
        tracing, first_jet=first, second_jet="" if second == first else second, jets=jets
    )
