"""Editors of one pipe, and of the pipes in one part of a circuit."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from fountainstudio.equipment.parts import PipeSize
from fountainstudio.hydraulics.fittings import FITTINGS, loss_coefficient
from fountainstudio.params import Number, Param, params_of
from fountainstudio.show.circuit_edits import with_fitting
from fountainstudio.show.circuits import Pipe
from fountainstudio.show.equipment_edits import sized
from fountainstudio.units import DIAMETER, LENGTH, PLAIN

from ..widgets.fields import ChoiceField
from ..widgets.form import Changes, Form
from ..widgets.panel import button, column, fill, icon_button, row
from ..widgets.text import counted, label, tooltip
from .controls import Fold, PartChoice, lined_up, offer

_TYPED = ""
_FIELDS: dict[str, Param] = {
    "size": PartChoice("Size", "From the catalogue. Typing a bore or roughness leaves it."),
    **{name: params_of(Pipe)[name] for name in ("diameter", "roughness", "length", "minor_loss")},
}
_COUNTS = {kind: Number(title, "", PLAIN, 0, 1000, True) for kind, title in FITTINGS.items()}


class PipeEditor(QWidget):
    """`apply` gets the changed pipe, and may refuse it."""

    def __init__(self, apply: Callable[[Pipe], None], remove: Callable[[], None]) -> None:
        super().__init__()
        self._apply = apply
        self._pipe = Pipe(1, 1)
        self._sizes: dict[str, PipeSize] = {}
        self.title = label("", "muted")
        self.remove = icon_button("close", "Remove this pipe", remove)
        self.header = row(self.title, None, self.remove)
        self.form = lined_up(Form(_FIELDS, self._change))
        self.counts = lined_up(Form(_COUNTS, self._count))
        self.add_fitting = ChoiceField()
        self.add_fitting.setPlaceholderText("Add a fitting…")
        self.add_fitting.setAccessibleName("Add a fitting")
        self.add_fitting.set_options(list(FITTINGS.items()))
        self.add_fitting.committed.connect(self._add_fitting)
        self.total = label()
        self.total.setToolTip("Of the fittings and the other losses, on this pipe's v²/2g.")
        parts = (self.header, self.form, self.counts, row(self.add_fitting, self.total))
        fill(self, *parts).setSpacing(4)

    def show_pipe(self, pipe: Pipe, sizes: Sequence[PipeSize]) -> None:
        self._pipe, self._sizes = pipe, {size.name: size for size in sizes}
        ordered = sorted(sizes, key=lambda size: (size.material, size.bore))
        offer(self.form, "size", [(_TYPED, "Typed bore"), *((s.name, s.name) for s in ordered)])
        values = {name: getattr(pipe, name) for name in _FIELDS}
        self.form.show_values(values | {"size": pipe.size or _TYPED})
        counts = {kind: self._fitted(kind) for kind in FITTINGS}
        self.counts.show_values(counts)
        for kind, count in counts.items():
            self.counts.set_field_visible(kind, count > 0)
            if count:
                each = PLAIN.text(loss_coefficient(kind, pipe.diameter))
                self.counts.fields[kind].setToolTip(f"K = {each} each. A count of 0 removes it.")
        self.counts.setVisible(bool(pipe.fittings))
        self.total.setText(f"Total K {PLAIN.text(pipe.total_minor_loss)}")

    def _fitted(self, kind: str) -> int:
        return sum(each.count for each in self._pipe.fittings if each.kind == kind)

    def _change(self, changes: Changes) -> None:
        pipe = self._pipe
        if "size" in changes:
            size = self._sizes.get(changes.pop("size"))
            pipe = sized(pipe, size) if size else replace(pipe, size=None)
        if changes.keys() & {"diameter", "roughness"}:
            changes["size"] = None
        self._apply(replace(pipe, **changes))

    def _count(self, changes: Changes) -> None:
        pipe = self._pipe
        for kind, count in changes.items():
            pipe = with_fitting(pipe, kind, count)
        self._apply(pipe)

    def _add_fitting(self) -> None:
        kind = self.add_fitting.value()
        self.add_fitting.set_value(None)
        if kind:
            self._count({kind: min(self._fitted(kind) + 1, int(_COUNTS[kind].high))})


class PipeRun(Fold):
    """Pipes in series. Without `add`, their number is fixed."""

    def __init__(
        self,
        title: str,
        meaning: str,
        apply: Callable[[tuple[Pipe, ...]], None],
        add: Callable[[], None] | None,
    ) -> None:
        self.editors: list[PipeEditor] = []
        holder = column(margin=0, stretch=False)
        note = label(meaning, "muted", wrap=True)
        action = button("Add a pipe", add or (lambda: None), "plus")
        footer = row(action, None)
        super().__init__(title, note, holder, footer)
        footer.setVisible(add is not None)
        self.note, self.add_button, self.footer = note, action, footer
        self._holder, self._apply, self._fixed = holder, apply, add is None
        self._pipes: tuple[Pipe, ...] = ()

    def show_pipes(self, pipes: tuple[Pipe, ...], sizes: Sequence[PipeSize]) -> None:
        self._pipes = pipes
        layout = self._holder.layout()
        assert layout is not None
        # Editors are hidden, never deleted, because one of them may be in the middle of an edit.
        for index in range(len(self.editors), len(pipes)):
            editor = PipeEditor(partial(self._put, index), partial(self._put, index))
            editor.header.setVisible(not self._fixed)
            self.editors.append(editor)
            layout.addWidget(editor)
        for index, editor in enumerate(self.editors):
            if index < len(pipes):
                editor.title.setText(f"Pipe {index + 1} of {len(pipes)}")
                editor.show_pipe(pipes[index], sizes)
            editor.setVisible(index < len(pipes))
        self._holder.setVisible(bool(pipes))
        self.summary.setText(_summary(pipes))
        self.summary.setToolTip(tooltip("\n".join(_summary((pipe,)) for pipe in pipes)))

    def _put(self, index: int, *pipes: Pipe) -> None:
        if index < len(self._pipes):
            self._apply((*self._pipes[:index], *pipes, *self._pipes[index + 1 :]))


def _summary(pipes: tuple[Pipe, ...]) -> str:
    if not pipes:
        return "none"
    length = LENGTH.text(sum(pipe.length for pipe in pipes))
    if len(pipes) > 1:
        return f"{length} in {counted(len(pipes), 'pipe')}"
    return f"{length}, bore {DIAMETER.text(pipes[0].diameter)}"
