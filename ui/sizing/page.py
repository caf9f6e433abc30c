"""One calculator: its inputs, its results and its working."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal, Slot
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QStackedWidget, QVBoxLayout, QWidget

from fountainstudio import units
from fountainstudio.errors import FieldError, FountainError
from fountainstudio.progress import Progress
from fountainstudio.show.circuit_edits import change_circuit
from fountainstudio.sizing.base import IN_SI, Calculation, Context
from fountainstudio.sizing.inputs import CALCULATORS
from fountainstudio.sizing.matching import PumpTable
from fountainstudio.sizing.show_pump import ShowPumpSizing

from ..shell.worker import Lane
from ..shell.workspace import Studio
from ..widgets.form import Changes, Form
from ..widgets.panel import LazyPanel, column, fill, scrolling
from ..widgets.text import label, restyle
from ..widgets.theme import look
from ..widgets.working import WorkingView
from .lists import LIST_EDITORS
from .results import ResultsView

# Old results give way to a notice if the new ones take longer than a blink.
_BLINK_MS = 120


class CalculatorPage(LazyPanel):
    state_changed = Signal()

    def __init__(self, studio: Studio, name: str) -> None:
        super().__init__()
        self._studio, self._document, self.name = studio, studio.document, name
        self.calculator = CALCULATORS[name]
        self.calculation: Calculation | None = None
        """Of the inputs on show. None while they are wrong or being calculated."""
        self._asked: object = None
        self._lane, self._progress = Lane(self), Progress()
        self._waiting = QTimer(self, interval=_BLINK_MS)
        self._waiting.timeout.connect(self._show_progress)
        self.form = Form.of(self.calculator, self.apply, live=True)
        fields = self.calculator.__dataclass_fields__
        self.lists = [editor(self.apply) for editor in LIST_EDITORS if editor.field in fields]
        self.results, self.working = ResultsView(), WorkingView()
        self.notice = label(wrap=True)
        self.notice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.notice.setMargin(60)
        self._lay_out()
        self.results.picked.connect(self._use_pump)
        for signal in (self._document.project_changed, studio.library.changed):
            signal.connect(self.invalidate)

    @property
    def inputs(self) -> Any:
        return getattr(self._document.project.sizing, self.name)

    @property
    def busy(self) -> bool:
        return self._lane.busy

    def apply(self, changes: Changes) -> None:
        self.commit(replace(self.inputs, **changes), merge=(self.name, *changes))

    def commit(self, inputs: Any, merge: tuple[str, ...] | None = None) -> None:
        project = self._document.project
        changed = replace(project, sizing=replace(project.sizing, **{self.name: inputs}))
        self._document.commit(
            f"Change {self.calculator.title.lower()} inputs", changed, merge=merge
        )

    def refresh(self) -> None:
        inputs = self.inputs
        unused = inputs.unused_fields()
        self.form.show_record(inputs)
        for name in self.form.fields:
            self.form.set_field_visible(name, name not in unused)
        for editor in self.lists:
            editor.show_inputs(inputs)
            editor.setVisible(editor.field not in unused)
        for form in self._forms():
            form.fault_changed.connect(self._recalculate, Qt.ConnectionType.UniqueConnection)
        self._recalculate()

    def stop(self) -> None:
        """Give up a calculation that is still running."""
        if self.busy:
            self._progress.cancel()
            self._lane.drop()
            self._waiting.stop()
            self._asked = None

    def _lay_out(self) -> None:
        summary = label(self.calculator.summary, "muted", wrap=True)
        inputs = column(summary, self.form, *self.lists, stretch=bool(self.form.fields))
        if self.form.fields:
            inputs = scrolling(inputs)
            inputs.setFixedWidth(self.fontMetrics().averageCharWidth() * 50)
        self._answers = QSplitter()
        self._answers.addWidget(scrolling(self.results))
        working = QWidget()
        heading = (label("Working", "heading"), label(IN_SI, "muted", wrap=True))
        fill(working, column(*heading, margin=6, stretch=False), self.working)
        self._answers.addWidget(working)
        self._answers.setSizes([7300, 2700])
        self._pages = QStackedWidget()
        self._pages.addWidget(self.notice)
        self._pages.addWidget(self._answers)
        layout = QHBoxLayout(self) if self.form.fields else QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(inputs)
        layout.addWidget(self._pages, 1)

    def _forms(self) -> list[Form]:
        return [self.form, *(form for editor in self.lists for form in editor.forms)]

    @Slot()
    def _recalculate(self) -> None:
        project, catalogue = self._document.project, self._studio.library.at_hand
        typo = next((form.fault for form in self._forms() if form.has_refused_values), "")
        show = (project.installation, project.show, project.season)
        asked: tuple[object, ...] = (self.inputs, catalogue, typo, look.theme, units.system())
        asked += show if self.calculator is ShowPumpSizing else ()
        if asked == self._asked:
            return
        self.stop()
        self._asked, self.calculation = asked, None
        if typo:
            self._show_notice(typo, "error")
            return
        self._progress = Progress()
        work = partial(self.inputs.calculate, Context(catalogue, project, self._progress))
        self._lane.submit(work, self._calculated, self._failed)
        self._waiting.start()
        self.state_changed.emit()

    def _calculated(self, calculation: Calculation) -> None:
        self._waiting.stop()
        self.calculation = calculation
        self._explain("", "")
        self.results.show_calculation(calculation)
        self.working.show_working(calculation.steps, calculation.sources)
        self._pages.setCurrentWidget(self._answers)
        self.state_changed.emit()

    def _failed(self, error: Exception) -> None:
        self._explain(error.field if isinstance(error, FieldError) else "", str(error))
        self._show_notice(str(error), "error")
        if not isinstance(error, FountainError):
            raise error

    def _explain(self, field: str, message: str) -> None:
        """A field of a list's record is named like more_groups.0.height."""
        *place, name = field.split(".")
        blamed = self.lists[0].forms[int(place[1])] if place else self.form
        for form in self._forms():
            form.explain(name, message if form is blamed and name in form.fields else "")

    def _show_progress(self) -> None:
        share = self._progress.share
        self._show_notice("Calculating…" + (f" {share:.0%}" if share else ""), "muted")
        self._waiting.start()

    def _show_notice(self, text: str, role: str) -> None:
        self._waiting.stop()
        self.notice.setText(text)
        restyle(self.notice, "role", role)
        self._pages.setCurrentWidget(self.notice)
        self.state_changed.emit()

    def _use_pump(self, table: PumpTable, row: int) -> None:
        if self.calculation is None:
            return
        pump, count, circuit = table.picks[row]
        if not circuit:
            self.commit(replace(self.inputs, pump=pump.name, pump_count=count))
            return
        changed = replace(self._document.project.installation.circuit(circuit), pump=pump.name)
        changed = replace(changed, pumps=count) if changed.is_shared else changed
        if self._document.edit("Swap pump", lambda p: change_circuit(p, circuit, changed, [pump])):
            self._document.said.emit(f"“{circuit}” now has {pump.name}.", False)
