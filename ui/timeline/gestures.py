"""Drags. Each works from the project as it was when the button went down, and is one undo step."""

import operator
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF

from fountainstudio.project import Project
from fountainstudio.show import edits

from .canvas import TimelineCanvas
from .hits import Hit, items_in
from .snapping import Snapper

_FINE = 0.2
# A drag that means up must not also slip sideways, nor the reverse.
_SLIP_PIXELS = 4


class Pointer(NamedTuple):
    position: QPointF
    snapping: bool
    shift: bool


class Gesture:
    title = ""
    """Of the undo step, for a gesture that edits."""

    def __init__(self, canvas: TimelineCanvas, hit: Hit, start: QPointF) -> None:
        self.canvas, self.hit, self.start = canvas, hit, start
        self.document = canvas.document
        self.project, self.selection = self.document.project, self.document.selection
        self.start_ms = canvas.axis.time_at(start.x())
        self.snapper = Snapper(canvas, self.selection)

    def move(self, pointer: Pointer) -> None:
        raise NotImplementedError

    def finish(self) -> None:
        if self.title:
            self.document.commit(self.title, self.document.project, self.document.selection)

    def cancel(self) -> None:
        self.document.cancel_preview()

    def time_at(self, pointer: Pointer) -> float:
        return self.canvas.axis.time_at(pointer.position.x())

    def dragged(self, time_ms: int, pointer: Pointer) -> int:
        return self.snapper.snap(time_ms + self.time_at(pointer) - self.start_ms, pointer.snapping)


class Scrub(Gesture):
    def move(self, pointer: Pointer) -> None:
        self.canvas.playback.seek(self.snapper.to_frame(self.time_at(pointer)))


class SetLoop(Gesture):
    def move(self, pointer: Pointer) -> None:
        playback = self.canvas.playback
        times = (self.start_ms, self.time_at(pointer))
        first, last = sorted(self.snapper.snap(time, pointer.snapping) for time in times)
        first, last = max(first, 0), min(last, playback.duration_ms)
        playback.set_loop(last > first, (first, last) if last > first else None)


class Pan(Gesture):
    def __init__(self, canvas: TimelineCanvas, hit: Hit, start: QPointF) -> None:
        super().__init__(canvas, hit, start)
        self._scrolled = canvas.verticalScrollBar().value()

    def move(self, pointer: Pointer) -> None:
        self.canvas.scroll_by(self.canvas.axis.x_of(self.start_ms) - pointer.position.x())
        rise = round(self.start.y() - pointer.position.y())
        self.canvas.verticalScrollBar().setValue(self._scrolled + rise)


class BoxSelect(Gesture):
    def __init__(self, canvas: TimelineCanvas, hit: Hit, start: QPointF) -> None:
        super().__init__(canvas, hit, start)
        self._start_y = start.y() - canvas.y_offset

    def move(self, pointer: Pointer) -> None:
        canvas = self.canvas
        corner = QPointF(canvas.axis.x_of(self.start_ms), self._start_y + canvas.y_offset)
        canvas.rubber_band = QRectF(corner, pointer.position).normalized()
        boxed = items_in(canvas, canvas.rubber_band)
        self.document.select(self.selection.combined(boxed, operator.or_))
        canvas.redraw()

    def finish(self) -> None:
        self.canvas.rubber_band = None
        self.canvas.redraw()

    def cancel(self) -> None:
        self.document.select(self.selection)
        self.finish()


class MoveKeys(Gesture):
    """Shift makes the height five times finer."""

    title = "Move keyframes"
    _sideways = _upright = False

    def move(self, pointer: Pointer) -> None:
        row, key = self.hit.row, self.hit.key
        scale = self.canvas.scale_of(row) if row else None
        if key is None or scale is None:
            return
        travel = pointer.position - self.start
        self._sideways |= abs(travel.x()) > _SLIP_PIXELS
        self._upright |= abs(travel.y()) >= (_SLIP_PIXELS if self._sideways else 1)
        later = self.dragged(key.time_ms, pointer) - key.time_ms if self._sideways else 0
        height = key.height
        if self._upright and travel.y():
            fineness = _FINE if pointer.shift else 1.0
            value = min(float(scale.values_of(key.height)), scale.top * 10)
            height = scale.height_of(value - travel.y() * scale.per_pixel * fineness)
            height = scale.rounded(height, fineness) if pointer.snapping else round(height, 3)
        self.document.preview(*edits.move(self.project, self.selection, later, height - key.height))


class MoveColours(Gesture):
    title = "Move keyframes"

    def move(self, pointer: Pointer) -> None:
        assert self.hit.colour is not None
        later = self.dragged(self.hit.colour.time_ms, pointer) - self.hit.colour.time_ms
        self.document.preview(*edits.move(self.project, self.selection, later))


class MoveClips(Gesture):
    """A single clip can also be dropped on another group's row."""

    title = "Move clips"

    def __init__(self, canvas: TimelineCanvas, hit: Hit, start: QPointF) -> None:
        super().__init__(canvas, hit, start)
        # Rows grow and shrink under a moving clip, so the target is judged by where they were.
        self._rows = list(canvas.rows.groups.values())

    def move(self, pointer: Pointer) -> None:
        assert self.hit.clip is not None
        clip = self.project.show.clips[self.hit.clip]
        later = self.dragged(clip.start_ms, pointer) - clip.start_ms
        free = self.time_at(pointer) - self.start_ms
        end = self.snapper.pull(clip.end_ms + free) if pointer.snapping else None
        if end is not None and self.snapper.pull(clip.start_ms + free) is None:
            later = end - clip.end_ms
        project, selection = edits.move(self.project, self.selection, later)
        self.document.preview(self._regrouped(project, pointer), selection)

    def _regrouped(self, project: Project, pointer: Pointer) -> Project:
        if self.selection.keyed_jets or len(self.selection.clips) > 1:
            return project
        y = pointer.position.y() - self.canvas.y_offset
        row = next((row for row in self._rows if row.top <= y < row.bottom), None)
        if row is None:
            return project
        return edits.change_clips(
            project, self.selection.clips, lambda clip: replace(clip, group=row.name)
        )


class ReshapeClip(Gesture):
    """Drags one of a clip's ends or fades."""

    title = "Stretch clip"

    def move(self, pointer: Pointer) -> None:
        index, part = self.hit.clip, self.hit.part
        assert index is not None
        clip = self.project.show.clips[index]
        if part == "start":
            clip = edits.stretched(clip, self.dragged(clip.start_ms, pointer), clip.end_ms)
        elif part == "end":
            last = max(self.project.show.duration_ms, clip.end_ms)
            clip = edits.stretched(
                clip, clip.start_ms, min(self.dragged(clip.end_ms, pointer), last)
            )
        else:
            self.title = "Fade clip"
            if part == "fade_in":
                fade = self.dragged(clip.start_ms + clip.fade_in_ms, pointer) - clip.start_ms
                clip = replace(clip, fade_in_ms=min(max(fade, 0), clip.length_ms))
            else:
                fade = clip.end_ms - self.dragged(clip.end_ms - clip.fade_out_ms, pointer)
                clip = replace(clip, fade_out_ms=min(max(fade, 0), clip.length_ms))
        self.document.preview(edits.change_clips(self.project, [index], lambda _: clip))
