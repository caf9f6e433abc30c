"""The dialog that places new jets, with a picture that follows every key."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QWidget

from fountainstudio.equipment.catalogue import noun
from fountainstudio.equipment.nozzle import Nozzle
from fountainstudio.equipment.parts import Light, Part, PipeSize
from fountainstudio.equipment.pump import Pump
from fountainstudio.errors import FieldError, FountainError
from fountainstudio.params import Choice
from fountainstudio.project import Project
from fountainstudio.show.circuits import LAYOUTS
from fountainstudio.show.placement import (
    SHAPE_FIELDS,
    SHAPES,
    NewCircuit,
    Pattern,
    Stance,
    place,
    standing_on,
)
from fountainstudio.show.selection import Selection
from fountainstudio.units import LENGTH

from ..shell.workspace import Studio
from ..widgets.form import Changes, Form
from ..widgets.panel import column
from ..widgets.text import counted, label, restyle
from .drawing import Plan, draw_plan
from .viewport import Viewport

_NEW = ""
"""In place of a circuit's name, which is never empty."""


class PlaceDialog(QDialog):
    def __init__(self, parent: QWidget, studio: Studio, pattern: Pattern) -> None:
        super().__init__(parent)
        self.setWindowTitle("Place jets")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document, self._library = studio.document, studio.library
        self.pattern = pattern
        self.stance, self.choices = self._defaults()
        self.shape_form = Form.of(Pattern, self._change_pattern, live=True)
        self.stance_form = Form.of(Stance, self._change_stance, live=True)
        self.parts_form = Form(self._choice_params(), self._change_choices)
        self.picture = _Picture()
        self.summary = label("", "muted", wrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.place_button = buttons.addButton("Place", QDialogButtonBox.ButtonRole.AcceptRole)
        self.place_button.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        grid = QGridLayout(self)
        for number, (title, form) in enumerate(
            (("Where", self.shape_form), ("Jets", self.stance_form))
        ):
            section = column(label(title, "heading"), form)
            section.setFixedWidth(240)
            grid.addWidget(section, 0, number)
        grid.addWidget(column(label("Equipment", "heading"), self.parts_form), 1, 0, 1, 2)
        grid.addWidget(self.picture, 0, 2, 2, 1)
        grid.addWidget(self.summary, 2, 0, 1, 2)
        grid.addWidget(buttons, 2, 2)
        grid.setRowStretch(1, 1)
        grid.setColumnStretch(2, 1)
        self.summary.setIndent(8)
        for form in self._forms:
            form.set_caption_width(76)
            form.fault_changed.connect(self._refresh)
        self.resize(980, 500)
        self._refresh()

    @property
    def _forms(self) -> tuple[Form, ...]:
        return self.shape_form, self.stance_form, self.parts_form

    def accept(self) -> None:
        if self.place_button.isEnabled():
            project, names = self._placed()
            title = f"Place {SHAPES[self.pattern.shape]}"
            self._document.commit(title, project, Selection(jets=names))
            super().accept()

    def _defaults(self) -> tuple[Stance, dict[str, Any]]:
        """New jets start out like the selected one."""
        installation, name = self._document.project.installation, self._document.current_jet
        choices: dict[str, Any] = {"light": None, "circuit": _NEW, "layout": "each"}
        for kind in (Nozzle, Pump):
            choices[noun(kind)] = next((part.name for part in self._library.parts(kind)), None)
        if name is None:
            return Stance(elevation=installation.pool.water_level), choices
        jet = installation.jet(name)
        circuit = installation.circuit(jet.circuit)
        choices |= {"nozzle": jet.nozzle, "light": jet.light, "pump": circuit.pump}
        if self.pattern.shape == "single" and not circuit.is_shared:
            choices["circuit"] = circuit.name
        return Stance(elevation=jet.elevation), choices

    def _choice_params(self) -> dict[str, Choice]:
        def named(kind: type[Part]) -> tuple[tuple[str, str], ...]:
            return tuple((part.name, part.name) for part in self._library.parts(kind))

        circuits = [(each.name, each.name) for each in self._document.project.installation.circuits]
        return {
            "nozzle": Choice("Nozzle", options=named(Nozzle)),
            "light": Choice("Light", options=((None, "No light"), *named(Light))),
            "circuit": Choice("Circuit", options=((_NEW, "A new circuit"), *circuits)),
            "pump": Choice("Pump", options=named(Pump)),
            "layout": Choice(
                "Layout", "Jets on a manifold share one pump speed.", tuple(LAYOUTS.items())
            ),
        }

    def _change_pattern(self, changes: Changes) -> None:
        self.pattern = replace(self.pattern, **changes)
        self._refresh()

    def _change_stance(self, changes: Changes) -> None:
        stance = replace(self.stance, **changes)
        level = self._document.project.installation.pool.water_level
        if stance.elevation < level:
            water = LENGTH.brief(level)
            raise FieldError("elevation", f"The outlet must not be under the water, at {water}.")
        self.stance = stance
        self._refresh()

    def _change_choices(self, changes: Changes) -> None:
        self.choices = self.choices | changes
        self._refresh()

    def _part(self, kind: type[Part]) -> Any:
        name = self.choices[noun(kind)]
        part = next((part for part in self._library.parts(kind) if part.name == name), None)
        if part is None and kind is not Light:
            raise FountainError(f"Choose a {noun(kind)}.")
        return part

    def _placed(self) -> tuple[Project, tuple[str, ...]]:
        circuit = self.choices["circuit"] or NewCircuit(
            self._part(Pump), self.choices["layout"], self._library.parts(PipeSize)
        )
        nozzle, light = self._part(Nozzle), self._part(Light)
        return place(self._document.project, self.pattern, self.stance, nozzle, light, circuit)

    def _refresh(self) -> None:
        self._show_fields()
        fault = next((form.fault for form in self._forms if form.fault), "")
        covered = []
        try:
            project, names = self._placed()
            self.picture.show_plan(Plan(project.installation), names)
            span = names[0] if len(names) == 1 else f"{names[0]} to {names[-1]}, as a new group"
            covered = standing_on(self._document.project.installation.jets, self.pattern.points())
            clash = f" A new jet would stand on {covered[0]}." if covered else ""
            self.summary.setText(fault or f"{counted(len(names), 'jet')}: {span}.{clash}")
        except FountainError as error:
            fault = str(error)
            self.summary.setText(fault)
        restyle(self.summary, "role", "error" if fault else "warning" if covered else "muted")
        self.place_button.setEnabled(not fault)

    def _show_fields(self) -> None:
        shape, inclined = self.pattern.shape, self.stance.tilt > 0
        self.shape_form.show_record(self.pattern)
        self.stance_form.show_record(self.stance)
        self.parts_form.show_values(self.choices)
        for name in self.shape_form.fields.keys() - {"shape", "x", "y"}:
            self.shape_form.set_field_visible(name, name in SHAPE_FIELDS[shape])
        fixed = shape == "single" or self.stance.aiming == "fixed"
        self.stance_form.set_field_visible("aiming", shape != "single")
        self.stance_form.set_field_visible("aim", fixed)
        for name in ("aiming", "aim"):
            self.stance_form.fields[name].setEnabled(inclined)
        for name in ("pump", "layout"):
            self.parts_form.set_field_visible(name, self.choices["circuit"] == _NEW)


class _Picture(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(320, 300)
        self.plan: Plan | None = None
        self._new: set[str] = set()

    def show_plan(self, plan: Plan, new: tuple[str, ...]) -> None:
        self.plan, self._new = plan, set(new)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.plan:
            area, view = QRectF(self.rect()), Viewport()
            view.fit(self.plan.extent(), 0.5, area.adjusted(30, 60, -30, -36))
            with QPainter(self) as painter:
                draw_plan(painter, area, view, self.plan, self._new)
