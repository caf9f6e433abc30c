from dataclasses import replace

import numpy as np
import pytest

from fountainstudio.equipment.curve import Curve
from fountainstudio.errors import FountainError
from fountainstudio.hydraulics import network
from fountainstudio.show import edits
from fountainstudio.show.analysis import analyse
from fountainstudio.show.circuits import Fitting, Pipe
from fountainstudio.show.plant import Plant
from fountainstudio.show.timeline import Key
from tests.builders import held, on_manifold, random_equipment, upb, with_pump

JETS = [f"J{number}" for number in range(1, 9)]


def ring(heights, **circuit):
    """Eight jets on six pumps, each jet holding a height for four seconds."""
    keys = {jet: held(height) for jet, height in zip(JETS, heights, strict=True)}
    return on_manifold(upb(4000, **keys), 8, **{"pumps": 6, **circuit})


def errors(analysis):
    return {(problem.kind, problem.jet) for problem in analysis.problems if problem.is_error}


def test_one_jet_on_a_line_is_the_papers_circuit():
    project = on_manifold(
        upb(4000, J1=held(3.55)),
        1,
        layout="line",
        pumps=1,
        supply=(Pipe(0.035, 0.05),),
        manifold=Pipe(0.027, 0.42),
        branch=(),
    )
    run = analyse(project).jets["J1"]
    found = run.pump.speed[-1], run.pump.flow[-1] * 1000, run.pump.head[-1], run.pump.power[-1]
    assert found == pytest.approx((1.0453, 0.9607, 4.6563, 57.268), rel=1e-4)
    band = run.circuit.band
    assert (band.lowest_speed, band.highest_height) == (0.47, pytest.approx(4.6241, rel=1e-4))


def test_the_most_demanding_jet_sets_the_speed_and_the_others_are_told():
    analysis = analyse(ring([2, 1.92, 1.85, 1, 0, 2, 2, 2]))
    assert errors(analysis) == {("shared_pump", "J3"), ("shared_pump", "J4")}
    heights = analysis.delivered_at(3000)
    assert heights[4] == 0 and heights[[0, 5, 6, 7]].min() == pytest.approx(2, rel=1e-5)
    message = analysis.jets["J4"].problems[0].message
    assert "J4 gets 2.00 m where it asks for 1.00 m" in message and "its own pump" in message
    assert sum(run.energy_j for run in analysis.jets.values()) == pytest.approx(
        analysis.energy_kj * 1000
    )


def test_without_valves_a_jet_cannot_be_off_alone():
    analysis = analyse(ring([2] * 7 + [0], valves=False))
    assert errors(analysis) == {("shared_pump", "J8")}
    assert "Give the circuit valves" in analysis.jets["J8"].problems[0].message


def test_too_few_open_jets_starve_the_pumps_of_their_lowest_flow():
    # Two jets of 2 m pass 2 × 0.7154 L/s, and six pumps need 6 × 0.4 L/s.
    analysis = analyse(ring([2, 2, 0, 0, 0, 0, 0, 0]))
    assert errors(analysis) == {("too_low", "J1"), ("too_low", "J2")} and analysis.energy_kj == 0
    assert analyse(ring([2, 2, 2, 2, 0, 0, 0, 0])).feasible


def test_too_high_runs_flat_out():
    analysis = analyse(ring([6] * 8))
    assert errors(analysis) == {("too_high", jet) for jet in JETS}
    assert analysis.pumps[0].speed.max() == 1.2
    highest = analysis.jets["J1"].circuit.band.highest_height
    assert analysis.delivered_at(3000)[0] == pytest.approx(highest, rel=1e-4)


def test_an_edit_of_one_jet_redoes_its_whole_circuit():
    project = ring([2] * 8)
    edited, _ = edits.add_keys(project, {"J2": [Key(2000, 2.5, "hold")]})
    assert analyse(edited, analyse(project)).as_dict() == analyse(edited).as_dict()


