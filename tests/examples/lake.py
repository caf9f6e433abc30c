"""Builds the lake example: `python -m tests.examples.lake [OUT.fountain]`."""

import random
import sys
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fountainstudio.bundled import resource
from fountainstudio.equipment.catalogue import Catalogue
from fountainstudio.equipment.parts import PipeSize
from fountainstudio.files.catalogues import bundled_catalogue
from fountainstudio.files.project_file import write_project
from fountainstudio.project import Project
from fountainstudio.show import effects as fx
from fountainstudio.show.circuits import Circuit, Fitting, Pipe
from fountainstudio.show.installation import ALL_JETS, Group, Installation, Jet, Pool
from fountainstudio.show.new_clip import comfort_of, fade_for
from fountainstudio.show.plant import Plant
from fountainstudio.show.production import uses
from fountainstudio.show.season import Season
from fountainstudio.show.timeline import Clip, Key, Show, Track
from tests.builders import auto_patch

A_CIRCUIT = 50
DURATION_MS, PHRASE_MS = 180_000, 12_000
CLIPS_FROM_MS, CLIPS_TO_MS = 12_000, 156_000
WATER = (fx.Wave, fx.Chase, fx.Ripple, fx.Fan, fx.Alternate, fx.Swell, fx.Random, fx.Splash)
COLOURS = ("#2a6bff", "#9fe8ff", "#c238ff", "#ff2d95", "#ffb02e", "#fff1cf", "#00d0c8")


class Kit(NamedTuple):
    pump: str
    nozzle_mm: int
    pipe: str
    light_w: int


SMALL = Kit("6 m³/h at 22 m", 12, "40 × 2.4", 36)
ARCH = Kit("10 m³/h at 7 m", 20, "50 × 3.0", 36)
TALL = Kit("15 m³/h at 22 m", 20, "63 × 3.8", 72)
TOWER = Kit("25 m³/h at 40 m", 25, "75 × 4.5", 150)


def _arc(count, width, y, bow):
    x = np.linspace(-1, 1, count)
    return x * width / 2, y + bow * x**2, np.zeros(count)


def _ring(x, radius):
    angles = np.arange(A_CIRCUIT) * 2 * np.pi / A_CIRCUIT
    return x + radius * np.cos(angles), radius * np.sin(angles), np.degrees(angles) - 180


def _sets():
    """Each group's name, its jets' prefix, its equipment, its tilt, and x, y and aim."""
    yield "Curtain", "C", SMALL, 0, _arc(400, 130, -22, 8)
    yield "Wall", "W", TALL, 0, _arc(200, 120, 24, -8)
    for side, x, size in (("Left", -40, 0.8), ("Middle", 0, 1.0), ("Right", 40, 0.8)):
        yield f"{side} rim", f"{side[0]}R", SMALL, 0, _ring(x, 16 * size)
        yield f"{side} arches", f"{side[0]}A", ARCH, 25, _ring(x, 13 * size)
        yield f"{side} crown", f"{side[0]}C", TALL, 0, _ring(x, 7.5 * size)
        yield f"{side} towers", f"{side[0]}T", TOWER, 0, _ring(x, 3.5 * size)


def installation(catalogue):
    jets, circuits, groups = [], [], []
    for group, prefix, kit, tilt, places in _sets():
        names, size = [], catalogue.get(PipeSize, f"PE100 PN10 {kit.pipe}")
        for index, (x, y, aim) in enumerate(np.round(np.transpose(places), 2).tolist()):
            if index % A_CIRCUIT == 0:
                # The pumps sit in a trench that lies deeper from circuit to circuit.
                length, bends = 1.5 + 0.25 * len(circuits), (Fitting("elbow", 2),)
                supply = Pipe(size.bore, length, size.roughness, fittings=bends, size=size.name)
                part = f" {index // A_CIRCUIT + 1}" * (len(places[0]) > A_CIRCUIT)
                pump = f"Generic pump {kit.pump}"
                circuits.append(Circuit(name=f"{group} pumps{part}", pump=pump, supply=(supply,)))
            names.append(f"{prefix}{index + 1}")
            jets.append(
                Jet(
                    name=names[-1],
                    x=x,
                    y=y,
                    elevation=1.6,
                    tilt=float(tilt),
                    aim=aim if tilt else 0.0,
                    nozzle=f"Generic nozzle {kit.nozzle_mm} mm",
                    circuit=circuits[-1].name,
                    light=f"Generic RGB spotlight {kit.light_w} W",
                )
            )
        groups.append(Group(group, tuple(names)))
    pool = Pool(fluid="Water", water_level=1.5, lowest_level=1.3, catchment=25.0)
    return Installation(pool=pool, circuits=tuple(circuits), jets=tuple(jets), groups=tuple(groups))


