"""The Installation tab: the plan above the table of jets."""

from functools import partial

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtWidgets import (
    QMenu,
    QSizePolicy,
    QSplitter,
    QToolBar,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from fountainstudio.show.jet_edits import CopiedJets, aim_jets, delete_jets, paste_jets
from fountainstudio.show.placement import SHAPES, Pattern
from fountainstudio.show.selection import Selection

from ..shell.commands import Command, Entry
from ..shell.workspace import Editing, Studio, Workspace
from ..widgets.panel import button, column, fill, row
from ..widgets.text import counted, label
from .groups import GroupChooser
from .place_dialog import PlaceDialog
from .plan import PlanView
from .table import JetTable

_PLACE = [f"plan.{shape}" for shape in SHAPES]
_AIM = ["plan.aim_in", "plan.aim_out"]
_GROUP = ["plan.group", "plan.regroup", "plan.rename_group", "plan.ungroup"]
_VIEW = ["plan.snap", "plan.zoom_out", "plan.zoom_in", "plan.fit"]
MENU: list[Entry] = [*_PLACE, "-", *_AIM, "-", *_GROUP, "-", *_VIEW]

_ICONS = {
    "single": "map-marker-plus-outline",
    "line": "dots-horizontal",
    "ring": "dots-circle",
    "arc": "vector-radius",
    "grid": "dots-grid",
}


class InstallationWorkspace(Workspace):
    def __init__(self, studio: Studio) -> None:
        super().__init__(studio)
        self.document = document = studio.document
        self.plan = PlanView(document)
        self.table = JetTable(studio)
        self.groups = GroupChooser(document)
        self.invitation = self._invitation()
        self._count = label("", "muted")
        self._copied: CopiedJets | None = None
        studio.commands.add(self._commands(), only_in=self)
        self.editing = {
            "cut": Editing(self._cut, self._has_selection),
            "copy": Editing(self._copy, self._has_selection),
            "paste": Editing(self._paste, lambda: self._copied is not None),
            "duplicate": Editing(self._duplicate, self._has_selection),
            "delete": Editing(self._delete, self._has_selection),
            "select_all": Editing(self._select_all),
        }
        self._lower = QWidget()
        fill(self._lower, self._table_bar(), self.table)
        self.splitter = QSplitter(Qt.Orientation.Vertical)
        self.splitter.addWidget(self.plan)
        self.splitter.addWidget(self._lower)
        self.splitter.setCollapsible(0, False)
        self.reset_layout()
        fill(self, self._plan_bar(), self.splitter)
        self.main_view = self.plan
        self.plan.place_requested.connect(partial(self.place, "single"))
        self.plan.menu_requested.connect(self._open_menu)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.table.customContextMenuRequested.connect(self._open_table_menu)
        self.groups.committed.connect(studio.commands.refresh)
        document.project_changed.connect(self._refresh)
        document.selection_changed.connect(self._refresh)
        self._refresh()

    def reset_layout(self) -> None:
        self.splitter.setSizes([6400, 3600])

    def place(self, shape: str, x: float = 0.0, y: float = 0.0) -> None:
        def ask() -> None:
            dialog = PlaceDialog(self, self.studio, Pattern(shape=shape, x=x, y=y))
            dialog.accepted.connect(self._reveal)
            dialog.open()

        self.document.attempt(ask)

    def _commands(self) -> list[Command]:
        plan, groups, selected = self.plan, self.groups, self._has_selection

        def has_group() -> bool:
            return groups.group is not None

        shapes = [
            Command(f"plan.{shape}", f"Place &{title}…", partial(self.place, shape),
                    icon=_ICONS[shape], tip="A double click on the plan places one jet there.")
            for shape, title in SHAPES.items()
        ]  # fmt: skip
        return [
            *shapes,
            Command("plan.aim_in", "Aim &Inwards", partial(self._aim, inwards=True), "",
                    "arrow-collapse-all", selected, tip="At the middle of the selected jets."),
            Command("plan.aim_out", "Aim &Outwards", partial(self._aim, inwards=False), "",
                    "arrow-expand-all", selected, tip="From the middle of the selected jets."),
            Command("plan.group", "&New Group of Selected Jets", groups.make, "Ctrl+Shift+G",
                    "group", selected),
            Command("plan.regroup", "Regroup to &Selected Jets", groups.regroup, "",
                    "select-group", groups.can_regroup,
                    tip="The chosen group keeps its clips, and holds the selected jets from now."),
            Command("plan.rename_group", "Rena&me Group…", groups.rename, "", "pencil-outline",
                    has_group),
            Command("plan.ungroup", "&Delete Group and Its Clips", groups.delete, "", "ungroup",
                    has_group, tip="Its jets stay."),
            Command("plan.snap", "Sna&p to Grid", self._toggle_snapping, "G", "magnet",
                    checked=lambda: plan.snapping, tip="Alt reverses it during a drag."),
            Command("plan.zoom_in", "Zoom In", partial(plan.zoom, 1.5), "",
                    "magnify-plus-outline", tip="The wheel zooms about the pointer."),
            Command("plan.zoom_out", "Zoom Out", partial(plan.zoom, 1 / 1.5), "",
                    "magnify-minus-outline", tip="The middle button, or Alt and a drag, pans."),
            Command("plan.fit", "&Whole Plan", plan.fit, "F", "fit-to-screen-outline"),
        ]  # fmt: skip

    def _plan_bar(self) -> QToolBar:
        bar = _bar("Plan")
        bar.addWidget(label(" Place ", "muted"))
        self.studio.commands.put(bar, [*_PLACE, "-", *_VIEW])
        self._caption(bar, dict(zip(_PLACE, SHAPES.values(), strict=True)) | {"plan.snap": "Snap"})
        return bar

    def _table_bar(self) -> QToolBar:
        bar = _bar("Jets")
        bar.addWidget(label(" Group ", "muted"))
        bar.addWidget(self.groups)
        self.studio.commands.put(bar, [*_GROUP, "-", *_AIM])
        self._caption(bar, {"plan.aim_in": "Aim in", "plan.aim_out": "Aim out"})
        self._count.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._count.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(self._count)
        return bar

    def _caption(self, bar: QToolBar, captions: dict[str, str]) -> None:
        for name, caption in captions.items():
            action = self.studio.commands[name]
            action.setIconText(caption)
            if isinstance(tool := bar.widgetForAction(action), QToolButton):
                tool.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def _invitation(self) -> QWidget:
        lines = [
            label("Lay out your fountain", "heading"),
            label("Start with a shape, or double click where a jet should stand.", "muted"),
        ]
        for line in lines:
            line.setAlignment(Qt.AlignmentFlag.AlignCenter)
        starts = [button(SHAPES[s], partial(self.place, s), _ICONS[s]) for s in SHAPES]
        card = column(*lines, row(*starts), margin=20, stretch=False)
        card.setAutoFillBackground(True)
        QVBoxLayout(self.plan).addWidget(card, 0, Qt.AlignmentFlag.AlignCenter)
        return card

    def _refresh(self) -> None:
        total, selected = len(self.document.project.installation.jets), len(self._selected)
        self.invitation.setVisible(not total)
        self._lower.setHidden(not total)
        jets = counted(total, "jet")
        self._count.setText(f"{selected} of {jets} selected " if selected else f"{jets} ")

    @property
    def _selected(self) -> tuple[str, ...]:
        return self.document.selection.jets

    def _has_selection(self) -> bool:
        return bool(self._selected)

    def _reveal(self) -> None:
        self.plan.reveal(self._selected)

    def _toggle_snapping(self) -> None:
        self.plan.snapping = not self.plan.snapping

    def _aim(self, *, inwards: bool) -> None:
        project = aim_jets(self.document.project, self._selected, inwards=inwards)
        self.document.commit("Aim Jets", project)
        if not any(project.installation.jet(name).tilt for name in self._selected):
            self.document.said.emit("These jets are upright. Give them a tilt to see it.", False)

    def _select_all(self) -> None:
        self.document.select(Selection(jets=tuple(self.document.project.installation.jet_index)))

    def _copy_of_selection(self) -> CopiedJets:
        project = self.document.project
        order = project.installation.jet_index
        return CopiedJets(project, tuple(sorted(self._selected, key=order.__getitem__)))

    def _copy(self) -> None:
        self._copied = self._copy_of_selection()

    def _cut(self) -> None:
        self._copy()
        self._delete("Cut Jets")

    def _delete(self, title: str = "Delete Jets") -> None:
        self.document.commit(title, delete_jets(self.document.project, self._selected))

    def _paste(self) -> None:
        if self._copied:
            self._add_copies("Paste Jets", self._copied)

    def _duplicate(self) -> None:
        self._add_copies("Duplicate Jets", self._copy_of_selection())

    def _add_copies(self, title: str, copied: CopiedJets) -> None:
        project, names = paste_jets(self.document.project, copied, self.plan.view.step)
        self.document.commit(title, project, Selection(jets=names))
        self._reveal()

    def _open_table_menu(self, where: QPoint) -> None:
        self._open_menu(self.table.viewport().mapToGlobal(where))

    def _open_menu(self, where: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        first = [*_AIM, "plan.group"] if self._selected else _PLACE
        edits = ["cut", "copy", "paste", "duplicate", "delete", "-", "select_all", "plan.fit"]
        self.studio.commands.put(menu, [*first, "-", *edits])
        menu.popup(where)


def _bar(title: str) -> QToolBar:
    bar = QToolBar(title)
    bar.setIconSize(QSize(18, 18))
    return bar
