"""The sign in the status bar that the fountain is armed, which every tab shows."""

from PySide6.QtWidgets import QFrame, QHBoxLayout

from ..widgets.panel import button
from ..widgets.text import label
from ..widgets.theme import look
from .desk import Desk

_LONGEST_TARGET = 40


class Indicator(QFrame):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.setObjectName("live")
        self.text = label()
        self.stop_button = button("Stop (Esc)", desk.stop)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 1, 2, 1)
        layout.addWidget(self.text)
        layout.addWidget(self.stop_button)
        desk.changed.connect(self.refresh)
        look.changed.connect(self._colour)
        self._colour()

    def refresh(self) -> None:
        if output := self._desk.output:
            self.text.setText(
                f"LIVE · {str(output.target)[:_LONGEST_TARGET]} · {self._desk.status}"
            )
        self.setVisible(self._desk.armed)

    def _colour(self) -> None:
        colors = look.colors
        self.setStyleSheet(
            f"#live {{ background: {colors.error}; border-radius: 4px; }}"
            f"QLabel {{ color: {colors.on_accent}; font-weight: 600; }}"
            "QPushButton { padding: 0 8px; border-radius: 3px; }"
        )
