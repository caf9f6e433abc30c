import numpy as np
import pytest
from fluids.piping import nearest_pipe

from fountainstudio.equipment.parts import PipeSize
from fountainstudio.files.catalogues import bundled_catalogue
from fountainstudio.files.sources import open_show

from .rig import one_jet

BUNDLED = bundled_catalogue()
PUMPS = [pump for pump in BUNDLED.pumps if pump.name.startswith("Generic")]
NOZZLES = [nozzle for nozzle in BUNDLED.nozzles if nozzle.name.startswith("Generic")]


def test_every_entry_has_a_source_and_made_up_ones_are_generic():
    for part in BUNDLED:
        assert part.source
        assert part.name.startswith("Generic") == part.source.startswith("Made up")


def test_the_example_holds_exact_copies():
    for part in open_show("example:upb").project.equipment:
        assert BUNDLED.get(type(part), part.name) == part


def test_pipes_follow_their_standards():
    assert BUNDLED.get(PipeSize, "PE100 PN10 75 × 4.5").bore == pytest.approx(0.066)
    for pipe in BUNDLED.pipes:
        if pipe.material == "pe":
            assert 16 <= pipe.outside_diameter / pipe.wall <= 17
        else:
            bore = nearest_pipe(Do=pipe.outside_diameter - 1e-6, schedule="40")[1]
            assert (pipe.bore, pipe.roughness) == pytest.approx((bore, 1e-4), rel=2e-3)


def test_generic_pumps_are_plausible_and_rated_for_their_whole_curve():
    for pump in PUMPS:
        flows, speed = np.linspace(0, pump.head.data.high, 40), np.array(pump.highest_speed)
        assert (np.diff(pump.head.data(flows)) < 0).all()
        assert (np.diff(pump.npsh.data(flows)) > 0).all() and pump.npsh.data(flows).max() < 8
        assert 0.25 < pump.efficiency.data(flows).max() < 0.85
        assert 0.8 < pump.curves.power(flows, speed, 1000).max() / pump.power_rating < 1


def test_every_duty_has_a_pump_near_its_best_efficiency():
    flow, head = np.meshgrid(np.geomspace(1, 600, 40) / 3600, np.geomspace(2, 60, 25))
    best = np.zeros_like(flow)
    for pump in PUMPS:
        speed = pump.curves.speed_for(flow, head)
        fits = (speed > 0.3) & (speed <= 1) & (flow >= pump.lowest_flow)
        fits &= pump.curves.beyond_data(flow, speed) <= 0
        share = pump.efficiency.data(flow / speed) / max(e for _, e in pump.efficiency.points)
        best = np.maximum(best, share * fits)
    assert best.min() > 0.75


def useful_heights(nozzle):
    """The top heights of pumps that work on their curve and can sink to a fifth of the top."""
    for pump in PUMPS:
        circuit = one_jet(pump, nozzle.name)
        band, top = circuit.band, circuit.at_speed(1.0)
        is_on_curve = pump.curves.beyond_data(top.flow, top.speed) <= 0
        if is_on_curve and 0 < band.lowest_height < band.highest_height / 5:
            assert top.power < pump.power_rating
            assert circuit.npsh_shortfall(top.flow, top.speed) < 0
            yield band.highest_height


@pytest.mark.parametrize("nozzle", NOZZLES, ids=lambda nozzle: nozzle.name)
def test_every_nozzle_has_a_low_and_a_tall_jet(nozzle):
    heights = list(useful_heights(nozzle))
    assert min(heights) < 6
    assert max(heights) > min(30, 1000 * nozzle.diameter)
