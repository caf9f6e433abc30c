"""Editors for the inputs that are lists: more groups of jets, fittings, and volumes by floor."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QVBoxLayout, QWidget

from fountainstudio.hydraulics.fittings import FITTINGS
from fountainstudio.params import Number, params_of
from fountainstudio.show.circuits import Fitting
from fountainstudio.sizing.fountain import JetGroup
from fountainstudio.units import PLAIN

from ..widgets.form import Changes, Form
from ..widgets.panel import button, column, icon_button, row
from ..widgets.text import label


class ListEditor(QWidget):
    """Edits the field `field` of a calculator's inputs."""

    field: str

    def __init__(self, apply: Callable[[Changes], None]) -> None:
        super().__init__()
        self.inputs: Any = None
        self.forms: list[Form] = []
        self._apply = apply
        self.rows = QVBoxLayout(self)
        self.rows.setContentsMargins(0, 4, 0, 0)

    def show_inputs(self, inputs: Any) -> None:
        raise NotImplementedError

    def put(self, values: tuple[Any, ...]) -> None:
        self._apply({self.field: values})

    def discard(self, widget: QWidget) -> None:
        self.rows.removeWidget(widget)
        widget.hide()
        widget.deleteLater()


class GroupsEditor(ListEditor):
    field = "more_groups"

    def __init__(self, apply: Callable[[Changes], None]) -> None:
        super().__init__(apply)
        self._cards: list[QWidget] = []
        self.add_button = button("Add a group of other jets", self._add, "plus")
        self.rows.addWidget(self.add_button)

    def show_inputs(self, inputs: Any) -> None:
        self.inputs = inputs
        while len(self.forms) > len(inputs.more_groups):
            self.forms.pop()
            self.discard(self._cards.pop())
        for index in range(len(self.forms), len(inputs.more_groups)):
            self.forms.append(Form.of(JetGroup, partial(self._change, index), live=True))
            remove = icon_button(
                "delete-outline", "Remove this group", partial(self._remove, index)
            )
            heading = row(label(f"Group {index + 2}", "heading"), None, remove)
            self._cards.append(column(heading, self.forms[-1], margin=0, stretch=False))
            self.rows.insertWidget(index, self._cards[-1])
        for form, group in zip(self.forms, inputs.more_groups, strict=True):
            form.show_record(group)

    def _add(self) -> None:
        first = self.inputs
        group = JetGroup(
            diameter=first.diameter,
            height=max(first.height / 2, 0.01),
            count=max(first.count // 2, 1),
            manifold_length=max(first.manifold_length / 2, 0.1),
            elevation=first.elevation,
        )
        self.put((*first.more_groups, group))

    def _change(self, index: int, changes: Changes) -> None:
        groups = list(self.inputs.more_groups)
        groups[index] = replace(groups[index], **changes)
        self.put(tuple(groups))

    def _remove(self, index: int) -> None:
        groups = self.inputs.more_groups
        self.put(groups[:index] + groups[index + 1 :])


class FittingsEditor(ListEditor):
    field = "fittings"

    def __init__(self, apply: Callable[[Changes], None]) -> None:
        super().__init__(apply)
        counts = {
            kind: Number(name, "How many.", PLAIN, 0, 1000, True) for kind, name in FITTINGS.items()
        }
        self.forms = [Form(counts, self._change, live=True)]
        self.rows.addWidget(label("Fittings", "heading"))
        self.rows.addWidget(self.forms[0])

    def show_inputs(self, inputs: Any) -> None:
        self.inputs = inputs
        self.forms[0].show_values(self._counts())

    def _counts(self) -> dict[str, int]:
        return {
            kind: sum(f.count for f in self.inputs.fittings if f.kind == kind) for kind in FITTINGS
        }

    def _change(self, changes: Changes) -> None:
        self.put(tuple(Fitting(kind, n) for kind, n in (self._counts() | changes).items() if n))


class VolumesEditor(ListEditor):
    field = "volumes"

    def __init__(self, apply: Callable[[Changes], None]) -> None:
        super().__init__(apply)
        self.unequal = QCheckBox("Floors have unequal demands")
        self.unequal.clicked.connect(self._toggle)
        self.rows.addWidget(self.unequal)

    def show_inputs(self, inputs: Any) -> None:
        self.inputs = inputs
        self.unequal.setChecked(bool(inputs.volumes))
        values = {
            str(floor): v for floor, v in enumerate(self._demands() if inputs.volumes else ())
        }
        if self.forms and self.forms[0].fields.keys() != values.keys():
            self.discard(self.forms.pop())
        if values and not self.forms:
            volume = params_of(type(inputs))["volume"]
            assert isinstance(volume, Number)
            floors = {floor: replace(volume, label=f"Floor {floor}", low=0) for floor in values}
            self.forms = [Form(floors, self._change, live=True)]
            self.rows.addWidget(self.forms[0])
        if self.forms:
            self.forms[0].show_values(values)

    def _demands(self) -> list[float]:
        demands: list[float] = self.inputs.demands(self.inputs.top_floor).tolist()
        return demands

    def _toggle(self, unequal: bool) -> None:
        self.put(tuple(self._demands()) if unequal else ())

    def _change(self, changes: Changes) -> None:
        self.put(tuple(changes.get(str(floor), old) for floor, old in enumerate(self._demands())))


LIST_EDITORS = (GroupsEditor, FittingsEditor, VolumesEditor)
