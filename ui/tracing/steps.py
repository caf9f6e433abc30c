"""The five steps from a video to a show, each with where it stands."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from fountainstudio.params import Choice, params_of
from fountainstudio.tracing import edits
from fountainstudio.tracing.measurements import Tracing
from fountainstudio.tracing.sight import planned_distance
from fountainstudio.units import ANGLE, DIAMETER, ENERGY, LENGTH, clock

from ..widgets.fields import ChoiceField
from ..widgets.form import Changes, Form
from ..widgets.panel import button, column, fill, row
from ..widgets.text import counted, label, restyle
from ..widgets.theme import set_icon
from .actions import Actions
from .screening import Screening

_TITLES = ("Video", "Ground", "Two nozzles", "Tops", "Show")


def action_button(action: QAction, text: str) -> QPushButton:
    """It takes no focus on a click, so that the keys go on stepping through the video."""
    made = QPushButton(text)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.setToolTip(action.toolTip())
    made.setCheckable(action.isCheckable())
    if glyph := action.property("glyph"):
        set_icon(made, glyph)

    def follow() -> None:
        made.setEnabled(action.isEnabled())
        made.setChecked(action.isChecked())

    made.clicked.connect(action.trigger)
    made.clicked.connect(follow)
    action.changed.connect(follow)
    follow()
    return made


class StepsPanel(QWidget):
    def __init__(self, screening: Screening, actions: Actions) -> None:
        super().__init__()
        self._screening, self._actions = screening, actions
        commands = screening.studio.commands
        self.buttons = buttons = {
            name: action_button(commands[f"video.{name}"], text)
            for name, text in (
                *(("open", "Open…"), ("locate", "Locate…"), ("ground", "Mark")),
                *(("nozzles", "Mark"), ("trace", "Trace"), ("next_doubt", "Next Doubt")),
                *(("accept", "Accept"), ("off", "Jet Is Off"), ("show", "Make Show")),
            )
        }
        buttons["see"] = button("See It", lambda: commands.tab_requested.emit("Show"))
        fields = {
            "first_jet": Choice("First", "The jet whose nozzle you click first."),
            "second_jet": Choice("Second", "The farther from the first, the better the scale."),
            "distance": params_of(Tracing)["distance"],
        }
        self.form = Form(fields, self._change)
        self._names: object = None
        self._headings = [label("", "heading") for _ in _TITLES]
        self.notes = [label("", "muted", wrap=True) for _ in _TITLES]
        beside = ([buttons["locate"], buttons["open"]], [buttons["ground"]], [buttons["nozzles"]],
                  [buttons["trace"]], [buttons["see"], buttons["show"]])  # fmt: skip
        below = {2: self.form, 3: row(buttons["next_doubt"], buttons["accept"], buttons["off"])}
        content = column(margin=10, stretch=False)
        layout = content.layout()
        assert isinstance(layout, QVBoxLayout)
        for number, heading in enumerate(self._headings):
            layout.addWidget(row(heading, None, *beside[number]))
            layout.addWidget(self.notes[number])
            if number in below:
                layout.addWidget(below[number])
            layout.addSpacing(8)
        layout.addStretch()
        fill(self, content)
        screening.changed.connect(self.refresh)

    def _change(self, changes: Changes) -> None:
        s = self._screening
        tracing = s.tracing
        first = changes.get("first_jet", tracing.first_jet) or ""
        second = changes.get("second_jet", tracing.second_jet) or ""
        if first == second:
            first, second = tracing.second_jet or first, tracing.first_jet
        if changes.keys() - {"distance"}:
            tracing = edits.name_nozzles(tracing, s.installation, first, second)
        if "distance" in changes:
            tracing = replace(tracing, distance=changes["distance"])
        s.commit("Change nozzles", tracing)

    def refresh(self) -> None:
        s = self._screening
        tracing = s.tracing
        if s.installation.jet_index is not self._names:
            self._names = names = s.installation.jet_index
            jets = [(name, name) for name in names]
            for name, more in (("first_jet", []), ("second_jet", [("", "Another point")])):
                field = self.form.fields[name]
                assert isinstance(field, ChoiceField)
                field.set_options(jets + more)
        distance = tracing.distance or planned_distance(tracing, s.installation)
        self.form.show_values(
            {"first_jet": tracing.first_jet, "second_jet": tracing.second_jet, "distance": distance}
        )
        states = (self._video(), self._ground(), self._nozzles(), self._tops(), self._show())
        current = next((number for number, state in enumerate(states) if not state[0]), None)
        for number, (done, words, role) in enumerate(states):
            self._headings[number].setText(f"{number + 1}  {_TITLES[number]}" + "  ✓" * done)
            self.notes[number].setText(words)
            restyle(self.notes[number], "role", role or ("" if number == current else "muted"))
        self.buttons["locate"].setVisible(bool(s.missing))
        self.buttons["see"].setVisible(states[4][0])
        for name, number in (("locate", 0), ("trace", 3), ("show", 4)):
            restyle(self.buttons[name], "role", "primary" if number == current else "")

    def _video(self) -> tuple[bool, str, str]:
        s, tracing = self._screening, self._screening.tracing
        if s.missing:
            return False, f"{s.missing} The marks are kept, and still make a show.", "warning"
        name = self.fontMetrics().elidedText(
            Path(tracing.video).name, Qt.TextElideMode.ElideMiddle, self.width() - 30
        )
        size = f"{tracing.width} × {tracing.height} pixels"
        length = clock(s.duration_ms / 1000, 1)
        return True, f"{name}\n{size}, {counted(tracing.frames, 'frame')}, {length}", ""

    def _ground(self) -> tuple[bool, str, str]:
        if self._screening.step == "ground":
            return False, "Click two points far apart on a level line along the jets.", ""
        roll = ANGLE.text(abs(self._screening.tracing.roll_deg))
        return True, f"It slopes by {roll} in the picture. Drag its ends to adjust it.", ""

    def _nozzles(self) -> tuple[bool, str, str]:
        s = self._screening
        if not s.installation.jets:
            return False, "The installation has no jets. Place some first.", "warning"
        if s.step == "nozzles" or not s.tracing.nozzles:
            return False, "Choose two jets, then click their nozzles in that order.", ""
        if s.sight is None:
            return False, "Say which jets the nozzles are, and give their distance.", "warning"
        words = f"A pixel is {DIAMETER.text(1 / s.sight.pixels_per_metre)}. "
        words += "Drag any foot that is not on its nozzle."
        if outside := len(s.installation.jets) - len(s.sight.feet):
            words += f" Outside the picture: {counted(outside, 'jet')}."
        planned, given = planned_distance(s.tracing, s.installation), s.tracing.distance
        if planned and given and abs(given / planned - 1) > 0.005:
            words += f" The installation has them {LENGTH.text(planned)} apart."
        return True, words, ""

    def _tops(self) -> tuple[bool, str, str]:
        s = self._screening
        if not (s.sight and s.tracing.is_measured):
            words = (
                "Trace proposes them for all frames, if the camera stood still. Or step with ← → "
            )
            return False, words + "and click each jet's top.", ""
        clicks = counted(sum(len(marks.frames) for marks in s.tracing.jets.values()), "top")
        if doubts := s.doubt_count():
            words = f"{counted(doubts, 'doubt')} to look at, {clicks} clicked. "
            return True, words + "Click the right top, or accept the proposal.", "warning"
        if any(marks.traced for marks in s.tracing.jets.values()):
            return True, f"No doubts, {clicks} clicked. A click corrects any top.", ""
        words = "Heights run straight from click to click, and hold after the last. "
        words += "Trace can find the rest."
        return True, f"{clicks} clicked. {words}", ""

    def _show(self) -> tuple[bool, str, str]:
        s, made = self._screening, self._actions.made
        document = s.document
        if not (made and made[0] is s.tracing and made[1] == document.project.show):
            return (
                False,
                "These heights take the place of the open show's. Undo brings it back.",
                "",
            )
        analysis = document.analysis
        if analysis is None or document.checking:
            return True, "Checking…", ""
        speed = max((pump.top_speed for pump in analysis.pumps), default=0)
        words = f"{ENERGY.text(analysis.energy_kj * 1000)} a show, pump speed ω up to {speed:.2f}. "
        if analysis.feasible:
            return True, words + "The pumps can play it.", "good"
        words += f"It has {counted(analysis.errors, 'error')}: see Problems in the Show tab."
        return True, words, "warning"
