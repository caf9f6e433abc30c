"""Comparing runs, and designing backwards."""

from functools import partial

from PySide6.QtWidgets import QWidget

from fountainstudio.equipment.parts import Fluid
from fountainstudio.errors import FieldError
from fountainstudio.heron import design
from fountainstudio.heron.apparatus import Apparatus
from fountainstudio.heron.study import MOST_CURVES, Goal, Sweep
from fountainstudio.progress import Progress
from fountainstudio.units import LENGTH

from ..widgets.form import Form
from ..widgets.panel import button, column, fill, row
from ..widgets.result_table import ResultTable
from ..widgets.text import label
from .bench import Bench


class ComparePanel(QWidget):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench = bench
        self.form = Form.of(Sweep, partial(bench.change, "sweep"), live=True)
        self.pin_button = button("Pin this run", self._pin, "pin-outline")
        self.unpin_button = button("Unpin", lambda: bench.commit("Unpin run", pinned=None))
        self.table = ResultTable()
        hint = label(
            "A pinned run stays in the plots while you change the next.", "muted", wrap=True
        )
        self.limit = label(f"Only the first {MOST_CURVES} fluids are drawn.", "warning", wrap=True)
        pins = row(self.pin_button, self.unpin_button)
        fill(self, column(self.form, self.limit, pins, hint, self.table))

    def refresh(self) -> None:
        study, comparison = self._bench.study, self._bench.comparison
        self.form.show_record(study.sweep)
        for name in self.form.fields:
            self.form.set_field_visible(name, name in study.sweep.used_fields)
        fluids = self._bench.studio.library.parts(Fluid)
        self.limit.setVisible(study.sweep.of == "fluid" and len(fluids) > MOST_CURVES)
        self.unpin_button.setEnabled(study.pinned is not None)
        self.table.setVisible(bool(comparison and comparison.others))
        if comparison and comparison.others:
            self.table.show_table(comparison.table())

    def _pin(self) -> None:
        self._bench.commit("Pin run", pinned=self._bench.study.apparatus)


class DesignPanel(QWidget):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench = bench
        self._found: Apparatus | None = None
        self.form = Form.of(Goal, partial(bench.change, "goal"), live=True)
        self.buttons = {
            parts: button(title, partial(self._search, parts))
            for parts, title in (
                (("peak_height",), "Find the drop for this height"),
                (("duration",), "Find the fill for this duration"),
                (("peak_height", "duration"), "Find both"),
            )
        }
        self.answer = label("", "good", wrap=True)
        hint = label(
            "Say what you want. The rest of the apparatus stays as it is.", "muted", wrap=True
        )
        fill(self, column(hint, self.form, *self.buttons.values(), self.answer))

    def refresh(self) -> None:
        built = self._bench.study.apparatus
        self.form.show_record(self._bench.study.goal)
        drop, level = LENGTH.text(built.l1, 3), LENGTH.text(built.fill, 3)
        found = f"The apparatus now has a drop of {drop} and a fill of {level}."
        self.answer.setText(found if built == self._found else "")

    def _search(self, parts: tuple[str, ...]) -> None:
        bench, study = self._bench, self._bench.study

        def work(progress: Progress) -> Apparatus | FieldError:
            try:
                return design.meet(study.apparatus, study.goal, parts, progress)
            except FieldError as error:
                return error

        def done(result: Apparatus | FieldError) -> None:
            if isinstance(result, FieldError):
                self.form.explain(result.field, str(result))
            elif (bench.study.apparatus, bench.study.goal) == (study.apparatus, study.goal):
                self._found = result
                bench.commit("Design apparatus", apparatus=result)
                self.refresh()

        if not self.form.has_refused_values:
            self.form.explain("", "")
            bench.studio.jobs.run("Design", work, done)
