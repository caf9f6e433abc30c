import math
import random
from dataclasses import replace
from itertools import pairwise

import pytest

import fountainstudio
from fountainstudio.errors import FountainError
from fountainstudio.show import jet_edits as edits
from fountainstudio.show.analysis import analyse
from fountainstudio.show.effects import EFFECTS
from fountainstudio.show.placement import NewCircuit, Pattern, Stance, place
from fountainstudio.show.timeline import Clip, Show, Track
from tests.builders import held, upb, with_jets


def bare():
    project = upb()
    return edits.delete_jets(project, list(project.installation.jet_index))


def placed(project=None, aiming="inwards", layout="each", **pattern):
    project, equipment = project or bare(), upb().equipment
    stance = Stance(elevation=1.0, tilt=20, aiming=aiming)
    circuit = NewCircuit(equipment.pumps[0], layout)
    project, names = place(project, Pattern(**pattern), stance, equipment.nozzles[0], None, circuit)
    return project, [project.installation.jet(name) for name in names]


def gaps(jets):
    return [math.dist((a.x, a.y), (b.x, b.y)) for a, b in pairwise(jets)]


def ahead(jet, distance):
    aim = math.radians(jet.aim)
    return jet.x + distance * math.cos(aim), jet.y + distance * math.sin(aim)


def choreography(project):
    """What each spot on the plan plays, whatever its jet and its groups are called."""
    members, show = project.installation.members, project.show
    return {
        (jet.x, jet.y): (
            show.track(jet.name),
            [clip.start_ms for clip in show.clips if jet.name in members[clip.group]],
        )
        for jet in project.installation.jets
    }


def random_project(rng):
    project = bare()
    for number in range(3):
        shape = rng.choice(["line", "ring", "arc", "grid"])
        project, _ = placed(project, shape=shape, count=rng.randint(2, 6), rows=1, y=20.0 * number)
    names, groups = list(project.installation.jet_index), list(project.installation.members)
    tracks = {name: Track((0,), (rng.random(),), ("hold",)) for name in rng.sample(names, 4)}
    clips = tuple(Clip(group=g, start_ms=i, effect=EFFECTS["wave"]()) for i, g in enumerate(groups))
    return replace(project, show=Show(tracks=tracks, clips=clips)), names


def test_a_ring_of_six_has_sides_as_long_as_its_radius_and_aims_at_its_centre():
    project, jets = placed(shape="ring", count=6, radius=2.5, x=1.0, y=-4.0, layout="ring")
    assert gaps(jets + jets[:1]) == pytest.approx([2.5] * 6, abs=1e-5)
    assert all(ahead(jet, 2.5) == pytest.approx((1, -4), abs=1e-4) for jet in jets)
    assert project.installation.members["Ring"] == tuple(jet.name for jet in jets)
    assert project.installation.circuit("Ring").manifold.length == pytest.approx(15)


@pytest.mark.parametrize(
    ("pattern", "points"),
    [
        ({"shape": "single", "x": 2.0}, [(2, 0)]),
        ({"shape": "line", "count": 3, "angle": 90.0}, [(0, -1), (0, 0), (0, 1)]),
        ({"shape": "arc", "count": 3}, [(3, 0), (0, 3), (-3, 0)]),
        ({"shape": "grid", "rows": 2, "columns": 2, "spacing": 2.0},
         [(-1, -1), (1, -1), (-1, 1), (1, 1)]),
    ],
)  # fmt: skip
def test_shapes_stand_about_their_centre(pattern, points):
    assert Pattern(**pattern).points() == points


def test_an_arc_is_aimed_from_its_circles_centre_and_not_its_mean():
    project, jets = placed(shape="arc", sweep=90.0, radius=4.0, x=7.0, aiming="fixed")
    names = [jet.name for jet in jets]
    for inwards, distance in ((True, 4), (False, -4)):
        aimed = edits.aim_jets(project, names, inwards=inwards).installation.jets
        assert all(ahead(jet, distance) == pytest.approx((7, 0), abs=1e-3) for jet in aimed)


def test_a_jet_at_45_degrees_lands_four_times_its_height_away():
    project = with_jets(upb(J1=held(0.5)), tilt=45)
    jet, run = project.installation.jet("J1"), analyse(project).jets["J1"]
    assert edits.landing_distance(jet, run) == pytest.approx(2.0, rel=0.01)


@pytest.mark.parametrize("seed", range(25))
def test_edits_keep_the_choreography_of_every_jet_that_stays(seed):
    rng = random.Random(seed)
    project, names = random_project(rng)
    before, chosen = choreography(project), rng.sample(names, rng.randint(1, len(names)))
    spots = {(jet.x, jet.y) for jet in map(project.installation.jet, chosen)}
    assert choreography(edits.rename_jets(project, chosen, rng.choice(["J", "N 1", "é"]))) == before

    fewer = edits.delete_jets(project, chosen)
    assert choreography(fewer) == {spot: v for spot, v in before.items() if spot not in spots}
    assert all(group.jets for group in fewer.installation.groups)

    copied = edits.CopiedJets(project, tuple(chosen))
    back, pasted = edits.paste_jets(fewer, copied, 0.5)
    assert pasted == tuple(chosen)
    assert back.show.tracks == project.show.tracks
    assert set(back.installation.jets) == set(project.installation.jets)

    doubled, copies = edits.paste_jets(project, copied, 0.5)
    after = choreography(doubled)
    assert len(after) == len(names) + len(chosen)
    assert {spot: after[spot] for spot in before} == before
    assert [doubled.show.track(n) for n in copies] == [project.show.track(n) for n in chosen]


@pytest.mark.parametrize(("name", "cause"), [("j2", "Two jets"), ("", "empty")])
def test_a_taken_or_empty_name_is_refused(name, cause):
    with pytest.raises(FountainError, match=cause):
        edits.rename_jets(upb(), ["J1"], name)


def test_jets_pasted_into_another_project_bring_their_equipment():
    plaza = fountainstudio.load("example:plaza")
    copied = edits.CopiedJets(plaza, tuple(plaza.installation.jet_index))
    project, names = edits.paste_jets(upb(), copied, 1.0)
    assert len(names) == len(plaza.installation.jets)
    assert {jet.nozzle for jet in plaza.installation.jets} <= {
        nozzle.name for nozzle in project.equipment.nozzles
    }
