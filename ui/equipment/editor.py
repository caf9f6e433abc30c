"""What every editor has, and the editor of the kinds that are only a form."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, Generic

from PySide6.QtWidgets import QComboBox, QLineEdit, QStackedWidget, QTabBar, QWidget

from fountainstudio.equipment.catalogue import P
from fountainstudio.equipment.parts import Part, PipeSize
from fountainstudio.files.tables import Table
from fountainstudio.params import params_of

from ..widgets.form import Changes, Form
from ..widgets.number_table import NumberTable
from ..widgets.panel import column, fill, scrolling
from ..widgets.plot import Plot
from ..widgets.text import label, restyle
from .charts import Picture
from .starters import STARTER_SOURCE, key_figure
from .table_import import PASTED, TableImport

_CAPTION_WIDTH = 112
_FROM_TABLE = "Points from "


class Editor(QWidget, Generic[P]):
    """`save` stores an edited part, or raises FountainError. It comes back by `show_part`."""

    def __init__(self, part: P, save: Callable[[Part], None]) -> None:
        super().__init__()
        self.part, self._save = part, save
        self._forms: list[Form] = []

    @property
    def has_refused_input(self) -> bool:
        return any(form.fault for form in self.findChildren(Form)) or any(
            table.fault for table in self.findChildren(NumberTable)
        )

    def field(self, name: str) -> Any:
        return next(form.fields[name] for form in self._forms if name in form.fields)

    def form(self, names: Iterable[str]) -> Form:
        self._forms.append(Form.of(type(self.part), self.change, names))
        self._forms[-1].set_caption_width(_CAPTION_WIDTH)
        return self._forms[-1]

    def change(self, changes: Changes) -> None:
        self._save(replace(self.part, **changes))

    def show_part(self, part: P) -> None:
        self.part = part
        for form in self._forms:
            form.show_record(part)

    def make_read_only(self) -> None:
        for form in self.findChildren(Form):
            for field in form.fields.values():
                if isinstance(field, QLineEdit):
                    field.setReadOnly(True)
                elif isinstance(field, QComboBox):
                    field.setEnabled(False)
        for table in self.findChildren(NumberTable):
            table.set_read_only(True)
        for importer in self.findChildren(TableImport):
            importer.hide()


class FormEditor(Editor[Part]):
    def __init__(self, part: Part, save: Callable[[Part], None]) -> None:
        super().__init__(part, save)
        self._figure, self._source = label("", "muted"), label("", "muted", wrap=True)
        kind: type = type(part)
        form = self.form(params_of(kind))
        fill(self, scrolling(column(form, self._figure, self._source)))

    def show_part(self, part: Part) -> None:
        super().show_part(part)
        self._figure.setText(": ".join(key_figure(part)))
        self._figure.setVisible(isinstance(part, PipeSize))
        self._source.setText(f"Source: {part.source or 'not stated'}")


class PlottedEditor(Editor[P]):
    """The plot stays in sight above the pages, and follows the page that is open."""

    def __init__(self, part: P, save: Callable[[Part], None]) -> None:
        super().__init__(part, save)
        self.plot, self.caption = Plot(), label(wrap=True)
        self.plot.setMinimumHeight(180)
        self.tabs, self._pages = QTabBar(), QStackedWidget()
        self.tabs.setStyleSheet("QTabBar::tab { padding: 5px 4px; }")
        self.importer = TableImport(self.take_table)
        self._source = label("", "muted", wrap=True)
        self._typed: P | None = None

    def picture(self, part: P) -> Picture:
        raise NotImplementedError

    def take_table(self, table: Table, units: Mapping[str, str]) -> list[str]:
        raise NotImplementedError

    def lay_out(self, pages: Mapping[str, Iterable[QWidget]]) -> None:
        about = (self.form(["source"]), self._source)
        for title, widgets in {**pages, "Source": about}.items():
            self.tabs.addTab(title)
            self._pages.addWidget(scrolling(column(*widgets)))
        top = column(self.form(["name"]), self.importer, margin=0, stretch=False)
        self._forms[-1].set_caption_width(0)
        caption = column(self.caption, margin=0, stretch=False)
        top.setContentsMargins(8, 0, 8, 6)
        caption.setContentsMargins(8, 3, 8, 0)
        layout = fill(self, top, self.plot, caption, self.tabs, self._pages)
        layout.setStretchFactor(self.plot, 4)
        layout.setStretchFactor(self._pages, 5)
        self.tabs.currentChanged.connect(self._turn_to)

    def offer(self, changes: Changes, final: bool) -> None:
        """While a number is being typed, it is only drawn."""
        self._typed = None
        try:
            if final:
                self.change(changes)
            else:
                self._typed = replace(self.part, **changes)
        finally:
            self.draw()

    def source_for(self, table: Table) -> str:
        """An earlier source stays, but no longer takes the credit for the table's numbers."""
        origin = "a pasted table" if table.source == PASTED else table.source
        earlier = self.part.source.split(_FROM_TABLE)[0].removeprefix(STARTER_SOURCE)
        return f"{earlier} {_FROM_TABLE}{origin}.".replace("  ", " ").strip()

    def show_part(self, part: P) -> None:
        if part != self.part:
            self._typed = None
            self.importer.dismiss()
        super().show_part(part)
        self._source.setText(part.source or "Say where these numbers come from.")
        self.draw()

    def draw(self) -> None:
        picture = self.picture(self._typed or self.part)
        self.plot.show_chart(picture.chart, "No curve")
        self.caption.setText(picture.caption)
        restyle(self.caption, "role", "warning" if picture.is_warning else "muted")

    def _turn_to(self, index: int) -> None:
        self._pages.setCurrentIndex(index)
        self.draw()
