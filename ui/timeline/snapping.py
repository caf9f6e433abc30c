"""Where a dragged time comes to rest."""

from bisect import bisect_left

from fountainstudio.show.score import Marker
from fountainstudio.show.selection import Selection

from .canvas import TimelineCanvas

_PULL_PIXELS = 5
GRID_PIXELS = 2.5


class Snapper:
    """Pulls to the playhead, the loop, clips, keyframes, beats and markers, or to round times."""

    def __init__(
        self, canvas: TimelineCanvas, moving: Selection, moving_marker: Marker | None = None
    ) -> None:
        self._canvas = canvas
        show, playback = canvas.document.project.show, canvas.playback
        self._frame_ms = 1000 / show.frame_rate
        times = {0, show.duration_ms, *(playback.loop_range or ())}
        if not playback.playing:
            times.add(self.to_frame(playback.position_ms))
        for index, clip in enumerate(show.clips):
            if index not in moving.clips:
                times.update((clip.start_ms, clip.end_ms))
        # A moving keyframe's own row is left out, or it would be pulled onto its neighbours.
        for keys, track_of in ((moving.keys, show.track), (moving.colours, show.colour_track)):
            own_rows = {jet for jet, _ in keys}
            for row in canvas.rows_in_view():
                if not row.is_group and row.name not in own_rows:
                    times.update(track_of(row.name).times_ms)
        score = show.score
        times.update(marker.time_ms for marker in score.markers if marker != moving_marker)
        # Beats that are denser than the pull would catch every drag, on no beat in particular.
        if score.beat_ms >= _PULL_PIXELS * canvas.axis.ms_per_pixel:
            times.update(int(beat) for beat in score.beats.tolist() if beat >= 0)
        self._times = sorted(times)

    def to_frame(self, time_ms: float) -> int:
        return int(round(time_ms / self._frame_ms) * self._frame_ms)

    def pull(self, time_ms: float) -> int | None:
        index = bisect_left(self._times, time_ms)
        nearest = min(self._times[max(index - 1, 0) : index + 1], key=lambda t: abs(t - time_ms))
        close = abs(nearest - time_ms) <= _PULL_PIXELS * self._canvas.axis.ms_per_pixel
        return nearest if close else None

    def snap(self, time_ms: float, active: bool) -> int:
        if not active:
            return self.to_frame(time_ms)
        pulled = self.pull(time_ms)
        step = self._canvas.axis.step_ms(GRID_PIXELS)
        return round(time_ms / step) * step if pulled is None else pulled
