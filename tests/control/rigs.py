"""Patched projects, and what their channels must carry."""

from dataclasses import replace

from fountainstudio.equipment.profile import Profile
from fountainstudio.files.catalogues import bundled_catalogue
from fountainstudio.show.address import Address
from fountainstudio.show.colour import ColourKey, ColourTrack
from fountainstudio.show.patch import fixtures
from fountainstudio.show.patch_edits import clear_patch, set_addresses
from tests.builders import auto_patch, held, on_manifold, upb

VARIONAUT = "OASE Varionaut DMX/02"
ON = 75
# A jet of 2 m needs ω = 0.7833 of 3920 rpm, and one of 1 m needs 0.5660.
# The profile runs from 800 to 4704 rpm: 255·(3070.5 − 800)/3904 = 148.3.
TWO_METRES, ONE_METRE = 148, 92
CONTROL, SPEED, RED = 1, 2, 25
"""J1's channels in the UPB example."""


def patch_of(project):
    return fixtures(project.installation, project.equipment)


def readdressed(project, title, universe, channel, profile=None):
    fixture = next(each for each in patch_of(project) if each.title == title)
    address = Address(profile or fixture.profile.name, universe, channel)
    return set_addresses(project, [(fixture, address)], bundled_catalogue().profiles)


def with_profile(project, name=VARIONAUT, **changes):
    profile = replace(project.equipment.get(Profile, name), **changes)
    return replace(project, equipment=project.equipment.with_part(profile))


def lit(project, **colours):
    tracks = {jet: ColourTrack.of([ColourKey(0, colour)]) for jet, colour in colours.items()}
    return replace(project, show=replace(project.show, colours=tracks))


def one_jet(duration_ms=1000, **settings):
    """J1 at 2 m in orange."""
    return lit(upb(duration_ms, J1=held(2.0), **settings), J1="#ff8000")


def hasty(project):
    """With waits that a test on the real clock can afford."""
    return with_profile(project, start_wait_s=0.02, stop_wait_s=0.05, off_wait_s=0.0, restart_s=0.0)


def valved(duration_ms=1000, **keys):
    """Four jets with valves on two pumps: pumps on channels 1 to 4, and valves on 5 to 8."""
    return auto_patch(clear_patch(on_manifold(upb(duration_ms, **keys), 4, pumps=2)))
