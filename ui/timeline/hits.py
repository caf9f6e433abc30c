"""What lies under the pointer, or inside a box."""

from typing import Literal, NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from fountainstudio.show.colour import ColourKey
from fountainstudio.show.selection import KeyRef, Selection
from fountainstudio.show.timeline import Key

from . import colour_strip
from .axis import HEADER_WIDTH
from .canvas import TimelineCanvas
from .group_row import fade_handles
from .jet_row import handles
from .rows import Row
from .ruler import RULER_HEIGHT

Part = Literal[
    "nothing", "ruler", "header", "row", "key", "strip", "colour",
    "clip", "start", "end", "fade_in", "fade_out",
]  # fmt: skip
_REACH = 7


class Hit(NamedTuple):
    part: Part
    row: Row | None = None
    key: Key | None = None
    clip: int | None = None
    colour: ColourKey | None = None

    @property
    def selection(self) -> Selection:
        if self.row and self.key:
            return Selection(keys=frozenset({(self.row.name, self.key.time_ms)}))
        if self.row and self.colour:
            return Selection(colours=frozenset({(self.row.name, self.colour.time_ms)}))
        return Selection(clips=frozenset(() if self.clip is None else {self.clip}))


def hit_at(canvas: TimelineCanvas, point: QPointF) -> Hit:
    if point.y() < RULER_HEIGHT:
        return Hit("ruler" if point.x() >= HEADER_WIDTH else "nothing")
    row = canvas.row_at(point.y())
    if row is None:
        return Hit("nothing")
    if point.x() < HEADER_WIDTH:
        return Hit("header", row)
    inside = point - QPointF(0, row.top + canvas.y_offset)
    if row.is_group:
        return _clip_at(canvas, row, inside) or Hit("row", row)
    if inside.y() >= row.height - canvas.strip_height:
        return _colour_at(canvas, row, inside) or Hit("strip", row)
    return _key_at(canvas, row, inside) or Hit("row", row)


def _colour_at(canvas: TimelineCanvas, row: Row, point: QPointF) -> Hit | None:
    track = canvas.document.project.show.colour_track(row.name)
    near = [(abs(x - point.x()), at) for at, x in colour_strip.handles(track, canvas.axis)]
    distance, index = min(near, default=(_REACH + 1, 0))
    return Hit("colour", row, colour=track.keys[index]) if distance <= _REACH else None


def _key_at(canvas: TimelineCanvas, row: Row, point: QPointF) -> Hit | None:
    scale, track = canvas.scale_of(row), canvas.document.project.show.track(row.name)
    if scale is None:
        return None
    first, x, y = handles(track, canvas.axis, scale)
    distances = np.hypot(x - point.x(), y - point.y())
    if not len(distances) or distances.min() > _REACH:
        return None
    index = first + int(distances.argmin())
    return Hit("key", row, Key(track.times_ms[index], track.heights[index], track.shapes[index]))


def _clip_at(canvas: TimelineCanvas, row: Row, point: QPointF) -> Hit | None:
    document = canvas.document
    for index in sorted(row.lanes, key=lambda i: (i not in document.selection.clips, -i)):
        clip = document.project.show.clips[index]
        box = row.clip_rect(index, clip, canvas.axis)
        if not box.adjusted(-1, -2, 1, 1).contains(point):
            continue
        if index in document.selection.clips:
            fade_in, fade_out = fade_handles(clip, box, canvas.axis)
            if (point - fade_in).manhattanLength() <= _REACH + 3:
                return Hit("fade_in", row, clip=index)
            if (point - fade_out).manhattanLength() <= _REACH + 3:
                return Hit("fade_out", row, clip=index)
        edge = min(_REACH, box.width() / 4)
        if point.x() <= box.left() + edge:
            return Hit("start", row, clip=index)
        return Hit("end" if point.x() >= box.right() - edge else "clip", row, clip=index)
    return None


def items_in(canvas: TimelineCanvas, box: QRectF) -> Selection:
    """The keyframes inside a box in view coordinates, and the clips that it touches."""
    show, axis = canvas.document.project.show, canvas.axis
    start, end = axis.time_at(box.left()), axis.time_at(box.right())
    box = box.translated(0, -canvas.y_offset)
    keys: set[KeyRef] = set()
    colours: set[KeyRef] = set()
    clips: set[int] = set()
    for row in canvas.rows.between(box.top(), box.bottom()):
        top, bottom = box.top() - row.top, box.bottom() - row.top
        for index in row.lanes:
            clip = show.clips[index]
            lane = row.clip_rect(index, clip, axis)
            overlaps = clip.start_ms <= end and clip.end_ms >= start
            if overlaps and lane.top() <= bottom and lane.bottom() >= top:
                clips.add(index)
        if scale := canvas.scale_of(row):
            track = show.track(row.name)
            ys = scale.y_of(scale.values_of(track.heights))
            keys.update(
                (row.name, time)
                for time, y in zip(track.times_ms, ys, strict=True)
                if start <= time <= end and top <= y <= bottom
            )
            if top <= row.height - canvas.strip_height / 2 <= bottom:
                times = show.colour_track(row.name).times_ms
                colours.update((row.name, time) for time in times if start <= time <= end)
    return Selection(frozenset(keys), frozenset(clips), colours=frozenset(colours))
