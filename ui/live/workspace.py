"""The Live tab and its menu. Its widgets are built when it is first shown."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMainWindow

from fountainstudio.equipment.profile import Profile
from fountainstudio.errors import FountainError
from fountainstudio.show.patch_edits import address_all, clear_patch

from ..shell.commands import Command, Entry
from ..shell.workspace import Editing, Studio, Workspace
from ..widgets.fields import TextField
from ..widgets.panel import fill
from .desk import Desk
from .indicator import Indicator
from .page import Page

MENU: list[Entry] = [
    *("live.arm", "live.stop", "-", "live.address", "live.readdress", "live.clear"),
    *("live.profiles", "-", "live.fseq"),
]


class LiveWorkspace(Workspace):
    def __init__(self, studio: Studio) -> None:
        super().__init__(studio)
        self.desk = desk = Desk(studio, self)
        self.page: Page | None = None
        self.indicator: Indicator | None = None
        commands = studio.commands

        def may_patch() -> bool:
            return bool(studio.document.project.installation.jets) and not desk.armed

        commands.add([
            Command("live.arm", "&Arm Output", self._arm, "", "access-point",
                    lambda: not desk.armed,
                    tip="Start the pumps, and send them the show while it plays."),
            Command("live.stop", "&Stop Output", desk.stop, "Esc", "stop-circle-outline",
                    lambda: desk.armed, tip="Bring pumps, valves and lights down, and disarm."),
            Command("live.address", "A&ddress Automatically", self._address, "", "auto-fix",
                    may_patch, tip="Give free channels to whatever has no sound address."),
            Command("live.readdress", "&Renumber All", partial(self._address, afresh=True), "",
                    "sort-numeric-ascending", may_patch,
                    tip="Number everything afresh from the first channel. Profiles stay."),
            Command("live.clear", "&Clear Patch", self._clear, enabled=may_patch),
            Command("live.profiles", "DMX &Profiles…",
                    lambda: commands["catalogue.profiles"].trigger(), icon="tune-vertical"),
            Command("live.fseq", "Export &FSEQ…", lambda: commands["export.Sequence"].trigger(),
                    icon="export", tip="For a stand-alone player, such as Falcon Player."),
        ])  # fmt: skip
        desk.changed.connect(commands.refresh)
        self.editing = {
            "delete": Editing(
                lambda: self.page.table.remove_addresses() if self.page else None,
                lambda: (
                    bool(self.page and self.page.table.selectionModel().hasSelection())
                    and not desk.armed
                ),
            ),
            "select_all": Editing(lambda: self.page.table.selectAll() if self.page else None),
        }

    def showEvent(self, event: QShowEvent) -> None:
        if self.page is None:
            self.page = Page(self.studio, self.desk)
            fill(self, self.page)
            self.main_view = self.page.table
            self.page.show()

    def stop_work(self) -> None:
        self.desk.stop_and_wait()

    def _arm(self) -> None:
        if page := self.page:
            host = page.target.fields["host"]
            if isinstance(host, TextField):
                host.editingFinished.emit()
            if page.target.has_refused_values:
                raise FountainError(page.target.fault)
            # The focus would pass to Stop, where the space bar would press it.
            page.table.setFocus(Qt.FocusReason.OtherFocusReason)
        self._join_window()
        try:
            self.desk.arm()
        except FountainError as error:
            if page:
                page.show_hindrance(str(error))
            raise

    def _join_window(self) -> None:
        window = self.window()
        if self.indicator is None and isinstance(window, QMainWindow):
            self.indicator = Indicator(self.desk)
            window.statusBar().addPermanentWidget(self.indicator)
            self.indicator.refresh()
            # Whoever reaches for a Stop button means it, whichever one it is.
            self.studio.commands["stop"].triggered.connect(self.desk.stop)

    def _address(self, *, afresh: bool = False) -> None:
        profiles = self.studio.library.parts(Profile)
        title = "Renumber All" if afresh else "Address Automatically"
        document = self.studio.document
        before = document.project
        if document.edit(title, partial(address_all, profiles=profiles, afresh=afresh)):
            same = document.project is before
            document.said.emit("No address had to change." if same else "All are addressed.", False)
        self.studio.commands.tab_requested.emit("Live")

    def _clear(self) -> None:
        self.studio.document.edit("Clear Patch", clear_patch)
        self.studio.commands.tab_requested.emit("Live")
