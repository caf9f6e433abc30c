"""The inspector's sections: one for each kind of thing that can be selected."""

from collections.abc import Iterable, Mapping, Sequence, Sized
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QVBoxLayout, QWidget

from fountainstudio.limits import HIGHEST_JET_M, LONGEST_SHOW_MS
from fountainstudio.params import Choice, Flag, Number, Param
from fountainstudio.project import Project
from fountainstudio.show import edits, grouping
from fountainstudio.show.colour import COLOUR
from fountainstudio.show.cue import in_seconds
from fountainstudio.show.effects import Effect
from fountainstudio.show.installation import ALL_JETS, Group
from fountainstudio.show.selection import KeyRef, Selection
from fountainstudio.show.timeline import SHAPES, Clip, Show
from fountainstudio.units import ENERGY, LENGTH, MILLISECONDS

from ..shell.document import Document
from ..widgets.form import Changes, Form
from ..widgets.text import counted, label, tooltip

_KEY_FIELDS: dict[str, Param] = {
    "time_ms": Number(
        "Time", "Of the first keyframe, as 72.5 or 1:12.5.", MILLISECONDS, 0, LONGEST_SHOW_MS, True
    ),
    "height": Number("Height", "0 is off.", LENGTH, 0, HIGHEST_JET_M),
    "shape": Choice("Shape", "How the height goes on to the next keyframe.", tuple(SHAPES.items())),
}
_COLOUR_FIELDS: dict[str, Param] = {
    "time_ms": _KEY_FIELDS["time_ms"],
    "colour": COLOUR,
    "fades": Flag("Fades", "Into the next keyframe's colour. Otherwise it holds until then."),
}


def _keys_heading(by_jet: Mapping[str, Sized], noun: str) -> str:
    count = sum(map(len, by_jet.values()))
    where = next(iter(by_jet)) if len(by_jet) == 1 else counted(len(by_jet), "jet")
    return f"{noun.capitalize() if count == 1 else counted(count, noun)} on {where}"


def shared_values(records: Sequence[object], names: Iterable[str]) -> dict[str, Any]:
    """Each field's value where all the records agree on it, and else None."""
    found = {name: {getattr(record, name) for record in records} for name in names}
    return {name: values.pop() if len(values) == 1 else None for name, values in found.items()}


