"""The figures that follow the pointer."""

import math

from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QLabel, QWidget

from fountainstudio.show.analysis import Analysis
from fountainstudio.show.timeline import Clip
from fountainstudio.units import FLOW, LENGTH, POWER, clock

_WIDEST = 330


def jet_readout(analysis: Analysis, jet: str, time_ms: float, height: float | None = None) -> str:
    """At a time, or for a keyframe's own height if one is given."""
    run = analysis.jets[jet]
    frame = analysis.show.frame_at(time_ms)
    asked = float(run.asked[frame]) if height is None else height
    duty = run.circuit.at_height(asked)
    lines = [f"{jet} at {clock(time_ms / 1000, 3)}"]
    if asked == 0:
        lines.append("Off")
    elif run.pump.is_shared:
        speed, power = float(run.pump.needed_speed[frame]), float(run.pump.power[frame])
        lines.append(f"{LENGTH.text(asked)} · {FLOW.text(float(duty.jet_flow))}")
        lines.append(f"{run.pump.name}: ω {speed:.2f} · {POWER.text(power)}")
    elif math.isfinite(duty.speed):
        figures = (FLOW.text(float(duty.jet_flow)), POWER.text(float(duty.power)))
        lines.append(" · ".join((LENGTH.text(asked), f"ω {duty.speed:.2f}", *figures)))
    else:
        lines.append(f"{LENGTH.text(asked)} · no speed gives this")
    if abs(run.delivered[frame] - run.asked[frame]) > 0.01:
        lines.append(f"Delivers {LENGTH.text(float(run.delivered[frame]))}")
    if abs(asked - run.asked[frame]) > 0.05:
        lines.append(f"With the clips on top it asks for {LENGTH.text(float(run.asked[frame]))}")
    for mend in analysis.show.mends.get(jet, ()):
        if mend.start_ms <= time_ms < mend.end_ms:
            lines.append(f"Mended: {mend.describe()}")
    seconds = frame / analysis.show.frame_rate
    here = [problem for problem in run.problems if problem.start_s <= seconds < problem.end_s]
    if here:
        lines.append(max(here, key=lambda problem: problem.is_error).message)
    return "\n".join(lines)


def clip_readout(clip: Clip) -> str:
    start, end = clock(clip.start_ms / 1000, 2), clock(clip.end_ms / 1000, 2)
    fades = f"Fades in {clip.fade_in_ms / 1000:g} s and out {clip.fade_out_ms / 1000:g} s"
    return f"{clip.effect.title} on {clip.group}\n{start} to {end}\n{fades}"


class Readout(QLabel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("role", "readout")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setWordWrap(True)
        self.hide()

    def show_at(self, point: QPointF, text: str) -> None:
        parent = self.parentWidget()
        if not (text and parent):
            self.hide()
            return
        self.setText(text)
        self.ensurePolished()
        longest = max(self.fontMetrics().horizontalAdvance(line[:70]) for line in text.split("\n"))
        width = min(longest + 20, _WIDEST)
        height = self.heightForWidth(width)
        x, y = round(point.x()), round(point.y())
        x = x + 18 if x + 18 + width < parent.width() else x - 18 - width
        y = y + 58 if y + 58 + height < parent.height() else y - 58 - height
        self.setGeometry(max(x, 0), max(y, 0), width, height)
        self.show()
