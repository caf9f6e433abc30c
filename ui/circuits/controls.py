"""Small controls that the circuit and pool docks share."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QSizePolicy, QToolButton, QWidget

from fountainstudio.params import Choice

from ..widgets.fields import ChoiceField
from ..widgets.form import Form
from ..widgets.panel import column, fill, row
from ..widgets.text import label
from ..widgets.theme import set_icon


class PartChoice(Choice):
    """A choice whose options come and go with the catalogues."""

    def check(self, value: Any) -> str | None:
        return None


def offer(form: Form, name: str, options: Iterable[tuple[str, str]]) -> None:
    field = form.fields[name]
    assert isinstance(field, ChoiceField)
    field.set_options(list(options))


def lined_up(form: Form) -> Form:
    form.set_caption_width(form.fontMetrics().horizontalAdvance("Pumps in parallel"))
    return form


def span_row(form: Form, name: str) -> None:
    """Put a field under its caption, across the form, for values that are long names."""
    rows, field = form.layout(), form.fields[name]
    assert isinstance(rows, QFormLayout)
    index, caption = rows.getWidgetPosition(field)[0], rows.labelForField(field)  # type: ignore[index]
    rows.takeRow(index)
    rows.insertRow(index, field)
    rows.insertRow(index, caption)


class Fold(QWidget):
    """A heading and a one-line summary, which open to show more."""

    def __init__(self, title: str, *content: QWidget, opened: bool = False) -> None:
        super().__init__()
        self.toggle = QToolButton()
        self.toggle.setText(title)
        self.toggle.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggle.setStyleSheet("QToolButton { font-weight: 600; }")
        self.toggle.clicked.connect(lambda: self.set_open(not self.is_open))
        self.summary = label("", "muted")
        self.summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.body = column(*content, margin=0, stretch=False)
        self.body.setContentsMargins(0, 4, 0, 4)
        fill(self, row(self.toggle, self.summary), self.body)
        self.set_open(opened)

    @property
    def is_open(self) -> bool:
        return not self.body.isHidden()

    def set_open(self, opened: bool) -> None:
        self.body.setVisible(opened)
        set_icon(self.toggle, "chevron-down" if opened else "chevron-right")
