"""A set of equipment: the bundled catalogue, a user's own, or the copies in a project."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import TypeVar, cast

from .. import params
from ..errors import FountainError
from .nozzle import Nozzle
from .parts import Fluid, Light, Part, PipeSize
from .profile import Profile
from .pump import Pump

P = TypeVar("P", bound=Part)

SHELVES: dict[type[Part], str] = {
    Pump: "pumps",
    Nozzle: "nozzles",
    PipeSize: "pipes",
    Light: "lights",
    Fluid: "fluids",
    Profile: "profiles",
}


def noun(kind: type[Part]) -> str:
    return SHELVES[kind].removesuffix("s")


@dataclass(frozen=True)
class Catalogue(params.Record):
    pumps: tuple[Pump, ...] = ()
    nozzles: tuple[Nozzle, ...] = ()
    pipes: tuple[PipeSize, ...] = ()
    lights: tuple[Light, ...] = ()
    fluids: tuple[Fluid, ...] = ()
    profiles: tuple[Profile, ...] = ()

    def validate(self) -> None:
        for kind, shelf in SHELVES.items():
            params.require_distinct((part.name for part in self.shelf(kind)), shelf)

    def __iter__(self) -> Iterator[Part]:
        for kind in SHELVES:
            yield from self.shelf(kind)

    def shelf(self, kind: type[P]) -> tuple[P, ...]:
        return cast(tuple[P, ...], getattr(self, SHELVES[kind]))

    def find(self, kind: type[P], name: str) -> P | None:
        return next((part for part in self.shelf(kind) if part.name == name), None)

    def get(self, kind: type[P], name: str) -> P:
        part = self.find(kind, name)
        if part is None:
            raise FountainError(f"There is no {noun(kind)} named “{name}” in the equipment.")
        return part

    def with_part(self, part: Part, replacing: str | None = None) -> "Catalogue":
        """With the part in the place of its namesake, or of `replacing`, or else at the end."""
        old_name = replacing or part.name
        shelf = self.shelf(type(part))
        if self.find(type(part), old_name):
            return self._with_shelf(type(part), (part if p.name == old_name else p for p in shelf))
        return self._with_shelf(type(part), (*shelf, part))

    def merged(self, *others: "Catalogue") -> "Catalogue":
        """Of namesakes, the one that comes first stays."""
        catalogue = self
        for kind in SHELVES:
            found: dict[str, Part] = {}
            for each in (self, *others):
                for part in each.shelf(kind):
                    found.setdefault(part.name.casefold(), part)
            catalogue = catalogue._with_shelf(kind, found.values())
        return catalogue

    def without(self, kind: type[Part], name: str) -> "Catalogue":
        return self._with_shelf(kind, (part for part in self.shelf(kind) if part.name != name))

    def _with_shelf(self, kind: type[Part], parts: Iterable[Part]) -> "Catalogue":
        return replace(self, **{SHELVES[kind]: tuple(parts)})  # type: ignore[arg-type]
