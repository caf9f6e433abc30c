"""The open project's video: its marks, the frame on show and the jet in hand."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QImage

from fountainstudio.errors import FountainError
from fountainstudio.files.footage import Footage
from fountainstudio.progress import Cancelled, Progress
from fountainstudio.show.installation import Installation, Jet
from fountainstudio.tracing import edits
from fountainstudio.tracing.measurements import Tracing
from fountainstudio.tracing.sight import Sight, sight_of

from ..shell.playback import Clock
from ..shell.worker import Lane
from ..shell.workspace import Studio

_LONGEST_SIDE = 2560


class Screening(Clock):
    """All the tab's views draw from it and edit through it. It is also the tab's clock."""

    changed = Signal()
    sought = Signal()
    """The jet in hand was not chosen in the picture, and so may be out of view."""

    def __init__(self, studio: Studio, parent: QObject) -> None:
        super().__init__(parent)
        self.studio, self.document = studio, studio.document
        self.tracing = Tracing()
        self.sight: Sight | None = None
        self.frame = 0
        self.jet: str | None = None
        self.image: QImage | None = None
        self.image_frame = -1
        self.missing = ""
        """Why the file cannot be used."""
        self.frame_fault = ""
        self.redoing = ""
        """The step that the user is marking again, if any."""
        self._seen: tuple[Tracing, Installation] | None = None
        self._footage: Footage | None = None
        self._opened: tuple[str, str] | None = None
        self._progress = Progress()
        self._opener, self._decoder = Lane(self), Lane(self, keep_overtaken=True)
        self.moved.connect(self._follow_clock)

    @property
    def duration_ms(self) -> int:
        return self.tracing.duration_ms if self.tracing.frames else 1

    @property
    def installation(self) -> Installation:
        return self.document.project.installation

    @property
    def jet_in_hand(self) -> Jet | None:
        return self.installation.jet(self.jet) if self.jet else None

    @property
    def busy(self) -> bool:
        return self._opener.busy or self._decoder.busy

    @property
    def has_file(self) -> bool:
        return self._footage is not None

    @property
    def step(self) -> str:
        """What a click on the picture marks: "ground", "nozzles" or "tops"."""
        if self.redoing:
            return self.redoing
        if self.tracing.ground is None:
            return "ground"
        return "nozzles" if self.tracing.nozzles is None else "tops"

    def sync(self) -> None:
        """Catch up with the project."""
        stored, installation = self.document.project.tracing, self.installation
        if not (self._seen and self._seen[0] is stored and self._seen[1] is installation):
            self._seen = (stored, installation)
            self.tracing = edits.following_renames(stored, installation)
            self.sight = sight_of(self.tracing, installation)
            feet = self.sight.feet if self.sight else {}
            self.jet = self.jet if self.jet in feet else next(iter(feet), None)
        if (stored.video, stored.stamps) != self._opened:
            self._open()
        self.changed.emit()

    def commit(self, title: str, tracing: Tracing) -> None:
        self.document.commit(title, replace(self.document.project, tracing=tracing))

    def preview(self, tracing: Tracing) -> None:
        self.document.preview(replace(self.document.project, tracing=tracing))

    def take(self, jet: str) -> None:
        self.jet = jet
        self.changed.emit()

    def redo_step(self, step: str) -> None:
        self.redoing = step
        self.changed.emit()

    def go_to_frame(self, frame: int) -> None:
        if self.playing:
            self.pause()
        if self.tracing.frames:
            self.seek(self.tracing.times_s[min(max(frame, 0), self.tracing.frames - 1)] * 1000)

    def skip(self, seconds: float) -> None:
        frame = self.tracing.frame_at(self.position_ms + seconds * 1000)
        self.go_to_frame(frame if frame != self.frame else frame + (1 if seconds > 0 else -1))

    def doubts(self) -> list[tuple[int, str]]:
        """Where each doubtful stretch starts, in order of time."""
        feet = self.sight.feet if self.sight else {}
        return sorted((frame, jet) for jet in feet for frame in self.tracing.marks(jet).doubts)

    def doubt_count(self) -> int:
        feet = self.sight.feet if self.sight else {}
        return sum(len(self.tracing.marks(jet).doubts) for jet in feet)

    def go_to_doubt(self, direction: int) -> None:
        doubts, here = self.doubts()[::direction], (self.frame, self.jet or "")
        if doubts:
            ahead = (each for each in doubts if (each > here if direction > 0 else each < here))
            frame, jet = next(ahead, doubts[0])
            self.go_to_frame(frame)
            self.take(jet)
            self.sought.emit()

    def release(self) -> None:
        """Let go of the file. The next `sync` opens it again."""
        self._progress.cancel()
        self._opener.drop()
        self._decoder.drop()
        if self._footage:
            self._footage.close()
        self._footage = self._opened = None

    def _open(self) -> None:
        self.release()
        tracing = self.tracing
        self._opened, self._progress = (tracing.video, tracing.stamps), Progress()
        self.image, self.image_frame = None, -1
        self.missing = self.frame_fault = self.redoing = ""
        self.go_to_frame(self.frame)
        if tracing.video:
            work = partial(open_matching, Path(tracing.video), tracing, self._progress)
            self._opener.submit(work, self._has_opened, self._has_not_opened)

    def _has_opened(self, footage: Footage) -> None:
        self._footage = footage
        self._ask_for_picture()
        self.changed.emit()

    def _has_not_opened(self, error: Exception) -> None:
        self.missing = str(error)
        self.changed.emit()
        if not isinstance(error, FountainError | Cancelled):
            raise error

    def _follow_clock(self) -> None:
        if (frame := self.tracing.frame_at(self.position_ms)) != self.frame:
            self.frame = frame
            self._ask_for_picture()
            self.changed.emit()

    def _ask_for_picture(self) -> None:
        if self._footage:
            work = partial(_image_of, self._footage, self.frame)
            self._decoder.submit(work, self._show_picture, partial(self._show_fault, self.frame))

    def _show_picture(self, decoded: tuple[int, QImage]) -> None:
        (self.image_frame, self.image), self.frame_fault = decoded, ""
        self.changed.emit()

    def _show_fault(self, frame: int, error: Exception) -> None:
        self.image_frame, self.image, self.frame_fault = frame, None, str(error)
        self.changed.emit()
        if not isinstance(error, FountainError):
            raise error


def open_matching(path: Path, tracing: Tracing, progress: Progress) -> Footage:
    """The file, if it has the frames that the marks were made on."""
    footage = Footage(path, progress)
    if not footage.blank.has_frames_of(tracing):
        footage.close()
        found = footage.blank
        raise FountainError(
            f"{path.name} is not the video that was measured: it has {found.frames} frames of "
            f"{found.width} × {found.height} pixels, and that had {tracing.frames} of "
            f"{tracing.width} × {tracing.height}, or their times differ."
        )
    return footage


def _image_of(footage: Footage, frame: int) -> tuple[int, QImage]:
    picture = footage.picture(frame, _LONGEST_SIDE)
    height, width, _ = picture.shape
    image = QImage(picture.data, width, height, 3 * width, QImage.Format.Format_RGB888)
    return frame, image.convertToFormat(QImage.Format.Format_RGB32)
