"""The time and the verdict, which stay in sight in every tab."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QToolButton

from fountainstudio.units import ENERGY, clock

from ..widgets.text import counted, tooltip
from ..widgets.theme import icon, look
from .document import Document
from .playback import Playback


class TimeLabel(QLabel):
    def __init__(self, document: Document, playback: Playback) -> None:
        super().__init__()
        self._playback = playback
        # A fixed size, so that the running clock does not lay out the tool bar again each frame.
        metrics = self.fontMetrics()
        self.setFixedSize(metrics.horizontalAdvance(" 000:00.000 / 000:00.0 "), metrics.height())
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        playback.moved.connect(self._refresh)
        document.project_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        length = clock(self._playback.duration_ms / 1000).removesuffix(".0")
        self.setText(f"{clock(self._playback.position_ms / 1000, 3)} / {length}")


class Verdict(QToolButton):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._shown = ("", "")
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        font = self.font()
        font.setBold(True)
        self.setFont(font)
        document.analysis_changed.connect(self._refresh)
        look.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        analysis, colors = self._document.analysis, look.colors
        failure = self._document.analysis_failure
        if analysis is None:
            text = "Not checked" if failure else "Checking…"
            glyph, color = (
                ("help-circle", colors.error) if failure else ("timer-sand", colors.muted)
            )
        else:
            parts = ["Feasible" if analysis.feasible else counted(analysis.errors, "error")]
            parts += [counted(analysis.warnings, "warning")] if analysis.warnings else []
            parts += ["low water"] if analysis.plant.installation.pool.at_lowest else []
            text = " · ".join([*parts, ENERGY.text(analysis.energy_kj * 1000, 1)])
            doubtful = analysis.warnings or analysis.assumptions
            glyph, color = ("check-circle", colors.warning if doubtful else colors.good)
            failure = "\n".join(analysis.assumptions)
            if not analysis.feasible:
                glyph, color = "close-octagon", colors.error
        self.setText(text)
        self.setToolTip(tooltip(failure or "Can the pumps play the show, and what does it take?"))
        if (glyph, color) != self._shown:
            self._shown = (glyph, color)
            self.setIcon(icon(glyph, color))
            self.setStyleSheet(f"QToolButton {{ color: {color}; }}")
