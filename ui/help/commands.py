"""The Help menu."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from ..shell.commands import Command, Entry
from .about import show_about
from .manual import show_manual

MENU: list[Entry] = ["manual", "controls", "-", "about"]


def help_commands(window: QWidget, page_at_hand: Callable[[], str]) -> list[Command]:
    return [
        Command("manual", "&Manual", lambda: show_manual(window, page_at_hand()), "F1",
                "book-open-variant", tip="It opens at the page for this tab."),
        Command("controls", "Timeline &Controls", partial(show_manual, window, "controls.md"),
                "Ctrl+/"),
        Command("about", "&About Fountain Studio", partial(show_about, window)),
    ]  # fmt: skip
