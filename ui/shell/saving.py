"""Save and Save As. The file is written on a thread, and never over someone else's changes."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QEventLoop
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from fountainstudio.errors import FountainError
from fountainstudio.files.fingerprints import fingerprint, has_changed, keep_copy
from fountainstudio.files.project_file import SUFFIX, write_project
from fountainstudio.project import Project

from ..widgets.fields import finish_typing
from ..widgets.text import ask, message_box
from .file_dialogs import ask_to_save
from .workspace import Studio

_Button = QMessageBox.StandardButton
_Flag = QEventLoop.ProcessEventsFlag


class _ChangedByAnother(Exception):
    pass


class Saving:
    def __init__(self, window: QWidget, studio: Studio) -> None:
        self._window, self._studio = window, studio
        self._document, self._lane = studio.document, studio.jobs.save_lane

    def save(self, *, rename: bool = False) -> None:
        self.wait()
        document, path = self._document, self._document.path
        if rename or path is None:
            stem = path.stem if path else document.project.name
            path = ask_to_save(self._window, "Save as", stem, SUFFIX, "Projects")
        if path:
            self._start(path)

    def wait(self) -> None:
        """For a save that is under way. The window goes on painting, and input waits its turn."""
        while self._lane.busy:
            QApplication.processEvents(_Flag.ExcludeUserInputEvents | _Flag.WaitForMoreEvents)

    def may_discard(self) -> bool:
        finish_typing()
        self.wait()
        if not self._document.modified:
            return True
        answer = message_box(
            self._window,
            "Unsaved changes",
            f"Save the changes to “{self._document.title}”?",
            QMessageBox.Icon.Question,
            _Button.Save | _Button.Discard | _Button.Cancel,
        )
        if answer == _Button.Save:
            self.save()
            self.wait()
        return answer == _Button.Discard or not self._document.modified

    def _start(self, path: Path, *, keep_theirs: bool = False) -> None:
        document = self._document
        project, own_path, known = document.committed, document.path, document.fingerprint

        def write() -> tuple[str, Path | None]:
            theirs = None
            if own_path and path.resolve() == own_path.resolve() and has_changed(path, known):
                if not keep_theirs:
                    raise _ChangedByAnother
                theirs = keep_copy(path, "their version")
            write_project(path, project)
            return fingerprint(path), theirs

        self._lane.submit(write, partial(self._saved, path, project), partial(self._failed, path))

    def _saved(self, path: Path, project: Project, result: tuple[str, Path | None]) -> None:
        written, theirs = result
        self._document.mark_saved(path, project, written)
        self._studio.settings.remember(path)
        aside = f". The other version is now {theirs.name}" if theirs else ""
        self._document.said.emit(f"Saved {path}{aside}", False)

    def _failed(self, path: Path, error: Exception) -> None:
        if isinstance(error, _ChangedByAnother):
            self._settle_conflict(path)
        elif isinstance(error, FountainError):
            advice = "Your work is still open. Use Save As to put it somewhere else."
            message_box(self._window, "Save", f"{error}\n\n{advice}")
        else:
            raise error

    def _settle_conflict(self, path: Path) -> None:
        text = (
            f"{path} was changed by someone else, or in another window, since you opened or "
            "saved it.\n\nKeep Both saves yours under this name, and theirs in a copy beside it."
        )
        chosen = ask(self._window, "Save", text, "Keep Both", "Save As…")
        if chosen == 0:
            self._start(path, keep_theirs=True)
        elif chosen == 1:
            self.save(rename=True)
