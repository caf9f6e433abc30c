"""One run of the live output, from arming to the last frame of the stop sequence."""

import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Literal

from ..errors import FountainError
from .feed import Feed, Playhead
from .frames import Frames
from .layout import Levels
from .link import Link, Target
from .restarts import Restarts

Stage = Literal["opening", "waiting", "starting", "live", "stopping", "off"]

# The sender needs the interpreter once for every packet, and waits this long for it each time.
_SWITCH_INTERVAL_S = 0.0002
_NAP_S = 0.025
_LONGEST_HOLD_S = 0.5


class Output:
    """However its thread ends, the stop sequence is sent first.

    It follows the feed's playhead, or with `once` plays the show through and stops by itself.
    `folder` keeps the times that the re-start limits count from.
    """

    def __init__(self, frames: Frames, target: Target, folder: Path, *, once: bool = False) -> None:
        self.target, self.layout = target, frames.layout
        self.feed = Feed(frames)
        self.stage: Stage = "opening"
        self.stage_ends = 0.0
        """The moment at which the wait or the start is over."""
        self.latest = self.layout.off
        self.trial: Levels | None = None
        """Sent in place of rest while the show is not playing."""
        self.frames_sent = 0
        self.failure: Exception | None = None
        self._folder = folder
        self._once_ms = frames.show.duration_ms if once else None
        self._stopping = False
        self._due = 0.0
        self._thread = threading.Thread(target=self._run, name="output")

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        """Returns at once, and is safe in a signal handler."""
        self._stopping = True

    def join(self) -> None:
        self._thread.join()

    @property
    def is_stopping(self) -> bool:
        return self._stopping or not threading.main_thread().is_alive()

    def _run(self) -> None:
        interval = sys.getswitchinterval()
        try:
            sys.setswitchinterval(min(interval, _SWITCH_INTERVAL_S))
            self.feed.start()
            link = Link(self.target, self.layout.universes)
            restarts = Restarts(self._folder, link.site)
            try:
                self._start(link, restarts)
                self._play(link)
            except Exception as error:
                self.failure = error
            finally:
                self._bring_down(link, restarts)
        except Exception as error:
            self.failure = self.failure or error
        finally:
            self._stopping = True
            self.feed.close()
            sys.setswitchinterval(interval)
            self.stage = "off"

    def _start(self, link: Link, restarts: Restarts) -> None:
        layout = self.layout
        while not self.feed.ready.wait(_NAP_S) and self._goes_on():
            pass
        self._due = time.perf_counter()
        if wait := restarts.wait_s(layout):
            self.stage_ends, self.stage = self._due + wait, "waiting"
            while self._due < self.stage_ends and self._goes_on():
                self._send(link, layout.off)
        if not (layout.is_switched and self._goes_on()):
            return
        restarts.switched_on()
        self.latest = layout.rest
        link.send(layout.rest)
        # The wait counts from when that packet has left.
        self._due = time.perf_counter()
        self.stage_ends, self.stage = self._due + layout.start_wait_s, "starting"
        self._tick(self._goes_on)
        while self._due < self.stage_ends - 1e-6 and self._goes_on():
            self._send(link, layout.rest)

    def _play(self, link: Link) -> None:
        feed, rest = self.feed, self.layout.rest
        if self._once_ms is not None:
            # Just inside the first frame, so that rounding never repeats or drops one.
            feed.follow(Playhead(0.001, self._due, playing=True))
        fresh_at = self._due
        while self._goes_on():
            self.stage, playhead = "live", feed.playhead
            position = playhead.at(self._due)
            if self._once_ms is not None and position >= self._once_ms:
                return
            if not playhead.playing:
                trial = self.trial
                levels = rest if trial is None else trial
            elif self._due < playhead.rest_until:
                levels = rest
            elif (made := feed.levels(position)) is not None:
                levels, fresh_at = made, self._due
            else:
                levels = self.latest if self._due - fresh_at < _LONGEST_HOLD_S else rest
            self._send(link, levels)

    def _bring_down(self, link: Link, restarts: Restarts) -> None:
        self._stopping, self.stage = True, "stopping"
        last, rate = self.latest, self.feed.frame_rate
        was_on = self.layout.is_switched and last is not self.layout.off
        self._due = time.perf_counter()
        try:
            for levels in self.layout.stopping(last, rate):
                try:
                    link.send(levels)
                except FountainError as error:
                    self.failure = self.failure or error
                self.latest = levels
                self._tick(lambda: True, rate)
        finally:
            link.close(self.layout.off)
            if was_on:
                restarts.switched_off()

    def _goes_on(self) -> bool:
        if self.feed.failure:
            raise self.feed.failure
        return not self.is_stopping

    def _send(self, link: Link, levels: Levels) -> None:
        self.latest = levels
        link.send(levels)
        self._tick(self._goes_on)

    def _tick(self, goes_on: Callable[[], bool], rate: int | None = None) -> None:
        """Sleep until the next frame is due. Frames that were missed are skipped, not rushed."""
        self.frames_sent += 1
        period = 1 / (rate or self.feed.frame_rate)
        self._due += period
        self._due += max((time.perf_counter() - self._due) // period, 0) * period
        while (left := self._due - time.perf_counter()) > 0 and goes_on():
            time.sleep(min(left, _NAP_S))
