"""The equipment at hand besides the project's own: the bundled catalogue and the user's."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtGui import QUndoCommand

from fountainstudio.equipment.catalogue import Catalogue, P
from fountainstudio.equipment.parts import Part
from fountainstudio.errors import FountainError
from fountainstudio.files.catalogues import (
    bundled_catalogue,
    change_user_catalogue,
    read_user_catalogue,
)

from .document import Document


class Library(QObject):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.own = Catalogue()
        self.failure = ""
        """Why the user's catalogue cannot be read, if it cannot."""
        self.reload()
        if window := document.parent():
            window.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.WindowActivate:
            self.reload()
        return False

    @property
    def bundled(self) -> Catalogue:
        return bundled_catalogue()

    @property
    def at_hand(self) -> Catalogue:
        """The project's, the user's and the bundled. Of namesakes, the first."""
        return self._document.project.equipment.merged(self.own, self.bundled)

    def parts(self, kind: type[P]) -> list[P]:
        return list(self.at_hand.shelf(kind))

    def reload(self) -> None:
        """Take up what another window has saved."""
        before = self.own, self.failure
        try:
            self.own, self.failure = read_user_catalogue(), ""
        except FountainError as error:
            self.failure = str(error)
        if (self.own, self.failure) != before:
            self.changed.emit()

    def change(self, title: str, edit: Callable[[Catalogue], Catalogue]) -> None:
        """Save an edit of the user's catalogue at once, as one undo step."""
        before, after = self._save(edit, seen=self.own)
        if before != after:
            self._document.undo_stack.push(_CatalogueEdit(self, title, before, after))

    def _save(
        self, edit: Callable[[Catalogue], Catalogue], seen: Catalogue
    ) -> tuple[Catalogue, Catalogue]:
        """A part is replaced or removed only if it is on disk as it is in `seen`."""
        before = self.own

        def checked(catalogue: Catalogue) -> Catalogue:
            nonlocal before
            before, after = catalogue, edit(catalogue)
            if unseen := set(before) - set(after) - set(seen):
                raise _overtaken(min(unseen, key=lambda part: part.name))
            return after

        try:
            self.own, self.failure = change_user_catalogue(checked), ""
        except FountainError:
            self.reload()
            raise
        self.changed.emit()
        return before, self.own

    def _replay(self, before: Catalogue, after: Catalogue) -> None:
        """Only the difference is applied, which spares what another window has saved since."""

        def difference(catalogue: Catalogue) -> Catalogue:
            if catalogue == before:
                return after
            old, new = set(before), set(after)
            for part in old - new:
                catalogue = catalogue.without(type(part), part.name)
            for part in new - old:
                catalogue = catalogue.with_part(part)
            return catalogue

        self._document.attempt(lambda: self._save(difference, seen=before))


def _overtaken(part: Part) -> FountainError:
    return FountainError(
        f"Another window has changed “{part.name}” in your catalogue. Its version is kept, "
        "and is now shown here."
    )


class _CatalogueEdit(QUndoCommand):
    def __init__(self, library: Library, title: str, before: Catalogue, after: Catalogue) -> None:
        super().__init__(title)
        self._library, self._before, self._after = library, before, after
        self._applied = True

    def redo(self) -> None:
        if not self._applied:
            self._library._replay(self._before, self._after)
        self._applied = True

    def undo(self) -> None:
        self._library._replay(self._after, self._before)
        self._applied = False
