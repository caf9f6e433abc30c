"""Choosing, making, refilling and renaming groups of jets."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout

from fountainstudio.show.grouping import change_group, delete_group, group_for
from fountainstudio.show.installation import ALL_JETS, Group
from fountainstudio.show.selection import Selection

from ..shell.document import Document
from ..widgets.fields import ChoiceField
from ..widgets.form import Changes, Form


class GroupChooser(ChoiceField):
    """The group that the group commands act on. It stays chosen while other jets are selected."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.setAccessibleName("Group")
        self.setToolTip("Choose a group to select its jets.")
        self.setFixedWidth(160)
        self.committed.connect(lambda: self._select(self.value()))
        document.project_changed.connect(self._refresh)
        document.selection_changed.connect(self._refresh)
        self._refresh()

    @property
    def group(self) -> Group | None:
        groups = self._document.project.installation.groups
        return next((group for group in groups if group.name == self.value()), None)

    def can_regroup(self) -> bool:
        jets = set(self._document.selection.jets)
        return bool(self.group and jets and jets != set(self.group.jets))

    def make(self) -> None:
        document = self._document
        project, name = group_for(document.project, document.selection.jets)
        if project is document.project:
            document.said.emit(f"These jets are already the group “{name}”.", False)
        document.commit("Group Jets", project, Selection(jets=document.selection.jets, group=name))

    def regroup(self) -> None:
        if group := self.group:
            project = self._document.project
            order = project.installation.jet_index
            jets = tuple(sorted(self._document.selection.jets, key=order.__getitem__))
            changed = change_group(project, group.name, replace(group, jets=jets))
            self._document.commit("Regroup Jets", changed)

    def delete(self) -> None:
        if group := self.group:
            self._document.commit("Delete Group", delete_group(self._document.project, group.name))

    def rename(self) -> None:
        if group := self.group:
            RenameDialog(self, self._document, group).open()

    def _select(self, name: str) -> None:
        members = self._document.project.installation.members[name]
        self._document.select(Selection(jets=members, group=name))

    def _refresh(self) -> None:
        members, selection = self._document.project.installation.members, self._document.selection
        self.set_options([(name, name) for name in members])
        jets = set(selection.jets)
        alike = (name for name, held in members.items() if jets and jets == set(held))
        kept = self.value() or ALL_JETS
        chosen = self.group is not None and set(members[kept]) == jets
        matched = [name for name in alike if name != ALL_JETS]
        self.set_value(selection.group or (kept if chosen or not matched else matched[0]))


class RenameDialog(QDialog):
    def __init__(self, parent: GroupChooser, document: Document, group: Group) -> None:
        super().__init__(parent)
        self.setWindowTitle("Rename group")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document, self._old, self._new = document, group.name, group
        self._project = document.project
        self.form = Form.of(Group, self._change, live=True)
        self.form.show_record(group)
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(self.form)
        layout.addWidget(buttons)
        self.setMinimumWidth(360)

    def accept(self) -> None:
        if not self.form.fault:
            selection = Selection(jets=self._new.jets, group=self._new.name)
            self._document.commit("Rename Group", self._project, selection)
            super().accept()

    def _change(self, changes: Changes) -> None:
        renamed = replace(self._new, **changes)
        self._project = change_group(self._document.project, self._old, renamed)
        self._new = renamed
        self.form.show_record(renamed)
