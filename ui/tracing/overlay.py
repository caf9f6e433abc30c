"""The marks, drawn over the video. Their colours suit any footage and not the theme."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QTransform

from fountainstudio.tracing.sight import Sight, height_in
from fountainstudio.units import LENGTH

from .screening import Screening

_GROUND, _FOOT = QColor("#7be0a8"), QColor("#ffffff")
_TRACED, _CLICKED, _DOUBTFUL = QColor("#3db8f0"), QColor("#7be0a8"), QColor("#ffb83d")
_SHADE = QColor(8, 10, 14, 190)
_ROOM_FOR_NAME, _ROOM_FOR_HEIGHT = 26, 54


def draw_marks(painter: QPainter, screening: Screening, view: QTransform, frame: int) -> None:
    tracing, step = screening.tracing, screening.step
    if tracing.ground and step != "ground":
        ends = [view.map(QPointF(*end)) for end in tracing.ground]
        line(painter, QLineF(*ends), _GROUND, Qt.PenStyle.DashLine)
        for end in ends:
            painter.setPen(QPen(_SHADE, 1))
            painter.setBrush(_GROUND)
            painter.drawRect(QRectF(end.x() - 4, end.y() - 4, 8, 8))
    if step != "tops":
        return
    for spot in tracing.nozzles or ():
        ring(painter, view.map(QPointF(*spot)), 8)
    if screening.sight:
        _draw_jets(painter, screening, screening.sight, view, frame)


def _draw_jets(
    painter: QPainter, screening: Screening, sight: Sight, view: QTransform, frame: int
) -> None:
    feet = {jet: view.map(QPointF(*foot)) for jet, foot in sight.feet.items()}
    xs = [foot.x() for foot in feet.values()]
    room = (max(xs) - min(xs)) / (len(xs) - 1) if len(xs) > 1 else 1000
    for jet in sorted(feet, key=lambda jet: jet == screening.jet):
        foot, in_hand = feet[jet], jet == screening.jet
        # Of a crowd only the jet in hand is drawn, until the picture is zoomed in.
        if not in_hand and (room < 4 or not -200 < foot.x() < painter.device().width() + 200):
            continue
        ring(painter, foot, 4)
        if in_hand or room > _ROOM_FOR_NAME:
            tag(painter, foot + QPointF(0, 20), jet, _TRACED if in_hand else _FOOT)
        height = height_in(screening.tracing, sight, jet, frame)
        if height is None:
            continue
        marks = screening.tracing.marks(jet)
        clicked, doubtful = frame in marks.frames, bool(marks.traced and marks.doubtful[frame])
        color = _CLICKED if clicked else _DOUBTFUL if doubtful else _TRACED
        top = view.map(QPointF(*sight.top(jet, height)))
        if height or clicked or doubtful:
            reach = QPointF(min(room * 0.4, 11) + 3 * in_hand, 0)
            line(painter, QLineF(top - reach, top + reach), color)
            if clicked:
                painter.setBrush(color)
                painter.drawEllipse(top, 2.5, 2.5)
            words = LENGTH.text(height) if height else "off"
            if in_hand or room > _ROOM_FOR_HEIGHT:
                tag(painter, top - QPointF(0, 15), words + " ?" * doubtful, color)
            elif doubtful:
                tag(painter, top - QPointF(0, 15), "?", color)


def line(
    painter: QPainter, where: QLineF, color: QColor = _GROUND,
    style: Qt.PenStyle = Qt.PenStyle.SolidLine,
) -> None:  # fmt: skip
    for pen in (QPen(_SHADE, 3.5), QPen(color, 1.5, style)):
        painter.setPen(pen)
        painter.drawLine(where)


def ring(painter: QPainter, centre: QPointF, radius: float) -> None:
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for pen in (QPen(_SHADE, 3.5), QPen(_FOOT, 1.5)):
        painter.setPen(pen)
        painter.drawEllipse(centre, radius, radius)


def tag(painter: QPainter, centre: QPointF, text: str, color: QColor = _FOOT, pad: int = 0) -> None:
    metrics = painter.fontMetrics()
    box = QRectF(0, 0, metrics.horizontalAdvance(text) + 8 + 3 * pad, metrics.height() + 2 * pad)
    box.moveCenter(centre)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(_SHADE)
    painter.drawRoundedRect(box, 4, 4)
    painter.setPen(color)
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
