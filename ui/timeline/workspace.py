"""The Show tab: the preview above the timeline."""

from functools import partial
from typing import cast

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtWidgets import QHBoxLayout, QMenu, QSplitter, QToolBar, QToolButton, QWidget

from fountainstudio.show.effects import EFFECTS
from fountainstudio.show.timeline import SHAPES

from ..assist.assistant import Assistant
from ..music.lane import MusicLane
from ..preview.commands import preview_commands
from ..preview.view import PreviewView
from ..shell.workspace import Editing, Studio, Workspace
from ..widgets.panel import fill, row
from ..widgets.theme import icon
from .commands import EFFECT_ICONS, timeline_commands
from .editor import TimelineEditor
from .hits import Hit
from .palette import effect_palette
from .transforms import transform_commands
from .view import TimelineView

_MENDING = ("repair_selection", "unmend")


class ShowWorkspace(Workspace):
    def __init__(self, studio: Studio) -> None:
        super().__init__(studio)
        self.preview = PreviewView(studio.document, studio.playback)
        self.timeline = TimelineView(studio.document, studio.playback)
        self.editor = editor = TimelineEditor(self.timeline)
        studio.commands.add(timeline_commands(editor), only_in=self)
        studio.commands.add(preview_commands(self.preview), only_in=self)
        studio.commands.add(transform_commands(studio, self), only_in=self)
        self.assistant = Assistant(studio, self)
        self.music = MusicLane(studio, self.timeline)

        def has_items() -> bool:
            return editor.selection.has_items

        self.editing = {
            "cut": Editing(editor.cut, has_items),
            "copy": Editing(editor.copy, has_items),
            "paste": Editing(editor.paste, lambda: editor.copied is not None),
            "duplicate": Editing(editor.duplicate, has_items),
            "delete": Editing(editor.delete, has_items),
            "select_all": Editing(editor.select_all),
        }
        lower = QWidget()
        fill(lower, self._tool_bar(), self.music, self.timeline)
        self.splitter = QSplitter(Qt.Orientation.Vertical)
        self.palette_of_effects = effect_palette(studio.commands, editor)
        upper = row(self.palette_of_effects, self.preview)
        cast(QHBoxLayout, upper.layout()).setSpacing(0)
        self.splitter.addWidget(upper)
        self.splitter.addWidget(lower)
        self.splitter.setCollapsible(1, False)
        self.reset_layout()
        fill(self, self.splitter)
        self.main_view = self.timeline
        self.timeline.options_changed.connect(studio.commands.refresh)
        self.timeline.colour_requested.connect(editor.add_colours)
        self.timeline.menu_requested.connect(self._open_menu)

    def reset_layout(self) -> None:
        self.splitter.setSizes([3600, 6400])

    def _tool_bar(self) -> QToolBar:
        commands = self.studio.commands
        bar = QToolBar("Timeline")
        bar.setIconSize(QSize(18, 18))
        named = [
            "add_key",
            "add_colour",
            "-",
            "draft",
            "hit_the_beat",
            "repair",
            "-",
            "snap",
            "speed",
        ]
        commands.put(bar, [*named, "-", "zoom_out", "zoom_in", "zoom_fit", "shorter", "taller"])
        for name, text in (("add_key", "Keyframe"), ("add_colour", "Colour"), ("draft", "Draft")):
            commands[name].setIconText(text)
        for name in named:
            button = None if name == "-" else bar.widgetForAction(commands[name])
            if isinstance(button, QToolButton):
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        return bar

    def _open_menu(self, hit: Hit, time_ms: int, where: QPoint) -> None:
        commands, editor = self.studio.commands, self.editor
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if hit.key:
            commands.put(menu, [*(f"shape.{shape}" for shape in SHAPES), "-"])
        elif hit.clip is not None:
            commands.put(menu, ["to_top", "to_bottom", "loop_selection", "-"])
        elif hit.part == "strip" and hit.row:
            add = partial(editor.add_colours, time_ms, hit.row.name)
            menu.addAction("Add Colour Keyframe Here", add)
        elif hit.part == "ruler":
            commands.put(menu, ["loop_start", "loop_end", "loop_clear", "-"])
        elif hit.row and hit.row.is_group:
            for kind, effect in EFFECTS.items():
                add = partial(editor.add_effect, effect, time_ms, hit.row.name)
                glyph = icon(EFFECT_ICONS.get(kind, "creation"))
                menu.addAction(glyph, f"Add {effect.title} Here", add)
            commands.put(menu, ["-", "ungroup", "-"])
        elif hit.row and not hit.colour:
            if hit.part == "row":
                menu.addAction("Add Keyframe Here", partial(editor.add_keys, time_ms))
            speed = menu.addAction("Pump Speed", partial(editor.toggle_speed, editor.target_jets))
            speed.setCheckable(True)
            speed.setChecked(hit.row.name in self.timeline.speed_rows)
            commands.put(menu, ["group", "-"])
        if hit.selection.has_items:
            commands.put(menu, ["mirror", "reverse", "stretch", "bake", "hit_the_beat"])
        commands.put(menu, [*(name for name in _MENDING if commands[name].isEnabled()), "-"])
        commands.put(menu, ["cut", "copy"])
        paste = menu.addAction("Paste Here", partial(editor.paste, time_ms))
        paste.setEnabled(editor.copied is not None)
        commands.put(menu, ["duplicate", "delete"])
        menu.popup(where)
