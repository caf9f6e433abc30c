"""The study in the open project, and its latest simulation. All panels work through it."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal

from fountainstudio.equipment.parts import Fluid
from fountainstudio.errors import FountainError
from fountainstudio.heron.comparison import Comparison
from fountainstudio.heron.fitting import Fit
from fountainstudio.heron.study import Study
from fountainstudio.project import Project

from ..shell.playback import Clock
from ..shell.worker import Lane
from ..shell.workspace import Studio


class Bench(QObject):
    simulated = Signal()

    def __init__(self, studio: Studio, parent: QObject) -> None:
        super().__init__(parent)
        self.studio, self.document = studio, studio.document
        self.comparison: Comparison | None = None
        self.failure = ""
        self.last_fit: Fit | None = None
        self._asked: object = None
        self._lane = Lane(self, keep_overtaken=True)

    @property
    def study(self) -> Study:
        return self.document.project.heron

    @property
    def busy(self) -> bool:
        return self._lane.busy

    @property
    def fit(self) -> Fit | None:
        """The last fit, for as long as the study still holds what it found."""
        fit, study = self.last_fit, self.study
        holds = fit and (fit.apparatus, fit.measurement) == (study.apparatus, study.measurement)
        return fit if holds else None

    def changed(self, **parts: Any) -> Project:
        return replace(self.document.project, heron=replace(self.study, **parts))

    def commit(self, title: str, merge: Hashable = None, **parts: Any) -> None:
        self.document.commit(title, self.changed(**parts), merge=merge)

    def change(self, part: str, changes: dict[str, Any]) -> None:
        """New values for fields of one of the study's records."""
        record = replace(getattr(self.study, part), **changes)
        self.commit(f"Change {part}", (part, *changes), **{part: record})

    def simulate(self) -> None:
        fluids = self.studio.library.parts(Fluid)
        if (self.study, fluids) != self._asked:
            self._asked = (self.study, fluids)
            self._lane.submit(partial(Comparison.of, self.study, fluids), self._done, self._failed)

    def _done(self, comparison: Comparison) -> None:
        self.comparison, self.failure = comparison, ""
        self.simulated.emit()

    def _failed(self, error: Exception) -> None:
        self.comparison, self.failure = None, str(error)
        self.simulated.emit()
        if not isinstance(error, FountainError):
            raise error


class RunClock(Clock):
    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        self._bench = bench

    @property
    def duration_ms(self) -> int:
        comparison = self._bench.comparison
        return max(round(comparison.run.duration * 1000), 1) if comparison else 1
