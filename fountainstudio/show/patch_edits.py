"""Edits of the patch."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..equipment.profile import Profile
from ..errors import FountainError
from .address import CHANNELS, Address
from .circuit_edits import with_parts
from .installation import DMX_FIELDS, Jet
from .patch import Fixture, fixtures, own_fault
from .production import AnyProduction, Production


def set_addresses(
    project: AnyProduction,
    changes: Iterable[tuple[Fixture, Address | None]],
    profiles: Iterable[Profile] = (),
) -> AnyProduction:
    """`profiles` are those that the addresses name and the project may not hold yet."""
    old = project.installation
    jets, circuits = list(old.jets), {circuit.name: circuit for circuit in old.circuits}
    named = set()
    for fixture, address in changes:
        named.add(address and address.profile)
        if fixture.jet:
            index, values = old.jet_index[fixture.jet], {DMX_FIELDS[fixture.role]: address}
            jets[index] = replace(jets[index], **values)  # type: ignore[arg-type]
            continue
        circuit = circuits[fixture.circuit]
        listed = [*circuit.pump_dmx, *[None] * circuit.pumps][: circuit.pumps]
        listed[fixture.number - 1] = address
        circuits[circuit.name] = replace(circuit, pump_dmx=tuple(listed) if any(listed) else ())
    project = with_parts(project, (profile for profile in profiles if profile.name in named))
    installation = replace(old, jets=tuple(jets), circuits=tuple(circuits.values()))
    return replace(project, installation=installation)


def address_all(
    project: AnyProduction, profiles: Sequence[Profile], *, afresh: bool = False
) -> AnyProduction:
    """Give the first free channels to whatever has no sound address, or `afresh` to everything.

    Of two that overlap, the first stays: a pasted jet gives way to its original.
    """
    patch = fixtures(project.installation, project.equipment)
    taken: set[tuple[int, int]] = set()
    kept: list[tuple[Fixture, Address | None]] = []
    moving = []
    for fixture in patch:
        sound = fixture.address and not own_fault(fixture) and taken.isdisjoint(fixture.slots)
        if sound and not afresh:
            taken.update(fixture.slots)
            kept.append((fixture, fixture.address))
        else:
            moving.append(fixture)
    place = (min(taken)[0] if taken else 1, 1)
    for fixture in moving:
        profile = profile_for(project, fixture, profiles)
        place = first_free(taken, profile.width, place)
        taken.update((place[0], place[1] + step) for step in range(profile.width))
        kept.append((fixture, Address(profile.name, *place)))
    return set_addresses(clear_patch(project), kept, profiles)


def first_free(
    taken: set[tuple[int, int]], width: int, start: tuple[int, int] = (1, 1)
) -> tuple[int, int]:
    universe, channel = start
    while True:
        if channel + width - 1 > CHANNELS:
            universe, channel = universe + 1, 1
        if not any((universe, channel + step) in taken for step in range(width)):
            return universe, channel
        channel += 1


def profile_for(project: Production, fixture: Fixture, profiles: Sequence[Profile]) -> Profile:
    """The one that it has, or else one made for its pump, or else the first for any."""
    if fixture.profile and fixture.profile.role == fixture.role:
        return fixture.profile
    held = (project.equipment.find(Profile, each.name) or each for each in profiles)
    fitting = [each for each in (*project.equipment.profiles, *held) if each.role == fixture.role]
    if fixture.role == "pump":
        pump = project.installation.circuit(fixture.circuit).pump.casefold()
        fitting = [each for each in fitting if each.suits.casefold() in pump]
        fitting.sort(key=lambda each: not each.suits)
    if not fitting:
        raise FountainError(f"There is no DMX profile for {fixture.title}. Add one under Tools.")
    return fitting[0]


def clear_patch(project: AnyProduction) -> AnyProduction:
    old = project.installation
    circuits = tuple(replace(circuit, pump_dmx=()) for circuit in old.circuits)
    jets = tuple(map(_unpatched, old.jets))
    return replace(project, installation=replace(old, jets=jets, circuits=circuits))


def _unpatched(jet: Jet) -> Jet:
    if not (jet.pump_dmx or jet.valve_dmx or jet.light_dmx):
        return jet
    return replace(jet, pump_dmx=None, valve_dmx=None, light_dmx=None)
