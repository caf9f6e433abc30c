"""The playhead."""

import time

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from .document import Document

_TICK_MS = 16


class Clock(QObject):
    """A position that runs with the time of day."""

    moved = Signal()
    state_changed = Signal()
    """It started or stopped, or the loop changed."""
    reveal_requested = Signal(str)
    """Bring the playhead, and this jet's row if one is named, into view."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.rate = 1.0
        self.position_ms = 0.0
        self.looping = False
        self.loop_range: tuple[int, int] | None = None
        self._last_tick = 0.0
        self._timer = QTimer(self, interval=_TICK_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    @property
    def duration_ms(self) -> int:
        raise NotImplementedError

    def play(self) -> None:
        start, end = self._range()
        if not start <= self.position_ms < end:
            self.seek(start)
        self._last_tick = time.perf_counter()
        self._timer.start()
        self.state_changed.emit()

    def pause(self) -> None:
        self._timer.stop()
        self.state_changed.emit()

    def toggle(self) -> None:
        if self.playing:
            self.pause()
        else:
            self.play()

    def stop(self) -> None:
        self.pause()
        self.go_to(self._range()[0])

    def seek(self, position_ms: float) -> None:
        self.position_ms = min(max(position_ms, 0), self.duration_ms)
        self.moved.emit()

    def go_to(self, position_ms: float, jet: str = "") -> None:
        self.seek(position_ms)
        self.reveal_requested.emit(jet)

    def set_loop(self, looping: bool, loop_range: tuple[int, int] | None) -> None:
        """Without a range, the whole show loops."""
        self.looping, self.loop_range = looping, loop_range
        self.state_changed.emit()

    def _range(self) -> tuple[int, int]:
        if self.looping and self.loop_range and self.loop_range[0] < self.duration_ms:
            return self.loop_range[0], min(self.loop_range[1], self.duration_ms)
        return 0, self.duration_ms

    def _tick(self) -> None:
        now = time.perf_counter()
        position = self.position_ms + (now - self._last_tick) * 1000 * self.rate
        self._last_tick = now
        start, end = self._range()
        if position >= end and self.looping:
            position = start + (position - end) % (end - start)
        self.seek(position)
        if position >= self.duration_ms:
            self.pause()


class Playback(Clock):
    """The show's playhead."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        document.opened.connect(self._reset)
        document.project_changed.connect(self._stay_inside)

    @property
    def duration_ms(self) -> int:
        return self._document.project.show.duration_ms

    def _stay_inside(self) -> None:
        if self.position_ms > self.duration_ms:
            self.seek(self.duration_ms)

    def _reset(self) -> None:
        self.set_loop(False, None)
        self.stop()
