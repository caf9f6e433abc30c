"""What a repair would change, before and after."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from fountainstudio.chart import Axis, Chart, Limit, Series
from fountainstudio.project import Project
from fountainstudio.show.repair import Repair
from fountainstudio.units import ENERGY, LENGTH

from ..docks.problem_list import ProblemList
from ..widgets.fields import ChoiceField
from ..widgets.panel import row
from ..widgets.plot import Plot
from ..widgets.text import counted, label

_MARGIN_S = 3.0


def outcome(repair: Repair[Project]) -> str:
    errors, jets = counted(repair.asked_for, "error"), counted(len(repair.jets), "jet")
    if not repair.left:
        return f"{errors} mended, with changes to {jets}."
    changed = f" {jets} changed." if repair.jets else ""
    return f"{len(repair.left)} of {errors} could not be mended.{changed}"


def change_chart(repair: Repair[Project], jet: str) -> Chart:
    """Around the frames that differ."""
    before, after = repair.before.jets[jet], repair.after.jets[jet]
    times = repair.after.times_s
    changed = times[before.asked != after.asked]
    seen = (times >= changed[0] - _MARGIN_S) & (times <= changed[-1] + _MARGIN_S)
    times, band = times[seen], after.circuit.band
    limits = (("Highest", band.highest_height), ("Lowest", band.lowest_height))
    top = np.maximum(before.asked[seen], after.asked[seen]).max()
    return Chart(
        Axis("Time", low=float(times[0]), high=float(times[-1]), is_clock=True),
        Axis("Height", LENGTH),
        (
            Series(times, before.asked[seen], "Before", "error", dashed=True),
            Series(times, after.asked[seen], "After", "accent", filled=True),
        ),
        limits=tuple(Limit("y", at, name, "muted") for name, at in limits if at <= top * 1.2),
    )


class RepairDialog(QDialog):
    def __init__(self, parent: QWidget, repair: Repair[Project]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Make feasible")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._repair = repair
        before, after, jets = repair.before, repair.after, repair.jets
        self.heading = label(outcome(repair), "heading", wrap=True)
        energies = " → ".join(ENERGY.text(each.energy_kj * 1000) for each in (before, after))
        figures = (
            f"Errors in the show: {before.errors} → {after.errors}.  "
            f"Warnings: {before.warnings} → {after.warnings}.  Energy: {energies}."
        )
        self.jet = ChoiceField([(jet, jet) for jet in jets])
        self.jet.setAccessibleName("Changed jet")
        self.jet.currentIndexChanged.connect(self._show_jet)
        self.plot = Plot()
        self.left = ProblemList()
        self.left.show_problems(sorted(repair.left, key=lambda problem: problem.start_s))
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Cancel if jets else standard.Close)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(self.heading)
        if jets:
            self.apply = buttons.addButton("Apply", QDialogButtonBox.ButtonRole.AcceptRole)
            self.apply.setDefault(True)
            layout.addWidget(label(figures, "muted", wrap=True))
            layout.addWidget(row(label("Changed jet"), self.jet, None))
            layout.addWidget(self.plot, 3)
            self._show_jet()
        if repair.left:
            layout.addWidget(label("These need other equipment, or an edit of your own:"))
            layout.addWidget(self.left, 2)
        layout.addWidget(buttons)
        self.resize(680, 580 if jets and repair.left else 420)

    def _show_jet(self) -> None:
        self.plot.show_chart(change_chart(self._repair, self.jet.value()))
