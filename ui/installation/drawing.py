"""Paints an installation from above."""

import math
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress, starmap
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from fountainstudio.hydraulics.numeric import Array, as_array
from fountainstudio.show.installation import Installation, Jet
from fountainstudio.show.placement import Point
from fountainstudio.show.plant import in_tapping_order
from fountainstudio.units import LENGTH

from ..widgets.theme import faded, icon, look, mix
from . import marks
from .catchment import draw_catchment
from .names import Room
from .viewport import Viewport

ARROW = 24.0
_MOST_IN_LEGEND = 8
_CROWD = 200
_MARKS = {"error": "alert-circle", "warning": "alert"}
_Key = TypeVar("_Key", bound=Hashable)


@dataclass(frozen=True)
class Plan:
    installation: Installation
    throws: Mapping[str, float] = field(default_factory=dict)
    """How far from its nozzle each inclined jet lands."""
    severities: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def circuits(self) -> dict[str, list[Jet]]:
        fed: dict[str, list[Jet]] = {each.name: [] for each in self.installation.circuits}
        for jet in self.installation.jets:
            fed[jet.circuit].append(jet)
        return fed

    @cached_property
    def manifolds(self) -> dict[str, list[Jet]]:
        """The jets along each manifold. A ring ends where it starts."""
        paths = {}
        for circuit in self.installation.circuits:
            if circuit.is_shared and len(jets := self.circuits[circuit.name]) > 1:
                path = list(in_tapping_order(jets))
                paths[circuit.name] = path + path[:1] if circuit.layout == "ring" else path
        return paths

    def landing(self, jet: Jet) -> Point:
        throw, aim = self.throws.get(jet.name, 0.0), math.radians(jet.aim)
        return jet.x + throw * math.cos(aim), jet.y + throw * math.sin(aim)

    def extent(self) -> list[Point]:
        jets = self.installation.jets
        return [(jet.x, jet.y) for jet in jets] + [self.landing(jet) for jet in jets if jet.tilt]


def circuit_colors(installation: Installation) -> dict[str, QColor]:
    series = look.colors.series
    return {c.name: QColor(series[i % len(series)]) for i, c in enumerate(installation.circuits)}


def heading(jet: Jet) -> QPointF:
    """One pixel in the direction of its aim."""
    return QPointF(math.cos(math.radians(jet.aim)), -math.sin(math.radians(jet.aim)))


def draw_plan(
    painter: QPainter, area: QRectF, view: Viewport, plan: Plan, selected: Collection[str]
) -> None:
    jets, colors = plan.installation.jets, circuit_colors(plan.installation)
    pixels = view.pixels([(jet.x, jet.y) for jet in jets])
    seen = _within(area, pixels, ARROW)
    crowded = seen.sum() > _CROWD
    radius = round(min(max(math.sqrt(view.scale) * (0.6 if crowded else 1), 2.5), 7.0), 1)
    font = painter.font()
    font.setPointSizeF(font.pointSizeF() * 0.9)
    painter.setFont(font)
    painter.fillRect(area, look.colors.field)
    room, ratio = Room(area.width(), area.height()), painter.device().devicePixelRatioF()
    reach = plan.installation.pool.catchment * view.scale
    draw_catchment(painter, pixels[_within(area, pixels, reach)], reach, _water())
    _grid(painter, area, view, room)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, not crowded)
    for name, path in plan.manifolds.items():
        points = view.pixels([(jet.x, jet.y) for jet in path])
        painter.setPen(
            QPen(mix(look.colors.field, colors[name], 0.6), 1 if crowded else radius / 2)
        )
        _lines(painter, room, points[:-1], points[1:])
    for name, fed in plan.circuits.items():
        if inclined := [jet for jet in fed if jet.tilt]:
            _landings(painter, area, room, view, plan, inclined, colors[name])
            _arrows(painter, area, room, view, inclined, colors[name])
    shown, pixels = list(compress(jets, seen.tolist())), pixels[seen]
    for (name, chosen), which in _indices((j.circuit, j.name in selected) for j in shown).items():
        outline = look.colors.text if chosen else None
        marks.stamp(painter, marks.dot(colors[name].name(), radius, outline, ratio), pixels[which])
    room.take_squares(pixels, radius)
    side = round(radius + 8)
    for severity, which in _indices(plan.severities.get(jet.name) for jet in shown).items():
        if severity:
            badge = icon(_MARKS[severity], getattr(look.colors, severity))
            centres = pixels[which] + np.array([radius + side, -side - 4]) / 2
            marks.stamp(painter, badge.pixmap(QSize(side, side), ratio), centres)
            room.take_squares(centres, side / 2)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    _scale_bar(painter, area, view, room)
    _legend(painter, plan, colors, room)
    _names(painter, room, shown, pixels, radius, selected, colors)


def _within(area: QRectF, pixels: Array, margin: float) -> NDArray[np.bool_]:
    far = (area.width() + margin, area.height() + margin)
    return np.asarray(((pixels >= -margin) & (pixels <= far)).all(axis=1))


def _indices(keys: Iterable[_Key]) -> dict[_Key, list[int]]:
    found = defaultdict(list)
    for index, key in enumerate(keys):
        found[key].append(index)
    return found


def _lines(painter: QPainter, room: Room, starts: Array, ends: Array) -> None:
    painter.drawLines(list(starmap(QLineF, np.hstack([starts, ends]).tolist())))
    room.take_lines(starts, ends)


def _water() -> QColor:
    return mix(look.colors.field, look.colors.accent, 0.1)


