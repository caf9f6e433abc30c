"""The Heron tab: the apparatus and its tools on the left, and its run on the right."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QAbstractButton, QHBoxLayout, QTabWidget, QToolBar, QWidget

from fountainstudio.files.heron_tables import write_series
from fountainstudio.heron.apparatus import Apparatus

from ..formats import write_report
from ..shell.commands import Command, Entry
from ..shell.file_dialogs import ask_to_save
from ..shell.workspace import Studio, Workspace
from ..widgets.panel import fill, scrolling
from ..widgets.theme import look
from .bench import Bench, RunClock
from .inputs import InputsPanel
from .measuring import MeasurePanel
from .run_view import RunView
from .tools import ComparePanel, DesignPanel

MENU: list[Entry] = [
    *("heron.pin", "heron.unpin", "-", "heron.import", "heron.fit", "heron.unmeasure", "-"),
    *("heron.drop", "heron.fill", "heron.both", "-", "heron.csv", "heron.report", "heron.example"),
]


class HeronWorkspace(Workspace):
    def __init__(self, studio: Studio) -> None:
        super().__init__(studio)
        self.bench = bench = Bench(studio, self)
        self.clock = clock = RunClock(bench)
        self.view = RunView(bench, clock)
        self.inputs, self.compare = InputsPanel(bench), ComparePanel(bench)
        self.measure, self.design = MeasurePanel(bench), DesignPanel(bench)
        self._panels: dict[str, InputsPanel | ComparePanel | MeasurePanel | DesignPanel] = {
            "Build": self.inputs,
            "Compare": self.compare,
            "Measure": self.measure,
            "Design": self.design,
        }
        self.tabs = QTabWidget()
        for title, panel in self._panels.items():
            self.tabs.addTab(scrolling(panel), title)
        self._has_played = False
        studio.commands.add(self._commands(), only_in=self)
        self._lay_out()
        for signal in (studio.document.project_changed, studio.library.changed):
            signal.connect(self._study_changed)
        for form in self.inputs.forms:
            form.fault_changed.connect(self._show_run)
        look.changed.connect(self._show_run)
        bench.simulated.connect(self._show_run)

    def showEvent(self, event: QShowEvent) -> None:
        self._study_changed()
        self._show_run()

    def hideEvent(self, event: QHideEvent) -> None:
        if self.clock.playing:
            self.clock.pause()

    def _commands(self) -> list[Command]:
        bench, compare, measure = self.bench, self.compare, self.measure
        drop, level, both = self.design.buttons.values()

        def is_measured() -> bool:
            return bench.study.measurement is not None

        return [
            Command("heron.pin", "&Pin This Run", self._click(compare.pin_button)),
            Command("heron.unpin", "&Unpin", self._click(compare.unpin_button),
                    enabled=lambda: bench.study.pinned is not None),
            Command("heron.import", "&Import Measured Heights…",
                    self._click(measure.import_button)),
            Command("heron.fit", "&Fit to the Measurement", self._click(measure.fit_button),
                    enabled=is_measured),
            Command("heron.unmeasure", "Remove the &Measurement",
                    self._click(measure.remove_button), enabled=is_measured),
            Command("heron.drop", "Find the &Drop", self._click(drop)),
            Command("heron.fill", "Find the Fi&ll", self._click(level)),
            Command("heron.both", "Find &Both", self._click(both)),
            Command("heron.csv", "Save &CSV…", self._save_series, "", "table-arrow-right",
                    self._is_current),
            Command("heron.report", "Save &Report…", self._save_report, "", "file-pdf-box",
                    self._is_current),
            Command("heron.example", "Worked &Example",
                    lambda: bench.commit("Reset apparatus", apparatus=Apparatus.example())),
        ]  # fmt: skip

    def _lay_out(self) -> None:
        bar = QToolBar(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.setIconSize(QSize(18, 18))
        self.studio.commands.put(bar, ["heron.csv", "heron.report"])
        left = QWidget()
        left.setFixedWidth(self.fontMetrics().averageCharWidth() * 52)
        fill(left, self.tabs, bar)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(left)
        layout.addWidget(self.view, 1)

    def _fault(self) -> str:
        return next((form.fault for form in self.inputs.forms if form.fault), "")

    def _is_current(self) -> bool:
        return self.bench.comparison is not None and not (self.bench.busy or self._fault())

    def _study_changed(self) -> None:
        if self.isVisible():
            self.bench.simulate()
            for panel in self._panels.values():
                panel.refresh()

    def _show_run(self) -> None:
        if not self.isVisible():
            return
        self.view.refresh(self._fault())
        for panel in (self.compare, self.design):
            panel.refresh()
        self.studio.commands.refresh()
        if self.bench.comparison and not self._has_played:
            self._has_played = True
            self.clock.play()

    def _click(self, button: QAbstractButton) -> Callable[[], None]:
        """A menu entry brings up its button's panel, where the answer appears."""

        def click() -> None:
            panels = enumerate(self._panels.values())
            self.tabs.setCurrentIndex(next(at for at, each in panels if each.isAncestorOf(button)))
            button.click()

        return click

    def _save_series(self) -> None:
        comparison = self.bench.comparison
        if comparison and (path := ask_to_save(self, "Save series", "Heron", ".csv", "Table")):
            self.studio.save_in_background(path, lambda _: write_series(path, comparison.run))

    def _save_report(self) -> None:
        comparison = self.bench.comparison
        if comparison and (path := ask_to_save(self, "Save report", "Heron", ".pdf", "PDF")):
            report = comparison.report(self.studio.document.project.name, self.bench.fit)
            self.studio.save_in_background(
                path, lambda progress: write_report(path, report, progress)
            )
