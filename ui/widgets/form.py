"""A form made from declared fields, which explains a wrong value beside its field."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QLabel, QWidget

from fountainstudio.errors import FieldError, FountainError
from fountainstudio.params import Param, params_of

from .fields import Field, TextField, field_for
from .text import label, restyle, tooltip
from .theme import look

Changes = dict[str, Any]


class Form(QWidget):
    """`apply` gets the changed values by name, and raises FountainError to refuse them.

    Refused values stay in their fields and are offered again with the next change, so a rule
    between two fields can be met from either. A live form applies every key as it is typed.
    """

    fault_changed = Signal(str)
    """The message on show, or an empty one when all is well again."""

    def __init__(
        self, params: Mapping[str, Param], apply: Callable[[Changes], object], *, live: bool = False
    ) -> None:
        super().__init__()
        self.fields: dict[str, Field] = {}
        self.fault = ""
        self._params = params
        self._apply = apply
        self._values: Mapping[str, Any] = {}
        self._pending: set[str] = set()
        self._applying = False
        self._notes: dict[str, QLabel] = {}
        self._rows = QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._rows.setVerticalSpacing(4)
        self._rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for name, param in params.items():
            field = self.fields[name] = field_for(param)
            caption = label(param.label)
            field.setAccessibleName(param.label)
            for widget in (field, caption):
                widget.setToolTip(tooltip(param.help))
            note = self._notes[name] = label("", "error", wrap=True)
            self._rows.addRow(caption, field)
            self._rows.addRow(note)
            self._rows.setRowVisible(note, False)
            field.committed.connect(partial(self._offer, name))
            if live and isinstance(field, TextField):
                field.typed.connect(partial(self._offer, name))
        look.changed.connect(self.revert)

    @classmethod
    def of(
        cls,
        record_type: type,
        apply: Callable[[Changes], object],
        only: Iterable[str] | None = None,
        *,
        live: bool = False,
    ) -> "Form":
        params = params_of(record_type)
        return cls({name: params[name] for name in only or params}, apply, live=live)

    @property
    def has_refused_values(self) -> bool:
        return bool(self._pending and self.fault)

    def show_record(self, record: object) -> None:
        self.show_values({name: getattr(record, name) for name in self.fields})

    def show_values(self, values: Mapping[str, Any]) -> None:
        """None leaves a field empty. What is being typed stays, unless the values change."""
        if values != self._values:
            self._values = values
            if not self._applying:
                self.revert()

    def revert(self) -> None:
        """Drop whatever was typed and not accepted."""
        self._pending.clear()
        for name, value in self._values.items():
            self.fields[name].set_value(value)
        self._show_fault("", "")

    def drop_typing(self) -> None:
        """For when the form is to describe something else, which may have the same values."""
        if self.fault or not self._applying:
            self.revert()

    def explain(self, name: str, message: str) -> None:
        """Show a fault that was found later, such as by a calculation. "" clears it."""
        if not self._pending:
            self._show_fault(name if message else "", message)

    def add_below(self, name: str, widget: QWidget) -> None:
        """Across the form, between a field and its message."""
        self._rows.insertRow(self._rows.getWidgetPosition(self._notes[name])[0], widget)  # type: ignore[index]

    def set_caption_width(self, width: int) -> None:
        """Lines this form up with others."""
        for field in self.fields.values():
            self._rows.labelForField(field).setMinimumWidth(width)

    def set_field_visible(self, name: str, visible: bool) -> None:
        self._rows.setRowVisible(self.fields[name], visible)

    def _offer(self, name: str) -> None:
        self._pending.add(name)
        refusal = self._try(self._pending)
        # One wrong field must not hold back a right value in another.
        if refusal and len(self._pending) > 1 and self._try({name}) is None:
            self._pending.discard(name)
        # Applying may have changed what the form describes, which drops what was refused.
        if refusal is None or not self._pending:
            self._pending.clear()
            self._show_fault("", "")
        else:
            blamed = refusal.field if isinstance(refusal, FieldError) else name
            visible = blamed in self.fields and not self.fields[blamed].isHidden()
            self._show_fault(blamed if visible else name, str(refusal))
        for each, value in self._values.items():
            field = self.fields[each]
            typing = each == name and isinstance(field, TextField) and field.isModified()
            if not (typing or each in self._pending):
                field.set_value(value)

    def _try(self, names: set[str]) -> FountainError | None:
        self._applying = True
        try:
            values = {name: self._read(name) for name in self.fields if name in names}
            if changes := {k: v for k, v in values.items() if v != self._values.get(k)}:
                self._apply(changes)
        except FountainError as error:
            return error
        finally:
            self._applying = False
        return None

    def _read(self, name: str) -> Any:
        param = self._params[name]
        try:
            value = self.fields[name].value()
        except FountainError as error:
            raise FieldError(name, str(error)) from error
        if value != self._values.get(name) and (fault := param.check(value)):
            raise FieldError(name, f"{param.label} {fault}.")
        return value

    def _show_fault(self, blamed: str, message: str) -> None:
        if not (message or self.fault):
            return
        for name, note in self._notes.items():
            note.setText(message if name == blamed else "")
            self._rows.setRowVisible(note, name == blamed)
            restyle(self.fields[name], "wrong", name == blamed)
        self.fault = message
        self.fault_changed.emit(message)
