"""Edits of the groups that clips play on."""

from collections.abc import Sequence
from dataclasses import replace

from ..params import unused_name
from .installation import Group
from .production import AnyProduction
from .timeline import Clip


def group_for(
    project: AnyProduction, jets: Sequence[str], name: str | None = None
) -> tuple[AnyProduction, str]:
    """The group of exactly these jets, which is made if there is none."""
    installation = project.installation
    for existing, members in installation.members.items():
        if set(members) == set(jets):
            return project, existing
    ordered = tuple(sorted(jets, key=installation.jet_index.__getitem__))
    first, last = ordered[0][:50], ordered[-1][:50]
    wanted = name or (first if len(ordered) == 1 else f"{first}–{last}")
    group = Group(unused_name(wanted, installation.members), ordered)
    return _regrouped(project, (*installation.groups, group), project.show.clips), group.name


def change_group(project: AnyProduction, name: str, changed: Group) -> AnyProduction:
    """Its clips follow a new name."""
    groups = tuple(changed if g.name == name else g for g in project.installation.groups)
    clips = tuple(
        replace(clip, group=changed.name) if clip.group == name else clip
        for clip in project.show.clips
    )
    return _regrouped(project, groups, clips)


def delete_group(project: AnyProduction, name: str) -> AnyProduction:
    """Its clips go with it. Its jets stay."""
    groups = tuple(group for group in project.installation.groups if group.name != name)
    return _regrouped(project, groups, tuple(c for c in project.show.clips if c.group != name))


def _regrouped(
    project: AnyProduction, groups: tuple[Group, ...], clips: tuple[Clip, ...]
) -> AnyProduction:
    installation = replace(project.installation, groups=groups)
    return replace(project, installation=installation, show=replace(project.show, clips=clips))
