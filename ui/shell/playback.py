"""The playhead."""

import time

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from fountainstudio.music.decoding import Audio
from fountainstudio.music.player import Player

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
        self._place(position_ms)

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

    def _place(self, position_ms: float) -> None:
        self.position_ms = min(max(position_ms, 0), self.duration_ms)
        self.moved.emit()

    def _next_position(self, passed_ms: float) -> float:
        position = self.position_ms + passed_ms * self.rate
        start, end = self._range()
        if position >= end and self.looping:
            position = start + (position - end) % (end - start)
        return position

    def _tick(self) -> None:
        now = time.perf_counter()
        position = self._next_position((now - self._last_tick) * 1000)
        self._last_tick = now
        self._place(position)
        if position >= self.duration_ms:
            self.pause()


class Playback(Clock):
    """The show's playhead. While there is music, it runs with the audio device's clock."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.muted = False
        self._document = document
        self._audio: Audio | None = None
        self._player: Player | None = None
        self._told_fault = ""
        document.opened.connect(self._reset)
        document.project_changed.connect(self._stay_inside)
        document.project_changed.connect(self._direct_player)
        self.state_changed.connect(self._direct_player)

    @property
    def duration_ms(self) -> int:
        return self._document.project.show.duration_ms

    def set_audio(self, audio: Audio | None) -> None:
        if audio is not self._audio:
            self._audio = audio
            self._stop_player()
            self._start_player()

    def set_muted(self, muted: bool) -> None:
        self.muted = muted
        self._direct_player()

    def play(self) -> None:
        super().play()
        self._start_player()

    def pause(self) -> None:
        self._stop_player()
        super().pause()

    def seek(self, position_ms: float) -> None:
        super().seek(position_ms)
        if self._player:
            self._player.seek(self.position_ms)

    def _next_position(self, passed_ms: float) -> float:
        if self._player is None:
            return super()._next_position(passed_ms)
        position, fault = self._player.position_ms(), self._player.fault
        if fault:
            self._stop_player()
            if fault != self._told_fault:
                self._told_fault = fault
                self._document.said.emit(f"{fault}, so the show plays silently.", False)
        return position

    def _start_player(self) -> None:
        if self.playing and self._audio is not None and self._player is None:
            self._player = Player(self._audio, self.position_ms)
            self._direct_player()
            self._player.start()

    def _stop_player(self) -> None:
        if self._player:
            self._player.stop()
            self._player = None

    def _direct_player(self) -> None:
        if player := self._player:
            player.offset_ms = self._document.project.show.score.offset_ms
            player.muted = self.muted
            player.set_loop(self._range() if self.looping else None)

    def _stay_inside(self) -> None:
        if self.position_ms > self.duration_ms:
            self.seek(self.duration_ms)

    def _reset(self) -> None:
        self.set_loop(False, None)
        self.stop()
