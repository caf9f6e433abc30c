"""What a tab of the main window is, and what it gets to work with."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from PySide6.QtWidgets import QWidget

from fountainstudio.errors import FountainError
from fountainstudio.progress import Progress

from .commands import Commands
from .document import Document
from .jobs import Jobs
from .library import Library
from .playback import Clock, Playback
from .settings import Settings

T = TypeVar("T")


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

    def edit_in_background(
        self, title: str, work: Callable[[Progress], T], done: Callable[[T], None]
    ) -> None:
        """For work on the project as it is now. Its result never overwrites a later edit."""
        before = self.document.project

        def finish(result: T) -> None:
            if self.document.project is not before:
                raise FountainError(f"{title}: the project changed in the meantime. Try again.")
            done(result)

        def attempt(result: T) -> None:
            self.document.attempt(partial(finish, result))

        self.jobs.run(title, work, attempt)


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
        self.main_view: QWidget = self
        """What gets the keyboard. As a focus proxy, it would make Tab skip what lies before it."""

    def take_focus(self) -> None:
        self.main_view.setFocus()

    def reset_layout(self) -> None:
        """Put splitters back where they start."""

    def stop_work(self) -> None:
        """Cancel whatever long work the tab has running."""
