"""Paints an installation from above."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from fountainstudio.show.installation import Installation, Jet
from fountainstudio.show.placement import Point
from fountainstudio.show.plant import in_tapping_order
from fountainstudio.units import LENGTH

from ..widgets.theme import faded, icon, look, mix
from .viewport import Viewport

ARROW = 24.0
_MOST_IN_LEGEND = 8
_CROWD = 200
_MARKS = {"error": "alert-circle", "warning": "alert"}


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
    pixels = {jet.name: view.pixel(jet.x, jet.y) for jet in jets}
    near = area.adjusted(-ARROW, -ARROW, ARROW, ARROW)
    seen = [jet for jet in jets if near.contains(pixels[jet.name])]
    radius = min(max(math.sqrt(view.scale) * (0.6 if len(seen) > _CROWD else 1), 2.5), 7.0)
    font = painter.font()
    font.setPointSizeF(font.pointSizeF() * 0.9)
    painter.setFont(font)
    painter.fillRect(area, look.colors.field)
    _catchment(painter, area, pixels.values(), plan.installation.pool.catchment * view.scale)
    _grid(painter, area, view)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for name, path in plan.manifolds.items():
        painter.setPen(QPen(mix(look.colors.field, colors[name], 0.6), radius / 2))
        points = [pixels[jet.name] for jet in path]
        painter.drawLines(list(map(QLineF, points, points[1:])))
    for jet in jets:
        if jet.tilt:
            landing = view.pixel(*plan.landing(jet)) if jet.name in plan.throws else None
            _lean(painter, jet, pixels[jet.name], landing, colors[jet.circuit])
    # Two filled discs paint much faster than one with an outline.
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(look.colors.text))
    for jet in seen:
        if jet.name in selected:
            painter.drawEllipse(pixels[jet.name], radius * 1.2 + 0.8, radius * 1.2 + 0.8)
    for jet in seen:
        painter.setBrush(colors[jet.circuit])
        painter.drawEllipse(pixels[jet.name], radius, radius)
    _names(painter, {jet: pixels[jet.name] for jet in seen}, radius, selected)
    for severity, glyph in _MARKS.items():
        if marked := [jet for jet in seen if plan.severities.get(jet.name) == severity]:
            side = round(radius + 8)
            mark = icon(glyph, getattr(look.colors, severity))
            picture = mark.pixmap(side, side)
            for jet in marked:
                painter.drawPixmap(pixels[jet.name] + QPointF(radius / 2, -side - 2), picture)
    _scale_bar(painter, area, view)
    _legend(painter, plan, colors)


def _water() -> QColor:
    return mix(look.colors.field, look.colors.accent, 0.1)


def _catchment(painter: QPainter, area: QRectF, jets: Collection[QPointF], radius: float) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(jets) <= _CROWD)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(_water())
    near = area.adjusted(-radius, -radius, radius, radius)
    for pixel in jets:
        if near.contains(pixel):
            painter.drawEllipse(pixel, radius, radius)


def _grid(painter: QPainter, area: QRectF, view: Viewport) -> None:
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


def _lean(painter: QPainter, jet: Jet, at: QPointF, landing: QPointF | None, color: QColor) -> None:
    if landing is not None:
        painter.setPen(QPen(faded(color, 0.4), 1))
        painter.drawLine(at, landing)
        painter.setPen(QPen(color, 1))
        for arm in (QPointF(4, 4), QPointF(4, -4)):
            painter.drawLine(landing - arm, landing + arm)
    along = heading(jet)
    across, tip = QPointF(-along.y(), along.x()) * 3, at + along * ARROW
    painter.setPen(QPen(color, 1))
    painter.setBrush(color)
    painter.drawLine(at, tip)
    painter.drawPolygon(QPolygonF([tip, tip - along * 7 + across, tip - along * 7 - across]))


def _names(
    painter: QPainter, pixels: Mapping[Jet, QPointF], radius: float, selected: Collection[str]
) -> None:
    """Each name that covers no jet and no other name, those of selected jets first."""
    metrics = painter.fontMetrics()
    taken = {cell for pixel in pixels.values() for cell in _cells(QRectF(pixel, pixel), radius - 2)}
    for jet in sorted(pixels, key=lambda jet: jet.name not in selected):
        name = jet.name
        text = metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, 110)
        width, height, at = metrics.horizontalAdvance(text), metrics.ascent(), pixels[jet]
        box = QRectF(at.x() - width / 2, at.y() + radius + 4, width, height)
        if jet.tilt and heading(jet).y() > 0.5:
            # Out of the way of its arrow, and of its badge.
            box.moveBottomRight(at - QPointF(0, radius + 2))
        if taken.isdisjoint(cells := _cells(box, 1)):
            taken.update(cells)
            painter.setPen(look.colors.text if name in selected else look.colors.muted)
            painter.drawText(box.bottomLeft() - QPointF(0, 2), text)


def _cells(box: QRectF, margin: float) -> list[tuple[int, int]]:
    """The squares of five pixels that a box touches."""
    columns = range(int((box.left() - margin) // 5), int((box.right() + margin) // 5) + 1)
    rows = range(int((box.top() - margin) // 5), int((box.bottom() + margin) // 5) + 1)
    return [(column, row) for column in columns for row in rows]


def _scale_bar(painter: QPainter, area: QRectF, view: Viewport) -> None:
    length = view.round_length(50)
    right = area.bottomRight() - QPointF(14, 26)
    left, tick = right - QPointF(length * view.scale, 0), QPointF(0, 4)
    painter.setPen(QPen(QColor(look.colors.text), 1.5))
    painter.drawPolyline(QPolygonF([left - tick, left, right, right - tick]))
    box = QRectF(left - QPointF(20, 22), right + QPointF(20, -2))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, LENGTH.brief(length))


def _legend(painter: QPainter, plan: Plan, colors: Mapping[str, QColor]) -> None:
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
    painter.drawRoundedRect(QRectF(left, 8, width, line * len(rows) + 8), 5, 5)
    for index, (text, (_, color)) in enumerate(zip(texts, rows, strict=True)):
        top = 12 + index * line
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(color)
        painter.drawEllipse(QPointF(left + 13, top + line / 2), 5, 5)
        painter.setPen(look.colors.text)
        painter.drawText(QRectF(left + 24, top, width, line), Qt.AlignmentFlag.AlignVCenter, text)
