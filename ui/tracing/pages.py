"""The tab's two faces: before a video is open, and after."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QHBoxLayout, QSlider, QToolBar, QVBoxLayout, QWidget

from fountainstudio.units import clock

from ..shell.commands import Commands
from ..widgets.panel import column, fill, row, scrolling
from ..widgets.text import label
from .actions import Actions
from .picture import PictureView
from .screening import Screening
from .steps import StepsPanel, action_button
from .strip import HeightStrip

_EXPLANATION = """Film a fountain from the front with a camera that stands still, and get its show \
as keyframes, with the pump speeds and the energy that it takes on the open installation.

1.  Open the video. Phone videos work as they are.
2.  Mark the ground line.
3.  Mark two nozzles a known distance apart.
4.  Let Trace find the jets' tops, or click them yourself.
5.  Make the show.
"""


class WelcomePage(QWidget):
    def __init__(self, commands: Commands) -> None:
        super().__init__()
        self.open_button = action_button(commands["video.open"], "Open Video…")
        self.sample_button = action_button(commands["video.sample"], "Make a Sample Video…")
        card = column(
            label("Measure a show from video", "figure"),
            label(_EXPLANATION, wrap=True),
            row(self.open_button, self.sample_button, None),
            label("No footage at hand? The sample films the open show.", "muted", wrap=True),
        )
        card.setFixedWidth(self.fontMetrics().averageCharWidth() * 76)
        layout = QVBoxLayout(self)
        layout.addStretch(2)
        layout.addWidget(row(None, card, None))
        layout.addStretch(3)


class MeasuringPage(QWidget):
    def __init__(self, screening: Screening, actions: Actions) -> None:
        super().__init__()
        self._screening = screening
        self.steps = StepsPanel(screening, actions)
        self.picture, self.strip = PictureView(screening), HeightStrip(screening)
        self.picture.accepted.connect(actions.accept)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Frame")
        self.slider.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.slider.actionTriggered.connect(self._scrub)
        self.position = label()
        self.position.setMinimumWidth(self.fontMetrics().averageCharWidth() * 34)
        self.position.setContentsMargins(8, 0, 8, 0)
        bar, commands = QToolBar(), screening.studio.commands
        bar.setIconSize(QSize(18, 18))
        commands.put(bar, ["video.previous", "video.next"])
        bar.addWidget(self.position)
        bar.addWidget(self.slider)
        commands.put(bar, ["-", "video.zoom_out", "video.zoom_in", "video.fit"])
        left, right = scrolling(self.steps), QWidget()
        left.setFixedWidth(self.fontMetrics().averageCharWidth() * 56)
        fill(right, self.picture, bar, self.strip).setStretch(0, 1)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(left)
        layout.addWidget(right, 1)
        self.strip.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.strip.setFocusProxy(self.picture)
        screening.changed.connect(self._show_position)

    def _scrub(self) -> None:
        self._screening.go_to_frame(self.slider.sliderPosition())

    def _show_position(self) -> None:
        frame, tracing = self._screening.frame, self._screening.tracing
        if tracing.frames:
            self.slider.setRange(0, tracing.frames - 1)
            self.slider.setValue(frame)
            time = clock(float(tracing.times_s[frame]), 3)
            self.position.setText(f"{time}   frame {frame + 1} of {tracing.frames}")
