"""The moving drawing and the four plots, on one time cursor."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QSlider, QWidget

from fountainstudio.heron.drawing import apparatus_drawing
from fountainstudio.heron.pipe import regime
from fountainstudio.units import SECONDS, VELOCITY

from ..widgets.fields import ChoiceField
from ..widgets.figures import Figures
from ..widgets.panel import fill, row
from ..widgets.pictures import DrawingView, PictureGrid
from ..widgets.text import label, restyle
from .bench import Bench, RunClock

_RATES = (0.25, 1, 2, 5, 10, 30, 100)
_SCRUB_STEPS = 2000


class RunView(QWidget):
    def __init__(self, bench: Bench, clock: RunClock) -> None:
        super().__init__()
        self._bench, self._clock = bench, clock
        self.figures, self.pipes = Figures(columns=5), Figures(columns=1, rows=2)
        self.story = label(wrap=True)
        self.story.setContentsMargins(8, 2, 8, 4)
        self.drawing, self.plots = DrawingView(), PictureGrid()
        self.scrub = QSlider(Qt.Orientation.Horizontal)
        self.scrub.setMaximum(_SCRUB_STEPS)
        self.scrub.setPageStep(_SCRUB_STEPS // 20)
        self.scrub.setAccessibleName("Time")
        self.time = label()
        self.time.setFixedSize(self.fontMetrics().size(0, "00000.0 s / 00000.0 s"))
        self.rate = ChoiceField([(rate, f"{rate:g} ×") for rate in _RATES])
        self.rate.setAccessibleName("Playback speed")
        self.rate.setFixedWidth(80)
        self.rate.set_value(5)
        clock.rate = self.rate.value()
        self._lay_out()
        self.rate.committed.connect(self._set_rate)
        self.scrub.valueChanged.connect(self._scrubbed)
        clock.moved.connect(self._show_moment)

    def refresh(self, fault: str = "") -> None:
        """A wrong input leaves the last run on show: "0.5" is wrong on its way through "0"."""
        comparison, failure = self._bench.comparison, self._bench.failure
        self._results.setVisible(comparison is not None)
        self.figures.show_values(comparison.figures if comparison else {})
        if comparison is None:
            self.story.setText(failure or "Simulating…")
            restyle(self.story, "role", "error" if failure else "muted")
            return
        warnings = comparison.run.warnings
        story = " ".join(dict.fromkeys([comparison.run.explanation, *warnings]))
        self.story.setText(f"This is the run of the last valid inputs. {fault}" if fault else story)
        restyle(self.story, "role", "error" if fault else "warning" if warnings else "muted")
        is_first = not self.plots.views
        self.plots.show_pictures(comparison.charts())
        for view in self.plots.views if is_first else ():
            view.plot.picked.connect(self._picked)
        self._clock.seek(self._clock.position_ms)

    def _lay_out(self) -> None:
        left, middle = QWidget(), QWidget()
        fill(left, self.drawing, self.pipes).setStretch(0, 1)
        layout = QHBoxLayout(middle)
        layout.setContentsMargins(4, 0, 6, 0)
        layout.addWidget(left, 34)
        layout.addWidget(self.plots, 66)
        transport = row(self.time, self.scrub, label("Speed"), self.rate)
        transport.setContentsMargins(8, 4, 8, 0)
        self._results = QWidget()
        fill(self._results, middle, transport).setStretch(0, 1)
        whole = fill(self, self.figures, self.story, self._results)
        whole.setStretch(2, 1000)
        whole.addStretch(1)

    def _show_moment(self) -> None:
        if self._bench.comparison is None:
            return
        run, clock = self._bench.comparison.run, self._clock
        state = run.at(clock.position_ms / 1000)
        self.drawing.show_drawing(apparatus_drawing(run, state))
        pipes = zip((state.speed_1, state.speed_2), run.reynolds(state), strict=True)
        self.pipes.show_values(
            {
                f"Pipe {number}": f"{VELOCITY.text(speed)} · Re {reynolds:.0f} · {regime(reynolds)}"
                for number, (speed, reynolds) in enumerate(pipes, 1)
            }
        )
        for view in self.plots.views:
            view.plot.set_playhead(state.time)
        self.time.setText(f"{SECONDS.text(state.time, 1)} / {SECONDS.text(run.duration, 1)}")
        if not self.scrub.isSliderDown():
            self.scrub.blockSignals(True)
            self.scrub.setValue(round(clock.position_ms / clock.duration_ms * _SCRUB_STEPS))
            self.scrub.blockSignals(False)

    def _set_rate(self) -> None:
        self._clock.rate = self.rate.value()

    def _scrubbed(self, step: int) -> None:
        self._clock.seek(step / _SCRUB_STEPS * self._clock.duration_ms)

    def _picked(self, seconds: float) -> None:
        self._clock.seek(seconds * 1000)