class Section(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.heading = label("", "heading", wrap=True)
        self.note = label("", "muted", wrap=True)
        self._forms: list[Form] = []
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.addWidget(self.heading)
        self._layout.addWidget(self.note)

    def applies(self) -> bool:
        raise NotImplementedError

    def refresh(self) -> None:
        raise NotImplementedError

    def add(self, form: Form, place: int | None = None) -> Form:
        form.set_caption_width(self.fontMetrics().horizontalAdvance("Frames a second"))
        self._layout.insertWidget(self._layout.count() - 1 if place is None else place, form)
        self._forms.append(form)
        return form

    @property
    def has_fault(self) -> bool:
        return any(form.fault for form in self._forms)

    def drop_typing(self) -> None:
        for form in self._forms:
            form.drop_typing()

    def limits_of(self, jet: str | None) -> str:
        analysis = self.document.analysis
        if not (analysis and jet and jet in analysis.jets):
            return ""
        band = analysis.jets[jet].circuit.band
        if band.is_empty:
            return f"The pump of {jet} has no usable speed."
        lowest, highest = map(LENGTH.text, LENGTH.inwards(*band.heights))
        return (
            f"{jet} can be off, or above {lowest} and up to {highest}: "
            f"{band.lowest_speed:.2f} < ω ≤ {band.highest_speed:.2f}."
        )


class KeySection(Section):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form = self.add(Form(_KEY_FIELDS, self._apply))

    def applies(self) -> bool:
        return bool(self.document.selection.keys)

    def refresh(self) -> None:
        by_jet = self.document.selection.keys_in(self.document.project.show)
        keys = [key for each in by_jet.values() for key in each]
        self.heading.setText(_keys_heading(by_jet, "keyframe"))
        first = min(key.time_ms for key in keys)
        self.form.show_values(shared_values(keys, ("height", "shape")) | {"time_ms": first})
        project = self.document.project
        covered = _covered(project, project.show.height_clips, self.document.selection.keys)
        self.note.setText(f"{self.limits_of(self.document.current_jet)}\n\n{covered}".strip())

    def _apply(self, changes: Changes) -> None:
        project, selection = self.document.project, self.document.selection
        if (time := changes.pop("time_ms", None)) is not None:
            project, selection = edits.set_key_time(project, selection, time)
        changed = edits.change_keys(project, selection, lambda key: key._replace(**changes))
        self.document.commit("Change keyframes", *changed)


class ColourSection(Section):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form = self.add(Form(_COLOUR_FIELDS, self._apply))

    def applies(self) -> bool:
        return bool(self.document.selection.colours)

    def refresh(self) -> None:
        project = self.document.project
        by_jet = self.document.selection.colours_in(project.show)
        keys = [key for each in by_jet.values() for key in each]
        self.heading.setText(_keys_heading(by_jet, "colour keyframe"))
        first = min(key.time_ms for key in keys)
        self.form.show_values(shared_values(keys, ("colour", "fades")) | {"time_ms": first})
        covered = _covered(project, project.show.colour_clips, self.document.selection.colours)
        self.note.setText(_unlit(project, by_jet) or covered)

    def _apply(self, changes: Changes) -> None:
        project, selection = self.document.project, self.document.selection
        if (time := changes.pop("time_ms", None)) is not None:
            project, selection = edits.set_colour_time(project, selection, time)
        changed = edits.change_colours(project, selection, lambda key: key._replace(**changes))
        self.document.commit("Change colour", *changed)


def _covered(project: Project, clips: Sequence[Clip], keys: frozenset[KeyRef]) -> str:
    """Says why the first of these keyframes has no effect, if a clip hides it."""
    jet, time = min(keys)
    groups = project.installation.groups_of[jet]
    for clip in reversed(clips):
        opaque = clip.start_ms + clip.fade_in_ms <= time < clip.end_ms - clip.fade_out_ms
        if opaque and clip.blend == "cover" and clip.group in groups:
            return (
                f"{clip.effect.title} on {clip.group} covers {jet} here. Shorten that clip, "
                "or bake it to keyframes."
            )
    return ""


def _unlit(project: Project, jets: Iterable[str]) -> str:
    count = sum(not project.installation.jet(jet).light for jet in jets)
    return f"No light is fitted to {counted(count, 'jet')} here." if count else ""


class ClipSection(Section):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form = self.add(Form.of(Clip, self._apply))
        self.effect_forms: dict[type[Effect], Form] = {}

    def applies(self) -> bool:
        return bool(self.document.selection.clips)

    def refresh(self) -> None:
        project = self.document.project
        clips = [project.show.clips[index] for index in sorted(self.document.selection.clips)]
        kinds = {type(clip.effect) for clip in clips}
        kind = kinds.pop() if len(kinds) == 1 else None
        one = f"{clips[0].effect.title} on {clips[0].group}"
        self.heading.setText(one if len(clips) == 1 else counted(len(clips), "clip"))
        self.form.show_values(shared_values(clips, self.form.fields))
        if kind and kind not in self.effect_forms:
            self.effect_forms[kind] = self.add(Form.of(kind, self._apply_to_effect), place=1)
        for each, form in self.effect_forms.items():
            form.setVisible(each is kind)
            if each is kind:
                effects = [in_seconds(clip.effect, project.show.score) for clip in clips]
                form.show_values(values := shared_values(effects, form.fields))
                if "beats" in values:
                    form.fields["period"].setEnabled(values["beats"] is None)
        note = self.limits_of(self.document.current_jet)
        if clips[0].effect.is_colour:
            note = _unlit(project, project.installation.members[clips[0].group])
        self.note.setText(note if len(clips) == 1 else "")

    def _apply(self, changes: Changes) -> None:
        document = self.document
        changed = edits.change_clips(
            document.project, document.selection.clips, lambda clip: replace(clip, **changes)
        )
        document.commit("Change clip", changed)

    def _apply_to_effect(self, changes: Changes) -> None:
        document = self.document
        changed = edits.change_clips(
            document.project,
            document.selection.clips,
            lambda clip: replace(clip, effect=replace(clip.effect, **changes)),
        )
        document.commit("Change effect", changed)


class JetSection(Section):
    def applies(self) -> bool:
        return bool(self.document.selection.jets) and not self.document.selection.has_items

    def refresh(self) -> None:
        document, names = self.document, self.document.selection.jets
        installation, analysis = document.project.installation, document.analysis
        if len(names) == 1:
            jet = installation.jet(names[0])
            pump = installation.circuit(jet.circuit).pump
            lines = [self.limits_of(jet.name), f"Pump: {pump}", f"Nozzle: {jet.nozzle}"]
        else:
            lines = ["Add an effect to play it on these jets, or paste keyframes onto them."]
        if analysis:
            energy = sum(analysis.jets[name].energy_j for name in names if name in analysis.jets)
            lines.append(f"Energy in a show: {ENERGY.text(energy)}")
        self.heading.setText(names[0] if len(names) == 1 else counted(len(names), "jet"))
        self.note.setText("\n\n".join(lines))


class GroupSection(Section):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form = self.add(Form.of(Group, self._apply))

    def applies(self) -> bool:
        return self.document.selection.group is not None

    def refresh(self) -> None:
        name = self.document.selection.group or ALL_JETS
        jets = self.document.project.installation.members[name]
        self.heading.setText(f"{name}: {counted(len(jets), 'jet')}")
        self.form.setVisible(name != ALL_JETS)
        self.form.show_values({"name": name})
        self.note.setText(", ".join(jets[:60]) + (" …" if len(jets) > 60 else ""))

    def _apply(self, changes: Changes) -> None:
        project, name = self.document.project, self.document.selection.group or ""
        group = Group(changes["name"], project.installation.members[name])
        changed = grouping.change_group(project, name, group)
        self.document.commit("Rename group", changed, Selection(group=group.name))


class ShowSection(Section):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.heading.setText("Show")
        self.title_form = self.add(Form.of(Project, self._apply_to_project, ["name"]))
        self.form = self.add(Form.of(Show, self._apply))
        self.notes_form = self.add(Form.of(Project, self._apply_to_project, ["notes"]))

    def applies(self) -> bool:
        return self.document.selection == Selection()

    def refresh(self) -> None:
        project = self.document.project
        self.title_form.show_record(project)
        self.notes_form.show_record(project)
        self.notes_form.fields["notes"].setToolTip(tooltip(project.notes))
        self.form.show_record(project.show)
        self.note.setText("Select a keyframe, a clip or a row to see its values.")

    def _apply(self, changes: Changes) -> None:
        self.document.commit("Change show", edits.change_show(self.document.project, **changes))

    def _apply_to_project(self, changes: Changes) -> None:
        self.document.commit("Change title or notes", replace(self.document.project, **changes))
