"""The way of looking that the preview, its full screen and the video share."""

from PySide6.QtCore import QObject, Signal

from ..shell.document import Document
from .painter import Shot
from .viewpoint import Viewpoint

TURN_DEG, TILT_DEG, ZOOM_STEP = 10.0, 5.0, 1.15


class Lens(QObject):
    """It is no part of the project, so it is neither saved nor undone."""

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._chosen: Viewpoint | None = None
        self.flight = self.follow = True
        document.opened.connect(self._forget)

    @property
    def viewpoint(self) -> Viewpoint:
        """Until the user chooses, the one that suits the jets as they now stand."""
        return self._chosen or Viewpoint.suiting(self._document.project.installation)

    @property
    def shot(self) -> Shot:
        return Shot(self.viewpoint, self._document.weather, self.flight, self.follow)

    def look(self, viewpoint: Viewpoint | None) -> None:
        self._chosen = viewpoint
        self.changed.emit()

    def choose(self, view: str) -> None:
        self.look(Viewpoint.suiting(self._document.project.installation, view))

    def reset(self) -> None:
        self.choose(self.viewpoint.view)

    def orbit(self, right: float, up: float) -> None:
        """Walk around the fountain, in steps."""
        self.look(self.viewpoint.orbited(right * TURN_DEG, up * TILT_DEG))

    def zoom(self, steps: float, about: tuple[float, float] = (0, 0)) -> None:
        self.look(self.viewpoint.zoomed(ZOOM_STEP**steps, about))

    def toggle_flight(self) -> None:
        self.flight = not self.flight
        self.changed.emit()

    def toggle_follow(self) -> None:
        self.follow = not self.follow
        self.changed.emit()

    def _forget(self) -> None:
        self.look(None)
