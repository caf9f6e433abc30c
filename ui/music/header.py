"""The lane's header: the song's name, and its tempo between half and double."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QGridLayout, QToolButton, QWidget

from fountainstudio.show.score import Score

from ..shell.commands import Commands
from ..timeline.axis import HEADER_WIDTH
from ..timeline.marks import smaller
from ..widgets.text import label, tooltip
from .picture import HEIGHT

_BUTTON = QSize(22, 20)


class Header(QWidget):
    def __init__(self, commands: Commands, parent: QWidget) -> None:
        super().__init__(parent)
        self.setFixedSize(HEADER_WIDTH - 1, HEIGHT)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setStyleSheet("QToolButton { padding: 0; }")
        self.name, self.tempo = label(), label()
        self.tempo.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.mute = _button(commands["music.mute"])
        self.half = _button(commands["music.half"], "÷2")
        self.double = _button(commands["music.double"], "×2")
        for widget in (self.name, self.tempo, self.half, self.double):
            widget.setFont(smaller(self.font()))
        self.name.setIndent(6)
        grid = QGridLayout(self)
        grid.setContentsMargins(3, 2, 2, 2)
        grid.setSpacing(0)
        grid.addWidget(self.name, 0, 0, 1, 2)
        grid.addWidget(self.mute, 0, 2)
        for column, part in enumerate((self.half, self.tempo, self.double)):
            grid.addWidget(part, 1, column)

    def show_score(self, score: Score, name: str) -> None:
        room = self.width() - _BUTTON.width() - 12
        metrics = self.name.fontMetrics()
        self.name.setText(metrics.elidedText(name or "No music", Qt.TextElideMode.ElideRight, room))
        self.name.setToolTip(tooltip(score.music))
        has_tempo = len(score.beats_ms) > 1
        self.tempo.setText(f"{score.bpm:.0f} bpm" if has_tempo else "no beat")
        self.tempo.setToolTip("The usual tempo, in beats a minute. Press B while playing to tap.")


def _button(action: QAction, text: str = "") -> QToolButton:
    if text:
        action.setIconText(text)
    button = QToolButton()
    button.setDefaultAction(action)
    button.setAccessibleName(action.text().replace("&", ""))
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    button.setFixedSize(_BUTTON)
    button.setIconSize(QSize(15, 15))
    return button
