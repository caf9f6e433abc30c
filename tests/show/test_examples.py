import pytest

import fountainstudio
from fountainstudio.files.catalogues import bundled_catalogue
from fountainstudio.files.sources import EXAMPLES
from fountainstudio.show.analysis import analyse
from fountainstudio.show.circuit_edits import change_pool


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_has_no_problems_and_is_feasible_at_the_lowest_level(name):
    project = fountainstudio.load(f"example:{name}")
    assert analyse(project).problems == ()
    assert analyse(change_pool(project, at_lowest=True)).feasible
    assert set(project.equipment) <= set(bundled_catalogue())


def test_the_plaza_has_valves_on_parallel_pumps_arches_and_a_tall_centre():
    project = fountainstudio.load("example:plaza")
    ring = project.installation.circuit("Valved ring")
    assert (ring.layout, ring.valves) == ("ring", True) and ring.pumps > 1
    assert any(jet.tilt for jet in project.installation.jets)
    assert analyse(project).jets["Centre"].delivered.max() > 10