def _grid(painter: QPainter, area: QRectF, view: Viewport, room: Room) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    step, origin = view.step * view.scale, view.origin
    for upright, start, size in ((1, origin.x(), area.width()), (0, origin.y(), area.height())):
        for index in range(math.ceil(-start / step), math.floor((size - start) / step) + 1):
            at = start + index * step
            strength = 0.45 if index == 0 else 0.08 if index % 5 else 0.2
            painter.setPen(faded(look.colors.muted, strength))
            ends = (at, 0, at, area.height()) if upright else (0, at, area.width(), at)
            painter.drawLine(QLineF(*ends))
            if index % 5 == 0 and 16 < at < size - 30:
                painter.setPen(faded(look.colors.muted, 0.8))
                text = LENGTH.brief(index * view.step * (1 if upright else -1))
                where = QPointF(at + 3, area.height() - 4) if upright else QPointF(3, at - 3)
                painter.drawText(where, text)
                box = QRectF(painter.fontMetrics().boundingRect(text)).translated(where)
                room.take_box(box)


def _landings(
    painter: QPainter,
    area: QRectF,
    room: Room,
    view: Viewport,
    plan: Plan,
    jets: Sequence[Jet],
    color: QColor,
) -> None:
    known = [jet for jet in jets if jet.name in plan.throws]
    starts = view.pixels([(jet.x, jet.y) for jet in known])
    throws = as_array([plan.throws[jet.name] for jet in known]) * view.scale
    ends = starts + _headings(known) * throws[:, None]
    lows, highs = np.minimum(starts, ends), np.maximum(starts, ends)
    crossing = ((highs >= 0) & (lows <= (area.width(), area.height()))).all(axis=1)
    painter.setPen(QPen(faded(color, 0.4), 1))
    _lines(painter, room, starts[crossing], ends[crossing])
    ends = ends[_within(area, ends, marks.CROSS)]
    marks.stamp(painter, marks.cross(color.name(), painter.device().devicePixelRatioF()), ends)
    room.take_squares(ends, marks.CROSS)


def _arrows(
    painter: QPainter, area: QRectF, room: Room, view: Viewport, jets: Sequence[Jet], color: QColor
) -> None:
    starts = view.pixels([(jet.x, jet.y) for jet in jets])
    seen = _within(area, starts, ARROW)
    shown, starts = list(compress(jets, seen.tolist())), starts[seen]
    along = _headings(shown)
    tips = np.rint(starts + along * ARROW)
    painter.setPen(QPen(color, 1))
    _lines(painter, room, starts, tips)
    room.take_squares(tips - along * 4, 3)
    name, ratio = color.name(), painter.device().devicePixelRatioF()
    for aim, which in _indices(round(jet.aim / 3) * 3 % 360 for jet in shown).items():
        marks.stamp(painter, marks.arrowhead(name, aim, ratio), tips[which])


def _headings(jets: Sequence[Jet]) -> Array:
    aims = np.radians([jet.aim for jet in jets])
    return np.stack([np.cos(aims), -np.sin(aims)], -1)


def _names(
    painter: QPainter,
    room: Room,
    jets: Sequence[Jet],
    pixels: Array,
    radius: float,
    selected: Collection[str],
    colors: Mapping[str, QColor],
) -> None:
    """Each name that covers nothing, selected jets first. Its colour tells whose it is."""
    order = np.argsort([jet.name not in selected for jet in jets], kind="stable")
    jets, font = [jets[index] for index in order.tolist()], painter.font().toString()
    captions = [marks.caption(jet.name, font) for jet in jets]
    widths, height = as_array([width for _, width in captions]), painter.fontMetrics().capHeight()
    bright = QColor(look.colors.text)
    for index, left, top in room.place(pixels[order], widths, height + 2, radius):
        jet = jets[index]
        painter.setPen(bright if jet.name in selected else colors[jet.circuit])
        painter.drawText(round(left), round(top + height + 1), captions[index][0])


def _scale_bar(painter: QPainter, area: QRectF, view: Viewport, room: Room) -> None:
    length = view.round_length(50)
    right = area.bottomRight() - QPointF(14, 26)
    left, tick = right - QPointF(length * view.scale, 0), QPointF(0, 4)
    painter.setPen(QPen(QColor(look.colors.text), 1.5))
    painter.drawPolyline(QPolygonF([left - tick, left, right, right - tick]))
    box = QRectF(left - QPointF(20, 22), right + QPointF(20, -2))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, LENGTH.brief(length))
    room.take_box(box.adjusted(0, 0, 0, 4))


def _legend(painter: QPainter, plan: Plan, colors: Mapping[str, QColor], room: Room) -> None:
    rows = [(name, colors[name]) for name, jets in plan.circuits.items() if jets]
    if not rows:
        return
    if (more := len(rows) - _MOST_IN_LEGEND) > 1:
        rows[_MOST_IN_LEGEND:] = [(f"{more} more circuits", faded(look.colors.field, 0))]
    if plan.installation.pool.catchment:
        rows.append(("Catchment", mix(_water(), look.colors.accent, 0.15)))
    metrics = painter.fontMetrics()
    texts = [metrics.elidedText(name, Qt.TextElideMode.ElideRight, 130) for name, _ in rows]
    line, width = metrics.height() + 2, max(map(metrics.horizontalAdvance, texts)) + 32
    left = painter.device().width() - width - 8
    painter.setPen(QColor(look.colors.border))
    painter.setBrush(faded(look.colors.panel, 0.9))
    frame = QRectF(left, 8, width, line * len(rows) + 8)
    painter.drawRoundedRect(frame, 5, 5)
    room.take_box(frame)
    for index, (text, (_, color)) in enumerate(zip(texts, rows, strict=True)):
        top = 12 + index * line
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(color)
        painter.drawEllipse(QPointF(left + 13, top + line / 2), 5, 5)
        painter.setPen(look.colors.text)
        painter.drawText(QRectF(left + 24, top, width, line), Qt.AlignmentFlag.AlignVCenter, text)
