"""Edits of a project's own copies of its equipment."""

from dataclasses import replace

from ..equipment.catalogue import noun
from ..equipment.nozzle import Nozzle
from ..equipment.parts import Fluid, Light, Part, PipeSize
from ..equipment.profile import Profile
from ..equipment.pump import Pump
from ..errors import FieldError, FountainError
from .address import Address
from .circuits import Circuit, Pipe
from .installation import DMX_FIELDS, Installation, Jet
from .production import AnyProduction, Production, uses


def users_of(project: Production, kind: type[Part], name: str) -> list[str]:
    """The names of the jets, circuits or pool that use a part."""
    used = uses(project.installation)
    return list(dict.fromkeys(user for *part, user in used if part == [kind, name]))


def sized(pipe: Pipe, size: PipeSize) -> Pipe:
    return replace(pipe, size=size.name, diameter=size.bore, roughness=size.roughness)


def put_part(project: AnyProduction, part: Part, replacing: str | None = None) -> AnyProduction:
    """Add a copy, or update the one of that name. What used `replacing` uses the part from now."""
    old = replacing or part.name
    if old != part.name and project.equipment.find(type(part), part.name):
        raise FieldError("name", f"The project already has a {noun(type(part))} of that name.")
    equipment = project.equipment.with_part(part, old)
    return replace(
        project, equipment=equipment, installation=_using(project.installation, old, part)
    )


def remove_part(project: AnyProduction, kind: type[Part], name: str) -> AnyProduction:
    if users := users_of(project, kind, name):
        more = f" and {len(users) - 8} more" if len(users) > 8 else ""
        named = ", ".join(users[:8]) + more
        raise FountainError(f"“{name}” is used by {named}. Choose another {noun(kind)} first.")
    return replace(project, equipment=project.equipment.without(kind, name))


def _using(installation: Installation, old: str, part: Part) -> Installation:
    if isinstance(part, Profile):
        return _profile_renamed(installation, old, part.name)
    if isinstance(part, Fluid) and installation.pool.fluid == old:
        return replace(installation, pool=replace(installation.pool, fluid=part.name))
    if isinstance(part, Nozzle | Light):
        field = noun(type(part))
        jets = tuple(
            replace(jet, **{field: part.name}) if getattr(jet, field) == old else jet  # type: ignore[arg-type]
            for jet in installation.jets
        )
        return replace(installation, jets=jets)
    circuits = tuple(_circuit_using(circuit, old, part) for circuit in installation.circuits)
    return replace(installation, circuits=circuits)


def _profile_renamed(installation: Installation, old: str, new: str) -> Installation:
    if old == new:
        return installation

    def renamed(address: Address | None) -> Address | None:
        return replace(address, profile=new) if address and address.profile == old else address

    def following(jet: Jet) -> Jet:
        values = {field: renamed(getattr(jet, field)) for field in DMX_FIELDS.values()}
        return replace(jet, **values)  # type: ignore[arg-type]

    circuits = (replace(c, pump_dmx=tuple(map(renamed, c.pump_dmx))) for c in installation.circuits)
    jets = tuple(map(following, installation.jets))
    return replace(installation, jets=jets, circuits=tuple(circuits))


def _circuit_using(circuit: Circuit, old: str, part: Part) -> Circuit:
    if isinstance(part, Pump) and circuit.pump == old:
        return replace(circuit, pump=part.name)
    if not isinstance(part, PipeSize):
        return circuit

    def updated(pipe: Pipe) -> Pipe:
        return sized(pipe, part) if pipe.size == old else pipe

    return replace(
        circuit,
        suction=tuple(map(updated, circuit.suction)),
        supply=tuple(map(updated, circuit.supply)),
        branch=tuple(map(updated, circuit.branch)),
        manifold=circuit.manifold and updated(circuit.manifold),
    )
