"""The three places where equipment lives, and the undoable edits between them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from fountainstudio.equipment.catalogue import Catalogue, noun
from fountainstudio.equipment.parts import Part
from fountainstudio.errors import FountainError
from fountainstudio.params import LONGEST_NAME, unused_name
from fountainstudio.show.equipment_edits import put_part, remove_part, users_of

from ..shell.document import Document
from ..shell.library import Library
from ..widgets.text import counted
from .starters import starter

Place = Literal["project", "own", "bundled"]
PLACES: dict[Place, str] = {
    "project": "This project",
    "own": "My catalogue",
    "bundled": "Bundled, read-only",
}


class Entry(NamedTuple):
    place: Place
    kind: type[Part]
    name: str


def listed(names: Sequence[str], most: int = 6) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


class Shelves:
    def __init__(self, document: Document, library: Library) -> None:
        self.document, self.library = document, library
        self.declined: set[Part] = set()
        """Catalogue entries that the user does not want in place of the project's copies."""

    def catalogue(self, place: Place) -> Catalogue:
        if place == "project":
            return self.document.project.equipment
        return self.library.own if place == "own" else self.library.bundled

    def find(self, entry: Entry) -> Part | None:
        return self.catalogue(entry.place).find(entry.kind, entry.name)

    def get(self, entry: Entry) -> Part:
        return self.catalogue(entry.place).get(entry.kind, entry.name)

    def users(self, entry: Entry) -> list[str]:
        return users_of(self.document.project, entry.kind, entry.name)

    def original(self, copy: Part) -> Part | None:
        """The catalogue's entry, if the project's copy differs from it."""
        kind, library = type(copy), self.library
        found = library.own.find(kind, copy.name) or library.bundled.find(kind, copy.name)
        return None if found == copy else found

    def updates(self) -> list[Part]:
        originals = map(self.original, self.catalogue("project"))
        return [part for part in originals if part and part not in self.declined]

    def add(self, kind: type[Part]) -> Entry:
        return self._add(starter(kind), self._home, f"Add {noun(kind)}")

    def duplicate(self, entry: Entry) -> Entry:
        twin = replace(self.get(entry), name=f"{entry.name[: LONGEST_NAME - 5]} copy")
        place = self._home if entry.place == "bundled" else entry.place
        return self._add(twin, place, f"Duplicate {noun(entry.kind)}")

    def save(self, entry: Entry, part: Part) -> None:
        title = f"Edit {noun(entry.kind)}"
        if entry.place == "bundled":
            raise FountainError("Bundled equipment is read-only. Duplicate it to change it.")
        if entry.place == "own":
            self.library.change(title, lambda own: own.with_part(part, entry.name))
            return
        project = put_part(self.document.project, part, entry.name)
        # Who edits a copy means it to differ.
        if original := self.original(part):
            self.declined.add(original)
        self.document.commit(title, project)

    def copy_to(self, place: Place, parts: Iterable[Part], title: str) -> None:
        """A namesake is replaced."""
        if place == "project":
            project = self.document.project
            for part in parts:
                project = put_part(project, part)
            self.document.commit(title, project)
            return

        def with_parts(own: Catalogue) -> Catalogue:
            for part in parts:
                own = own.with_part(part)
            return own

        self.library.change(title, with_parts)

    def delete(self, entries: Sequence[Entry]) -> str:
        """All or nothing. Returns what to tell the user."""
        places = {entry.place for entry in entries}
        if "bundled" in places:
            raise FountainError("Bundled equipment is read-only, and cannot be deleted.")
        if len(places) > 1:
            raise FountainError("Delete from the project and from your catalogue separately.")
        title = f"Delete {noun(entries[0].kind)}"
        told = f"Deleted {listed([f'“{entry.name}”' for entry in entries], 3)}."
        if places == {"project"}:
            project = self.document.project
            for entry in entries:
                project = remove_part(project, entry.kind, entry.name)
            self.document.commit(title, project)
            return told

        def without(own: Catalogue) -> Catalogue:
            for entry in entries:
                own = own.without(entry.kind, entry.name)
            return own

        self.library.change(title, without)
        users = list(dict.fromkeys(user for entry in entries for user in self.users(entry)))
        return told + (f" The project keeps its copy, used by {listed(users)}." if users else "")

    def take_in(self, catalogue: Catalogue) -> str:
        """Add to the user's catalogue, replacing nothing. Returns what to tell the user."""
        added: list[Part] = []
        renamed: list[str] = []

        def merged(own: Catalogue) -> Catalogue:
            for part in catalogue:
                shelf = own.shelf(type(part))
                if part not in shelf:
                    name = unused_name(part.name, (each.name for each in shelf))
                    added.append(replace(part, name=name))
                    renamed.extend([f"“{name}”"] if name != part.name else [])
                    own = own.with_part(added[-1])
            return own

        self.library.change("Import equipment", merged)
        kinds = [type(part) for part in added]
        counts = [counted(kinds.count(kind), noun(kind)) for kind in dict.fromkeys(kinds)]
        told = f"Added {', '.join(counts) or 'nothing new'} to your catalogue."
        return told + (f" Renamed, as the name was taken: {listed(renamed)}." if renamed else "")

    @property
    def _home(self) -> Place:
        return "project" if self.library.failure else "own"

    def _add(self, part: Part, place: Place, title: str) -> Entry:
        taken = (each.name for each in self.library.parts(type(part)))
        part = replace(part, name=unused_name(part.name, taken))
        self.copy_to(place, [part], title)
        return Entry(place, type(part), part.name)
