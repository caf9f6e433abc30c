"""The timeline by keyboard alone."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from fountainstudio.show import edits
from fountainstudio.show.selection import Selection
from fountainstudio.units import LENGTH

from .canvas import TimelineCanvas
from .rows import Row

_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}


def handle_key(canvas: TimelineCanvas, event: QKeyEvent) -> bool:
    """Arrows nudge what is selected, or else move the playhead and change rows."""
    document, key = canvas.document, Qt.Key(event.key())
    if key == Qt.Key.Key_Escape and document.selection != Selection():
        row = _current_row(canvas) if document.selection.has_items else None
        document.select(_of_row(row) if row else Selection())
        return True
    if key not in _ARROWS:
        return False
    sideways, upwards = _ARROWS[key]
    large = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
    step_ms = 1000 if large else round(1000 / document.project.show.frame_rate)
    if sideways and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
        _select_neighbour(canvas, sideways)
    elif document.selection.has_items:
        higher = upwards * (0.25 if large else 0.05) * LENGTH.unit.size
        selection = document.selection
        document.edit(
            "Nudge",
            lambda project: edits.move(project, selection, sideways * step_ms, higher),
            merge="nudge" if event.isAutoRepeat() else None,
        )
    elif sideways:
        canvas.playback.go_to(canvas.playback.position_ms + sideways * step_ms)
    else:
        _change_row(canvas, -upwards, extend=large)
    return True


def _of_row(row: Row) -> Selection:
    return Selection(group=row.name) if row.is_group else Selection(jets=(row.name,))


def _current_row(canvas: TimelineCanvas) -> Row | None:
    selection, show = canvas.document.selection, canvas.document.project.show
    if jets := sorted(selection.keyed_jets)[:1] or selection.jets:
        return canvas.rows.jets[jets[-1]]
    group = show.clips[min(selection.clips)].group if selection.clips else selection.group
    return canvas.rows.groups[group] if group else None


def _change_row(canvas: TimelineCanvas, step: int, *, extend: bool) -> None:
    rows, current = canvas.rows.all, _current_row(canvas)
    row = rows[min(max(rows.index(current) + step, 0), len(rows) - 1) if current else 0]
    if extend and not row.is_group:
        others = (jet for jet in canvas.document.selection.jets if jet != row.name)
        canvas.document.select(Selection(jets=(*others, row.name)))
    else:
        canvas.document.select(_of_row(row))
    canvas.reveal(None, row)


def _select_neighbour(canvas: TimelineCanvas, direction: int) -> None:
    """The next or previous keyframe or clip in the current row."""
    document = canvas.document
    show, selection = document.project.show, document.selection
    row = _current_row(canvas) or canvas.rows.all[0]
    if row.is_group:
        items = [((show.clips[i].start_ms, i), Selection(clips=frozenset({i}))) for i in row.lanes]
    else:
        times = show.track(row.name).times_ms
        items = [((time, 0), Selection(keys=frozenset({(row.name, time)}))) for time in times]
        times = show.colour_track(row.name).times_ms
        items += [((time, 1), Selection(colours=frozenset({(row.name, time)}))) for time in times]
    here: tuple[float, int] = (canvas.playback.position_ms - direction * 0.5, 0)
    if selection.has_items:
        here = (
            edits.span(show, selection)[0],
            min(selection.clips, default=len(selection.colours)),
        )
    ahead = [item for item in items if (item[0] > here if direction > 0 else item[0] < here)]
    if ahead:
        (time, _), chosen = (min if direction > 0 else max)(ahead, key=lambda item: item[0])
        document.select(chosen)
        canvas.playback.seek(time)
        canvas.reveal(time, row)
