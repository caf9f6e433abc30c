"""The Wind dock: try a wind on the preview, and edit the steps that lower the show."""

import math
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QSizePolicy, QSlider

from fountainstudio.errors import FountainError
from fountainstudio.show.selection import behind
from fountainstudio.show.wind import WIND_SPEED, Band, Wind, WindStep
from fountainstudio.show.wind_checks import StepCheck, drift_assumptions
from fountainstudio.units import LENGTH, SHARE

from ..shell.workspace import Studio
from ..widgets.fields import ChoiceField
from ..widgets.panel import LazyPanel, column, fill, icon_button, row, scrolling
from ..widgets.text import counted, label, restyle, tooltip
from .status import why_empty
from .wind_table import ABOVE, HEIGHT, StepTable
from .wind_work import StepChecks, TrialWind

_TICKS = 10
"""Of the slider, in one m/s."""
_PAST_SHUTDOWN = 2.0
_DIRECTIONS = [(45.0 * index, f"{arrow} {45 * index}°") for index, arrow in enumerate("→↗↑↖←↙↓↘")]


class WindPanel(LazyPanel):
    def __init__(self, studio: Studio) -> None:
        super().__init__()
        document = self._document = studio.document
        self._playback = studio.playback
        self._refusal = ""
        self.trial, self.steps = TrialWind(document, self), StepChecks(document, self)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setSingleStep(_TICKS // 2)
        self.slider.setPageStep(2 * _TICKS)
        self.slider.setAccessibleName("Wind speed")
        self.slider.setToolTip("Try a wind on the preview. It is not saved with the project.")
        self.speed = label()
        self.speed.setMinimumWidth(self.fontMetrics().horizontalAdvance("00.0 mph · 100 %"))
        self.speed.setToolTip("The wind, and the share of every height that plays in it.")
        self.direction = ChoiceField(_DIRECTIONS)
        self.direction.setMinimumContentsLength(4)
        self.direction.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.direction.setAccessibleName("Wind direction")
        self.direction.setToolTip("Where the wind blows to, on the plan: 0° is +x, 90° is +y.")
        self.landing = label()
        self.landing.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.table = StepTable()
        self.note = label(wrap=True)
        self.add = icon_button("plus", "Add a wind step", self._add)
        self.delete = icon_button("delete-outline", "Delete the wind step", self._delete)
        self.assumptions = label(role="muted", wrap=True)
        tools = column(self.add, self.delete, margin=0)
        controls = row(self.slider, self.speed, self.direction)
        top = column(controls, self.landing, stretch=False)
        steps = row(self.table, tools)
        body = column(steps, self.note, self.assumptions)
        for part, margin in ((top, 4), (body, 4), (steps, 0)):
            layout = part.layout()
            assert layout is not None
            layout.setContentsMargins(margin, margin // 2, margin, 0)
            layout.setSpacing(2)
        fill(self, top, scrolling(body))

        self.slider.valueChanged.connect(self._blow)
        self.direction.committed.connect(self._turn)
        self.table.typed.connect(self._change)
        self.table.misread.connect(self._refuse)
        self.table.delete_pressed.connect(self._delete)
        self.table.itemSelectionChanged.connect(self._forget_refusal)
        self.table.cellClicked.connect(self._visit)
        document.project_changed.connect(self._forget_refusal)
        for signal in (document.analysis_changed, self.trial.changed, self.steps.changed):
            signal.connect(self.invalidate)

    def refresh(self) -> None:
        document = self._document
        wind, weather = document.project.wind, document.weather
        self.trial.look()
        self.steps.look()
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(
                round(max(wind.shutdown + _PAST_SHUTDOWN, weather.speed) * _TICKS)
            )
            self.slider.setValue(round(weather.speed * _TICKS))
        self.direction.set_value(weather.towards)
        share = SHARE.text(self.trial.share, 0) if self.trial.share else "off"
        self.speed.setText(f"{WIND_SPEED.text(weather.speed)} · {share}")
        text, role = self._landing()
        self.landing.setText(text)
        detail = self.trial.spill.message if self.trial.spill else text
        self.landing.setToolTip(tooltip(f"{detail}\n{drift_assumptions()}"))
        restyle(self.landing, "role", role)
        failed = self.steps.failure or document.analysis_failure
        with QSignalBlocker(self.table):
            self.table.show_steps(wind, self.steps.checks, "–" if failed else "…")
        self.delete.setEnabled(self._step(self.table.currentRow()) is not None)
        text, role = self._note()
        self.note.setText(text)
        self.note.setVisible(bool(text))
        restyle(self.note, "role", role)
        self.assumptions.setText(drift_assumptions())

    def _landing(self) -> tuple[str, str]:
        document, spill = self._document, self.trial.spill
        shutdown = document.project.wind.shutdown
        if self.trial.failure:
            return self.trial.failure, "error"
        if not (spill and document.analysis and document.analysis.jets):
            return why_empty(document), "muted"
        if document.weather.speed > shutdown:
            return f"All pumps stop above {WIND_SPEED.text(shutdown)}.", "muted"
        if spill.jets:
            jets, beyond = counted(len(spill.jets), "jet"), LENGTH.text(spill.beyond)
            return f"⚠ Outside the catchment: {jets}, by {beyond}", "warning"
        return "✓ The water lands inside the catchment.", "good"

    def _note(self) -> tuple[str, str]:
        if fault := self._refusal or self.steps.failure:
            return fault, "error"
        check = self._check(self.table.currentRow())
        if check and check.first_error:
            return f"At {SHARE.brief(check.band.share)}: {check.first_error.message}", ""
        if check and check.spill.jets:
            return f"{check.band.title}: {check.spill.message}", ""
        return "", ""

    def _band(self, at: int) -> Band | None:
        bands = self._document.project.wind.bands
        return bands[at] if 0 <= at < len(bands) else None

    def _step(self, at: int) -> WindStep | None:
        steps = self._document.project.wind.steps
        return steps[at - 1] if 1 <= at <= len(steps) else None

    def _check(self, at: int) -> StepCheck | None:
        band = self._band(at)
        return self.steps.checks.get(band) if band else None

    def _blow(self, ticks: int) -> None:
        self.trial.blow(ticks / _TICKS, self.direction.value())

    def _turn(self) -> None:
        self.trial.blow(self._document.weather.speed, self.direction.value())

    def _visit(self, at: int, clicked_column: int) -> None:
        """A click on a verdict shows the step at its highest wind, and at its first error."""
        check = self._check(at)
        if check is None or clicked_column in (ABOVE, HEIGHT):
            return
        self.trial.blow(check.band.up_to, self.direction.value())
        if problem := check.first_error:
            self._document.select(behind(problem, self._document.project))
            # Rounded up, since a frame need not start on a whole millisecond.
            self._playback.go_to(math.ceil(problem.start_s * 1000 - 1e-6), problem.jet)

    def _change(self, at: int, changed_column: int, value: float) -> None:
        if old := self._step(at):
            field = "above" if changed_column == ABOVE else "share"
            self._place("Change wind step", lambda _: replace(old, **{field: value}), old)
        else:
            self._edit("Change wind shutdown", lambda wind: replace(wind, shutdown=value))

    def _add(self) -> None:
        bands = self._document.project.wind.bands
        widest = max(reversed(bands), key=lambda band: band.up_to - band.above)
        band = self._band(self.table.currentRow()) or widest
        self._place("Add wind step", lambda wind: wind.step_within(band))

    def _delete(self) -> None:
        if step := self._step(self.table.currentRow()):
            self._edit("Delete wind step", lambda wind: wind.without(step))

    def _place(
        self, title: str, make: Callable[[Wind], WindStep], instead_of: WindStep | None = None
    ) -> None:
        """The step stays selected wherever its speed sorts it to."""
        before = self._document.project.wind.steps
        self._edit(title, lambda wind: wind.with_step(make(wind), instead_of))
        for at, step in enumerate(self._document.project.wind.steps, 1):
            if step not in before:
                self.table.setCurrentCell(at, max(self.table.currentColumn(), ABOVE))

    def _edit(self, title: str, change: Callable[[Wind], Wind]) -> None:
        project = self._document.project
        try:
            self._document.commit(title, replace(project, wind=change(project.wind)))
        except FountainError as error:
            self._refuse(str(error))

    def _refuse(self, message: str) -> None:
        self._refusal = message
        self.invalidate()

    def _forget_refusal(self) -> None:
        self._refuse("")
