"""The Energy dock: power over time, energy by jet, and what the season costs."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTableView, QTabWidget, QWidget

from fountainstudio.show.analysis import Analysis
from fountainstudio.show.charts import power_chart
from fountainstudio.show.results import JetRun
from fountainstudio.show.season import Season
from fountainstudio.units import ENERGY, SHARE

from ..shell.workspace import Studio
from ..widgets.figures import Figures
from ..widgets.form import Changes, Form
from ..widgets.panel import LazyPanel, column, fill, icon_button, scrolling
from ..widgets.plot import Plot
from ..widgets.text import counted, label, tooltip
from .rows import Index, RowsModel
from .status import why_empty


class _JetEnergies(RowsModel[JetRun]):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, columns=3)
        self.total_j = 0.0

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return _alignment(index.column())
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        run = self.rows[index.row()]
        share = SHARE.text(run.energy_j / self.total_j) if self.total_j else "–"
        return (run.name, ENERGY.text(run.energy_j), share)[index.column()]

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Horizontal and role == Qt.ItemDataRole.DisplayRole:
            return ("Jet", "Energy a show", "Share")[section]
        return _alignment(section) if role == Qt.ItemDataRole.TextAlignmentRole else None


def _alignment(column: int) -> Qt.AlignmentFlag:
    flag = Qt.AlignmentFlag
    return (flag.AlignRight if column else flag.AlignLeft) | flag.AlignVCenter


class EnergyPanel(LazyPanel):
    """The totals stay in sight under every page, so a change of season shows its effect."""

    def __init__(self, studio: Studio) -> None:
        super().__init__()
        document, playback = studio.document, studio.playback
        self._document, self._playback = document, playback
        self._charted: Analysis | None = None
        self.plot = Plot()
        self.plot.setToolTip("The power of all pumps. Click to move the playhead.")
        self.jets = QTableView()
        self._energies = _JetEnergies(self)
        self.jets.setModel(self._energies)
        self.jets.setAccessibleName("Energy by jet")
        self.jets.setShowGrid(False)
        self.jets.setTabKeyNavigation(False)
        self.jets.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.jets.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.jets.horizontalHeader().setHighlightSections(False)
        self.jets.verticalHeader().hide()
        self.jets.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.form = Form.of(Season, self._change_season)
        self.pages = QTabWidget()
        self.pages.addTab(self.plot, "Power")
        self.pages.addTab(self.jets, "By jet")
        self.pages.addTab(scrolling(column(self.form)), "Season and tariff")
        budget = icon_button(
            "flash-outline", "Energy budget…", lambda: studio.commands["budget"].trigger()
        )
        self.pages.setCornerWidget(budget)
        self.totals = Figures(columns=3, rows=2)
        self.lights = label("", "muted", wrap=True)
        self.assumed = label("", "warning", wrap=True)
        for note in (self.lights, self.assumed):
            note.setContentsMargins(6, 0, 6, 2)
        fill(self, self.pages, self.totals, self.lights, self.assumed)
        self.plot.picked.connect(self._seek)
        document.analysis_changed.connect(self.invalidate)
        document.project_changed.connect(self._show_season)
        playback.moved.connect(self._show_playhead)

    def refresh(self) -> None:
        analysis = self._document.analysis
        self._show_season()
        self._show_playhead()
        lights = analysis.totals.lights_kwh if analysis else 0
        self.lights.setVisible(bool(lights))
        self.lights.setText(f"The lights are {_amount(lights)} kWh of the auxiliaries.")
        assumptions = analysis.assumptions if analysis else []
        self.assumed.setVisible(bool(assumptions))
        self.assumed.setText("".join(assumptions[:1]) + " …" * (len(assumptions) > 1))
        self.assumed.setToolTip(tooltip("\n".join(assumptions)))
        if analysis is None or not analysis.jets:
            self._charted = None
            self.plot.show_chart(None, why_empty(self._document))
            self._energies.set_rows(())
            self.totals.show_values({})
        elif analysis is not self._charted:
            self._charted = analysis
            self.plot.show_chart(power_chart(analysis))
            self._energies.total_j = analysis.energy_kj * 1000
            self._energies.set_rows(list(analysis.jets.values()))
            self._show_totals(analysis)

    def _show_totals(self, analysis: Analysis) -> None:
        totals, currency = analysis.totals, self._document.project.season.currency
        self.totals.show_values(
            {
                "Show": f"{_amount(analysis.energy_kj)} kJ",
                "Day": f"{_amount(totals.daily_kwh)} kWh",
                "Month": f"{_amount(totals.monthly_kwh)} kWh",
                "Year": f"{_amount(totals.yearly_kwh)} kWh",
                "+ Auxiliaries": f"{_amount(totals.auxiliary_kwh)} kWh",
                "Cost a year": f"{_amount(totals.yearly_cost)} {currency[:12]}".strip(),
            }
        )
        self.totals.setToolTip(
            tooltip(
                f"{counted(totals.shows_a_day, 'show')} a day, {counted(totals.days, 'day')} "
                "a year.\nShow, day, month and year count the pumps alone. The cost is for "
                f"{_amount(totals.yearly_total_kwh)} kWh a year, with the auxiliaries."
            )
        )

    def _show_season(self) -> None:
        self.form.show_record(self._document.project.season)

    def _show_playhead(self) -> None:
        self.plot.set_playhead(self._playback.position_ms / 1000)

    def _seek(self, seconds: float) -> None:
        self._playback.go_to(round(seconds * 1000))

    def _change_season(self, changes: Changes) -> None:
        project = self._document.project
        season = replace(project.season, **changes)
        self._document.commit("Change season", replace(project, season=season))


def _amount(value: float) -> str:
    decimals = 3 if 0 < value < 1 else 2 if value < 10_000 else 0
    return f"{value:.{decimals}f}"
