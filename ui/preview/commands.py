"""View › Preview."""

from functools import partial

from ..shell.commands import Command, Entry
from .view import PreviewView
from .viewpoint import VIEWS

_ORBITS = {"Left": (-1, 0), "Right": (1, 0), "Up": (0, 1), "Down": (0, -1)}
_TITLES = {"perspective": "&Perspective (3D)", "front": "&Front", "plan": "P&lan"}

MENU: list[Entry] = [
    *(f"preview.{view}" for view in VIEWS),
    "-",
    ("&Orbit", [f"preview.orbit_{way.lower()}" for way in _ORBITS]),
    *("preview.closer", "preview.further", "preview.reset", "-"),
    *("preview.follow", "preview.flight", "-", "preview.full_screen"),
]


def preview_commands(view: PreviewView) -> list[Command]:
    lens = view.lens
    views = [
        Command(f"preview.{name}", _TITLES[name], partial(lens.choose, name), f"Alt+{number}")
        for number, name in enumerate(VIEWS, 1)
    ]
    orbits = [
        Command(f"preview.orbit_{way.lower()}", f"&{way}", partial(lens.orbit, *steps),
                tip="Or drag in the preview, or click it and use the arrow keys.")
        for way, steps in _ORBITS.items()
    ]  # fmt: skip
    zoom_tip = "Or turn the wheel over the preview, or click it and press + or −."
    return [
        *views, *orbits,
        Command("preview.closer", "Zoom &In", partial(lens.zoom, 1), tip=zoom_tip),
        Command("preview.further", "Zoom O&ut", partial(lens.zoom, -1), tip=zoom_tip),
        Command("preview.reset", "&Reset the Camera", lens.reset, "Alt+0",
                tip="Or double click in the preview."),
        Command("preview.follow", "Follow the &Water", lens.toggle_follow,
                checked=lambda: lens.follow,
                tip="In perspective, the camera closes in while the jets are low."),
        Command("preview.flight", "Rise and Fall &Time", lens.toggle_flight,
                checked=lambda: lens.flight,
                tip="Turn it off to see each jet at once at the height under the playhead."),
        Command("preview.full_screen", "Full &Screen", view.toggle_full_screen, "F11",
                "fullscreen", tip="Esc leaves, and Space still plays."),
    ]  # fmt: skip
