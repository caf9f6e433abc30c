"""The editor of one entry, which it follows through renames and their undoing."""

from typing import Any

from PySide6.QtWidgets import QWidget

from fountainstudio.equipment.nozzle import Nozzle
from fountainstudio.equipment.parts import Part
from fountainstudio.equipment.profile import Profile
from fountainstudio.equipment.pump import Pump

from ..widgets.panel import fill
from .editor import Editor, FormEditor
from .nozzle_editor import NozzleEditor
from .profile_editor import ProfileEditor
from .pump_editor import PumpEditor
from .shelves import Entry, Shelves

_EDITORS: dict[type[Part], Any] = {Pump: PumpEditor, Nozzle: NozzleEditor, Profile: ProfileEditor}


class Detail(QWidget):
    def __init__(self, shelves: Shelves, entry: Entry) -> None:
        super().__init__()
        self.entry, self._shelves = entry, shelves
        self._names = [entry.name]
        make = _EDITORS.get(entry.kind, FormEditor)
        self.editor: Editor[Any] = make(shelves.get(entry), self._save)
        fill(self, self.editor)
        if entry.place == "bundled":
            self.editor.make_read_only()

    def follow(self) -> bool:
        """Show the part as it is now. False if it is gone."""
        for name in (self.entry.name, *reversed(self._names)):
            entry = self.entry._replace(name=name)
            if part := self._shelves.find(entry):
                self.entry = entry
                self.editor.show_part(part)
                return True
        return False

    def _save(self, part: Part) -> None:
        self._names.append(part.name)
        try:
            self._shelves.save(self.entry, part)
        except ValueError:
            self._names.pop()
            raise
        self.follow()
