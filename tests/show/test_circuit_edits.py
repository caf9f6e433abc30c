import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fountainstudio.errors import FieldError, FountainError
from fountainstudio.files.catalogues import bundled_catalogue
from fountainstudio.show import circuit_edits as edits
from fountainstudio.show.analysis import analyse
from fountainstudio.show.circuits import LAYOUTS
from tests.builders import upb

OWN = "Varionaut for each jet"
SIZES = bundled_catalogue().pipes


def placed(points):
    jet = upb().installation.jets[0]
    return [replace(jet, name=f"R{i}", x=x, y=y) for i, (x, y) in enumerate(points)]


def ring(count, radius):
    angles = [2 * math.pi * index / count for index in range(count)]
    return placed((radius * math.cos(a), radius * math.sin(a)) for a in angles)


def test_a_manifold_is_as_long_as_its_plan_in_any_order_of_jets():
    jets = ring(16, 2)
    perimeter = 16 * 2 * 2 * math.sin(math.pi / 16)
    assert edits.manifold_length(jets[::2] + jets[1::2], "ring") == pytest.approx(perimeter, 1e-3)
    assert edits.manifold_length(placed([(3, 4), (0, 0), (6, 8)]), "line") == 15


@given(
    st.sampled_from(bundled_catalogue().pumps),
    st.sampled_from(list(LAYOUTS)),
    st.integers(0, 40),
    st.floats(0, 50),
    st.sampled_from([(), SIZES]),
)
def test_a_new_circuit_brings_what_it_uses_and_no_more(pump, layout, count, radius, sizes):
    before = upb()
    project, circuit = edits.new_circuit(before, pump, layout, ring(count, radius), sizes)
    assert project.installation.circuits == (*before.installation.circuits, circuit)
    assert project.installation.jets == before.installation.jets
    added = set(project.equipment.pipes) - set(before.equipment.pipes)
    assert {size.name for size in added} == {pipe.size for pipe in circuit.pipes()} - {None}


@pytest.mark.parametrize("layout", ["line", "ring"])
def test_new_pipes_keep_the_water_slow_and_the_jets_alike(layout):
    project = upb(1000)
    pump = max(bundled_catalogue().pumps, key=lambda each: each.head.data.high)
    project, circuit = edits.new_circuit(project, pump, layout, project.installation.jets, SIZES)
    project = edits.put_jets_on(project, circuit.name, project.installation.jet_index)
    runs = analyse(project).jets.values()
    heights = [run.circuit.band.highest_height for run in runs]
    flow = max(float(r.circuit.at_height(min(heights)).flow) for r in runs)
    assert flow / (math.pi * circuit.supply[0].diameter ** 2 / 4) < 3
    assert max(heights) / min(heights) < 1.02


def test_the_projects_own_copy_of_a_part_is_not_overwritten():
    project = upb()
    namesake = replace(project.equipment.pumps[0], ramp_s=99)
    assert edits.swap_pump(project, OWN, namesake) == project
    assert edits.new_circuit(project, namesake, "each", [], ())[0].equipment == project.equipment


def test_a_pump_a_jet_and_back_loses_nothing():
    project = edits.change_layout(upb(), OWN, "ring", SIZES)
    project = edits.add_pipe(project, OWN, "branch", SIZES)
    valved = replace(project.installation.circuit(OWN), valves=True, pumps=3)
    project = edits.change_circuit(project, OWN, valved)
    own = edits.change_layout(project, OWN, "each", SIZES)
    assert not own.installation.circuit(OWN).is_shared
    assert edits.change_layout(own, OWN, "ring", SIZES) == project


def test_jets_follow_a_new_name_which_must_be_free():
    project, copy = edits.duplicate_circuit(upb(), OWN)
    circuit = project.installation.circuit(OWN)
    renamed = edits.change_circuit(project, OWN, replace(circuit, name="East"))
    assert {jet.circuit for jet in renamed.installation.jets} == {"East"}
    with pytest.raises(FieldError, match="Two circuits"):
        edits.change_circuit(project, OWN, replace(circuit, name=copy.name.upper()))


def test_only_a_circuit_without_jets_can_be_deleted():
    project, copy = edits.duplicate_circuit(upb(), OWN)
    with pytest.raises(FountainError, match=r"feeds J1, J2.*and 4 more"):
        edits.delete_circuit(project, OWN)
    assert edits.delete_circuit(project, copy.name) == upb()
