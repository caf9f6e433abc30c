"""The exact values of whatever is selected."""

from PySide6.QtWidgets import QWidget

from ..shell.document import Document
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


class InspectorPanel(LazyPanel):
    def __init__(self, document: Document) -> None:
        super().__init__()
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
            section.setVisible(applies)

    def _selection_changed(self) -> None:
        for section in self.sections:
            section.drop_typing()
        self.invalidate()