def _track(jet, comfort, all_through):
    """A swell that runs out from the middle of the lake: to open, to close, or all through."""
    delay = round(abs(jet.x) * 2) * 25
    times = [t for t in range(5000, 174_000, 3000) if all_through or not 16_000 < t < 150_000]
    shares = np.resize([0.9, 0.3, 0.7, 0.15], len(times)) * np.interp(times, (0, 170_000), (0.6, 1))
    heights = np.round(comfort.low + shares * (comfort.high - comfort.low), 2).tolist()
    keys = [Key(time + delay, height) for time, height in zip(times, heights, strict=True)]
    return Track.of([Key(1000 + delay, 0.0), *keys, Key(176_500 + delay, 0.0)])


def _clips(group, plant, seed):
    choices = random.Random(seed)
    for start in range(CLIPS_FROM_MS, CLIPS_TO_MS, PHRASE_MS):
        comfort = comfort_of(plant, group, choices.uniform(0.45, 0.8))
        fade, kind = fade_for(comfort), choices.choice(WATER)
        yield Clip(
            group=group,
            start_ms=start,
            length_ms=PHRASE_MS + fade,
            fade_in_ms=fade,
            fade_out_ms=fade * (start + PHRASE_MS == CLIPS_TO_MS),
            blend="highest" if kind.starts_from_off else "cover",
            mirrored=group.startswith("Right"),
            effect=kind.suited_to(comfort),
        )


def _lights():
    for group, shift in ((ALL_JETS, 0), ("Curtain", 2), ("Wall", 5)):
        for at, start in enumerate(range(0, DURATION_MS, 30_000), shift):
            first, second = (COLOURS[(at + step) % len(COLOURS)] for step in (0, 1))
            effect = fx.Gradient(colour=first, second=second, bands=2.0, outwards=True)
            length = min(32_000, DURATION_MS - start)
            yield Clip(
                group=group, start_ms=start, length_ms=length, fade_in_ms=2000, effect=effect
            )


def lake():
    catalogue = bundled_catalogue()
    built, equipment = installation(catalogue), Catalogue()
    for kind, name in dict.fromkeys((kind, name) for kind, name, _ in uses(built)):
        equipment = equipment.with_part(catalogue.get(kind, name))
    plant, tracks, clips = Plant(built, equipment), {}, []
    for group in built.groups:
        comfort, keyed = comfort_of(plant, group.name, 0.9), group.name.endswith("towers")
        tracks |= {name: _track(built.jet(name), comfort, keyed) for name in group.jets}
        if not keyed:
            clips += _clips(group.name, plant, group.name.replace("Right", "Left"))
    project = Project(
        name="Lake",
        notes="A made-up lake show of Generic equipment: 1,200 jets, each with its own pump.",
        equipment=equipment,
        installation=built,
        season=Season(opens="20:00", closes="22:00", auxiliary_share=0.15),
    )
    show = Show(duration_ms=DURATION_MS, tracks=tracks, clips=(*clips, *_lights()))
    return auto_patch(replace(project, show=show))


if __name__ == "__main__":
    write_project(sys.argv[1] if sys.argv[1:] else resource("examples", "lake.fountain"), lake())
