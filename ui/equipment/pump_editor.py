"""The pump editor: a page for each curve, and one for the drive."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from fountainstudio.equipment.curve import Curve
from fountainstudio.equipment.parts import Part
from fountainstudio.equipment.pump import Pump
from fountainstudio.files.curve_tables import lone_points, pump_points
from fountainstudio.files.tables import Table
from fountainstudio.units import RPM

from ..widgets.form import Changes
from .charts import CURVES, Picture, pump_picture
from .curve_editor import CurveEditor
from .editor import PlottedEditor

_DRIVE = ("rated_rpm", "lowest_rpm", "highest_speed", "lowest_flow", "power_rating", "ramp_s")
_HEADINGS = {"efficiency": r"eff|eta\b|η", "npsh": "npsh"}


class PumpEditor(PlottedEditor[Pump]):
    def __init__(self, part: Pump, save: Callable[[Part], None]) -> None:
        super().__init__(part, save)
        self.curves = {
            field: CurveEditor(field, partial(self._offer_curve, field), self.importer.paste)
            for field in CURVES
        }
        self._assumed = self.form(["assumed_efficiency"])
        self.lay_out(
            {
                "Head": [self.curves["head"]],
                "Efficiency": [self._assumed, self.curves["efficiency"]],
                "NPSH": [self.curves["npsh"]],
                "Drive": [self.form(_DRIVE)],
            }
        )

    def show_part(self, part: Pump) -> None:
        super().show_part(part)
        self._assumed.setVisible(part.efficiency is None)
        for field, editor in self.curves.items():
            editor.show_curve(getattr(part, field), part.head.data.high)

    def picture(self, part: Pump) -> Picture:
        return pump_picture(part, self._open_curve)

    def take_table(self, table: Table, units: Mapping[str, str]) -> list[str]:
        changes: Changes = {"source": self.source_for(table)}
        if field := self._lone_curve(table):
            curves, notes = {field: lone_points(table, field, units)}, list(table.notes)
        else:
            found = pump_points(table, units)
            curves = {name: points for name in CURVES if (points := getattr(found, name))}
            notes = list(found.notes)
            kept = [CURVES[n][0] for n in CURVES if n not in curves and getattr(self.part, n)]
            if kept:
                notes.append(f"Kept as before: {', '.join(kept)}.")
            if found.rpm:
                lowest = self.part.lowest_rpm / self.part.rated_rpm * found.rpm
                changes |= {"rated_rpm": found.rpm, "lowest_rpm": float(round(lowest))}
                notes.append(f"The rated speed is {RPM.text(found.rpm)}, from the title.")
            else:
                notes.append(f"Under Drive, check the speed: {RPM.text(self.part.rated_rpm)}.")
        for name, points in curves.items():
            before: Curve | None = getattr(self.part, name)
            has_fit = before and before.points
            changes[name] = replace(before, points=points) if before and has_fit else Curve(points)
        self.change(changes)
        for name in curves:
            self.curves[name].points.revert()
        read = ", ".join(f"{CURVES[name][0]} {len(points)}" for name, points in curves.items())
        return [f"Points read: {read}.", *notes]

    @property
    def _open_curve(self) -> str:
        return dict(enumerate(CURVES)).get(self.tabs.currentIndex(), "head")

    def _lone_curve(self, table: Table) -> str | None:
        """The curve that two columns are meant for, if it is not the head."""
        if table.width != 2:
            return None
        if not table.headings:
            return self._open_curve if self._open_curve != "head" else None
        name = table.headings[1].name.casefold()
        return next((field for field, words in _HEADINGS.items() if re.match(words, name)), None)

    def _offer_curve(self, field: str, curve: Curve | None, final: bool) -> None:
        self.offer({field: curve}, final)
