"""The patch: everything in an installation that takes DMX, and what is wrong with its address."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..equipment.catalogue import Catalogue
from ..equipment.profile import Profile
from .address import CHANNELS, Address
from .installation import Installation


class Protocol(NamedTuple):
    title: str
    port: int
    first_universe: int
    universes: int

    def shown(self, universe: int) -> int:
        return universe - 1 + self.first_universe

    def stored(self, shown: int) -> int:
        return shown + 1 - self.first_universe


SACN = Protocol("sACN", 5568, 1, 63_999)
ARTNET = Protocol("Art-Net", 6454, 0, 32_768)
PROTOCOLS = {"sacn": SACN, "artnet": ARTNET}


class Fixture(NamedTuple):
    """One pump, valve or light."""

    role: str
    jet: str
    """Empty for a shared pump."""
    circuit: str
    number: int
    """Of a shared pump among those in parallel, from 1. Otherwise 0."""
    address: Address | None
    profile: Profile | None

    @property
    def title(self) -> str:
        return f"{self.jet} {self.role}" if self.jet else f"{self.circuit} pump {self.number}"

    @property
    def slots(self) -> list[tuple[int, int]]:
        """The universe and channel of all that it takes."""
        if not (self.address and self.profile):
            return []
        universe, first = self.address.universe, self.address.channel
        return [(universe, first + step) for step in range(self.profile.width)]


def fixtures(installation: Installation, equipment: Catalogue) -> list[Fixture]:
    """Pumps, then valves, then lights. An address with nothing behind it is left out."""
    profiles = {profile.name: profile for profile in equipment.profiles}
    return [
        Fixture(role, jet, circuit, number, address, profiles[address.profile] if address else None)
        for role, jet, circuit, number, address in _devices(installation)
    ]


def _devices(installation: Installation) -> Iterator[tuple[str, str, str, int, Address | None]]:
    jets, in_use = installation.jets, {jet.circuit for jet in installation.jets}
    shared = {c.name: c for c in installation.circuits if c.is_shared and c.name in in_use}
    yield from (("pump", j.name, j.circuit, 0, j.pump_dmx) for j in jets if j.circuit not in shared)
    for name, circuit in shared.items():
        addresses = (*circuit.pump_dmx, *[None] * circuit.pumps)[: circuit.pumps]
        yield from (("pump", "", name, number, each) for number, each in enumerate(addresses, 1))
    valved = {name for name, circuit in shared.items() if circuit.valves}
    yield from (("valve", j.name, j.circuit, 0, j.valve_dmx) for j in jets if j.circuit in valved)
    yield from (("light", j.name, j.circuit, 0, j.light_dmx) for j in jets if j.light is not None)


def faults(patch: Sequence[Fixture], protocol: Protocol = SACN) -> dict[int, str]:
    """What refuses output, by the fixture's place in the patch."""
    found: dict[int, str] = {}
    holders: dict[tuple[int, int], int] = {}
    for row, fixture in enumerate(patch):
        if fault := own_fault(fixture, protocol):
            found[row] = fault
        for slot in fixture.slots:
            if (other := holders.setdefault(slot, row)) != row:
                found.setdefault(row, f"Overlaps {patch[other].title} at channel {slot[1]}.")
                found.setdefault(other, f"Overlaps {fixture.title} at channel {slot[1]}.")
    # A pump must not run against valves that never open, or without its partners.
    together: dict[str, list[int]] = defaultdict(list)
    for row, fixture in enumerate(patch):
        if fixture.role == "valve" or fixture.number:
            together[fixture.circuit].append(row)
    for circuit, rows in together.items():
        lacking = [row for row in rows if patch[row].address is None]
        if len(lacking) < len(rows):
            found |= dict.fromkeys(lacking, f"Needs an address, as the rest of “{circuit}” has.")
    return dict(sorted(found.items()))


def own_fault(fixture: Fixture, protocol: Protocol = SACN) -> str:
    address, profile = fixture.address, fixture.profile
    if not (address and profile):
        return ""
    if profile.role != fixture.role:
        return f"“{profile.name}” is a profile for a {profile.role}."
    if not 1 <= address.universe <= protocol.universes:
        first, last = protocol.first_universe, protocol.shown(protocol.universes)
        return f"{protocol.title} has universes {first} to {last}."
    if not 1 <= address.channel <= CHANNELS:
        return f"A universe has channels 1 to {CHANNELS}."
    if address.channel + profile.width - 1 > CHANNELS:
        return f"Its {profile.width} channels run past channel {CHANNELS}."
    return ""


def universes(patch: Sequence[Fixture]) -> tuple[int, ...]:
    """Those in use, in order. A frame holds their channels end to end."""
    return tuple(sorted({fixture.address.universe for fixture in patch if fixture.address}))


def cautions(patch: Sequence[Fixture]) -> list[str]:
    """What the user should know, though it does not refuse output."""
    names = dict.fromkeys(
        f.profile.name for f in patch if f.role == "pump" and f.profile and not f.profile.calibrated
    )
    found = [f"The speeds of “{name}” need calibration on site." for name in names]
    lacking = [fixture.title for fixture in patch if fixture.address is None]
    if 0 < len(lacking) < len(patch):
        more = f" and {len(lacking) - 3} more" if len(lacking) > 3 else ""
        found.append(f"Without an address, and so not sent: {', '.join(lacking[:3])}{more}.")
    return found
