"""What the main window holds: its tabs, its docks and its menus."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, cast

from fountainstudio.equipment.catalogue import SHELVES
from fountainstudio.equipment.parts import Part
from fountainstudio.files import footage
from fountainstudio.music import decoding
from fountainstudio.show.effects import EFFECTS
from fountainstudio.show.timeline import SHAPES

from ..assist import assistant
from ..circuits.panel import CircuitsPanel
from ..circuits.pool import PoolPanel
from ..docks.duty import DutyPanel
from ..docks.energy import EnergyPanel
from ..docks.inspector import InspectorPanel
from ..docks.problems import ProblemsPanel
from ..docks.wind import WindPanel
from ..equipment.panel import EquipmentPanel
from ..help import commands as manual
from ..heron import workspace as heron
from ..installation import workspace as installation
from ..live import workspace as live
from ..music import lane as music
from ..preview import commands as preview
from ..sizing import workspace as sizing
from ..timeline.workspace import ShowWorkspace
from ..tracing import workspace as tracing
from ..widgets.panel import LazyPanel
from .commands import Command, Entry
from .docking import Arrangement, Docking
from .dropping import Opener
from .workspace import Studio, Workspace

if TYPE_CHECKING:
    from .window import MainWindow


class Tab(NamedTuple):
    title: str
    make: Callable[[Studio], Workspace]
    docks: Arrangement
    page: str
    """Of the manual."""


TABS = (
    Tab(
        "Show",
        ShowWorkspace,
        Arrangement(right=(("Inspector", "Duty point"), ("Problems", "Energy", "Wind"))),
        "first-show.md",
    ),
    Tab(
        "Installation",
        installation.InstallationWorkspace,
        Arrangement(left=(("Equipment",),), right=(("Circuits", "Pool", "Problems"),)),
        "installation.md",
    ),
    Tab("Heron", heron.HeronWorkspace, Arrangement(), "heron.md"),
    Tab("Sizing", sizing.SizingWorkspace, Arrangement(), "sizing.md"),
    Tab("Live", live.LiveWorkspace, Arrangement(), "live.md"),
    Tab("Video", tracing.TracingWorkspace, Arrangement(), "video.md"),
)


def panels(studio: Studio) -> dict[str, Callable[[], LazyPanel]]:
    return {
        "Inspector": partial(InspectorPanel, studio),
        "Duty point": partial(DutyPanel, studio),
        "Problems": partial(ProblemsPanel, studio),
        "Energy": partial(EnergyPanel, studio),
        "Wind": partial(WindPanel, studio),
        "Equipment": partial(EquipmentPanel, studio),
        "Circuits": partial(CircuitsPanel, studio),
        "Pool": partial(PoolPanel, studio),
    }


EDIT_MENU: list[Entry] = [
    *("undo", "redo", "-", "cut", "copy", "paste", "duplicate", "delete", "-", "select_all"),
    *("-", "mirror", "reverse", "stretch", "bake"),
]
VIEW_MENU: list[Entry] = [
    *("zoom_in", "zoom_out", "zoom_fit", "taller", "shorter", "-", "speed", "snap", "-"),
    ("P&review", preview.MENU),
    ("&Theme", ["theme.dark", "theme.light"]),
    ("&Units", ["units.metric", "units.us"]),
]
SHOW_MENU: list[Entry] = [
    *("play", "stop", "rewind", "loop"),
    ("Loop R&ange", ["loop_start", "loop_end", "loop_selection", "loop_clear"]),
    *("-", "add_key", "add_colour"),
    ("Keyframe S&hape", [f"shape.{shape}" for shape in SHAPES]),
    ("Add &Effect", [f"effect.{kind}" for kind in EFFECTS]),
    *("to_top", "to_bottom", "-", "group", "ungroup", "-"),
    *(*assistant.MENU, "next_problem", "-", "show_settings"),
]
TOOLS_MENU: list[Entry] = [
    *(f"catalogue.{shelf}" for shelf in SHELVES.values()),
    "-",
    ("&Heron", heron.MENU),
    ("&Sizing", sizing.MENU),
    ("&Video", tracing.MENU),
]
MENUS_AFTER_VIEW: dict[str, list[Entry]] = {
    "&Show": SHOW_MENU,
    "&Music": music.MENU,
    "&Installation": installation.MENU,
    "&Live": live.MENU,
    "&Tools": TOOLS_MENU,
    "&Help": manual.MENU,
}


def openers(workspaces: Mapping[str, Workspace]) -> dict[str, Opener]:
    """By suffix, for dropped files that are neither projects nor tables."""
    attach = cast(ShowWorkspace, workspaces["Show"]).music.attach
    trace = cast(tracing.TracingWorkspace, workspaces["Video"]).open_video
    return {
        **dict.fromkeys(decoding.SUFFIXES, attach),
        **dict.fromkeys(footage.SUFFIXES, trace),
    }


def commands(window: "MainWindow", studio: Studio, docking: Docking) -> list[Command]:
    """Those that belong to no tab, and are not the window's own."""
    return [
        *_catalogue_commands(studio, docking),
        *manual.help_commands(window, lambda: TABS[window.tabs.currentIndex()].page),
    ]


def _catalogue_commands(studio: Studio, docking: Docking) -> list[Command]:
    def show(kind: type[Part]) -> None:
        studio.commands.tab_requested.emit("Installation")
        docking.bring_up("Equipment")
        cast(EquipmentPanel, docking.panel("Equipment")).show_kind(kind)

    return [
        Command(f"catalogue.{shelf}", f"{shelf.title()}…", partial(show, kind))
        for kind, shelf in SHELVES.items()
    ]
