"""A show with all that it takes to play it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeVar

from .. import params
from ..equipment.catalogue import Catalogue, noun
from ..equipment.nozzle import Nozzle
from ..equipment.parts import Fluid, Light, Part, PipeSize
from ..equipment.profile import Profile
from ..equipment.pump import Pump
from ..errors import FieldError, FountainError
from ..limits import MOST_JET_FRAMES
from .installation import Installation
from .season import Season
from .timeline import Show
from .wind import Wind


@dataclass(frozen=True, kw_only=True)
class Production(params.Record):
    equipment: Catalogue
    """Copies of what the installation uses, so that the project opens anywhere."""
    installation: Installation
    season: Season = field(default_factory=Season)
    show: Show = field(default_factory=Show)
    wind: Wind = field(default_factory=Wind)

    def validate(self) -> None:
        installation = self.installation
        jets, frames = len(installation.jets), self.show.frames
        if jets * frames > MOST_JET_FRAMES:
            raise FieldError(
                "duration_ms",
                f"{jets} jets × {frames} frames is past the limit of {MOST_JET_FRAMES:,}. "
                "Shorten the show, or lower its frame rate.",
            )
        held = {(type(part), part.name) for part in self.equipment}
        for kind, name, user in uses(installation):
            if (kind, name) not in held:
                raise FountainError(
                    f"{user} uses the {noun(kind)} “{name}”, which is not in the equipment."
                )
        for jet in self.show.jets - installation.jet_index.keys():
            raise FountainError(f"There are keyframes for “{jet}”, which is no jet.")
        for number, clip in enumerate(self.show.clips, 1):
            if clip.group not in installation.members:
                raise FountainError(f"Clip {number} is on “{clip.group}”, which is no group.")


AnyProduction = TypeVar("AnyProduction", bound=Production)
"""Edits return the same type that they are given."""


def uses(installation: Installation) -> Iterator[tuple[type[Part], str, str]]:
    """Each use of equipment: its kind, its name, and what uses it."""
    yield Fluid, installation.pool.fluid, "The pool"
    for circuit in installation.circuits:
        yield Pump, circuit.pump, circuit.name
        yield from ((PipeSize, pipe.size, circuit.name) for pipe in circuit.pipes() if pipe.size)
        yield from ((Profile, each.profile, circuit.name) for each in circuit.pump_dmx if each)
    for jet in installation.jets:
        yield Nozzle, jet.nozzle, jet.name
        if jet.light is not None:
            yield Light, jet.light, jet.name
        for address in (jet.pump_dmx, jet.valve_dmx, jet.light_dmx):
            if address:
                yield Profile, address.profile, jet.name
