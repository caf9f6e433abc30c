"""The Live tab's widgets: the patch on the left, and the output on the right."""

from contextlib import suppress

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QToolButton, QWidget

from fountainstudio.control.link import MULTICAST, THIS_MACHINE
from fountainstudio.errors import FieldError, FountainError
from fountainstudio.files.fseq import music_note
from fountainstudio.params import Choice, Text
from fountainstudio.show.address import CHANNELS
from fountainstudio.show.patch import PROTOCOLS, cautions, fixtures, universes

from ..shell.workspace import Studio
from ..widgets.fields import ChoiceField
from ..widgets.form import Changes, Form
from ..widgets.panel import LazyPanel, button, column, row
from ..widgets.text import counted, label, restyle
from ..widgets.theme import look
from .desk import Desk
from .monitor import Monitor
from .patch_table import PatchTable
from .tester import Tester

_TARGET = {
    "protocol": Choice("Protocol", "", tuple((key, p.title) for key, p in PROTOCOLS.items())),
    "host": Text(
        "Send to",
        f"HOST or HOST:PORT. {THIS_MACHINE} is this computer. For sACN, “{MULTICAST}” also serves.",
    ),
}
_INTERLOCKS = "Wind and water-level interlocks belong to the site's controller."


class Page(LazyPanel):
    def __init__(self, studio: Studio, desk: Desk) -> None:
        super().__init__()
        self._studio, self._document, self._desk = studio, studio.document, desk
        self._shown: tuple[object, ...] = ()
        self.table, self.monitor, self.tester = PatchTable(studio), Monitor(), Tester(studio, desk)
        self.target = Form(_TARGET, self._aim)
        self.universe = ChoiceField()
        self.universe.setAccessibleName("Universe on the monitor")
        self.universe.setFixedWidth(190)
        self.arm_button = button("Arm output", lambda: studio.commands["live.arm"].trigger())
        self.arm_button.setProperty("role", "primary")
        self.stop_button = button("Stop", desk.stop, "stop-circle-outline")
        self.status, self.reading = label("", "figure", wrap=True), label("", "muted")
        self.reading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.summary, self.cautions = label(wrap=True), label("", "warning", wrap=True)
        self.hindrance = label("", "error", wrap=True)
        self._lay_out()
        for signal in (self._document.project_changed, self._document.analysis_changed):
            signal.connect(self.invalidate)
        desk.changed.connect(self.invalidate)
        desk.ticked.connect(self._show_levels)
        self.monitor.pointed.connect(self._show_levels)
        self.universe.committed.connect(self._show_universe)
        self.table.selectionModel().selectionChanged.connect(self._picked)
        self.table.refused.connect(self._show_refusal)

    def refresh(self) -> None:
        desk, project = self._desk, self._document.project
        shown = (project.installation, project.equipment, desk.protocol, look.colors)
        if not (self._shown and all(a is b for a, b in zip(shown, self._shown, strict=True))):
            self._shown = shown
            self._show_patch()
        self.table.rows.locked = desk.armed
        if desk.armed:
            self.table.drop_editor()
        self.target.show_values({"protocol": desk.protocol_key, "host": desk.host})
        self.target.setEnabled(not desk.armed)
        self.arm_button.setEnabled(not desk.armed)
        self.stop_button.setEnabled(desk.armed)
        self.status.setText(desk.status)
        self._show_verdict()
        self._show_levels()

    def show_hindrance(self, text: str) -> None:
        self.hindrance.setText(text)
        self.hindrance.setVisible(bool(text))

    def _lay_out(self) -> None:
        tools = map(self._tool, ("live.address", "live.readdress", "live.profiles", "live.fseq"))
        title = row(label("Patch", "heading"), None, *tools)
        left = column(title, self.table, self.summary, self.cautions, stretch=False)
        right = column(
            label("Output", "heading"),
            self.target,
            row(self.arm_button, self.stop_button, None),
            self.status,
            self.hindrance,
            row(label("Channel monitor", "heading"), None, self.universe),
            self.monitor,
            self.reading,
            self.tester,
            label(_INTERLOCKS, "muted", wrap=True),
            stretch=False,
        )
        self.monitor.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 4, 0)
        layout.addWidget(left, 4)
        layout.addWidget(right, 3)

    def _tool(self, command: str) -> QWidget:
        tool = QToolButton()
        tool.setDefaultAction(self._studio.commands[command])
        tool.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        return tool

    def _aim(self, changes: Changes) -> None:
        desk = self._desk
        try:
            desk.aim(changes.get("protocol", desk.protocol_key), changes.get("host", desk.host))
        except FountainError as error:
            raise FieldError("host", str(error)) from None

    def _show_patch(self) -> None:
        project, protocol = self._document.project, self._desk.protocol
        patch = fixtures(project.installation, project.equipment)
        self.table.show_patch(patch, protocol)
        titles = [(u, f"{protocol.title} universe {protocol.shown(u)}") for u in universes(patch)]
        self.universe.set_options(titles)
        if self.universe.value() is None and titles:
            self.universe.set_value(titles[0][0])
        self.universe.setVisible(bool(titles))
        self.tester.show_jets(list(project.installation.jet_index))
        self._show_universe()

    def _show_verdict(self) -> None:
        desk, analysis, rows = self._desk, self._document.analysis, self.table.rows
        addressed = sum(fixture.address is not None for fixture in rows.patch)
        text = f"{counted(addressed, 'device')} in {counted(self.universe.count(), 'universe')}."
        if not rows.patch:
            text = "There are no jets yet. Place some in the Installation tab."
        elif not addressed:
            text = "Nothing has an address yet. Address Automatically gives everything one."
        elif rows.faults:
            row, fault = next(iter(rows.faults.items()))
            faults = counted(len(rows.faults), "fault")
            text = f"Output is refused: the patch has {faults}. {rows.patch[row].title}: {fault}"
        elif desk.armed:
            text += " The patch is locked while the output is armed."
        self.summary.setText(text)
        restyle(self.summary, "role", "error" if rows.faults else "muted")
        notes = cautions(rows.patch)
        with suppress(FountainError):
            notes += [music_note(analysis)] if analysis and not desk.armed else []
        self.cautions.setText("\n".join(filter(None, notes)))
        self.cautions.setVisible(any(notes))
        if desk.output:
            self.show_hindrance(desk.output.feed.refusal)
        elif analysis and not analysis.feasible:
            errors = counted(analysis.errors, "error")
            self.show_hindrance(f"The show has {errors}, and is refused until it is repaired.")
        else:
            self.show_hindrance(desk.failure)

    def _show_refusal(self, text: str) -> None:
        self.summary.setText(text)
        restyle(self.summary, "role", "error")

    def _picked(self) -> None:
        if chosen := self.table.chosen:
            if chosen[0].jet:
                self.tester.choose(chosen[0].jet)
            if chosen[0].address:
                self.universe.set_value(chosen[0].address.universe)
        self._show_universe()
        self._studio.commands.refresh()

    def _show_universe(self) -> None:
        self.monitor.show_patch(self.table.rows.patch, self.table.chosen, self.universe.value())
        self._show_levels()

    def _show_levels(self) -> None:
        if not self.isVisible():
            return
        output, levels = self._desk.output, b""
        if output and self.universe.value() in output.layout.universes:
            first = output.layout.universes.index(self.universe.value()) * CHANNELS
            levels = output.latest[first : first + CHANNELS].tobytes()
        self.monitor.show_levels(levels)
        self.reading.setText(self.monitor.reading)
