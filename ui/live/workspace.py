from ..shell.commands import Entry
from ..shell.workspace import Workspace

MENU: list[Entry] = []


class LiveWorkspace(Workspace):
    pass
