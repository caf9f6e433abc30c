"""The timeline's picture: what is in view, and where. Input is handled by its subclass."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from fountainstudio.show.results import JetRun
from fountainstudio.show.selection import times_by_jet

from ..shell.document import Document
from ..shell.playback import Playback
from ..widgets.theme import faded, look
from . import colour_strip, group_row, jet_row, marks
from .axis import HEADER_WIDTH, TimeAxis
from .rows import Row, Rows
from .ruler import RULER_HEIGHT, draw_ruler
from .scale import RowScale

USUAL_ROW_HEIGHT = 64
_FINEST_MS_PER_PIXEL = 1.0


class TimelineCanvas(QAbstractScrollArea):
    """Each row is painted into a picture that is kept until something in that row changes."""

    options_changed = Signal()
    axis_changed = Signal()

    def __init__(self, document: Document, playback: Playback) -> None:
        super().__init__()
        self.document, self.playback = document, playback
        self.axis = TimeAxis(0, 100, 800)
        self.row_height = USUAL_ROW_HEIGHT
        self.speed_rows: set[str] = set()
        self.tall_rows: set[str] = set()
        self.rows = Rows(document.project, self.row_height, ())
        self.rubber_band: QRectF | None = None
        self.follows_playhead = True
        self._fitted = True
        self._playhead_x = 0
        self._selected_times: dict[str, frozenset[int]] = {}
        self._selected_colours: dict[str, frozenset[int]] = {}
        self._strips: dict[str, QImage] = {}
        self._pictures: dict[Hashable, tuple[tuple[object, ...], QPixmap]] = {}
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setMinimumHeight(150)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.horizontalScrollBar().valueChanged.connect(self._scroll_to)
        document.opened.connect(self._start_afresh)
        document.project_changed.connect(self.lay_out)
        document.analysis_changed.connect(self.redraw)
        document.selection_changed.connect(self._selection_changed)
        playback.moved.connect(self._playhead_moved)
        playback.state_changed.connect(self.redraw)
        playback.reveal_requested.connect(self._reveal_playhead)
        look.changed.connect(self._repaint_all)

    # Where things are

    def row_at(self, y: float) -> Row | None:
        return self.rows.at(y - self.y_offset) if y >= RULER_HEIGHT else None

    @property
    def y_offset(self) -> int:
        """From a row's own position to the view's."""
        return RULER_HEIGHT - self.verticalScrollBar().value()

    def rows_in_view(self) -> list[Row]:
        offset = self.y_offset
        return self.rows.between(RULER_HEIGHT - offset, self.viewport().height() - offset)

    def run_of(self, jet: str) -> JetRun | None:
        return self.document.analysis.jets.get(jet) if self.document.analysis else None

    def scale_of(self, row: Row) -> RowScale | None:
        run = None if row.is_group else self.run_of(row.name)
        pixels = row.height - self.strip_height
        return RowScale(run.circuit, pixels, row.name in self.speed_rows) if run else None

    @property
    def strip_height(self) -> int:
        """Of the colours under a jet's curve, which appear with the show's first colour."""
        return colour_strip.STRIP_HEIGHT if self.document.project.show.has_colour else 0

    # Zoom and scroll

    def zoom(self, factor: float, about_x: float | None = None) -> None:
        """Closer for a factor above 1. The time under `about_x`, or the playhead, stays put."""
        if about_x is None:
            about_x = min(max(self.axis.x_of(self.playback.position_ms), 0), self.axis.width)
        time = self.axis.time_at(about_x)
        scale = max(self.axis.ms_per_pixel / factor, _FINEST_MS_PER_PIXEL)
        zoomed = replace(self.axis, ms_per_pixel=scale)
        self._set_axis(zoomed.start_ms + time - zoomed.time_at(about_x), scale)

    def fit(self) -> None:
        self._set_axis(0, float("inf"))

    def scroll_by(self, pixels: float) -> None:
        self._scroll_to(self.axis.start_ms + pixels * self.axis.ms_per_pixel)

    def reveal(self, time_ms: float | None, row: Row | None = None) -> None:
        axis = self.axis
        if time_ms is not None and not 0 <= time_ms - axis.start_ms <= axis.span_ms:
            self._scroll_to(time_ms - axis.span_ms * 0.15)
        if row:
            bar = self.verticalScrollBar()
            bar.setValue(min(max(bar.value(), row.bottom - bar.pageStep()), row.top))

    def set_row_height(self, height: int) -> None:
        self.row_height = min(max(height, 22), 260)
        self.lay_out()
        self.options_changed.emit()

    def lay_out(self) -> None:
        self.rows = Rows(self.document.project, self.row_height, self.tall_rows)
        room = self.viewport().height() - RULER_HEIGHT
        bar = self.verticalScrollBar()
        bar.setRange(0, max(self.rows.height - room, 0))
        bar.setPageStep(room)
        bar.setSingleStep(20)
        self._set_axis(self.axis.start_ms, float("inf") if self._fitted else self.axis.ms_per_pixel)

    def redraw(self) -> None:
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.lay_out()

    def _scroll_to(self, start_ms: float) -> None:
        self._set_axis(start_ms, self.axis.ms_per_pixel)

    def _set_axis(self, start_ms: float, ms_per_pixel: float) -> None:
        width = self.viewport().width()
        extent = max(self.document.project.show.extent_ms, 1000)
        whole = extent / TimeAxis.room(width)
        self._fitted = ms_per_pixel >= whole
        axis = TimeAxis(0, min(ms_per_pixel, whole), width)
        last_start = max(extent - axis.span_ms, 0)
        self.axis = replace(axis, start_ms=min(max(start_ms, 0), last_start))
        bar = self.horizontalScrollBar()
        bar.blockSignals(True)
        bar.setRange(0, round(last_start))
        bar.setPageStep(round(axis.span_ms))
        bar.setSingleStep(round(axis.span_ms / 20))
        bar.setValue(round(self.axis.start_ms))
        bar.blockSignals(False)
        self.redraw()
        self.axis_changed.emit()

    def _start_afresh(self) -> None:
        self.speed_rows.clear()
        self.tall_rows.clear()
        self._fitted = True
        self.lay_out()
        self.verticalScrollBar().setValue(0)
        self.options_changed.emit()

    def _reveal_playhead(self, jet: str) -> None:
        self.reveal(self.playback.position_ms, self.rows.jets.get(jet))

    def _playhead_moved(self) -> None:
        x = round(self.axis.clamped_x(self.playback.position_ms))
        # Only a playhead that was in view turns the page, so one can look elsewhere while it plays.
        was_in_view = HEADER_WIDTH <= self._playhead_x <= self.axis.width
        if self.playback.playing and self.follows_playhead and was_in_view:
            self.reveal(self.playback.position_ms)
        if x != self._playhead_x:
            for column in (x, self._playhead_x):
                self.viewport().update(QRect(column - 7, 0, 15, self.viewport().height()))

    def _selection_changed(self) -> None:
        self._selected_times = times_by_jet(self.document.selection.keys)
        self._selected_colours = times_by_jet(self.document.selection.colours)
        self.redraw()

    def _repaint_all(self) -> None:
        self._pictures.clear()
        self.redraw()

    # Painting

    def paintEvent(self, event: QPaintEvent) -> None:
        kept, self._pictures = self._pictures, {}
        self._strips = {}
        viewport, offset = self.viewport(), self.y_offset
        with QPainter(viewport) as painter:
            painter.fillRect(event.rect(), QColor(look.colors.window))
            for row in self.rows_in_view():
                key = (row.is_group, row.name)
                draw = partial(self._draw_group if row.is_group else self._draw_jet, row)
                picture = self._picture(kept, key, self._row_state(row), row.height, draw)
                painter.drawPixmap(0, row.top + offset, picture)
            if self.rubber_band:
                painter.setPen(QColor(look.colors.accent))
                painter.setBrush(faded(look.colors.accent, 0.15))
                painter.drawRect(self.rubber_band)
            ruler = (self.document.analysis, self.playback.loop_range, self.playback.looping)
            picture = self._picture(
                kept, "ruler", ruler, RULER_HEIGHT, lambda p: draw_ruler(p, self.axis, *ruler)
            )
            painter.drawPixmap(0, 0, picture)
            self._draw_playhead(painter)

    def _picture(
        self,
        kept: dict[Hashable, tuple[tuple[object, ...], QPixmap]],
        key: Hashable,
        state: tuple[object, ...],
        height: int,
        draw: Callable[[QPainter], None],
    ) -> QPixmap:
        ratio = self.devicePixelRatioF()
        state = (*state, self.axis, height, ratio, self.document.project.show.duration_ms)
        if key in kept and kept[key][0] == state:
            picture = kept[key][1]
        else:
            picture = QPixmap(int(self.axis.width * ratio) + 1, int(height * ratio + 0.99))
            picture.setDevicePixelRatio(ratio)
            picture.fill(QColor(look.colors.field))
            with QPainter(picture) as painter:
                painter.setFont(self.font())
                draw(painter)
        self._pictures[key] = (state, picture)
        return picture

    def _row_state(self, row: Row) -> tuple[object, ...]:
        project, selection = self.document.project, self.document.selection
        show = project.show
        if row.is_group:
            members = len(project.installation.members[row.name])
            return show.clips, show.score, selection.clips, selection.group == row.name, members
        return (
            *(self.run_of(row.name), show.track(row.name), show.mends.get(row.name)),
            *(show.has_colour, show.colour_track(row.name), show.colour_clips, show.score),
            self._selected_colours.get(row.name),
            self._selected_times.get(row.name),
            row.name in selection.jets,
            row.name in self.speed_rows,
        )

    def _draw_group(self, row: Row, painter: QPainter) -> None:
        project, selection = self.document.project, self.document.selection
        marks.draw_row_ground(painter, self.axis, row.height, project.show.duration_ms)
        group_row.draw_clips(painter, self.axis, row, project.show, selection.clips)
        marks.draw_header(painter, row.height, selected=selection.group == row.name)
        group_row.draw_name(painter, row, len(project.installation.members[row.name]))

    def _draw_jet(self, row: Row, painter: QPainter) -> None:
        show, analysis = self.document.project.show, self.document.analysis
        run, scale = self.run_of(row.name), self.scale_of(row)
        if scale:
            jet_row.draw_bands(painter, self.axis, scale)
        marks.draw_row_ground(painter, self.axis, row.height, show.duration_ms)
        if analysis and run and scale:
            jet_row.draw_run(painter, self.axis, scale, run, analysis.show)
            jet_row.draw_mends(painter, self.axis, show.mends.get(row.name, ()))
            if show.has_colour:
                self._draw_colours(row, painter)
            selected = self._selected_times.get(row.name, frozenset())
            jet_row.draw_keys(painter, self.axis, scale, show.track(row.name), selected)
        marks.draw_header(painter, row.height, selected=row.name in self.document.selection.jets)
        jet_row.draw_name(painter, row.name, row.height, run, scale)

    def _draw_colours(self, row: Row, painter: QPainter) -> None:
        show, axis = self.document.project.show, self.axis
        if not self._strips:
            jets = [each.name for each in self.rows_in_view() if not each.is_group]
            self._strips = colour_strip.strips_of(self.document.plant.renderer, show, axis, jets)
        colour_strip.draw_strip(painter, axis, show, row.height, self._strips[row.name])
        selected = self._selected_colours.get(row.name, frozenset())
        colour_strip.draw_handles(painter, axis, row.height, show.colour_track(row.name), selected)

    def _draw_playhead(self, painter: QPainter) -> None:
        x = self._playhead_x = round(self.axis.clamped_x(self.playback.position_ms))
        if x >= HEADER_WIDTH:
            color = QColor(look.colors.text)
            painter.fillRect(QRect(x, 0, 1, self.viewport().height()), color)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(color)
            painter.drawPolygon([QPointF(x - 5, 0), QPointF(x + 6, 0), QPointF(x + 0.5, 8)])
