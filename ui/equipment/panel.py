"""The Equipment dock: a list of entries, which gives way to the editor of one."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QMenu, QStackedWidget, QTabBar, QToolButton

from fountainstudio.equipment.catalogue import SHELVES, Catalogue, noun
from fountainstudio.equipment.parts import Part
from fountainstudio.errors import FountainError
from fountainstudio.files.catalogues import SUFFIX, read_catalogue, write_catalogue

from ..shell.file_dialogs import ask_to_open, ask_to_save
from ..shell.workspace import Studio
from ..widgets.panel import LazyPanel, button, column, fill, icon_button, row
from ..widgets.text import label, restyle, tooltip
from ..widgets.theme import set_icon
from .detail import Detail
from .part_list import PartList
from .shelves import PLACES, Entry, Place, Shelves, listed

_KINDS = list(SHELVES)
_FILE_KIND = "Equipment catalogue"


class EquipmentPanel(LazyPanel):
    def __init__(self, studio: Studio) -> None:
        super().__init__()
        self._document, self._library = studio.document, studio.library
        self.shelves = Shelves(studio.document, studio.library)
        self.detail: Detail | None = None
        self._unfinished: dict[Entry, Detail] = {}
        """Editors that were left with refused input, which is there on coming back."""
        self.commands: dict[str, QAction] = {}
        self.buttons: dict[str, QToolButton] = {}
        self._menu = QMenu(self)
        self._make_commands()
        self._make_widgets()
        self._document.project_changed.connect(self.invalidate)
        self._document.opened.connect(self._start_afresh)
        self._library.changed.connect(self.invalidate)

    @property
    def kind(self) -> type[Part]:
        return _KINDS[self.tabs.currentIndex()]

    def show_kind(self, kind: type[Part]) -> None:
        self._leave_detail()
        self.search.clear()
        self.tabs.setCurrentIndex(_KINDS.index(kind))
        self.refresh()

    def show_part(self, kind: type[Part], name: str) -> None:
        """Open the project's copy, or else the user's entry, or else the bundled one."""
        self.show_kind(kind)
        entries = (Entry(place, kind, name) for place in PLACES)
        if entry := next(filter(self.shelves.find, entries), None):
            self.open(entry)

    def open(self, entry: Entry) -> None:
        self._leave_detail()
        self.detail = self._unfinished.pop(entry, None) or Detail(self.shelves, entry)
        self._pages.addWidget(self.detail)
        self._pages.setCurrentWidget(self.detail)
        self.refresh()

    def refresh(self) -> None:
        if self.detail and not self.detail.follow():
            self._leave_detail()
        if self.detail:
            self._show_place(self.detail.entry)
        else:
            self.list.show_parts(self.kind, self.search.text())
        self.search.setPlaceholderText(f"Search {SHELVES[self.kind]}")
        in_list = (self._finder, self.buttons["add"], self.buttons["edit"])
        in_detail = (self.back_button, self.place)
        # Hide first: with both sets on show for a moment, the dock would be pushed wider.
        for widget in in_list if self.detail else in_detail:
            widget.hide()
        for widget in in_detail if self.detail else in_list:
            widget.show()
        self._failure.setText(f"Your catalogue is not available. {self._library.failure}")
        self._failure.setVisible(bool(self._library.failure) and self.detail is None)
        names = [f"“{part.name}”" for part in self.shelves.updates()]
        self.offer_text.setText(f"The catalogue differs from this project for {listed(names, 3)}.")
        self.offer.setVisible(bool(names))
        self._enable()

    def _make_commands(self) -> None:
        commands: list[tuple[str, str, str, Callable[[], str | None]]] = [
            ("add", "Add", "plus", self._add),
            ("edit", "Open", "pencil-outline", lambda: self.open(self._chosen[0])),
            ("duplicate", "Duplicate", "content-duplicate", self._duplicate),
            ("delete", "Delete", "trash-can-outline", self._delete),
            ("to_project", "Copy to This Project", "file-plus-outline", self._copier("project")),
            ("to_own", "Copy to My Catalogue", "account-plus-outline", self._copier("own")),
            ("import", "Import Catalogue…", "import", self._import),
            ("export", "Export Selected…", "export", partial(self._export, None)),
            ("export_own", "Export My Catalogue…", "", partial(self._export, "own")),
            ("export_project", "Export Project's Equipment…", "", partial(self._export, "project")),
        ]
        for name, title, glyph, run in commands:
            action = self.commands[name] = self._menu.addAction(title, partial(self._run, run))
            if glyph:
                set_icon(action, glyph)
            if name in ("delete", "to_own"):
                self._menu.addSeparator()
        for name in ("add", "edit", "duplicate", "delete", "to_project", "to_own"):
            self.buttons[name] = QToolButton()
            self.buttons[name].setDefaultAction(self.commands[name])
        self.buttons["add"].setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def _make_widgets(self) -> None:
        self.tabs, self.search, self.list = QTabBar(), QLineEdit(), PartList(self.shelves)
        self.tabs.setStyleSheet("QTabBar::tab { padding: 5px 4px; }")
        for shelf in SHELVES.values():
            self.tabs.addTab(shelf.capitalize())
        self.search.setClearButtonEnabled(True)
        self.search.setAccessibleName("Search")
        self._finder = column(self.tabs, self.search, margin=0, stretch=False)
        self.back_button = icon_button("arrow-left", "Back to the list", self._go_back)
        self.place = label("", "muted", wrap=True)
        more = icon_button("dots-vertical", "Import, export and more", lambda: None)
        more.setMenu(self._menu)
        more.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        add, *others = self.buttons.values()
        tools = row(self.back_button, add, None, *others, more)
        tools.findChildren(QHBoxLayout)[0].setSpacing(1)
        self.note, self._failure = label(wrap=True), label("", "error", wrap=True)
        self.note.hide()
        self.offer_text = label("", "warning", wrap=True)
        self.update_button = button("Update project", partial(self._run, self._update))
        self.keep_button = button("Keep", self._decline)
        answers = row(None, self.keep_button, self.update_button)
        self.offer = column(self.offer_text, answers, margin=0, stretch=False)
        parts = (self._finder, tools, self.place, self._failure, self.offer, self.note)
        top = column(*parts, margin=0, stretch=False)
        top.setContentsMargins(8, 0, 8, 6)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.list)
        fill(self, top, self._pages).setStretchFactor(self._pages, 1)
        self.tabs.currentChanged.connect(self._go_back)
        self.search.textChanged.connect(self.invalidate)
        self.list.itemSelectionChanged.connect(self._enable)
        self.list.opened.connect(self.open)
        self.list.delete_pressed.connect(self.commands["delete"].trigger)
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.list.customContextMenuRequested.connect(self._pop_up)

    @property
    def _chosen(self) -> list[Entry]:
        return [self.detail.entry] if self.detail else self.list.chosen

    def _enable(self) -> None:
        chosen = self._chosen
        places = {entry.place for entry in chosen}
        for name, enabled in {
            "edit": len(chosen) == 1 and self.detail is None,
            "duplicate": len(chosen) == 1,
            "delete": chosen and "bundled" not in places,
            "to_project": chosen and "project" not in places,
            "to_own": chosen and "own" not in places,
            "export": chosen,
        }.items():
            self.commands[name].setEnabled(bool(enabled))
        self.commands["add"].setText(f"Add {noun(self.kind)}")

    def _show_place(self, entry: Entry) -> None:
        text, users = PLACES[entry.place], self.shelves.users(entry)
        if entry.place == "project":
            text += f" · used by {listed(users, 2)}" if users else " · not in use"
        elif entry.place == "bundled":
            text += " · duplicate it to edit"
        self.place.setText(text)
        self.place.setToolTip(tooltip(listed(users, 60) if entry.place == "project" else ""))

    def _pop_up(self, point: QPoint) -> None:
        self._menu.popup(self.list.viewport().mapToGlobal(point))

    def _run(self, command: Callable[[], str | None]) -> None:
        # Tool buttons take no focus, so a field that is being typed in has not been left yet.
        if self.detail:
            self.back_button.setFocus()
        try:
            self._say(command() or "")
        except FountainError as error:
            self._say(str(error), "error")

    def _say(self, text: str, role: str = "muted") -> None:
        self.note.setText(text)
        self.note.setVisible(bool(text))
        restyle(self.note, "role", role)

    def _go_back(self) -> None:
        entry = self._leave_detail()
        self.refresh()
        if entry:
            self.list.choose(entry)
            self.list.setFocus()

    def _leave_detail(self) -> Entry | None:
        self._say("")
        if self.detail is None:
            return None
        self.back_button.setFocus()
        detail, self.detail = self.detail, None
        if detail is None:
            return None
        self._pages.removeWidget(detail)
        self._pages.setCurrentWidget(self.list)
        if self.shelves.find(detail.entry) and detail.editor.has_refused_input:
            self._unfinished[detail.entry] = detail
        else:
            detail.deleteLater()
        return detail.entry

    def _start_afresh(self) -> None:
        self.shelves.declined.clear()
        self._leave_detail()
        for entry in [entry for entry in self._unfinished if entry.place == "project"]:
            self._unfinished.pop(entry).deleteLater()
        self.invalidate()

    def _add(self) -> None:
        self._open_new(self.shelves.add(self.kind))

    def _duplicate(self) -> None:
        self._open_new(self.shelves.duplicate(self._chosen[0]))

    def _open_new(self, entry: Entry) -> None:
        self.search.clear()
        self.open(entry)
        if self.detail:
            self.detail.editor.field("name").setFocus()
            self.detail.editor.field("name").selectAll()

    def _delete(self) -> str:
        return self.shelves.delete(self._chosen)

    def _copier(self, place: Place) -> Callable[[], str]:
        def copy() -> str:
            parts = [self.shelves.get(entry) for entry in self._chosen]
            there, where = self.shelves.catalogue(place), PLACES[place].lower()
            replaced = [p.name for p in parts if there.find(type(p), p.name) not in (None, p)]
            self.shelves.copy_to(place, parts, f"Copy to {where}")
            instead = f", in place of the old {listed(replaced)}" if replaced else ""
            return f"Copied to {where}{instead}."

        return copy

    def _update(self) -> str:
        self.shelves.copy_to("project", self.shelves.updates(), "Update from the catalogue")
        return ""

    def _decline(self) -> None:
        self.shelves.declined.update(self.shelves.updates())
        self.refresh()

    def _import(self) -> str | None:
        path = ask_to_open(self, "Import Catalogue", f"{_FILE_KIND} (*{SUFFIX});;All files (*)")
        return self.shelves.take_in(read_catalogue(path)) if path else None

    def _export(self, place: Place | None) -> str | None:
        catalogue = self.shelves.catalogue(place) if place else Catalogue()
        for entry in () if place else self._chosen:
            part = self.shelves.get(entry)
            if catalogue.find(entry.kind, entry.name) not in (None, part):
                raise FountainError(f"Two selected entries are named “{entry.name}”. Choose one.")
            catalogue = catalogue.with_part(part)
        parts = list(catalogue)
        if not parts:
            raise FountainError("There is nothing to export yet.")
        stem = parts[0].name if len(parts) == 1 else "Equipment"
        path = ask_to_save(self, "Export Equipment", stem, SUFFIX, _FILE_KIND)
        if path is None:
            return None
        write_catalogue(path, catalogue)
        return f"Exported to {path.name}."
