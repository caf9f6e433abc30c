"""The measured heights of the jet in hand against time. It is also the scrub bar."""

import numpy as np
from pyqtgraph import arrayToQPath
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QWheelEvent
from PySide6.QtWidgets import QWidget

from fountainstudio.hydraulics.numeric import Array, Mask, as_array, runs
from fountainstudio.tracing.sight import heights
from fountainstudio.units import LENGTH, clock

from ..widgets.theme import faded, look
from .screening import Screening

_TIME_STEPS_S = (0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600)
_ALIGN = Qt.AlignmentFlag


class HeightStrip(QWidget):
    def __init__(self, screening: Screening) -> None:
        super().__init__()
        self._screening = screening
        self._zoom, self._start_s = 1.0, 0.0
        self._others: tuple[object, Mask] = (None, np.zeros(0, dtype=bool))
        self.setFixedHeight(self.fontMetrics().height() * 9)
        self.setAccessibleName("Measured heights")
        self.setToolTip("Drag to scrub. The wheel zooms. Hatched stretches are doubtful.")
        screening.changed.connect(self._follow)
        look.changed.connect(self.update)

    @property
    def _box(self) -> QRectF:
        line = self.fontMetrics().height()
        return QRectF(self.rect()).adjusted(40, line + 8, -14, -line - 10)

    @property
    def _span_s(self) -> float:
        return self._screening.duration_ms / 1000 / self._zoom

    def x_of(self, seconds: Array | float) -> Array:
        box = self._box
        return as_array(box.left() + (seconds - self._start_s) / self._span_s * box.width())

    def _seconds_at(self, x: float) -> float:
        return self._start_s + (x - self._box.left()) / self._box.width() * self._span_s

    def _scroll_to(self, start_s: float) -> None:
        self._start_s = max(min(start_s, self._screening.duration_ms / 1000 - self._span_s), 0)
        self.update()

    def _follow(self) -> None:
        now = self._screening.position_ms / 1000
        inside = 0 <= now - self._start_s <= self._span_s
        self._scroll_to(self._start_s if inside else now - self._span_s / 2)

    def wheelEvent(self, event: QWheelEvent) -> None:
        x = event.position().x()
        about, most = self._seconds_at(x), max(self._screening.tracing.frames / 20, 1)
        self._zoom = min(max(self._zoom * 1.4 ** (event.angleDelta().y() / 120), 1), most)
        self._scroll_to(self._start_s + about - self._seconds_at(x))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        s, box = self._screening, self._box
        seconds = self._seconds_at(min(max(event.position().x(), box.left()), box.right()))
        s.go_to_frame(int(np.abs(s.tracing.times_s - seconds).argmin()))

    def paintEvent(self, event: QPaintEvent) -> None:
        s, box, colors = self._screening, self._box, look.colors
        if not s.tracing.frames:
            return
        marks = s.tracing.marks(s.jet or "")
        values = heights(s.tracing, s.sight, s.jet) if s.sight and s.jet else np.zeros(1)
        top = max(float(values.max()) * 1.08, 1.0)
        xs = self.x_of(s.tracing.times_s)
        with QPainter(self) as painter:
            painter.fillRect(box, QColor(colors.field))
            self._draw_axes(painter, top)
            painter.setClipRect(box.adjusted(-4, -4, 4, 5))
            hatch = QBrush(faded(colors.warning, 0.8), Qt.BrushStyle.BDiagPattern)
            for left, width in self._stretches(marks.doubtful, xs):
                painter.fillRect(QRectF(left, box.top(), width, box.height()), hatch)
            for left, width in self._stretches(self._any_doubt(), xs):
                painter.fillRect(QRectF(left, box.bottom() + 1, width, 4), QColor(colors.warning))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if marks.is_measured and len(values) == len(xs):
                ys = box.bottom() - values / top * box.height()
                painter.setPen(QPen(QColor(colors.accent), 1))
                painter.drawPath(arrayToQPath(*self._to_the_pixel(xs, ys)))
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QColor(colors.good))
                for frame in marks.frames:
                    painter.drawEllipse(QPointF(xs[frame], ys[frame]), 3, 3)
            painter.setPen(QPen(QColor(colors.text), 1.5))
            painter.drawLine(QLineF(xs[s.frame], box.top() - 4, xs[s.frame], box.bottom() + 4))

    def _any_doubt(self) -> Mask:
        s = self._screening
        if self._others[0] is not s.sight:
            doubtful = np.zeros(s.tracing.frames, dtype=bool)
            for jet in s.sight.feet if s.sight else ():
                if s.tracing.marks(jet).doubts:
                    doubtful |= s.tracing.marks(jet).doubtful
            self._others = (s.sight, doubtful)
        return self._others[1]

    def _stretches(self, frames: Mask, xs: Array) -> set[tuple[int, int]]:
        """The left edge and the width of each, in whole pixels."""
        starts, ends = runs(frames)
        lefts = np.clip(xs[starts] - 1, -9, self.width()).astype(int)
        rights = np.clip(xs[ends - 1] + 2, -9, self.width()).astype(int)
        return set(zip(lefts.tolist(), (rights - lefts).tolist(), strict=True))

    def _to_the_pixel(self, xs: Array, ys: Array) -> tuple[Array, Array]:
        first, last = np.searchsorted(xs, (0, self.width()))
        seen = slice(max(first - 1, 0), last + 1)
        xs, ys = xs[seen], ys[seen]
        if len(xs) < 2 * self.width():
            return xs, ys
        starts = np.unique(xs.astype(int), return_index=True)[1]
        extremes = np.minimum.reduceat(ys, starts), np.maximum.reduceat(ys, starts)
        return xs[starts].repeat(2), np.column_stack(extremes).ravel()

    def _draw_axes(self, painter: QPainter, top: float) -> None:
        s, box, colors = self._screening, self._box, look.colors
        line, size = self.fontMetrics().height(), LENGTH.unit.size
        painter.setPen(QColor(colors.muted))
        title = LENGTH.label(f"Measured height of {s.jet}" if s.jet else "Measured height")
        above = QRectF(box.left(), 2, box.width(), line)
        painter.drawText(above, _ALIGN.AlignLeft, title)
        painter.drawText(above, _ALIGN.AlignRight, "Time (min:s)")
        step = next(
            k * 10.0**n for n in range(-1, 5) for k in (1, 2, 5) if k * 10.0**n * size > top / 5
        )
        for value in np.arange(0, top / size, step):
            y = round(box.bottom() - value * size / top * box.height())
            painter.setPen(QColor(colors.border))
            painter.drawLine(QLineF(box.left(), y, box.right(), y))
            painter.setPen(QColor(colors.muted))
            painter.drawText(QRectF(0, y - line / 2, 34, line), _ALIGN.AlignRight, f"{value:g}")
        least = self._span_s * 80 / box.width()
        step = next((each for each in _TIME_STEPS_S if each >= least), _TIME_STEPS_S[-1])
        end = self._start_s + self._span_s
        for seconds in np.arange(np.ceil(self._start_s / step) * step, end, step).tolist():
            place = QRectF(float(self.x_of(seconds)) - 40, box.bottom() + 6, 80, line)
            painter.drawText(place, _ALIGN.AlignHCenter, clock(seconds, int(step < 1)))
