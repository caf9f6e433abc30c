"""Small projects for tests, most of them on the UPB installation."""

from dataclasses import replace
from functools import cache

import numpy as np

import fountainstudio
from fountainstudio.equipment.curve import Curve
from fountainstudio.equipment.nozzle import Nozzle
from fountainstudio.equipment.pump import Pump
from fountainstudio.files.catalogues import bundled_catalogue
from fountainstudio.show.circuits import Pipe
from fountainstudio.show.patch_edits import address_all
from fountainstudio.show.plant import Plant
from fountainstudio.show.timeline import Key, Show, Track


@cache
def _example():
    return fountainstudio.load("example:upb")


def upb(duration_ms=10_000, *, clips=(), frame_rate=40, **keys):
    """Keyframes go by jet, as in upb(J4=[(0, 0.0, "linear"), (1000, 2.0, "hold")])."""
    tracks = {jet: Track.of(Key(*key) for key in listed) for jet, listed in keys.items()}
    show = Show(duration_ms=duration_ms, frame_rate=frame_rate, tracks=tracks, clips=tuple(clips))
    return replace(_example(), show=show)


def held(height, start_ms=0, end_ms=None):
    """Keyframes that hold one height, to the show's end unless told otherwise."""
    return [(start_ms, height, "hold"), *([] if end_ms is None else [(end_ms, 0.0, "hold")])]


def with_pump(project, **changes):
    return _with_part(project, replace(project.equipment.pumps[0], **changes))


def with_nozzle(project, **changes):
    return _with_part(project, replace(project.equipment.nozzles[0], **changes))


def with_jets(project, **changes):
    jets = tuple(replace(jet, **changes) for jet in project.installation.jets)
    return replace(project, installation=replace(project.installation, jets=jets))


def circuit_of(project, jet="J1"):
    return Plant(project.installation, project.equipment).circuit(jet)


def random_equipment(project, seed):
    """With an arbitrary pump, nozzle, supply pipe, lift and tilt, however ill-matched."""
    rng = np.random.default_rng(seed)

    def spread(low, high):
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    flow, head = spread(2e-4, 0.3), spread(0.5, 200)
    shapes = {
        "falling": ((0, 1), (0.3, 0.95), (0.6, 0.75), (1, 0.2)),
        "hump": ((0, 0.85), (0.25, 1), (0.6, 0.85), (1, 0.3)),
        "flat start": ((0, 1), (0.4, 1), (0.7, 0.8), (1, 0.4)),
        "no zero flow": ((0.4, 1), (0.6, 0.9), (0.8, 0.7), (1, 0.45)),
        "straight to nothing": ((0, 1), (1, 0)),
        "flat end": ((0, 1), (0.4, 0.6), (0.8, 0.45), (1, 0.45)),
    }
    points = tuple((q * flow, h * head) for q, h in list(shapes.values())[seed % len(shapes)])
    fit = str(rng.choice(["shape", "polynomial"]))
    efficiency = Curve(((0, 0), (0.3 * flow, 0.5), (0.6 * flow, 0.7), (flow, 0.4)), fit)
    pump = Pump(
        name=project.equipment.pumps[0].name,
        head=Curve(points, fit, int(rng.integers(2, 4))),
        efficiency=efficiency if rng.random() < 0.5 else None,
        lowest_rpm=float(rng.choice([0, 600])),
        highest_speed=float(rng.choice([1, 1.2])),
        lowest_flow=float(rng.choice([0, 0, 0.2])) * flow,
        power_rating=spread(0.1, 2) * 9810 * flow * head + 0.1,
        ramp_s=spread(0.05, 10),
    )
    nozzle = Nozzle(
        name=project.equipment.nozzles[0].name,
        diameter=spread(0.001, 0.15),
        height_model=str(rng.choice(["drops", "compact", "lueger"])),
    )
    supply = (Pipe(nozzle.diameter * spread(1, 6), spread(0.1, 100)),)
    circuits = tuple(replace(each, supply=supply) for each in project.installation.circuits)
    project = replace(project, installation=replace(project.installation, circuits=circuits))
    lift = spread(0.01, 20) if rng.random() < 0.8 else 0.0
    elevation = project.installation.pool.water_level + lift
    project = with_jets(project, elevation=elevation, tilt=float(rng.choice([0, 0, 30, 80])))
    return _with_part(_with_part(project, pump), nozzle)


def _with_part(project, part):
    return replace(project, equipment=project.equipment.with_part(part))


def on_manifold(project, count=16, *, bore=0.066, lifts=None, **circuit):
    """With its jets on one circuit: a valved ring on eight pumps, unless told otherwise."""
    first = project.installation.jets[0]
    angles = np.arange(count) * 2 * np.pi / count
    jets = tuple(
        replace(
            first,
            name=f"J{i + 1}",
            x=float(2 * np.cos(angle)),
            y=float(2 * np.sin(angle)),
            elevation=first.elevation + (0 if lifts is None else float(lifts[i])),
        )
        for i, angle in enumerate(angles)
    )
    settings = {
        "layout": "ring",
        "valves": True,
        "pumps": 8,
        "manifold": Pipe(bore, 12.57),
        "supply": (Pipe(0.066, 10),),
        "branch": (Pipe(0.027, 0.3),),
        **circuit,
    }
    shared = replace(project.installation.circuits[0], **settings)
    installation = replace(project.installation, jets=jets, circuits=(shared,), groups=())
    return replace(project, installation=installation)


def auto_patch(project):
    return address_all(project, bundled_catalogue().profiles)
