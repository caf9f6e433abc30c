from ..shell.commands import Command, Entry
from .view import PreviewView

MENU: list[Entry] = []


def preview_commands(view: PreviewView) -> list[Command]:
    return []
