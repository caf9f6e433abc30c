"""The test slider: one jet by hand, while the show is not playing."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QSlider, QWidget

from fountainstudio.control.trial import Trial, try_jet
from fountainstudio.errors import FountainError

from ..shell.worker import Lane
from ..shell.workspace import Studio
from ..widgets.fields import ChoiceField
from ..widgets.panel import button, fill, row
from ..widgets.text import label, restyle
from .desk import Desk

_STEPS = 100


class Tester(QWidget):
    """It lets go of the jet as soon as anything else happens, and never takes it up by itself."""

    def __init__(self, studio: Studio, desk: Desk) -> None:
        super().__init__()
        self._playback, self._desk = studio.playback, desk
        self._lane = Lane(self, keep_overtaken=True)
        self.jet = ChoiceField()
        self.jet.setAccessibleName("Jet to test")
        self.jet.setFixedWidth(130)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(_STEPS)
        self.slider.setAccessibleName("Test height")
        self.off_button = button("Off", self.release)
        self.reading = label("", "muted", wrap=True)
        controls = row(self.jet, self.slider, self.off_button)
        fill(self, label("Test a jet", "heading"), controls, self.reading).setSpacing(5)
        self.slider.valueChanged.connect(self._slid)
        self.jet.committed.connect(self.release)
        studio.document.project_changed.connect(self.release)
        studio.document.analysis_changed.connect(self.release)
        self._playback.state_changed.connect(self._refresh)
        desk.changed.connect(self._refresh)
        self._refresh()

    def show_jets(self, names: list[str]) -> None:
        self.jet.set_options([(name, name) for name in names])
        if self.jet.value() is None and names:
            self.jet.set_value(names[0])

    def choose(self, name: str) -> None:
        if name != self.jet.value():
            self.release()
            self.jet.set_value(name)

    def release(self) -> None:
        self.slider.setSliderDown(False)
        self.slider.setValue(0)

    def hideEvent(self, event: QHideEvent) -> None:
        self.release()

    @property
    def _hindrance(self) -> str:
        output = self._desk.output
        if output is None or output.is_stopping:
            return "Arm the output to try one jet with its valve and light."
        if output.stage != "live":
            return "The pumps are not ready yet."
        return "Pause the show to test a jet." if self._playback.playing else ""

    def _refresh(self) -> None:
        hindrance = self._hindrance
        if hindrance:
            self.release()
        self.slider.setEnabled(not hindrance)
        self.off_button.setEnabled(not hindrance)
        if not self.slider.value():
            self._say(hindrance or "Off. The slider goes from the jet's lowest to its highest.")

    def _slid(self, step: int) -> None:
        output, name = self._desk.output, self.jet.value()
        if output and step and name and not self._hindrance and output.feed.is_current:
            work = partial(try_jet, output.feed.encoder, name, step / _STEPS)
            self._lane.submit(work, self._tried, self._refused)
            return
        self._lane.drop()
        if output:
            output.trial = None
        self._refresh()

    def _tried(self, trial: Trial) -> None:
        if self._desk.output and self.slider.value():
            self._desk.output.trial = trial.levels
            self._say(trial.text, "")

    def _refused(self, error: Exception) -> None:
        if self._desk.output:
            self._desk.output.trial = None
        if not isinstance(error, FountainError):
            raise error
        self._say(str(error), "error")

    def _say(self, text: str, role: str = "muted") -> None:
        self.reading.setText(text)
        restyle(self.reading, "role", role)
