"""Edits of jets that are already placed. Their keyframes and groups go along with them."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..equipment.parts import Part
from ..hydraulics.numeric import as_array
from ..hydraulics.trajectory import reach
from ..params import unused_name
from .circuit_edits import with_parts
from .installation import Group, Jet
from .placement import Point, bearing, numbered, standing_on, tidy
from .production import AnyProduction, Production, uses
from .results import JetRun


class CopiedJets(NamedTuple):
    source: Production
    names: tuple[str, ...]


def change_jets(
    project: AnyProduction, names: Collection[str], parts: Iterable[Part] = (), **values: Any
) -> AnyProduction:
    """`parts` are those that the values name and the project may not hold yet."""
    return _changed(with_parts(project, parts), names, lambda jet: replace(jet, **values))


def move_jets(
    project: AnyProduction, names: Collection[str], dx: float, dy: float
) -> AnyProduction:
    return _changed(project, names, lambda jet: _moved(jet, dx, dy))


def turn_aims(project: AnyProduction, names: Collection[str], degrees: float) -> AnyProduction:
    return _changed(project, names, lambda jet: replace(jet, aim=round(jet.aim + degrees, 4) % 360))


def aim_jets(project: AnyProduction, names: Collection[str], *, inwards: bool) -> AnyProduction:
    """At their own middle, or from it. A lone jet takes the middle of all the others."""
    installation, chosen = project.installation, set(names)
    others = [jet for jet in installation.jets if jet.name not in chosen]
    lone = len(chosen) == 1 and others
    middle = middle_of(others if lone else [installation.jet(name) for name in names])

    def aimed(jet: Jet) -> Jet:
        place = (jet.x, jet.y)
        if math.dist(place, middle) < 1e-4:
            return jet
        return replace(jet, aim=bearing(place, middle) if inwards else bearing(middle, place))

    return _changed(project, names, aimed)


def middle_of(jets: Sequence[Jet]) -> Point:
    """The centre of the circle that the jets stand on, or else their mean position."""
    points = as_array([(jet.x, jet.y) for jet in jets])
    middle = points.mean(axis=0)
    offsets = points - middle
    terms = np.column_stack([2 * offsets, np.ones(len(jets))])
    fit, _, rank, _ = np.linalg.lstsq(terms, (offsets**2).sum(axis=1), rcond=1e-4)
    radii, extent = np.hypot(*(offsets - fit[:2]).T), np.hypot(*offsets.T).max()
    if rank == 3 and np.ptp(radii) < 0.02 * extent and radii[0] < 20 * extent:
        middle = middle + fit[:2]
    return tidy(float(middle[0])), tidy(float(middle[1]))


def landing_distance(jet: Jet, run: JetRun) -> float:
    """How far it throws at its highest in the show, or at full speed if it never plays."""
    top = float(run.delivered.max()) or max(run.circuit.band.highest_height, 0.0)
    return float(reach(as_array(top), as_array(jet.tilt)))


def rename_jets(project: AnyProduction, names: Sequence[str], wanted: str) -> AnyProduction:
    """One jet takes the name. Several take it with a number each, in the order given."""
    installation = project.installation
    # Refuses a bad name as it was typed, before a number can hide the fault.
    replace(installation.jet(names[0]), name=wanted)
    others = installation.jet_index.keys() - set(names)
    new_names = numbered(wanted, len(names), others) if len(names) > 1 else (wanted,)
    new = dict(zip(names, new_names, strict=True))
    jets = tuple(replace(j, name=new[j.name]) if j.name in new else j for j in installation.jets)
    groups = tuple(_renamed(group, new) for group in installation.groups)
    return replace(
        project,
        installation=replace(installation, jets=jets, groups=groups),
        show=project.show.renamed(lambda name: new.get(name, name)),
    )


def delete_jets(project: AnyProduction, names: Collection[str]) -> AnyProduction:
    """Their keyframes go too, and so does a group that they empty, with its clips."""
    installation, show, gone = project.installation, project.show, set(names)
    emptied = {group.name for group in _groups_within(project, gone)}
    groups = tuple(
        replace(group, jets=tuple(name for name in group.jets if name not in gone))
        for group in installation.groups
        if group.name not in emptied
    )
    jets = tuple(jet for jet in installation.jets if jet.name not in gone)
    clips = tuple(clip for clip in show.clips if clip.group not in emptied)
    return replace(
        project,
        installation=replace(installation, jets=jets, groups=groups),
        show=replace(show.renamed(lambda name: None if name in gone else name), clips=clips),
    )


def paste_jets(
    project: AnyProduction, copied: CopiedJets, step: float
) -> tuple[AnyProduction, tuple[str, ...]]:
    """Copies with their keyframes, and with the groups and clips that are theirs alone.

    They are shifted diagonally, `step` at a time, until none stands on another jet. Equipment and
    circuits that the project lacks come along.
    """
    source, old, show = copied.source, project.installation, project.show
    originals = [source.installation.jet(name) for name in copied.names]
    new = _free_names(copied.names, old.jet_index)
    shift = _free_shift(originals, old.jets, step)
    jets = tuple(
        replace(
            _moved(jet, shift, -shift),
            name=new[jet.name],
            elevation=max(jet.elevation, old.pool.water_level),
        )
        for jet in originals
    )
    held = {each.name.casefold(): each.name for each in old.circuits}
    lacking = dict.fromkeys(jet.circuit for jet in jets if jet.circuit.casefold() not in held)
    circuits = old.circuits + tuple(source.installation.circuit(name) for name in lacking)
    jets = tuple(replace(j, circuit=held.get(j.circuit.casefold(), j.circuit)) for j in jets)
    groups: dict[str, Group] = {}
    for group in _groups_within(source, set(new)):
        title = unused_name(group.name, [*old.members, *(each.name for each in groups.values())])
        groups[group.name] = replace(_renamed(group, new), name=title)
    installation = replace(
        old, jets=old.jets + jets, circuits=circuits, groups=(*old.groups, *groups.values())
    )
    used = {(kind, name) for kind, name, _ in uses(installation)}
    project = with_parts(project, (p for p in source.equipment if (type(p), p.name) in used))
    theirs = source.show.renamed(new.get)
    clips = [replace(c, group=groups[c.group].name) for c in source.show.clips if c.group in groups]
    show = replace(
        show,
        tracks={**show.tracks, **theirs.tracks},
        colours={**show.colours, **theirs.colours},
        mends={**show.mends, **theirs.mends},
        clips=(*show.clips, *clips),
    )
    return replace(project, installation=installation, show=show), tuple(new.values())


def _free_names(names: Sequence[str], taken: Iterable[str]) -> dict[str, str]:
    """Each name itself if it is free, or else its stem with the first free number."""
    folded = {name.casefold() for name in taken}
    new = {name: name for name in names}
    clashing: dict[str, list[str]] = {}
    for name in names:
        if name.casefold() in folded:
            clashing.setdefault(name.rstrip("0123456789"), []).append(name)
    for stem, alike in clashing.items():
        new.update(zip(alike, numbered(stem, len(alike), [*folded, *new.values()]), strict=True))
    return new


def _free_shift(jets: Sequence[Jet], standing: Sequence[Jet], step: float) -> float:
    shift = 0.0
    while standing_on(standing, ((tidy(j.x + shift), tidy(j.y - shift)) for j in jets)):
        shift += max(step, 0.01)
    return shift


def _groups_within(project: Production, names: set[str]) -> list[Group]:
    return [g for g in project.installation.groups if g.jets and names.issuperset(g.jets)]


def _renamed(group: Group, new: Mapping[str, str]) -> Group:
    return replace(group, jets=tuple(new.get(name, name) for name in group.jets))


def _moved(jet: Jet, dx: float, dy: float) -> Jet:
    return replace(jet, x=tidy(jet.x + dx) if dx else jet.x, y=tidy(jet.y + dy) if dy else jet.y)


def _changed(
    project: AnyProduction, names: Collection[str], change: Callable[[Jet], Jet]
) -> AnyProduction:
    chosen = set(names)
    jets = tuple(change(jet) if jet.name in chosen else jet for jet in project.installation.jets)
    return replace(project, installation=replace(project.installation, jets=jets))
