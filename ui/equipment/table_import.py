"""Pasting or importing a table into an editor, with a question where it names no units."""

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QApplication, QFormLayout, QWidget

from fountainstudio.errors import FountainError
from fountainstudio.files.curve_tables import MissingUnits
from fountainstudio.files.tables import Table, parse_table, read_table

from ..shell.file_dialogs import TABLES, ask_to_open
from ..widgets.fields import ChoiceField
from ..widgets.panel import button, fill, row
from ..widgets.text import label, restyle

PASTED = "The pasted table"


class TableImport(QWidget):
    """`take(table, units)` returns notes for the user, or raises FountainError."""

    def __init__(self, take: Callable[[Table, Mapping[str, str]], list[str]]) -> None:
        super().__init__()
        self._take = take
        self._table: Table | None = None
        self.units: dict[str, ChoiceField] = {}
        self.paste_button = button("Paste table", self._paste_clipboard, "content-paste")
        self.import_button = button("Import…", self._import_file, "file-import-outline")
        self.read_button = button("Use these units", self._read)
        self.read_button.setProperty("role", "primary")
        self.note = label(wrap=True)
        self._question = QWidget()
        self._choices = QFormLayout(self._question)
        self._choices.setContentsMargins(0, 0, 0, 0)
        self._answers = row(None, button("Cancel", self.dismiss), self.read_button)
        buttons = row(self.paste_button, self.import_button)
        fill(self, buttons, self.note, self._question, self._answers).setSpacing(4)
        self.dismiss()

    def paste(self, text: str) -> None:
        self._start(lambda: parse_table(text, PASTED))

    def dismiss(self) -> None:
        self._say("", "muted")

    def _paste_clipboard(self) -> None:
        if (text := QApplication.clipboard().text()).strip():
            self.paste(text)
        else:
            self._say("The clipboard holds no text. Copy the cells of a table first.", "error")

    def _import_file(self) -> None:
        if path := ask_to_open(self, "Import a Table", TABLES):
            self._start(lambda: read_table(path))

    def _start(self, read: Callable[[], Table]) -> None:
        self.units = {}
        while self._choices.rowCount():
            self._choices.removeRow(0)
        try:
            self._table = read()
        except FountainError as error:
            self._say(str(error), "error")
        else:
            self._read()

    def _read(self) -> None:
        assert self._table
        units = {name: field.value() for name, field in self.units.items() if field.value()}
        try:
            notes = self._take(self._table, units)
        except MissingUnits as missing:
            for name, symbols in missing.choices.items():
                if name not in self.units:
                    self._ask(name, symbols)
            self._say(str(missing), "warning", asking=True)
        except FountainError as error:
            self._say(f"{error} Nothing was changed.", "error", asking=bool(self.units))
        else:
            self._say(" ".join(notes), "muted")

    def _ask(self, name: str, symbols: list[str]) -> None:
        """No unit is chosen at first, so that none is taken by oversight."""
        field = self.units[name] = ChoiceField([(symbol, symbol) for symbol in symbols])
        field.setPlaceholderText("Choose")
        field.set_value(None)
        title = f"{'NPSH' if name == 'npsh' else name.capitalize()} in"
        field.setAccessibleName(title)
        self._choices.addRow(label(title), field)

    def _say(self, text: str, role: str, *, asking: bool = False) -> None:
        self.note.setText(text)
        self.note.setVisible(bool(text))
        restyle(self.note, "role", role)
        self._question.setVisible(asking)
        self._answers.setVisible(asking)
