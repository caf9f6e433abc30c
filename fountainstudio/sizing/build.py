"""From a sized fountain to an installation that is ready to choreograph."""

import math
from dataclasses import replace

from ..equipment.catalogue import Catalogue
from ..equipment.nozzle import Nozzle
from ..errors import FountainError
from ..params import unused_name
from ..show import edits
from ..show.circuit_edits import with_parts
from ..show.circuits import Circuit, Pipe
from ..show.effects import Wave
from ..show.equipment_edits import sized
from ..show.installation import Group, Installation, Jet
from ..show.new_clip import comfort_of
from ..show.plant import Plant
from ..show.production import AnyProduction, uses
from ..show.timeline import Clip
from .fountain import FountainSizing, JetGroup, SizedGroup
from .matching import Ranking
from .pipework import Run


def create_installation(
    project: AnyProduction, inputs: FountainSizing, catalogue: Catalogue, *, alone: bool
) -> tuple[AnyProduction, tuple[str, ...]]:
    """Add the jets, their circuits and a first clip, and say what the user should know.

    With `alone`, they take the place of all the jets and choreography that were there.
    """
    if alone:
        show = edits.emptied(project.show)
        project = replace(
            project, installation=Installation(pool=project.installation.pool), show=show
        )
    edge = max((jet.x for jet in project.installation.jets), default=None)
    groups: list[JetGroup] = [inputs, *inputs.more_groups]
    widest = max(_half_width(group) for group in groups)
    centre = 0.0 if edge is None else math.ceil(edge + widest + 3)
    notes = []
    if inputs.more_groups:
        notes.append(
            "Each group got its own circuit and pump, sized for that group alone, so that none "
            "needs a throttle and each can dance by itself."
        )
    for number, group in enumerate(groups):
        own = {name: getattr(group, name) for name in JetGroup.__dataclass_fields__}
        design = replace(inputs, **own, more_groups=()).design(catalogue)
        ranking = Ranking(catalogue, design.need, (inputs.pump, inputs.pump_count))
        if ranking.chosen is None:
            raise FountainError(ranking.verdict)
        (sized_group,) = design.groups
        runs = [run for run in (design.supply, sized_group.feed) if run.length]
        circuit = Circuit(
            name=unused_name(
                f"Sized {group.manifold}", (each.name for each in project.installation.circuits)
            ),
            pump=ranking.chosen.pump.name,
            pumps=ranking.chosen.count,
            layout=group.manifold,
            supply=tuple(_pipe(run, run.length) for run in runs),
            manifold=_pipe(sized_group.arm.run, group.manifold_length),
        )
        parts = [ranking.chosen.pump, sized_group.arm.run.size, *(run.size for run in runs)]
        project = _with_group(with_parts(project, parts), sized_group, circuit, centre, number)
    if alone:
        used = {(kind, name) for kind, name, _ in uses(project.installation)}
        kept = [part for part in project.equipment if (type(part), part.name) in used]
        equipment = Catalogue()
        for part in kept:
            equipment = equipment.with_part(part)
        project = replace(project, equipment=equipment)
    return project, tuple(notes)


def _half_width(group: JetGroup) -> float:
    return group.manifold_length / (2 * math.pi if group.manifold == "ring" else 2)


def _pipe(run: Run, length: float) -> Pipe:
    return sized(Pipe(run.size.bore, length), run.size)


def _nozzle(project: AnyProduction, group: JetGroup) -> Nozzle:
    nozzle = Nozzle(
        name=f"Generic nozzle {group.diameter * 1000:g} mm, μ {group.mu:g}",
        source="Made by the fountain calculator. It stands for no maker's product.",
        diameter=group.diameter,
        inlet_diameter=2 * group.diameter,
        discharge_coefficient=group.mu,
        height_model="lueger",
    )
    if nozzle in project.equipment.nozzles:
        return nozzle
    return replace(
        nozzle, name=unused_name(nozzle.name, (n.name for n in project.equipment.nozzles))
    )


def _with_group(
    project: AnyProduction, sized_group: SizedGroup, circuit: Circuit, centre: float, number: int
) -> AnyProduction:
    group, installation = sized_group.group, project.installation
    nozzle = _nozzle(project, group)
    taken = {name.casefold() for name in installation.jet_index}
    prefixes = (chr(ord("A") + n % 26) * (n // 26 + 1) for n in range(number, 10**6))
    names = next(
        names
        for names in ([f"{prefix}{n + 1}" for n in range(group.count)] for prefix in prefixes)
        if taken.isdisjoint(name.casefold() for name in names)
    )
    half, tilt = _half_width(group), 90 - math.degrees(sized_group.arm.throw.angle)
    jets = []
    for index, name in enumerate(names):
        share = (index + 0.5) / group.count
        x, y, aim = (2 * share - 1) * half, 1.5 * number, 90.0
        if group.manifold == "ring":
            turn = 2 * math.pi * share
            x, y, aim = half * math.cos(turn), half * math.sin(turn), (360 * share + 180) % 360
        jets.append(
            Jet(
                name=name,
                x=round(centre + x, 3),
                y=round(y, 3),
                elevation=installation.pool.water_level + group.elevation,
                tilt=round(tilt, 4),
                aim=aim if tilt else 0.0,
                nozzle=nozzle.name,
                circuit=circuit.name,
            )
        )
    members = Group(unused_name(circuit.name, installation.members), tuple(names))
    installation = replace(
        installation,
        jets=(*installation.jets, *jets),
        circuits=(*installation.circuits, circuit),
        groups=(*installation.groups, members),
    )
    project = replace(with_parts(project, [nozzle]), installation=installation)
    return edits.add_clips(project, [_first_clip(project, members.name, group.height)])[0]


def _first_clip(project: AnyProduction, group: str, height: float) -> Clip:
    """The jets swell together up to the height that they were sized for, as a shared pump can."""
    plant = Plant(project.installation, project.equipment)
    comfort = comfort_of(plant, group)
    highest = min(
        plant.circuit(jet).band.highest_height for jet in plant.installation.members[group]
    )
    high = min(height, math.floor(highest * 100) / 100)
    low = min(max(comfort.low, high / 2), high)
    fade_ms = round(comfort.ramp_s * 1000)
    return Clip(
        group=group,
        length_ms=max(project.show.duration_ms, 25),
        fade_in_ms=fade_ms,
        fade_out_ms=fade_ms,
        effect=Wave(low=low, high=high, period=max(6.0, 4 * comfort.ramp_s), crests=0.0),
    )
