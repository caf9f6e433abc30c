import numpy as np
import pytest
from pytest import approx

import fountainstudio
from fountainstudio.errors import FountainError
from fountainstudio.show.plant import Plant
from fountainstudio.sizing.build import create_installation
from tests.builders import held, upb

from .cases import LINE, TALL, bundled, example, figures

CASES = {
    "ring": {},
    "line": LINE,
    "inclined": {"height": 1.5, "reach": 4},
    "groups": {"more_groups": (TALL,)},
    "one jet": {"count": 1},
    "steel at the water": {"material": "steel", "elevation": 0},
}


def created(project=None, *, alone=True, **changes):
    inputs = example("fountain", **changes)
    return create_installation(project or upb(20_000), inputs, bundled(), alone=alone)[0]


@pytest.mark.parametrize("case", CASES)
def test_a_created_installation_plays_at_its_sized_height(case):
    inputs = example("fountain", **CASES[case])
    analysis = fountainstudio.check(created(**CASES[case]))
    assert analysis.feasible
    groups = (inputs, *inputs.more_groups)
    heights = [group.height for group in groups for _ in range(group.count)]
    assert [run.delivered.max() for run in analysis.jets.values()] == approx(heights, rel=0.02)


def test_the_rule_of_thumb_agrees_with_the_network_solver():
    """The solver splits the ring's flow jet by jet, with its own friction law and no allowance."""
    project = created()
    plant = Plant(project.installation, project.equipment)
    names = project.installation.jet_index
    duty = max((plant.circuit(jet).at_height(2.0) for jet in names), key=lambda d: d.head)
    assert float(duty.head) == approx(4.205, rel=0.03)
    assert float(duty.head) == approx(0.2 + 3.1161 + (4.205 - 0.2 - 3.1161) / 1.1, rel=0.005)
    assert float(duty.flow) * project.installation.circuits[0].pumps == approx(
        29.005 / 3600, rel=0.01
    )


def test_the_chosen_pump_is_the_one_installed():
    pick = figures("fountain")["pumps"][2]
    (circuit,) = created(pump=pick["name"], pump_count=pick["count"]).installation.circuits
    assert (circuit.pump, circuit.pumps) == (pick["name"], pick["count"])


def test_adding_beside_keeps_what_was_there():
    before = upb(20_000, J1=[(0, 0.0, "hold"), *held(2.0, 1000)])
    after = created(created(before, alone=False), alone=False)
    old, jets = before.installation.jets, after.installation.jets
    assert jets[: len(old)] == old
    assert after.show.tracks == before.show.tracks
    assert len({jet.name for jet in jets}) == len(old) + 32
    assert min(jet.x for jet in jets[len(old) :]) > max(jet.x for jet in old)
    was, now = fountainstudio.check(before), fountainstudio.check(after)
    assert now.feasible
    assert np.array_equal(now.jets["J1"].delivered, was.jets["J1"].delivered)


def test_nothing_is_created_without_a_pump():
    with pytest.raises(FountainError, match="No pump fits"):
        created(elevation=250)
