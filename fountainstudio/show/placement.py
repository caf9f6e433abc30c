"""New jets: singly, or as a line, ring, arc or grid."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import count, islice
from typing import NamedTuple

from .. import params
from ..equipment.nozzle import Nozzle
from ..equipment.parts import Light, PipeSize
from ..equipment.pump import Pump
from ..errors import FieldError
from ..limits import MOST_JETS
from ..units import ANGLE, LENGTH, PLAIN
from .circuit_edits import change_circuit, new_circuit, with_parts
from .installation import Group, Jet
from .production import AnyProduction

Point = tuple[float, float]

SHAPES = {"single": "Jet", "line": "Line", "ring": "Ring", "arc": "Arc", "grid": "Grid"}
SHAPE_FIELDS = {
    "single": (),
    "line": ("count", "spacing", "angle"),
    "ring": ("count", "radius", "angle"),
    "arc": ("count", "radius", "sweep", "angle"),
    "grid": ("columns", "rows", "spacing", "angle"),
}
"""The fields of a pattern that each shape uses, besides its centre."""
AIMS = {"inwards": "Inwards", "outwards": "Outwards", "fixed": "In one direction"}


@dataclass(frozen=True, kw_only=True)
class Pattern(params.Record):
    shape: str = params.choice("Shape", SHAPES, default="ring")
    count: int = params.number("Jets", PLAIN, 2, MOST_JETS, default=8, whole=True)
    columns: int = params.number("Columns", PLAIN, 1, MOST_JETS, default=4, whole=True)
    rows: int = params.number("Rows", PLAIN, 1, MOST_JETS, default=4, whole=True)
    spacing: float = params.number("Spacing", LENGTH, 0.01, 1000, default=1.0)
    radius: float = params.number("Radius", LENGTH, 0.01, 5000, default=3.0)
    sweep: float = params.number(
        "Sweep", ANGLE, 1, 359, default=180.0, help="From the first jet to the last, anticlockwise."
    )
    angle: float = params.number(
        "Turned by", ANGLE, -360, 360, default=0.0, help="Anticlockwise about the centre."
    )
    x: float = params.number("Centre x", LENGTH, -1e4, 1e4, default=0.0)
    y: float = params.number("Centre y", LENGTH, -1e4, 1e4, default=0.0)

    def validate(self) -> None:
        if (jets := self.columns * self.rows) > MOST_JETS:
            raise FieldError("rows", f"That makes {jets} jets, and the limit is {MOST_JETS}.")

    def points(self) -> list[Point]:
        turn = _direction(self.angle)
        places = (complex(self.x, self.y) + offset * turn for offset in self._offsets())
        return [(tidy(place.real), tidy(place.imag)) for place in places]

    def _offsets(self) -> list[complex]:
        if self.shape in ("ring", "arc"):
            step = 360 / self.count if self.shape == "ring" else self.sweep / (self.count - 1)
            return [self.radius * _direction(step * index) for index in range(self.count)]
        sizes = {"single": (1, 1), "line": (self.count, 1), "grid": (self.columns, self.rows)}
        columns, rows = sizes[self.shape]
        return [
            self.spacing * complex(column - (columns - 1) / 2, row - (rows - 1) / 2)
            for row in range(rows)
            for column in range(columns)
        ]


@dataclass(frozen=True, kw_only=True)
class Stance(params.Record):
    """What new jets are called, and how they stand."""

    prefix: str = params.name("Name prefix", default="J", help="A number follows it.")
    elevation: float = params.number("Outlet", LENGTH, 0, 500, help="Above the pool's floor.")
    tilt: float = params.number("Tilt", ANGLE, 0, 80, default=0.0, help="From the vertical.")
    aiming: str = params.choice(
        "Aim", AIMS, default="inwards", help="Inwards is towards the centre, or across a line."
    )
    aim: float = params.number(
        "Direction", ANGLE, -360, 360, default=0.0, help="0° is +x, 90° is +y."
    )


class NewCircuit(NamedTuple):
    pump: Pump
    layout: str
    sizes: Sequence[PipeSize] = ()


def place(
    project: AnyProduction,
    pattern: Pattern,
    stance: Stance,
    nozzle: Nozzle,
    light: Light | None,
    circuit: str | NewCircuit,
) -> tuple[AnyProduction, tuple[str, ...]]:
    """With the new jets, whose names come second. More than one become a group."""
    project = with_parts(project, [nozzle, light] if light else [nozzle])
    points = pattern.points()
    names = numbered(stance.prefix, len(points), project.installation.jet_index)
    title = params.unused_name(SHAPES[pattern.shape], project.installation.members)
    feed = circuit
    if not isinstance(feed, str):
        taken = (each.name for each in project.installation.circuits)
        feed = params.unused_name(title if len(names) > 1 else names[0], taken)
    jets = tuple(
        Jet(
            name=name,
            x=x,
            y=y,
            elevation=stance.elevation,
            tilt=stance.tilt,
            aim=_aim(pattern, stance, (x, y)),
            nozzle=nozzle.name,
            circuit=feed,
            light=light.name if light else None,
        )
        for name, (x, y) in zip(names, points, strict=True)
    )
    if isinstance(circuit, NewCircuit):
        project, made = new_circuit(project, circuit.pump, circuit.layout, jets, circuit.sizes)
        project = change_circuit(project, made.name, replace(made, name=feed))
    old = project.installation
    groups = (*old.groups, Group(title, names)) if len(names) > 1 else old.groups
    return replace(project, installation=replace(old, jets=old.jets + jets, groups=groups)), names


def standing_on(jets: Iterable[Jet], points: Iterable[Point]) -> list[str]:
    """The jets that stand on any of the points, to the millimetre."""
    spots = {(round(x, 3), round(y, 3)) for x, y in points}
    return [jet.name for jet in jets if (round(jet.x, 3), round(jet.y, 3)) in spots]


def numbered(prefix: str, how_many: int, taken: Iterable[str]) -> tuple[str, ...]:
    """The first free names of the form J1, J2 and so on."""
    folded = {name.casefold() for name in taken}
    stem = prefix[: params.LONGEST_NAME - 8]
    stem += "-" if stem[-1:].isdigit() else ""
    names = (f"{stem}{number}" for number in count(1))
    return tuple(islice((name for name in names if name.casefold() not in folded), how_many))


def bearing(start: Point, end: Point) -> float:
    """In degrees, as a jet's aim."""
    return round(math.degrees(math.atan2(end[1] - start[1], end[0] - start[0])), 4) % 360


def tidy(metres: float) -> float:
    """To the micrometre, so that a jet on an axis stands at 0 and not at 1e-16."""
    return round(metres, 6) + 0.0


def _aim(pattern: Pattern, stance: Stance, point: Point) -> float:
    if stance.aiming == "fixed" or pattern.shape == "single":
        return stance.aim
    inwards = pattern.angle + 90
    if pattern.shape != "line":
        inwards = bearing(point, (pattern.x, pattern.y))
    return round(inwards + (180 if stance.aiming == "outwards" else 0), 4) % 360


def _direction(degrees: float) -> complex:
    return complex(math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))
