"""What a tab of the main window is, and what it gets to work with."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from .commands import Commands
from .document import Document
from .jobs import Jobs
from .library import Library
from .playback import Playback
from .settings import Settings


@dataclass(frozen=True)
class Studio:
    document: Document
    playback: Playback
    commands: Commands
    jobs: Jobs
    settings: Settings
    library: Library


class Editing(NamedTuple):
    run: Callable[[], object]
    enabled: Callable[[], bool] = lambda: True


class Workspace(QWidget):
    def __init__(self, studio: Studio) -> None:
        super().__init__()
        self.studio = studio
        self.editing: dict[str, Editing] = {}
        """What cut, copy, paste, duplicate, delete and select_all mean in this tab."""

    def reset_layout(self) -> None:
        """Put splitters back where they start."""
