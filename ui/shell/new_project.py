"""Choosing a template for a new project."""

from dataclasses import replace
from typing import NamedTuple

from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QListWidget,
    QVBoxLayout,
    QWidget,
)

from fountainstudio.equipment.catalogue import Catalogue
from fountainstudio.equipment.parts import Fluid
from fountainstudio.files.catalogues import bundled_catalogue
from fountainstudio.files.sources import EXAMPLE_PREFIX, EXAMPLES, open_show
from fountainstudio.project import Project
from fountainstudio.show.installation import Installation, Pool
from fountainstudio.show.timeline import Show

from ..widgets.text import label


class Template(NamedTuple):
    example: str
    """Empty for a pool with no jets."""
    keep_show: bool

    def project(self) -> Project:
        if not self.example:
            water = bundled_catalogue().get(Fluid, "Water")
            pool = Pool(fluid=water.name, water_level=0.5, lowest_level=0.4)
            return Project(
                equipment=Catalogue(fluids=(water,)), installation=Installation(pool=pool)
            )
        example = open_show(EXAMPLE_PREFIX + self.example).project
        if self.keep_show:
            return example
        return replace(example, name=Project.name, notes="", show=Show())


class TemplateDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("New project")
        self.choices = QListWidget()
        self.choices.setSpacing(3)
        self.choices.addItems([*EXAMPLES.values(), "Empty pool: place your own jets"])
        self.choices.setCurrentRow(0)
        self.choices.itemDoubleClicked.connect(self.accept)
        self.keep_show = QCheckBox("&Keep its example show, in place of an empty timeline")
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (
            label("Start from this installation:"),
            self.choices,
            self.keep_show,
            buttons,
        ):
            layout.addWidget(widget)
        self.resize(520, 240)

    def template(self) -> Template:
        return Template([*EXAMPLES, ""][self.choices.currentRow()], self.keep_show.isChecked())
