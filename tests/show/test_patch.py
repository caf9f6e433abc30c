from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fountainstudio
from fountainstudio.equipment.profile import Profile
from fountainstudio.errors import FieldError
from fountainstudio.files.catalogues import bundled_catalogue
from fountainstudio.files.project_file import read_project, write_project
from fountainstudio.show.analysis import analyse
from fountainstudio.show.patch import ARTNET, SACN, cautions, faults, universes
from fountainstudio.show.patch_edits import address_all, clear_patch, set_addresses
from fountainstudio.show.patch_sheet import patch_sheet
from fountainstudio.show.report import show_report
from tests.builders import auto_patch, upb
from tests.control.rigs import VARIONAUT, patch_of, readdressed, valved, with_profile


def faults_of(project, protocol=SACN):
    patch = patch_of(project)
    return {patch[row].title: fault for row, fault in faults(patch, protocol).items()}


@pytest.mark.parametrize("name", ["upb", "plaza", "lake"])
def test_the_examples_come_patched(name):
    project = fountainstudio.load(f"example:{name}")
    assert all(fixture.address for fixture in patch_of(project))
    assert faults_of(project) == {}


def test_an_overlap_marks_both_devices():
    assert faults_of(readdressed(upb(), "J12 light", 1, 57)) == {
        "J11 light": "Overlaps J12 light at channel 57.",
        "J12 light": "Overlaps J11 light at channel 57.",
    }


@pytest.mark.parametrize(
    ("protocol", "universe", "channel", "fault"),
    [
        (SACN, 2, 1, None),
        (SACN, 63_999, 510, None),
        (ARTNET, 32_768, 1, None),
        (SACN, 1, 511, "Its 3 channels run past channel 512."),
        (SACN, 2, 0, "A universe has channels 1 to 512."),
        (SACN, 1, 513, "A universe has channels 1 to 512."),
        (SACN, 0, 1, "sACN has universes 1 to 63999."),
        (SACN, 64_000, 1, "sACN has universes 1 to 63999."),
        (ARTNET, 32_769, 1, "Art-Net has universes 0 to 32767."),
    ],
)
def test_addresses_out_of_range(protocol, universe, channel, fault):
    found = faults_of(readdressed(upb(), "J1 light", universe, channel), protocol)
    assert found == ({"J1 light": fault} if fault else {})


def test_a_profile_of_another_kind_is_a_fault():
    project = readdressed(upb(), "J1 pump", 2, 1, "Generic valve, 8 bits")
    assert faults_of(project) == {"J1 pump": "“Generic valve, 8 bits” is a profile for a valve."}


def test_a_shared_pump_needs_all_its_valves_but_a_light_may_be_left_out():
    project = valved()
    left_out = [(f, None) for f in patch_of(project) if f.title in ("J2 valve", "J2 light")]
    project = set_addresses(project, left_out)
    assert list(faults_of(project)) == ["J2 valve"]
    assert "J2 valve, J2 light" in cautions(patch_of(project))[-1]


def test_automatic_addressing_picks_the_pumps_profile_and_never_splits_a_device():
    project = clear_patch(upb())
    jets = tuple(replace(project.installation.jets[0], name=f"J{n}", x=n) for n in range(1, 121))
    installation = replace(project.installation, jets=jets, groups=())
    patch = patch_of(auto_patch(replace(project, installation=installation)))
    assert {fixture.profile.name for fixture in patch[:120]} == {VARIONAUT}
    starts = [(fixture.address.universe, fixture.address.channel) for fixture in patch]
    pumps, lights = range(1, 241, 2), range(241, 511, 3)
    assert starts == [(1, n) for n in (*pumps, *lights)] + [(2, n) for n in range(1, 91, 3)]
    assert universes(patch) == (1, 2)


def test_automatic_addressing_moves_only_what_is_wrong_unless_it_starts_afresh():
    project = readdressed(upb(), "J3 pump", 7, 100)
    assert auto_patch(readdressed(project, "J2 pump", 1, 1)) == project
    assert address_all(project, bundled_catalogue().profiles, afresh=True) == upb()


@settings(max_examples=30)
@given(st.lists(st.tuples(st.integers(0, 23), st.integers(0, 2), st.integers(-1, 64)), max_size=5))
def test_any_clash_is_found_and_automatic_addressing_clears_it(moves):
    project = upb()
    for row, universe, channel in moves:
        project = readdressed(project, patch_of(project)[row].title, universe, channel)
    patch = patch_of(project)
    users = Counter(slot for fixture in patch for slot in fixture.slots)
    wrong = [row for row, f in enumerate(patch) if any(users[s] > 1 or min(s) < 1 for s in f.slots)]
    assert list(faults(patch)) == wrong
    assert faults_of(auto_patch(project)) == {}


def test_a_patch_is_saved_with_its_profiles_and_its_faults(tmp_path):
    project = readdressed(valved(), "J1 valve", 3, 512, "Generic valve, 16 bits")
    write_project(tmp_path / "a.fountain", project)
    assert patch_of(read_project(tmp_path / "a.fountain")) == patch_of(project)


def test_the_varionaut_profile_follows_the_makers_manuals():
    profile = bundled_catalogue().get(Profile, VARIONAUT)
    assert profile.channels == ("control", "speed") and not profile.calibrated
    assert 0 <= profile.control_off <= 10 and 50 <= profile.control_on <= 99
    assert (profile.start_wait_s, profile.off_wait_s, profile.restart_s) == (3, 10, 60)
    for forbidden in ({"control_on": 49}, {"control_off": 11}):
        with pytest.raises(FieldError, match="never carry 11 to 49"):
            replace(profile, **forbidden)


def test_a_calibrated_profile_needs_no_caution():
    assert "need calibration" in cautions(patch_of(upb()))[0]
    assert cautions(patch_of(with_profile(upb(), calibrated=True))) == []


def test_the_report_has_the_patch_sheet():
    project = readdressed(upb(), "J2 pump", 5, 10)
    sheet = show_report("Show", "", project, analyse(project)).sections[-1]
    rows = sheet.tables[-1].rows
    assert (sheet.heading, len(rows)) == ("DMX patch", 24)
    assert rows[1] == ("J2 pump", VARIONAUT, "5", "4", "10–11", "522")


def test_the_patch_sheet_leads_with_its_faults():
    table = patch_sheet(readdressed(upb(), "J2 pump", 1, 512)).tables[0]
    assert table.rows == (("J2 pump", "Its 2 channels run past channel 512."),)
