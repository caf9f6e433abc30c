"""The open project with its undo history, its selection and its latest analysis."""

from collections.abc import Callable, Hashable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from fountainstudio.errors import FountainError
from fountainstudio.project import Project
from fountainstudio.show.analysis import Analysis, analyse
from fountainstudio.show.plant import Plant
from fountainstudio.show.selection import Selection

from .worker import Lane


class _State(NamedTuple):
    project: Project
    selection: Selection


class Weather(NamedTuple):
    """The wind that the preview shows. It is a way of looking, and is not saved."""

    speed: float = 0.0
    towards: float = 0.0
    """Degrees, as a jet's aim."""
    analysis: Analysis | None = None
    """The show as that wind lowers it, or None where it is not lowered."""


class Document(QObject):
    """Views draw `project` and `analysis`. The analysis may be a step behind, or None at first."""

    opened = Signal()
    """Another project has taken the place of the last."""
    project_changed = Signal()
    analysis_changed = Signal()
    selection_changed = Signal()
    weather_changed = Signal()
    saved = Signal()
    said = Signal(str, bool)
    """A line for the status bar, and whether it reports a failure."""

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = project
        self.analysis: Analysis | None = None
        self.analysis_failure = ""
        self.selection = Selection()
        self.weather = Weather()
        self.path: Path | None = None
        self.fingerprint = ""
        """Of the file at `path`, as it was last read or written."""
        self.undo_stack = QUndoStack(self)
        self._committed = _State(project, self.selection)
        self._on_disk: Project | None = project
        self._lane = Lane(self, keep_overtaken=True)
        self._request_analysis()

    @property
    def committed(self) -> Project:
        """The project without a drag that is under way."""
        return self._committed.project

    @property
    def modified(self) -> bool:
        return self._committed.project is not self._on_disk

    @property
    def previewing(self) -> bool:
        return self.project is not self._committed.project

    @property
    def title(self) -> str:
        return self.path.stem if self.path else self.project.name

    @property
    def checking(self) -> bool:
        """Whether the analysis is behind the project."""
        return self._lane.busy

    @property
    def current_jet(self) -> str | None:
        """The jet that the selection is most about, or else the first."""
        selection, installation = self.selection, self.project.installation
        if (jets := selection.keyed_jets) and not selection.jets:
            return min(jets, key=installation.jet_index.__getitem__)
        group = self.project.show.clips[min(selection.clips)].group if selection.clips else None
        members = installation.members.get(group or selection.group or "", ())
        return next(iter(selection.jets or members or installation.jet_index), None)

    @property
    def plant(self) -> Plant:
        """The analysis's, with the curves that it has worked out, unless it is out of date."""
        project, plant = self.project, self.analysis and self.analysis.plant
        if plant and plant.describes(project):
            return plant
        return Plant(project.installation, project.equipment)

    def open(
        self,
        project: Project,
        path: Path | None = None,
        fingerprint: str = "",
        *,
        unsaved: bool = False,
    ) -> None:
        self.path, self.fingerprint = path, fingerprint
        self._on_disk = None if unsaved else project
        self.analysis = None
        self.undo_stack.clear()
        self._restore(_State(project, Selection()))
        self.analysis_changed.emit()
        self.opened.emit()

    def mark_saved(self, path: Path, project: Project, fingerprint: str) -> None:
        self.path, self._on_disk, self.fingerprint = path, project, fingerprint
        self.saved.emit()

    def commit(
        self,
        title: str,
        project: Project,
        selection: Selection | None = None,
        merge: Hashable = None,
    ) -> None:
        """Make an edit one undo step. Steps in a row with the same `merge` become one."""
        after = _State(project, selection or self.selection)
        if project == self._committed.project:
            self._restore(after._replace(project=self._committed.project))
        else:
            self.undo_stack.push(_Edit(self, title, self._committed, after, merge))

    def edit(
        self,
        title: str,
        change: Callable[[Project], Project | tuple[Project, Selection]],
        merge: Hashable = None,
    ) -> bool:
        """Commit what an edit function returns, or put its refusal in the status bar."""

        def apply() -> None:
            result = change(self.project)
            project, selection = result if isinstance(result, tuple) else (result, None)
            self.commit(title, project, selection, merge)

        return self.attempt(apply)

    def attempt(self, action: Callable[[], object]) -> bool:
        """Run something that may be refused, and put the refusal in the status bar."""
        try:
            action()
        except FountainError as error:
            self.said.emit(str(error), True)
            return False
        return True

    def preview(self, project: Project, selection: Selection | None = None) -> None:
        """Show and check a step of a drag. End the drag with `commit` or `cancel_preview`."""
        self._show(project, selection or self.selection)

    def cancel_preview(self) -> None:
        self._restore(self._committed)

    def select(self, selection: Selection) -> None:
        self._show(self.project, selection)
        if not self.previewing:
            self._committed = _State(self.project, self.selection)

    def set_weather(self, weather: Weather) -> None:
        self.weather = weather
        self.weather_changed.emit()

    def _restore(self, state: _State) -> None:
        was_modified = self.modified
        self._committed = state
        unchanged = state.project is self.project
        self._show(*state)
        if unchanged and was_modified != self.modified:
            self.saved.emit()

    def _show(self, project: Project, selection: Selection) -> None:
        selection = selection.within(project)
        new_project, new_selection = project is not self.project, selection != self.selection
        self.project, self.selection = project, selection
        if new_project or self.analysis is None:
            self._request_analysis()
        if new_project:
            self.project_changed.emit()
        if new_selection:
            self.selection_changed.emit()

    def _request_analysis(self) -> None:
        work = partial(analyse, self.project, self.analysis)
        self._lane.submit(work, self._analysed, self._analysis_failed)

    def _analysed(self, analysis: Analysis) -> None:
        self.analysis, self.analysis_failure = analysis, ""
        self.analysis_changed.emit()

    def _analysis_failed(self, error: Exception) -> None:
        self.analysis, self.analysis_failure = None, f"The show could not be checked: {error}"
        self.analysis_changed.emit()
        self.said.emit(self.analysis_failure, True)
        if not isinstance(error, FountainError):
            raise error


class _Edit(QUndoCommand):
    """The one undo command: the project before and after."""

    def __init__(
        self, document: Document, title: str, before: _State, after: _State, merge: Hashable
    ) -> None:
        super().__init__(title)
        self._document = document
        self._before, self._after = before, after
        self._merge = merge

    def id(self) -> int:
        return -1 if self._merge is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not (isinstance(other, _Edit) and other._merge == self._merge):
            return False
        # Undo must be able to come back to what is on disk.
        if self._after.project is self._document._on_disk:
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        self._document._restore(self._after)

    def undo(self) -> None:
        self._document._restore(self._before)