@pytest.mark.parametrize("shared", [False, True])
def test_cavitation_begins_where_the_available_npsh_runs_out(shared):
    project = ring([2] * 8, pumps=8) if shared else upb(4000, J1=held(2))
    project = with_pump(project, npsh=Curve(((0, 5.0), (2e-3, 5.0))))
    speed = float(analyse(project).pumps[0].speed[-1])
    limit = (101_325 - 2340) / 9810 + 0.6 - 5 * speed**2

    def kinds(elevation):
        circuits = (replace(project.installation.circuits[0], pump_elevation=elevation),)
        raised = replace(project, installation=replace(project.installation, circuits=circuits))
        return [problem.kind for problem in analyse(raised).problems if problem.message]

    assert "cavitation" not in kinds(limit - 0.01)
    assert kinds(limit + 0.01).count("cavitation") == 1


def test_the_lowest_level_adds_its_lift():
    project = upb(4000, J1=held(2))
    pool = replace(project.installation.pool, at_lowest=True)
    low = replace(project, installation=replace(project.installation, pool=pool))
    assert analyse(low).pumps[0].head[-1] == pytest.approx(2.6231 + 0.1, rel=1e-4)
    assert pool.turnover_s == pytest.approx(9.5 / 6 * 3600)


def test_fittings_add_their_loss():
    # Crane gives 20 fT for an elbow of r/d 1, and fT is 0.019 in a 50 mm pipe.
    pipe = Pipe(0.05, 1, minor_loss=1, fittings=(Fitting("elbow", 2), Fitting("entrance")))
    assert pipe.total_minor_loss == pytest.approx(1 + 2 * 20 * 0.019 + 0.5, rel=0.01)


def test_a_solver_that_fails_says_so(monkeypatch):
    monkeypatch.setattr(network, "MOST_STEPS", 1)
    with pytest.raises(FountainError, match="“Varionaut for each jet” could not be solved"):
        analyse(ring([2] * 8))


@pytest.mark.parametrize("seed", [*range(24), 26, 53, 167, 370, 389])
def test_any_network_obeys_the_energy_law_and_never_flows_back(seed):
    rng = np.random.default_rng(seed)
    count = int(rng.integers(1, 20))
    project = on_manifold(
        random_equipment(upb(), seed),
        count,
        layout=str(rng.choice(["ring", "line"])),
        pumps=int(rng.integers(1, 4)),
        bore=float(np.exp(rng.uniform(-5, -1))),
        lifts=rng.uniform(0, 3, count) if seed % 2 else None,
    )
    station = (
        Plant(project.installation, project.equipment)
        .shared_pump(project.installation.circuits[0].name)
        .station
    )
    manifold = station.manifold
    is_open, speeds = rng.random((count, 12)) < 0.7, np.linspace(0, 1.2, 12)
    flows = station.at_speed(is_open, speeds)
    assert flows.jets.min() >= 0 and not flows.jets[~is_open].any() and not flows.jets[:, 0].any()

    def drops(first):
        """Walks the manifold from its inlet, with this flow in its first stretch."""
        carried = first - np.vstack([np.zeros(12), np.cumsum(flows.jets, axis=0)])
        shares = manifold.length_shares[:, None]
        carried = carried[: len(shares)]
        return np.cumsum(np.sign(carried) * manifold.pipe_loss(carried) * shares, axis=0)

    low, high = flows.total * (not manifold.is_ring), flows.total
    for _ in range(60):
        middle = (low + high) / 2
        too_much = drops(middle)[-1] > 0
        low, high = np.where(too_much, low, middle), np.where(too_much, middle, high)
    pumped = station.pump.head(flows.total / station.count, speeds) - station.feed_loss(flows.total)
    spare = pumped - drops(high)[:count] - manifold.lifts - manifold.branch_head(flows.jets)
    slack = 1e-4 * (1 + station.pump.rated_head(np.zeros(1))[0])
    assert np.all(np.abs(spare[flows.jets > 0]) < slack)
    assert np.all(spare[is_open & (flows.jets == 0) & (speeds > 0)] < slack)
