"""What the main window holds: its tabs, its docks and its menus."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from fountainstudio.show.effects import EFFECTS
from fountainstudio.show.timeline import SHAPES

from ..docks.duty import DutyPanel
from ..docks.energy import EnergyPanel
from ..docks.inspector import InspectorPanel
from ..docks.problems import ProblemsPanel
from ..timeline.workspace import ShowWorkspace
from ..widgets.panel import LazyPanel
from .commands import Entry
from .docking import Arrangement
from .workspace import Studio, Workspace


class Tab(NamedTuple):
    title: str
    make: Callable[[Studio], Workspace]
    docks: Arrangement


TABS = (
    Tab(
        "Show",
        ShowWorkspace,
        Arrangement(right=(("Inspector", "Duty point"), ("Problems", "Energy"))),
    ),
)


def panels(studio: Studio) -> dict[str, Callable[[], LazyPanel]]:
    document, playback = studio.document, studio.playback
    return {
        "Inspector": partial(InspectorPanel, document),
        "Duty point": partial(DutyPanel, document, playback),
        "Problems": partial(ProblemsPanel, document, playback),
        "Energy": partial(EnergyPanel, document, playback),
    }


EDIT_MENU: list[Entry] = [
    *("undo", "redo", "-", "cut", "copy", "paste", "duplicate", "delete", "-", "select_all"),
]
VIEW_MENU: list[Entry] = [
    *("zoom_in", "zoom_out", "zoom_fit", "taller", "shorter", "-", "speed", "snap", "-"),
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
HELP_MENU: list[Entry] = ["controls"]
