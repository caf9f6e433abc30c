"""The nozzle editor: its size, its datasheet, and how high it throws."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import pairwise

from fountainstudio.equipment.nozzle import Nozzle
from fountainstudio.equipment.parts import Part
from fountainstudio.errors import FountainError
from fountainstudio.files.curve_tables import nozzle_rows
from fountainstudio.files.tables import Table
from fountainstudio.params import Number
from fountainstudio.units import DIAMETER, FLOW, HEAD, LENGTH

from ..widgets.form import Changes, Form
from ..widgets.number_table import NumberTable, RowError, Rows
from ..widgets.panel import button, column, row
from ..widgets.text import label
from .charts import Picture, heights_picture, loss_picture
from .editor import PlottedEditor

_COLUMNS = (
    Number("Height", quantity=LENGTH, high=1000),
    Number("Flow", quantity=FLOW, high=100),
    Number("Head", quantity=HEAD, high=5000),
)
_MEASURED = {
    "flow": Number("At a flow of", "", FLOW, 1e-6, 100, optional=True),
    "height": Number("Measured height", "Above the outlet.", LENGTH, 0.01, 500, optional=True),
}
_SIZE = ("diameter", "discharge_coefficient", "inlet_diameter", "inlet_depth", "exit_length")
_DATASHEET_PAGE = 1


class NozzleEditor(PlottedEditor[Nozzle]):
    def __init__(self, part: Nozzle, save: Callable[[Part], None]) -> None:
        super().__init__(part, save)
        self.datasheet = NumberTable(_COLUMNS, self._take_rows, paste_table=self.importer.paste)
        self._size, self._hint = self.form(_SIZE), label("", "muted", wrap=True)
        self._measured: Changes = dict.fromkeys(_MEASURED)
        self.measurement = Form(_MEASURED, self._measure, live=True)
        self.measurement.set_caption_width(112)
        self.measurement.show_values(self._measured)
        self.calibrate_button = button("Calibrate", self._calibrate)
        self.calibrate_button.setEnabled(False)
        self._refusal = label("", "error", wrap=True)
        self._calibration = column(
            label("Calibrate from a measurement", "heading"),
            self.measurement,
            row(None, self.calibrate_button),
            self._refusal,
            margin=0,
        )
        self.lay_out(
            {
                "Size": [self._size],
                "Datasheet": [self._hint, self.datasheet],
                "Heights": [self.form(["height_model", "calibration"]), self._calibration],
            }
        )

    def show_part(self, part: Nozzle) -> None:
        super().show_part(part)
        self.datasheet.show_rows(part.datasheet)
        self._size.set_field_visible("discharge_coefficient", part.loss_data is None)
        hint = "Head is at the nozzle's inlet. With no rows, the discharge coefficient is used."
        if part.loss:
            hint = "Changing a row replaces the published loss curve with a fit to the rows."
        self._hint.setText(hint)

    def make_read_only(self) -> None:
        super().make_read_only()
        self._calibration.hide()
        self._hint.hide()

    def picture(self, part: Nozzle) -> Picture:
        if self.tabs.currentIndex() == _DATASHEET_PAGE:
            return loss_picture(part)
        return heights_picture(part, self._point)

    def take_table(self, table: Table, units: Mapping[str, str]) -> list[str]:
        found = nozzle_rows(table, units)
        changes: Changes = self._with_rows(found.rows) | {"source": self.source_for(table)}
        likelier = replace(self.part, **changes).likelier_outlet()
        self.change(changes | ({"diameter": likelier} if likelier else {}))
        self.datasheet.revert()
        self.tabs.setCurrentIndex(_DATASHEET_PAGE)
        outlet = f"Under Size, check the outlet: {DIAMETER.text(self.part.diameter)}."
        if likelier:
            outlet = f"The outlet was estimated from these rows. {outlet}"
        return [f"Rows read: {len(found.rows)}.", *found.notes, outlet]

    @property
    def _point(self) -> tuple[float, float] | None:
        flow, height = self._measured["flow"], self._measured["height"]
        return (flow, height) if flow and height else None

    def _take_rows(self, rows: Rows, final: bool) -> None:
        for index, values in enumerate(rows):
            if min(values) <= 0:
                raise RowError(index, "Height, flow and head must be above 0.")
        for before, after in pairwise(sorted(rows)):
            if not all(a > b for a, b in zip(after, before, strict=True)):
                lower = LENGTH.brief(before[0])
                cause = f"Height, flow and head must all be more than in the row of {lower}."
                raise RowError(rows.index(after), cause)
        self.offer(self._with_rows(tuple(sorted(rows))), final)

    def _with_rows(self, rows: Rows) -> Changes:
        if rows == self.part.datasheet:
            return {}
        changes: Changes = {"datasheet": rows, "loss": None}
        if not rows and self.part.height_model == "datasheet":
            changes["height_model"] = "drops"
        return changes

    def _measure(self, changes: Changes) -> None:
        self._measured = self._measured | changes
        self.measurement.show_values(self._measured)
        self.calibrate_button.setEnabled(self._point is not None)
        self._refusal.clear()
        self.draw()

    def _calibrate(self) -> None:
        if self._point and not self.measurement.fault:
            try:
                self.change({"calibration": self.part.calibrated(*self._point).calibration})
            except FountainError as error:
                self._refusal.setText(f"{error} Check the measurement and the outlet diameter.")
