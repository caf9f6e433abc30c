"""The Sizing tab: a page for each calculator."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QMessageBox, QStackedWidget, QTabBar, QToolBar

from fountainstudio.show.selection import Selection
from fountainstudio.sizing.build import create_installation
from fountainstudio.sizing.inputs import CALCULATORS

from ..formats import write_report
from ..shell.commands import Command, Entry
from ..shell.file_dialogs import ask_to_save
from ..shell.workspace import Editing, Studio, Workspace
from ..widgets.panel import fill, row
from ..widgets.text import ask, message_box
from .page import CalculatorPage

MENU: list[Entry] = ["size.report", "size.create", "size.example"]


class SizingWorkspace(Workspace):
    def __init__(self, studio: Studio) -> None:
        super().__init__(studio)
        self.tabs = QTabBar(expanding=False)
        for calculator in CALCULATORS.values():
            self.tabs.addTab(calculator.title)
        self._pages: dict[str, CalculatorPage] = {}
        self._stack = QStackedWidget()
        commands = [
            Command("size.report", "Save &Report…", self._save_report, "Ctrl+P", "file-pdf-box",
                    self._has_results, tip="A PDF with the inputs, working, plots and sources."),
            Command("size.create", "&Create Installation…", self._create, "", "fountain",
                    self._can_create, tip="Turn the fountain into jets and a circuit."),
            Command("size.example", "Worked &Example", self._reset, "", "restore",
                    tip="Put this calculator's inputs back to its example."),
        ]  # fmt: skip
        studio.commands.add(commands, only_in=self)
        bar = QToolBar(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.setIconSize(QSize(18, 18))
        studio.commands.put(bar, ["size.create", "size.report", "size.example"])
        fill(self, row(self.tabs, None, bar), self._stack).setStretch(1, 1)
        self.editing = {
            "copy": Editing(lambda: self.page.results.copy_figures(), self._has_results)
        }
        self.main_view = self.tabs
        self.tabs.currentChanged.connect(self._turn_page)

    @property
    def page(self) -> CalculatorPage:
        """Made on first use."""
        name = list(CALCULATORS)[self.tabs.currentIndex()]
        if name not in self._pages:
            self._pages[name] = CalculatorPage(self.studio, name)
            self._pages[name].state_changed.connect(self.studio.commands.refresh)
            self._stack.addWidget(self._pages[name])
        return self._pages[name]

    def showEvent(self, event: QShowEvent) -> None:
        self._turn_page()

    def hideEvent(self, event: QHideEvent) -> None:
        self.stop_work()

    def stop_work(self) -> None:
        for page in self._pages.values():
            page.stop()

    def _turn_page(self) -> None:
        self._stack.setCurrentWidget(self.page)
        self.page.refresh()
        self.studio.commands.refresh()

    def _has_results(self) -> bool:
        return self.isVisible() and self.page.calculation is not None

    def _can_create(self) -> bool:
        calculation = self.page.calculation
        return self.page.name == "fountain" and calculation is not None and calculation.is_yes

    def _reset(self) -> None:
        self.page.commit(self.page.calculator.example())
        self.page.form.revert()

    def _save_report(self) -> None:
        document, calculation = self.studio.document, self.page.calculation
        if calculation is None:
            return
        report = calculation.report(document.project.name)
        if path := ask_to_save(self, "Save report", report.title, ".pdf", "PDF"):
            self.studio.save_in_background(
                path, lambda progress: write_report(path, report, progress)
            )

    def _create(self) -> None:
        document, alone = self.studio.document, True
        if document.project.installation.jets:
            question = "The project already has jets. Undo restores them if you replace them."
            answer = ask(self, "Create installation", question, "Replace them", "Add beside them")
            if answer is None:
                return
            alone = answer == 0
        catalogue = self.studio.library.at_hand
        project, notes = create_installation(
            document.project, self.page.inputs, catalogue, alone=alone
        )
        document.commit("Create installation", project, Selection())
        self.studio.commands.tab_requested.emit("Show")
        document.said.emit("The new jets share a pump, so their clip moves them together.", False)
        if notes:
            message_box(
                self, "Create installation", "\n\n".join(notes), QMessageBox.Icon.Information
            )
