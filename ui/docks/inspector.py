"""The exact values of whatever is selected."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QWidget

from ..shell.workspace import Studio
from ..widgets.panel import LazyPanel, column, fill, scrolling
from .sections import (
    ClipSection,
    ColourSection,
    GroupSection,
    JetSection,
    KeySection,
    Section,
    ShowSection,
)

_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class InspectorPanel(LazyPanel):
    def __init__(self, studio: Studio) -> None:
        super().__init__()
        self._commands, document = studio.commands, studio.document
        kinds = (KeySection, ColourSection, ClipSection, JetSection, GroupSection, ShowSection)
        self.sections: list[Section] = [kind(document) for kind in kinds]
        content: QWidget = column(*self.sections)
        fill(self, scrolling(content))
        document.project_changed.connect(self.invalidate)
        document.analysis_changed.connect(self.invalidate)
        document.selection_changed.connect(self._selection_changed)

    def refresh(self) -> None:
        for section in self.sections:
            applies = section.applies()
            if applies:
                section.refresh()
            elif section.isAncestorOf(QApplication.focusWidget() or self):
                # Qt would hand the focus to the next field, and shortcuts would be typed into it.
                self._commands.focus_released.emit()
            section.setVisible(applies)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter and Esc arrive here after their field has acted on them."""
        accepted = event.key() in _ENTER and not any(each.has_fault for each in self.sections)
        if accepted or event.key() == Qt.Key.Key_Escape:
            self._commands.focus_released.emit()
        else:
            super().keyPressEvent(event)

    def _selection_changed(self) -> None:
        for section in self.sections:
            section.drop_typing()
        self.invalidate()
