"""The commands that mirror, reverse, stretch and bake the selection."""

from functools import partial

from PySide6.QtWidgets import QWidget

from fountainstudio.limits import LONGEST_SHOW_MS
from fountainstudio.params import Number
from fountainstudio.project import Project
from fountainstudio.show import edits, transforms
from fountainstudio.show.bake import bake, with_those_below
from fountainstudio.show.selection import Selection
from fountainstudio.show.timeline import SHORTEST_CLIP_MS
from fountainstudio.units import MILLISECONDS

from ..shell.commands import Command
from ..shell.workspace import Studio
from ..widgets.form_dialog import FormDialog
from ..widgets.text import counted

_LENGTH = {
    "length_ms": Number("New length", "", MILLISECONDS, SHORTEST_CLIP_MS, LONGEST_SHOW_MS, True)
}


def transform_commands(studio: Studio, parent: QWidget) -> list[Command]:
    document = studio.document

    def mirror() -> None:
        document.edit("Mirror", partial(transforms.mirror, selection=document.selection))

    def reverse() -> None:
        document.edit("Reverse", partial(transforms.reverse, selection=document.selection))

    def stretch(dialog: FormDialog) -> None:
        length = dialog.values["length_ms"]
        document.commit(
            "Stretch", *transforms.stretch(document.project, document.selection, length)
        )
        dialog.accept()

    def ask_for_length() -> None:
        first, last = edits.span(document.project.show, document.selection)
        text = "The selection keeps its start, and its effects slow down or speed up with it."
        values = {"length_ms": max(last - first, SHORTEST_CLIP_MS)}
        FormDialog(parent, "Stretch", text, _LENGTH, values, "Stretch", stretch).open()

    def bake_clips() -> None:
        project, clips = document.project, document.selection.clips

        def done(result: tuple[Project, Selection]) -> None:
            document.commit("Bake to keyframes", *result)
            if more := len(with_those_below(project, clips)) - len(clips):
                below = counted(more, "clip")
                document.said.emit(f"Baked with {below} that lay beneath the selection.", False)

        studio.edit_in_background("Baking", lambda _: bake(project, clips), done)

    def has_items() -> bool:
        return document.selection.has_items

    return [
        Command("mirror", "&Mirror", mirror, "", "flip-horizontal", has_items,
                tip="Clips play the other way across their group. Keyframes go to opposite jets."),
        Command("reverse", "Re&verse", reverse, "", "swap-horizontal", has_items,
                tip="Backwards in time."),
        Command("stretch", "&Stretch…", ask_for_length, "", "arrow-expand-horizontal", has_items),
        Command("bake", "&Bake to Keyframes", bake_clips, "", "vector-polyline",
                lambda: bool(document.selection.clips),
                tip="Replaces the clips with keyframes that give the same heights or colours."),
    ]  # fmt: skip
