"""A dialog that asks for a few declared values."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLayout, QVBoxLayout, QWidget

from fountainstudio.errors import FieldError, FountainError
from fountainstudio.params import Param

from .fields import TextField
from .form import Changes, Form
from .text import label

_WIDTH = 420


class FormDialog(QDialog):
    """`run` gets the values. It closes the dialog with `accept`, or raises FountainError."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        text: str,
        params: Mapping[str, Param],
        values: Mapping[str, Any],
        verb: str,
        run: Callable[["FormDialog"], object],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.values, self._run = dict(values), run
        self.form = Form(params, self._change, live=True)
        self.form.show_values(dict(values))
        self.text = label(text, wrap=True)
        self.text.setMinimumWidth(_WIDTH)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.go = buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self.go.setDefault(True)
        buttons.accepted.connect(self._go)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.setSpacing(12)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        for widget in (self.text, self.form, buttons):
            layout.addWidget(widget)
        if isinstance(first := next(iter(self.form.fields.values()), None), TextField):
            first.selectAll()

    def refuse(self, error: FountainError) -> None:
        named = isinstance(error, FieldError) and error.field in self.form.fields
        field = getattr(error, "field", "") if named else next(iter(self.form.fields))
        self.form.explain(field, str(error))
        self.go.setEnabled(True)

    def _change(self, changes: Changes) -> None:
        self.values |= changes
        self.form.show_values(dict(self.values))

    def _go(self) -> None:
        if not self.form.has_refused_values:
            try:
                self._run(self)
            except FountainError as error:
                self.refuse(error)
