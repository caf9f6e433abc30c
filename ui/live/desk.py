"""Arms and stops the output, and keeps it with the playhead and the latest check."""

import math
import time
from contextlib import suppress

from PySide6.QtCore import QObject, QTimer, Signal

from fountainstudio.control.feed import Playhead
from fountainstudio.control.frames import Frames
from fountainstudio.control.link import THIS_MACHINE, Target
from fountainstudio.control.output import Output
from fountainstudio.errors import FountainError
from fountainstudio.files.user_folder import user_folder
from fountainstudio.show.patch import PROTOCOLS, Protocol

from ..shell.workspace import Studio
from .guards import INTERNAL_ERROR, Guards

_LOOK_MS = 50
_DRIFT_MS = 30
_SEEK_MS = 300
_REST_AFTER_SEEK_S = 0.25


class Desk(QObject):
    changed = Signal()
    """The status or the target has changed."""
    ticked = Signal()
    """Many times a second while it is armed."""

    def __init__(self, studio: Studio, parent: QObject) -> None:
        super().__init__(parent)
        self._studio, self._document, self._playback = studio, studio.document, studio.playback
        self.output: Output | None = None
        self.failure = ""
        """Why it last stopped by itself."""
        # The target belongs to this computer, so that no file can aim the output anywhere.
        self.protocol_key = studio.settings.text("live/protocol", "sacn", PROTOCOLS)
        self.host = THIS_MACHINE
        with suppress(FountainError):
            self.aim(self.protocol_key, studio.settings.text("live/target", THIS_MACHINE))
        self._guards: Guards | None = None
        self._told = ""
        self._was_adrift = False
        self._timer = QTimer(self, interval=_LOOK_MS)
        self._timer.timeout.connect(self._look)
        self._document.opened.connect(self.stop)
        self._document.analysis_changed.connect(self._offer)
        self._playback.state_changed.connect(self._follow)
        self._playback.moved.connect(self._moved)

    @property
    def armed(self) -> bool:
        """Until the stop sequence is over."""
        return self.output is not None

    @property
    def protocol(self) -> Protocol:
        return PROTOCOLS[self.protocol_key]

    @property
    def status(self) -> str:
        output = self.output
        if output is None:
            return "Off. Nothing is sent."
        left = max(math.ceil(output.stage_ends - time.perf_counter()), 1)
        if output.is_stopping:
            return "Stopping…"
        if output.stage == "waiting":
            return f"Waiting {left} s for the pumps' re-start limit"
        if output.stage != "live":
            return f"Starting the pumps, {left} s" if output.stage == "starting" else "Starting…"
        if not output.feed.has_show:
            return "At rest until the show is repaired"
        if output.feed.refusal:
            return "Edit held back: keeping to the last feasible show"
        if self._playback.playing:
            return "Playing"
        return "At rest until you press Play" if output.trial is None else "Testing a jet"

    @property
    def _loop(self) -> tuple[int, int] | None:
        playback, end = self._playback, self._playback.duration_ms
        first, last = playback.loop_range or (0, end)
        loop = (first, min(last, end)) if first < end else (0, end)
        return loop if playback.looping else None

    def aim(self, protocol_key: str, host: str) -> None:
        Target.parse(PROTOCOLS[protocol_key], host)
        if (protocol_key, host) != (self.protocol_key, self.host):
            self.protocol_key, self.host = protocol_key, host
            self._studio.settings.put("live/protocol", protocol_key)
            self._studio.settings.put("live/target", host)
            self.changed.emit()

    def arm(self) -> None:
        document = self._document
        if self.armed:
            return
        if document.checking or document.analysis is None:
            waiting = "The show is still being checked. Arm it once the verdict is in."
            raise FountainError(document.analysis_failure or waiting)
        frames = Frames(document.analysis, self.protocol)
        self.output = output = Output(frames, Target.parse(self.protocol, self.host), user_folder())
        self.failure = ""
        self._follow()
        self._guards = Guards(output, self)
        output.start()
        document.said.emit("", False)
        self._timer.start()
        self._look()

    def stop(self) -> None:
        if self.output:
            self.output.stop()
            self._look()

    def stop_and_wait(self) -> None:
        if output := self.output:
            output.stop()
            output.join()
            self._look()

    def _offer(self) -> None:
        if self.output and self._document.analysis:
            self.output.feed.offer(self._document.analysis)
        else:
            self.stop()

    def _follow(self, rest_until: float = 0.0) -> None:
        if not self.output:
            return
        playback, feed, loop = self._playback, self.output.feed, self._loop
        # The pumps' ramps were checked at the show's own pace only.
        playing = playback.playing and playback.rate == 1
        rest_until = max(rest_until, feed.playhead.rest_until)
        feed.follow(Playhead(playback.position_ms, time.perf_counter(), playing, loop, rest_until))

    def _moved(self) -> None:
        if not self.output:
            return
        playhead, now = self.output.feed.playhead, time.perf_counter()
        apart = abs(self._playback.position_ms - playhead.at(now))
        if playhead.loop:
            apart = min(apart, abs(playhead.loop[1] - playhead.loop[0] - apart))
        # One late reading says only that the window was busy.
        stays_adrift = self._was_adrift and apart > _DRIFT_MS
        self._was_adrift = apart > _DRIFT_MS
        if playhead.playing and apart > _SEEK_MS:
            self._follow(now + _REST_AFTER_SEEK_S)
        elif not playhead.playing or playhead.loop != self._loop or stays_adrift:
            self._follow()

    def _look(self) -> None:
        output = self.output
        if output is None:
            return
        if output.stage == "off":
            self._finish(output)
            return
        self.ticked.emit()
        if (status := self.status) != self._told:
            self._told = status
            self.changed.emit()

    def _finish(self, output: Output) -> None:
        output.join()
        self._timer.stop()
        if self._guards:
            self._guards.stand_down()
            self._guards.deleteLater()
        self.output, self._guards, self._told = None, None, ""
        error = output.failure
        if error:
            cause = error if isinstance(error, FountainError) else INTERNAL_ERROR
            self.failure = f"Live output was stopped. {cause}"
        self._document.said.emit(self.failure or "Live output is off.", bool(error))
        self.ticked.emit()
        self.changed.emit()
        if error and not isinstance(error, FountainError):
            raise error
