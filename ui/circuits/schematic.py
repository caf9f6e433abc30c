"""A circuit as a sketch, from the pool on the left to the jets on the right. Not to scale."""

import math

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from fountainstudio.show.circuits import LAYOUTS, Circuit

from ..widgets.text import counted
from ..widgets.theme import faded, look

_WIDTH, _HEIGHT = 290, 72
_AXIS = 38
_POOL_WALL, _PUMP, _JETS_FROM, _JETS_TO = 34, 92, 166, 282


class Schematic(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._circuit: Circuit | None = None
        self._jets = 0
        self.setFixedHeight(_HEIGHT)

    def show_circuit(self, circuit: Circuit, jets: int) -> None:
        self._circuit, self._jets = circuit, jets
        self.setAccessibleName(f"{LAYOUTS[circuit.layout]}, {counted(jets, 'jet')}")
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not (circuit := self._circuit):
            return
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            scale = min(self.width() / _WIDTH, 1)
            painter.translate((self.width() - _WIDTH * scale) / 2, 0)
            painter.scale(scale, scale)
            painter.fillRect(QRectF(4, 12, _POOL_WALL - 4, 42), faded(look.colors.accent, 0.3))
            _ink(painter, look.colors.muted)
            corners = ((4, 6), (4, 54), (_POOL_WALL, 54), (_POOL_WALL, 6))
            painter.drawPolyline([QPointF(*corner) for corner in corners])
            if circuit.is_shared:
                self._draw_shared(painter, circuit)
            else:
                self._draw_own_pumps(painter)
            self._draw_captions(painter, circuit)

    def _draw_own_pumps(self, painter: QPainter) -> None:
        count = min(self._jets or 3, 3)
        for index in range(count):
            y = _AXIS - 3 + (index - (count - 1) / 2) * 15
            x = (_JETS_FROM + _JETS_TO) / 2 + (index - (count - 1) / 2) * 34
            _pipe(painter, _POOL_WALL, y, x, y)
            _pump(painter, y)
            _jet(painter, x, y, valve=False, rise=3)

    def _draw_shared(self, painter: QPainter, circuit: Circuit) -> None:
        drawn = min(circuit.pumps, 3)
        rows = [_AXIS + (index - (drawn - 1) / 2) * 14 for index in range(drawn)]
        joint = _PUMP + 20
        for y in rows:
            _pipe(painter, _POOL_WALL, y, joint, y)
            _pump(painter, y)
        _pipe(painter, joint, rows[0], joint, rows[-1])
        _pipe(painter, joint, _AXIS, _JETS_FROM, _AXIS)
        count, span = min(self._jets or 6, 6), _JETS_TO - _JETS_FROM
        if circuit.layout == "ring":
            painter.drawEllipse(QRectF(_JETS_FROM, _AXIS - 10, span, 20))
            angles = [2 * math.pi * (index + 0.75) / count for index in range(count)]
            taps = [((1 - math.cos(a)) / 2, 10 * math.sin(a)) for a in angles]
        else:
            _pipe(painter, _JETS_FROM, _AXIS, _JETS_TO, _AXIS)
            taps = [((index + 1) / count, 0) for index in range(count)]
        for share, drop in taps:
            _jet(painter, _JETS_FROM + share * span, _AXIS + drop, valve=circuit.valves, rise=13)

    def _draw_captions(self, painter: QPainter, circuit: Circuit) -> None:
        font = painter.font()
        font.setPixelSize(10)
        painter.setFont(font)
        painter.setPen(look.colors.muted)
        pumps = circuit.pumps if circuit.is_shared else self._jets
        jets = counted(self._jets, "jet") if self._jets else "no jets yet"
        for x, text in (
            (_POOL_WALL / 2 + 2, "pool"),
            (_PUMP, counted(pumps, "pump") if pumps else "pumps"),
            ((_JETS_FROM + _JETS_TO) / 2, jets),
        ):
            painter.drawText(QRectF(x - 60, 59, 120, 13), Qt.AlignmentFlag.AlignCenter, text)


def _ink(painter: QPainter, color: str) -> None:
    pen = QPen(faded(color, 1), 1.4)
    pen.setCapStyle(Qt.PenCapStyle.RoundCap)
    painter.setPen(pen)
    painter.setBrush(Qt.BrushStyle.NoBrush)


def _pipe(painter: QPainter, *ends: float) -> None:
    _ink(painter, look.colors.muted)
    painter.drawLine(QLineF(*ends))


def _shape(painter: QPainter, x: float, y: float, *corners: tuple[float, float]) -> None:
    painter.drawPolygon(QPolygonF([QPointF(x + dx, y + dy) for dx, dy in corners]))


def _pump(painter: QPainter, y: float) -> None:
    _ink(painter, look.colors.text)
    painter.setBrush(faded(look.colors.window, 1))
    painter.drawEllipse(QPointF(_PUMP, y), 6.2, 6.2)
    _shape(painter, _PUMP, y, (-2, -3), (3.5, 0), (-2, 3))


def _jet(painter: QPainter, x: float, y: float, *, valve: bool, rise: float) -> None:
    _pipe(painter, x, y, x, y - rise)
    if valve:
        _ink(painter, look.colors.warning)
        _shape(painter, x, y - rise / 2, (-2.5, -3), (2.5, -3), (-2.5, 3), (2.5, 3))
    _ink(painter, look.colors.accent)
    for lean, height in ((-4, 9), (0, 13), (4, 9)):
        painter.drawLine(QLineF(x + lean / 3, y - rise - 2, x + lean, y - rise - height))
