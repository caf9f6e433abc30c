"""The Wind dock's work off the GUI thread: the show in one wind, and its check at each step."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from fountainstudio.errors import FountainError
from fountainstudio.project import Project
from fountainstudio.show.analysis import Analysis, analyse
from fountainstudio.show.wind import Band
from fountainstudio.show.wind_checks import Spill, StepCheck, check_step, spill

from ..shell.document import Document, Weather
from ..shell.worker import Lane

# A step costs a whole analysis, so the steps wait for a drag to pause.
_PAUSE_MS = 150


def _plays_alike(first: Project | None, second: Project) -> bool:
    parts = ("show", "installation", "equipment")
    return first is not None and all(getattr(first, p) is getattr(second, p) for p in parts)


class _Work(QObject):
    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.failure = ""
        self._document = document
        self._lane = Lane(self)

    def _failed(self, error: Exception) -> None:
        self.failure = f"The show could not be checked in the wind: {error}"
        self.changed.emit()
        if not isinstance(error, FountainError):
            raise error


class _Question(NamedTuple):
    project: Project
    share: float
    speed: float
    towards: float


class TrialWind(_Work):
    """Keeps the document's weather in step with the slider and with edits."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(document, parent)
        self.spill: Spill | None = None
        self._asked: _Question | None = None
        self._lowered_from: Project | None = None
        document.analysis_changed.connect(self._follow)
        document.opened.connect(self._reset)

    @property
    def busy(self) -> bool:
        return self._lane.busy

    @property
    def share(self) -> float:
        return self._document.project.wind.share_at(self._document.weather.speed)

    def blow(self, speed: float, towards: float) -> None:
        """The preview bends at once, and is lowered when that analysis is ready."""
        self._publish(Weather(speed, towards, self._document.weather.analysis))
        self._follow()
        self.changed.emit()

    def look(self) -> None:
        """Find where the water lands, unless that is known or on its way."""
        document, asked = self._document, self._asked
        weather, project = document.weather, document.project
        question = _Question(project, self.share, weather.speed, weather.towards)
        # One question at a time: the newest is asked when the last has its answer.
        if self.busy or document.analysis is None:
            return
        if asked and _plays_alike(asked.project, project) and asked[1:] == question[1:]:
            return
        self._asked = question
        lowered = weather.analysis
        fits = lowered is not None and lowered.scale == question.share
        previous = lowered if lowered and fits else document.analysis
        is_ready = fits and _plays_alike(self._lowered_from, project)

        def work() -> tuple[Analysis, Spill]:
            analysis = previous if is_ready else analyse(project, previous, question.share)
            return analysis, spill(analysis, question.speed, question.towards)

        self._lane.submit(work, partial(self._answered, project), self._failed)

    def _follow(self) -> None:
        """What the preview needs, whether or not the dock can be seen."""
        if self.share == 1 or self._document.analysis is None:
            if self._document.weather.analysis:
                self._asked = None
                self._publish(self._document.weather._replace(analysis=None))
        else:
            self.look()

    def _answered(self, project: Project, answer: tuple[Analysis, Spill]) -> None:
        analysis, self.spill = answer
        self.failure = ""
        if analysis.scale != 1:
            self._lowered_from = project
            self._publish(self._document.weather._replace(analysis=analysis))
        self._follow()
        self.changed.emit()

    def _failed(self, error: Exception) -> None:
        self.spill = None
        self._publish(self._document.weather._replace(analysis=None))
        super()._failed(error)

    def _reset(self) -> None:
        self._lane.drop()
        self.spill = self._asked = self._lowered_from = None
        self.failure = ""
        self._publish(Weather())
        self.changed.emit()

    def _publish(self, weather: Weather) -> None:
        if weather != self._document.weather:
            self._document.set_weather(weather)


class StepChecks(_Work):
    """Checks one step at a time, and only those that an edit has put out of date."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(document, parent)
        self.checks: dict[Band, StepCheck] = {}
        self._project: Project | None = None
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.changed)

    @property
    def busy(self) -> bool:
        return self._lane.busy or self._pause.isActive()

    def look(self) -> None:
        """Start on the next step. `changed` tells when there is reason to look again."""
        document, project = self._document, self._document.project
        if not _plays_alike(self._project, project):
            self._lane.drop()
            self._project, self.checks, self.failure = project, {}, ""
            self._pause.start()
        bands = project.wind.bands
        self.checks = {band: self.checks[band] for band in bands if band in self.checks}
        band = next((band for band in bands if band not in self.checks), None)
        if band and document.analysis and not (self.busy or self.failure or document.checking):
            work = partial(check_step, project, band, document.analysis)
            self._lane.submit(work, self._checked, self._failed)

    def _checked(self, check: StepCheck) -> None:
        self.checks[check.band] = check
        self.changed.emit()
