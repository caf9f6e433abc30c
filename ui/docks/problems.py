"""The Problems dock: what the pumps cannot do, and a way to go there."""

import math

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox

from fountainstudio import units
from fountainstudio.show.problems import Problem
from fountainstudio.show.selection import behind

from ..shell.workspace import Studio
from ..widgets.panel import LazyPanel, button, fill, row
from ..widgets.text import counted, label, restyle
from .problem_list import ProblemList
from .status import why_empty


class ProblemsPanel(LazyPanel):
    def __init__(self, studio: Studio) -> None:
        super().__init__()
        document, commands = studio.document, studio.commands
        self._document, self._playback = document, studio.playback
        self._units = units.system()
        self.summary = label(role="muted")
        self.show_warnings = QCheckBox("Show warnings")
        self.show_warnings.setChecked(True)
        self.list = ProblemList()
        self.empty = label(wrap=True)
        self.empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.empty.setMargin(16)
        header = row(self.summary, None, self.show_warnings)
        header.setContentsMargins(8, 3, 6, 3)
        self.mend_one = button(
            "Mend This One…", lambda: commands.repair_requested.emit(self.list.current)
        )
        self.mend_all = button(
            "Make Feasible…", lambda: commands["repair"].trigger(), "wrench-outline"
        )
        self._footer = row(self.mend_one, self.mend_all)
        self._footer.setContentsMargins(4, 4, 4, 2)
        layout = fill(self, header, self.list, self.empty, self._footer)
        layout.setStretch(1, 1)
        layout.setStretch(2, 1)
        self.show_warnings.toggled.connect(self.invalidate)
        self.list.chosen.connect(self._go_to)
        self.list.selectionModel().currentChanged.connect(self._offer_mends)
        document.analysis_changed.connect(self.invalidate)

    def refresh(self) -> None:
        if self._units != units.system():
            self._units = units.system()
            self.list.problems.forget_messages()
        analysis = self._document.analysis
        problems = analysis.problems if analysis else ()
        summary = ""
        if analysis and problems:
            errors, warnings = analysis.errors, analysis.warnings
            summary = f"{counted(errors, 'error')}, {counted(warnings, 'warning')}"
            if warnings and not self.show_warnings.isChecked():
                problems = tuple(problem for problem in problems if problem.is_error)
        self.summary.setText(summary)
        if not problems:
            text, role = self._empty_state()
            self.empty.setText(text)
            restyle(self.empty, "role", role)
        self.empty.setVisible(not problems)
        self.list.setVisible(bool(problems))
        self.list.show_problems(problems)
        self._footer.setVisible(bool(analysis and analysis.errors))
        self._offer_mends()

    def _offer_mends(self) -> None:
        problem = self.list.current
        self.mend_one.setEnabled(problem is not None and problem.is_error)

    def _empty_state(self) -> tuple[str, str]:
        analysis = self._document.analysis
        if analysis is None or not analysis.jets:
            return why_empty(self._document), "muted"
        if analysis.warnings:
            return f"✓ No errors.\n{counted(analysis.warnings, 'warning')} hidden.", "good"
        return "✓ No problems.\nThe pumps can play the whole show.", "good"

    def _go_to(self, problem: Problem) -> None:
        self._document.select(behind(problem, self._document.project))
        # Rounded up, since a frame need not start on a whole millisecond.
        self._playback.go_to(math.ceil(problem.start_s * 1000 - 1e-6), problem.jet)
