"""What the main window holds: its tabs, its docks and its menus."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, cast

from fountainstudio.equipment.catalogue import SHELVES
from fountainstudio.equipment.parts import Part
from fountainstudio.show.effects import EFFECTS
from fountainstudio.show.timeline import SHAPES

from ..circuits.panel import CircuitsPanel
from ..circuits.pool import PoolPanel
from ..docks.duty import DutyPanel
from ..docks.energy import EnergyPanel
from ..docks.inspector import InspectorPanel
from ..docks.problems import ProblemsPanel
from ..docks.wind import WindPanel
from ..equipment.panel import EquipmentPanel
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
from .workspace import Studio, Workspace


class Tab(NamedTuple):
    title: str
    make: Callable[[Studio], Workspace]
    docks: Arrangement


TABS = (
    Tab(
        "Show",
        ShowWorkspace,
        Arrangement(right=(("Inspector", "Duty point"), ("Problems", "Energy", "Wind"))),
    ),
    Tab(
        "Installation",
        installation.InstallationWorkspace,
        Arrangement(left=(("Equipment",),), right=(("Circuits", "Pool", "Problems"),)),
    ),
    Tab("Heron", heron.HeronWorkspace, Arrangement()),
    Tab("Sizing", sizing.SizingWorkspace, Arrangement()),
    Tab("Live", live.LiveWorkspace, Arrangement()),
    Tab("Video", tracing.TracingWorkspace, Arrangement()),
)


def panels(studio: Studio) -> dict[str, Callable[[], LazyPanel]]:
    document, playback = studio.document, studio.playback
    return {
        "Inspector": partial(InspectorPanel, document),
        "Duty point": partial(DutyPanel, document, playback),
        "Problems": partial(ProblemsPanel, document, playback),
        "Energy": partial(EnergyPanel, document, playback),
        "Wind": partial(WindPanel, studio),
        "Equipment": partial(EquipmentPanel, studio),
        "Circuits": partial(CircuitsPanel, studio),
        "Pool": partial(PoolPanel, studio),
    }


EDIT_MENU: list[Entry] = [
    *("undo", "redo", "-", "cut", "copy", "paste", "duplicate", "delete", "-", "select_all"),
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
    *("-", "add_key"),
    ("Keyframe S&hape", [f"shape.{shape}" for shape in SHAPES]),
    ("Add &Effect", [f"effect.{kind}" for kind in EFFECTS]),
    *("to_top", "to_bottom", "-", "group", "ungroup", "-", "next_problem", "show_settings"),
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
    "&Help": ["controls"],
}


def catalogue_commands(studio: Studio, docking: Docking) -> list[Command]:
    def show(kind: type[Part]) -> None:
        studio.commands.tab_requested.emit("Installation")
        docking.bring_up("Equipment")
        cast(EquipmentPanel, docking.panel("Equipment")).show_kind(kind)

    return [
        Command(f"catalogue.{shelf}", f"{shelf.title()}…", partial(show, kind))
        for kind, shelf in SHELVES.items()
    ]
