from pathlib import Path

from PySide6.QtWidgets import QWidget

from ..shell.commands import Entry
from ..shell.workspace import Studio
from ..timeline.canvas import TimelineCanvas

MENU: list[Entry] = []


class MusicLane(QWidget):
    def __init__(self, studio: Studio, timeline: TimelineCanvas) -> None:
        super().__init__()

    def attach(self, path: Path) -> None:
        pass
