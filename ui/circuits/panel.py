"""The Circuits dock: one circuit's pump, pipes and valves, and what its jets can do."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QMenu, QToolButton

from fountainstudio.equipment.parts import PipeSize
from fountainstudio.equipment.pump import Pump
from fountainstudio.errors import FountainError
from fountainstudio.params import Param, params_of
from fountainstudio.project import Project
from fountainstudio.show import circuit_edits as edits
from fountainstudio.show.circuits import LAYOUTS, Circuit, Pipe
from fountainstudio.show.selection import Selection
from fountainstudio.units import LENGTH, SHARE

from ..shell.workspace import Studio
from ..widgets.fields import ChoiceField
from ..widgets.figures import Figures
from ..widgets.form import Changes, Form
from ..widgets.panel import LazyPanel, button, column, fill, icon_button, row, scrolling
from ..widgets.text import counted, label, restyle, tooltip
from . import result
from .controls import PartChoice, lined_up, offer, span_row
from .pipes import PipeRun
from .schematic import Schematic

_DECLARED = params_of(Circuit)
_FIELDS: dict[str, Param] = {
    "name": _DECLARED["name"],
    "layout": _DECLARED["layout"],
    "pump": PartChoice("Pump", "From this project, your catalogue or the bundled one."),
    **{name: _DECLARED[name] for name in ("pumps", "pump_elevation", "valves", "valve_loss")},
}
_RUNS = {
    "suction": "From the pool to each pump. A submerged pump needs none.",
    "supply": "From the pump onwards, in series.",
    "manifold": "Its whole length. The jets tap it at even steps.",
    "branch": "From the manifold to each nozzle, in series.",
}


class CircuitsPanel(LazyPanel):
    def __init__(self, studio: Studio) -> None:
        super().__init__()
        self._document, self._library = studio.document, studio.library
        self._name, self._place = "", 0
        self._is_chosen, self._count = False, 0
        self._build_header()
        self._build_details()
        self.empty = label(
            "There is no circuit yet. Add one with the + button.", "muted", wrap=True
        )
        self.area = scrolling(column(self.empty, self.details))
        # The figures stay in sight while the pipes further down are changed.
        fill(self, self._header, self.area, self.figures)
        document = self._document
        document.project_changed.connect(self.invalidate)
        document.analysis_changed.connect(self._analysed)
        document.selection_changed.connect(self._follow_selection)
        document.opened.connect(lambda: self._choose(""))
        self._library.changed.connect(self.invalidate)
        self._follow_selection()

    def _build_header(self) -> None:
        self.chooser = ChoiceField()
        self.chooser.setAccessibleName("Circuit")
        self.chooser.committed.connect(lambda: self._choose(self.chooser.value(), by_hand=True))
        self.add_button = icon_button("plus", "Add a circuit to suit the selected jets", lambda: 0)
        menu = QMenu(self.add_button)
        for layout, title in LAYOUTS.items():
            menu.addAction(title).triggered.connect(lambda _=False, to=layout: self._add(to))
        self.add_button.setMenu(menu)
        self.add_button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.duplicate_button = icon_button("content-copy", "Duplicate circuit", self._duplicate)
        self.delete_button = icon_button("delete-outline", "Delete circuit", self._delete)
        self.refusal = label("", "error", wrap=True)
        tools = row(self.chooser, self.add_button, self.duplicate_button, self.delete_button)
        self._header = column(tools, self.refusal, margin=0, stretch=False)
        self._header.setContentsMargins(8, 4, 8, 0)

    def _build_details(self) -> None:
        self.use_button = button("Use for selected jets", self._use)
        self.select_button = button("Select its jets", self._select_jets)
        self.schematic = Schematic()
        self.figures = Figures(2, 2)
        self.remark = label("", "muted", wrap=True)
        self.form = lined_up(Form(_FIELDS, self._apply))
        span_row(self.form, "pump")
        self.assumption = label("", "warning", wrap=True)
        self.runs = {
            part: PipeRun(
                part.capitalize(),
                meaning,
                partial(self._set_pipes, part),
                None if part == "manifold" else partial(self._add_pipe, part),
            )
            for part, meaning in _RUNS.items()
        }
        self.plan_button = button("", self._take_plan_length)
        if layout := self.runs["manifold"].body.layout():
            layout.addWidget(self.plan_button)
        self.details = column(
            row(self.use_button, self.select_button),
            *(self.schematic, self.remark, self.form, self.assumption),
            *self.runs.values(),
            margin=0,
            stretch=False,
        )

    @property
    def circuit(self) -> Circuit:
        """The chosen one. When its name is gone, as after an undo, the one in its place.

        A circuit without jets is shown only if the user asked for it, or if no other has any.
        """
        installation = self._document.project.installation
        circuits = installation.circuits
        if not self._is_chosen:
            used = {jet.circuit for jet in installation.jets}
            circuits = tuple(each for each in circuits if each.name in used) or circuits
        in_place = installation.circuits[min(self._place, len(installation.circuits) - 1)]
        stand_in = in_place if in_place in circuits else circuits[0]
        return next((each for each in circuits if each.name == self._name), stand_in)

    def refresh(self) -> None:
        circuits = self._document.project.installation.circuits
        self.refusal.hide()
        self.chooser.set_options([(each.name, each.name) for each in circuits])
        self.empty.setVisible(not circuits)
        self.details.setVisible(bool(circuits))
        for control in (self.chooser, self.duplicate_button, self.delete_button):
            control.setEnabled(bool(circuits))
        if not circuits:
            self.figures.hide()
            return
        circuit = self.circuit
        # A renamed circuit stays chosen. One that stands in for a deleted one does not.
        if len(circuits) < self._count and circuit.name != self._name:
            self._is_chosen = False
            circuit = self.circuit
        self._count = len(circuits)
        self._name, self._place = circuit.name, circuits.index(circuit)
        self.chooser.set_value(circuit.name)
        jets = edits.jets_on(self._document.project, circuit.name)
        others = set(self._selected_jets()) - {jet.name for jet in jets}
        self.use_button.setEnabled(bool(others))
        moves = f"Puts {counted(len(others), 'jet')} on this circuit."
        self.use_button.setToolTip(moves if others else "Select jets of another circuit first.")
        self.select_button.setEnabled(bool(jets))
        self.schematic.show_circuit(circuit, len(jets))
        self._show_pump(circuit)
        self._show_pipes(circuit)
        self._show_result()

    def _show_pump(self, circuit: Circuit) -> None:
        offer(self.form, "pump", ((pump.name, pump.name) for pump in self._library.parts(Pump)))
        self.form.show_record(circuit)
        self.form.set_field_visible("pumps", circuit.is_shared)
        self.form.set_field_visible("valves", circuit.is_shared)
        self.form.set_field_visible("valve_loss", circuit.is_shared and circuit.valves)
        pump = self._document.project.equipment.get(Pump, circuit.pump)
        self.form.fields["pump"].setToolTip(tooltip(f"{pump.name}\n{pump.source}".strip()))
        self.assumption.setText(
            "This pump has no efficiency curve. Its power rests on an assumed "
            f"{SHARE.brief(pump.assumed_efficiency)}."
        )
        self.assumption.setVisible(pump.efficiency is None)

    def _show_pipes(self, circuit: Circuit) -> None:
        sizes = self._library.parts(PipeSize)
        for part, run in self.runs.items():
            used = circuit.is_shared or part in ("suction", "supply")
            if used:
                pipes = getattr(circuit, part)
                run.show_pipes((pipes,) if part == "manifold" else pipes, sizes)
            run.setVisible(used)
        if circuit.is_shared and circuit.manifold:
            length = self._plan_length()
            self.plan_button.setText(f"Take the length from the plan: {LENGTH.text(length)}")
            self.plan_button.setEnabled(length != circuit.manifold.length)
            self.plan_button.setVisible(self.select_button.isEnabled())

    def _show_result(self) -> None:
        document, circuit = self._document, self.circuit
        has_jets = bool(edits.jets_on(document.project, circuit.name))
        runs = result.runs_of(document.analysis, circuit.name) if has_jets else []
        if runs:
            self.figures.show_values(result.figures(runs))
            text, role = result.remark(runs, circuit)
        elif not has_jets:
            text, role = "Select jets in the plan and use this circuit for them.", "muted"
        elif document.analysis_failure:
            text, role = document.analysis_failure, "error"
        else:
            text, role = "Checking…", "muted"
        self.figures.setVisible(bool(runs))
        self.remark.setText(text)
        self.remark.setVisible(bool(text))
        restyle(self.remark, "role", role)

    def _analysed(self) -> None:
        if self.is_on_screen() and self._document.project.installation.circuits:
            self._show_result()
        else:
            self.invalidate()

    def _selected_jets(self) -> tuple[str, ...]:
        selection = self._document.selection
        members = self._document.project.installation.members
        return selection.jets or members.get(selection.group or "", ())

    def _follow_selection(self) -> None:
        installation = self._document.project.installation
        names = [installation.jet(jet).circuit for jet in self._selected_jets()]
        if names and self._name not in names:
            self._choose(names[0])
        else:
            self.invalidate()

    def _choose(self, name: str, *, by_hand: bool = False) -> None:
        self._name, self._place, self._is_chosen = name, 0, by_hand
        for form in self.findChildren(Form):
            form.revert()
        self.invalidate()

    def _add(self, layout: str) -> None:
        def add() -> None:
            project, pumps = self._document.project, self._library.parts(Pump)
            if not pumps:
                raise FountainError("A circuit needs a pump. Add one to the catalogue first.")
            installation = project.installation
            pump = self._pump(self.circuit.pump) if installation.circuits else pumps[0]
            jets = [installation.jet(name) for name in self._selected_jets()]
            sizes = self._library.parts(PipeSize)
            self._added("Add circuit", *edits.new_circuit(project, pump, layout, jets, sizes))

        self._document.attempt(add)

    def _duplicate(self) -> None:
        project = self._document.project
        self._added("Duplicate circuit", *edits.duplicate_circuit(project, self.circuit.name))

    def _added(self, title: str, project: Project, circuit: Circuit) -> None:
        self._document.commit(title, project)
        self._choose(circuit.name, by_hand=True)

    def _delete(self) -> None:
        try:
            project = edits.delete_circuit(self._document.project, self.circuit.name)
        except FountainError as error:
            self.refusal.setText(str(error))
            self.refusal.show()
        else:
            self._document.commit("Delete circuit", project)

    def _use(self) -> None:
        change = partial(edits.put_jets_on, name=self.circuit.name, jets=self._selected_jets())
        self._document.edit("Put jets on circuit", change)

    def _select_jets(self) -> None:
        jets = edits.jets_on(self._document.project, self.circuit.name)
        self._document.select(Selection(jets=tuple(jet.name for jet in jets)))

    def _pump(self, name: str) -> Pump:
        return next(pump for pump in self._library.parts(Pump) if pump.name == name)

    def _apply(self, changes: Changes) -> None:
        project, name = self._document.project, self.circuit.name
        if pump := changes.pop("pump", None):
            project = edits.swap_pump(project, name, self._pump(pump))
        if layout := changes.pop("layout", None):
            project = edits.change_layout(project, name, layout, self._library.parts(PipeSize))
        changed = replace(project.installation.circuit(name), **changes)
        self._document.commit("Change circuit", edits.change_circuit(project, name, changed))

    def _set_pipes(self, part: str, pipes: tuple[Pipe, ...]) -> None:
        project, sizes = self._document.project, self._library.parts(PipeSize)
        changed = edits.set_pipes(project, self.circuit.name, part, pipes, sizes)
        self._document.commit(f"Change {part}", changed)

    def _add_pipe(self, part: str) -> None:
        project, sizes = self._document.project, self._library.parts(PipeSize)
        self._document.commit("Add pipe", edits.add_pipe(project, self.circuit.name, part, sizes))

    def _plan_length(self) -> float:
        jets = edits.jets_on(self._document.project, self.circuit.name)
        return edits.manifold_length(jets, self.circuit.layout)

    def _take_plan_length(self) -> None:
        if manifold := self.circuit.manifold:
            self._set_pipes("manifold", (replace(manifold, length=self._plan_length()),))
