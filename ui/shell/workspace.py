"""What a tab of the main window is, and what it gets to work with."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from fountainstudio.progress import Progress

from .commands import Commands
from .document import Document
from .jobs import Jobs
from .library import Library
from .playback import Clock, Playback
from .settings import Settings


@dataclass(frozen=True)
class Studio:
    document: Document
    playback: Playback
    commands: Commands
    jobs: Jobs
    settings: Settings
    library: Library

    def save_in_background(self, path: Path, write: Callable[[Progress], object]) -> None:
        self.jobs.run(
            f"Saving {path.name}", write, lambda _: self.document.said.emit(f"Saved {path}", False)
        )


class Editing(NamedTuple):
    run: Callable[[], object]
    enabled: Callable[[], bool] = lambda: True


class Workspace(QWidget):
    def __init__(self, studio: Studio) -> None:
        super().__init__()
        self.studio = studio
        self.editing: dict[str, Editing] = {}
        """What cut, copy, paste, duplicate, delete and select_all mean in this tab."""
        self.clock: Clock = studio.playback
        """What play, stop and loop act on. A tab with a clock of its own also shows it itself."""

    def reset_layout(self) -> None:
        """Put splitters back where they start."""

    def stop_work(self) -> None:
        """Cancel whatever long work the tab has running."""
