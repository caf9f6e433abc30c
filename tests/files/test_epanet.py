"""Exported files, run in the real EPANET and held against our own flows."""

from dataclasses import replace

import numpy as np
import pytest

import fountainstudio
from fountainstudio.equipment.curve import Curve
from fountainstudio.equipment.nozzle import Nozzle
from fountainstudio.errors import FountainError
from fountainstudio.files.exports import format_for
from fountainstudio.show.analysis import analyse
from fountainstudio.show.circuits import Fitting, Pipe
from fountainstudio.show.timeline import Key, Show, Track
from tests.builders import on_manifold, upb, with_nozzle, with_pump
from tests.epanet import exits, run_epanet

AGREEMENT = 0.005
# EPANET's closed links leak a little: this is 0.01 mL/s.
NO_FLOW = 1e-8
HEIGHTS = (0, 1, 2, 0, 3, 1.5, 4, 0.8)


def playing(project, heights=HEIGHTS, is_on=lambda jet, frame: True):
    """With one height a frame."""
    tracks = {
        jet.name: Track.of(
            Key(100 * frame, float(height * is_on(index, frame)), "hold")
            for frame, height in enumerate(heights)
        )
        for index, jet in enumerate(project.installation.jets)
    }
    return replace(project, show=Show(duration_ms=100 * len(heights), frame_rate=10, tracks=tracks))


def installed(project, **changes):
    return replace(project, installation=replace(project.installation, **changes))


def export(project, folder):
    path, analysis = folder / "show.inp", analyse(project)
    format_for(path).write(path, project, analysis, None)
    return path, analysis


def our_flows(analysis):
    flows = {}
    for pump in analysis.pumps:
        circuit = analysis.plant.installation.circuit(
            analysis.plant.installation.jet(pump.jets[0]).circuit
        )
        if not circuit.is_shared:
            flows[pump.name] = pump.flow
            continue
        is_open = np.array([analysis.jets[j].asked > 0 for j in pump.jets]) | (not circuit.valves)
        jets = analysis.plant.shared_pump(pump.name).station.at_speed(is_open, pump.speed).jets
        assert jets.sum(axis=0) == pytest.approx(pump.flow, rel=1e-4)
        flows.update(zip(pump.jets, jets, strict=True))
    return np.array([flows[name] for name in analysis.jets])


def agreed_flows(project, folder):
    path, analysis = export(project, folder)
    run, ours = run_epanet(path, exits(len(analysis.jets))), our_flows(analysis)
    assert run.times.tolist() == list(range(analysis.show.frames))
    # A leak at a jet that is off can raise this one. The flows below show that none runs back.
    assert [warning for warning in run.warnings if "negative pressures" not in warning] == []
    assert len(np.unique(analysis.pumps[0].speed)) >= 4
    flowing = ours > 0
    np.testing.assert_allclose(run.flows[flowing], ours[flowing], rtol=AGREEMENT)
    np.testing.assert_allclose(run.flows[~flowing], 0, atol=NO_FLOW)
    print(f"Largest difference: {np.abs(run.flows[flowing] / ours[flowing] - 1).max():.3%}")
    return run.flows


def with_head(project, *points):
    head = Curve(tuple((flow / 1000, head) for flow, head in points), "shape")
    return with_pump(project, head=head, efficiency=None, lowest_flow=0.0)


def syrup():
    project = upb()
    fluid = replace(project.equipment.fluids[0], density=1230.0, viscosity=2e-6)
    fluid = replace(fluid, name=project.installation.pool.fluid)
    circuit = replace(project.installation.circuits[0], supply=(Pipe(0.02, 5),))
    project = replace(project, equipment=project.equipment.with_part(fluid))
    return installed(project, circuits=(circuit,))


CASES = {
    "upb": upb,
    "lowest level": lambda: installed(upb(), pool=replace(upb().installation.pool, at_lowest=True)),
    "line": lambda: on_manifold(
        with_head(upb(), (0, 9), (3, 8), (6, 5), (8, 2)),
        6,
        bore=0.04,
        layout="line",
        valves=False,
        pumps=1,
    ),
    "parallel pumps": lambda: on_manifold(
        upb(),
        4,
        pumps=3,
        suction=(Pipe(0.03, 1, fittings=(Fitting("elbow", 2),)), Pipe(0.03, 0, 0, 1.5)),
        manifold=Pipe(0.035, 8, 1e-4, 3),
    ),
    "bare ring of one": lambda: on_manifold(upb(), 1, bore=0.02, pumps=1, supply=(), branch=()),
    "flat start": lambda: with_head(upb(), (0, 5), (0.9, 5), (1.4, 4), (2, 2)),
    "hump": lambda: with_head(upb(), (0, 4.5), (0.4, 5.3), (0.9, 4.5), (1.5, 2)),
    "three points": lambda: with_head(upb(), (0.5, 5), (0.9, 4.3), (1.2, 3.3)),
    "discharge coefficient": lambda: with_nozzle(upb(), loss=None, datasheet=(), exit_length=0.0),
    "dense, viscous fluid": syrup,
}


