"""Importing measured jet heights, and fitting the model to them."""

from functools import partial

from PySide6.QtWidgets import QWidget

from fountainstudio.errors import FountainError
from fountainstudio.files.heron_tables import UNITS, MeasuredTable
from fountainstudio.files.tables import read_table
from fountainstudio.heron.fitting import Fit, fit
from fountainstudio.heron.study import Measurement

from ..shell.file_dialogs import TABLES, ask_to_open
from ..widgets.fields import ChoiceField
from ..widgets.form import Form
from ..widgets.panel import button, column, fill, row
from ..widgets.text import counted, label, restyle
from .bench import Bench

_HINT = (
    "A table of times and heights above the outlet, such as Tracker's export. "
    "The fit finds the minor losses K and the start time."
)


class MeasurePanel(QWidget):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench = bench
        self._table: MeasuredTable | None = None
        self.column, self.unit = ChoiceField(), ChoiceField([(unit, unit) for unit in UNITS])
        self.column.setAccessibleName("Column of heights")
        self.unit.setAccessibleName("Unit of the heights")
        self.column.setPlaceholderText("column")
        self.unit.setPlaceholderText("unit")
        self._choices = row(label("Heights"), self.column, label("in"), self.unit)
        self.note, self.about = label(wrap=True), label(wrap=True)
        self.form = Form.of(Measurement, partial(bench.change, "measurement"), ["start"], live=True)
        self.import_button = button("Import heights…", self.import_table, "file-import-outline")
        self.fit_button = button("Fit K and start", self.fit, "chart-bell-curve-cumulative")
        self.remove_button = button("Remove", self._remove)
        self.result, self.doubts = label("", "good", wrap=True), label("", "warning", wrap=True)
        buttons = row(self.fit_button, self.remove_button)
        self._measured = column(self.about, self.form, buttons, self.result, self.doubts, margin=0)
        hint = label(_HINT, "muted", wrap=True)
        fill(self, column(hint, self.import_button, self._choices, self.note, self._measured))
        self.column.committed.connect(self._column_chosen)
        self.unit.committed.connect(self._read)
        bench.document.opened.connect(self._forget_table)
        self._forget_table()

    def refresh(self) -> None:
        measurement, fitted = self._bench.study.measurement, self._bench.fit
        self._measured.setVisible(measurement is not None)
        if measurement:
            self.about.setText(f"{measurement.name}: {counted(len(measurement.times), 'point')}")
            self.form.show_record(measurement)
        strays = fitted.outliers if fitted else 0
        outliers = f" Outliers, which count little: {strays}." if strays else ""
        self.result.setText(fitted.summary + outliers if fitted else "")
        self.doubts.setText("\n".join(fitted.warnings) if fitted else "")

    def import_table(self) -> None:
        if path := ask_to_open(self, "Import measured heights", TABLES):
            self._bench.studio.jobs.run(
                "Import", lambda _: MeasuredTable(read_table(path)), self._offer
            )

    def fit(self) -> None:
        bench, study = self._bench, self._bench.study

        def done(found: Fit) -> None:
            if bench.study == study:
                bench.last_fit = found
                bench.commit("Fit", apparatus=found.apparatus, measurement=found.measurement)
                self.refresh()

        if study.measurement:
            bench.studio.jobs.run("Fit", partial(fit, study.apparatus, study.measurement), done)

    def _offer(self, table: MeasuredTable) -> None:
        self._table = table
        self.column.set_options([(index, table.names[index]) for index in table.choices])
        self.column.set_value(table.likely_column)
        self.unit.set_value(None)
        self._choices.show()
        self._column_chosen()

    def _column_chosen(self) -> None:
        column = self.column.value()
        if self._table and column is not None and (unit := self._table.unit_of(column)):
            self.unit.set_value(unit)
        self._read()

    def _read(self) -> None:
        column, unit = self.column.value(), self.unit.value()
        if self._table is None or column is None:
            self._say("Choose the column that holds the jet's heights.", "warning")
            return
        if unit is None:
            self._say("The table names no unit for these heights. Choose it above.", "warning")
            return
        try:
            measurement, notes = self._table.measurement(column, unit)
        except FountainError as error:
            self._say(str(error), "error")
            return
        self._bench.commit("Import measurement", measurement=measurement)
        self._say(" ".join(notes), "warning")

    def _say(self, text: str, role: str) -> None:
        self.note.setText(text)
        self.note.setHidden(not text)
        restyle(self.note, "role", role)

    def _remove(self) -> None:
        self._forget_table()
        self._bench.commit("Remove measurement", measurement=None)

    def _forget_table(self) -> None:
        self._table = None
        self._choices.hide()
        self._say("", "")
