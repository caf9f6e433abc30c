"""The patch as the electrician gets it, in the show's report."""

from ..equipment.profile import Profile
from ..report import Section, Table
from ..units import RPM, SECONDS
from .address import CHANNELS
from .patch import ARTNET, cautions, faults, fixtures, universes
from .production import Production

_INTERLOCKS = "Wind and water-level interlocks belong to the site's controller."


def patch_sheet(project: Production) -> Section:
    patch = fixtures(project.installation, project.equipment)
    starts = {universe: index * CHANNELS for index, universe in enumerate(universes(patch))}
    if not starts:
        return Section("DMX patch", ("Nothing has an address yet.",))
    rows = []
    for fixture in patch:
        address, profile = fixture.address, fixture.profile
        if address and profile:
            first, last = address.channel, address.channel + profile.width - 1
            numbers = (
                address.universe,
                ARTNET.shown(address.universe),
                f"{first}–{last}" if last > first else first,
                starts[address.universe] + first,
            )
            rows.append((fixture.title, profile.name, *map(str, numbers)))
    headings = ("Device", "Profile", "sACN universe", "Art-Net universe", "Channels", "FSEQ from")
    profiles = dict.fromkeys(fixture.profile for fixture in patch if fixture.profile)
    meanings = tuple((each.name, ", ".join(each.channels), _values(each)) for each in profiles)
    tables = [
        Table("Profiles", ("Profile", "Channels", "Values"), meanings, (0, 1, 2)),
        Table("Addresses", headings, tuple(rows), (0, 1)),
    ]
    if wrong := tuple((patch[row].title, fault) for row, fault in faults(patch).items()):
        tables.insert(0, Table("Faults that refuse output", ("Device", "Fault"), wrong, (0, 1)))
    return Section("DMX patch", (*cautions(patch), _INTERLOCKS), tables=tuple(tables))


def _values(profile: Profile) -> str:
    if profile.role != "pump":
        low, high = ("closed", "open") if profile.role == "valve" else ("dark", "full")
        return f"0 is {low} and {profile.full} is {high}."
    top = RPM.brief(profile.full_rpm) if profile.full_rpm else "the pump's highest speed"
    text = f"Speed 0 is {RPM.brief(profile.zero_rpm)} and {profile.full} is {top}."
    if profile.is_switched:
        text += (
            f" Control is {profile.control_off} for off and {profile.control_on} for on,"
            f" {SECONDS.brief(profile.start_wait_s)} ahead of the show."
        )
    return text