@pytest.mark.parametrize("case", CASES)
def test_flows_agree_at_several_speeds(case, tmp_path):
    agreed_flows(playing(CASES[case]()), tmp_path)


def test_a_rings_valves_open_and_close_on_their_frames(tmp_path):
    # Long enough to meet the times that EPANET would cut down to the second before.
    heights = (1, 1.2, 1.5, 2, 0, 1.7, 2.5) * 40
    ring = on_manifold(upb(), bore=0.04, valve_loss=4.0)
    flows = agreed_flows(playing(ring, heights, lambda jet, frame: (jet + frame) % 3 > 0), tmp_path)
    assert (flows[:, 0] > NO_FLOW).tolist() == [jet % 3 > 0 for jet in range(16)]


def test_a_starved_jet_among_mixed_nozzles_takes_no_water_back(tmp_path):
    project = on_manifold(upb(), 5, lifts=(0, 0.3, 2.2, 0, 0.1), pumps=3, valves=False)
    plain = Nozzle(name="Generic 10 mm", diameter=0.01)
    jets = tuple(
        replace(jet, nozzle=plain.name) if index % 2 else jet
        for index, jet in enumerate(project.installation.jets)
    )
    project = installed(replace(project, equipment=project.equipment.with_part(plain)), jets=jets)
    flows = agreed_flows(playing(project, (1, 3, 0, 1.2, 3.5), lambda jet, _: jet == 0), tmp_path)
    assert (flows[2] > NO_FLOW).tolist() == [False, True, False, False, True]


def test_the_whole_upb_example_runs(tmp_path):
    path, analysis = export(fountainstudio.load("example:upb"), tmp_path)
    run, ours = run_epanet(path, exits(12)), our_flows(analysis)
    assert run.times.tolist() == list(range(analysis.show.frames))
    assert run.warnings == []
    np.testing.assert_allclose(run.flows, ours, rtol=AGREEMENT, atol=NO_FLOW)
    strong = ours > 1e-4
    print(f"Largest difference: {np.abs(run.flows[strong] / ours[strong] - 1).max():.3%}")


def test_epanet_finds_the_papers_duty_at_rated_speed(tmp_path):
    project = upb()
    height = float(analyse(project).jets["J1"].circuit.at_speed(1.0).height)
    path, analysis = export(playing(project, (height, height)), tmp_path)
    run = run_epanet(path, ["Exit1"], ["Pump1"])
    assert run.flows[0, 0] == pytest.approx(0.918e-3, abs=2e-6)
    assert run.power[0, 0] == pytest.approx(analysis.pumps[0].power[0], rel=AGREEMENT)


def test_names_stay_in_comments(tmp_path):
    names = ['a;b "c"', "=1+1", "Noël", "[END]", "噴" * 40]
    project = on_manifold(upb(), len(names), pumps=3)
    jets = tuple(
        replace(jet, name=name) for jet, name in zip(project.installation.jets, names, strict=True)
    )
    agreed_flows(playing(installed(project, jets=jets)), tmp_path)
    lines = (tmp_path / "show.inp").read_text(encoding="utf-8").splitlines()
    assert max(len(line.encode()) for line in lines) < 255
    assert all(line.partition(";")[0].isascii() for line in lines)
    for number, name in enumerate(names, 1):
        assert any(line.startswith(f"Jet{number} ") and line.endswith(name) for line in lines)


@pytest.mark.filterwarnings("ignore:Changing the headloss formula")
def test_wntr_reads_the_file_with_the_jets_in_their_places(tmp_path):
    from wntr.network import WaterNetworkModel

    project = playing(on_manifold(upb(), 4, pumps=2))
    model = WaterNetworkModel(str(export(project, tmp_path)[0]))
    assert model.num_pumps == 2
    for number, jet in enumerate(project.installation.jets, 1):
        assert model.get_node(f"Jet{number}").coordinates == pytest.approx((jet.x, jet.y))


def test_a_levelled_hump_is_noted(tmp_path):
    path, _ = export(playing(CASES["hump"]()), tmp_path)
    assert "hump is levelled" in path.read_text(encoding="utf-8")


def test_no_jets_is_refused(tmp_path):
    with pytest.raises(FountainError, match="at least one jet"):
        export(installed(upb(), jets=(), groups=()), tmp_path)
    assert not list(tmp_path.iterdir())
