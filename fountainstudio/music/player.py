"""Plays decoded music on the audio device, and tells the show time that is being heard."""

import ctypes
import sys
import threading
import time
from collections.abc import Callable, Generator
from contextlib import suppress
from functools import cache
from typing import NamedTuple, Protocol

import numpy as np

from ..errors import FountainError
from .decoding import Audio

PERIOD_MS = 30
_PERIODS = 3
LATENCY_MS = PERIOD_MS * (_PERIODS - 1)
"""What the device still has to play when it asks for more."""
_SETTLING_MS = 200
"""The device asks in bursts, so the playhead is eased towards its clock over this long."""
_PATIENCE_MS = 2000
_BACKENDS = ("WASAPI", "DSOUND", "WINMM", "COREAUDIO", "PULSEAUDIO", "ALSA", "SNDIO", "OSS")
"""Not the null backend, which only pretends to play, nor JACK, which may start a server."""

Feed = Generator[bytes, int, None]
"""Is sent a number of frames, and yields them as 16-bit stereo."""
Loop = tuple[int, int] | None

# Some systems cannot open a device while it is still being closed.
_one_device = threading.Lock()


class Device(Protocol):
    def close(self) -> None: ...


def open_device(rate: int, feed: Feed) -> Device:
    """The system's default output, started."""
    import miniaudio

    _quiet_alsa()
    try:
        device = miniaudio.PlaybackDevice(
            sample_rate=rate,
            buffersize_msec=PERIOD_MS,
            callback_periods=_PERIODS,
            backends=[miniaudio.Backend[name] for name in _BACKENDS],
            app_name="Fountain Studio",
        )
        device.start(feed)
    except miniaudio.MiniaudioError as error:
        raise FountainError("There is no audio device") from error
    started: Device = device
    return started


@cache
def _quiet_alsa() -> object:
    """ALSA prints a line for each card that it lacks. The cache keeps our handler alive."""
    handler = ctypes.CFUNCTYPE(None)(lambda: None)
    if sys.platform == "linux":
        with suppress(OSError, AttributeError):
            ctypes.CDLL("libasound.so.2").snd_lib_error_set_handler(handler)
    return handler


class _Cue(NamedTuple):
    """Ties the show's time to the device's: `show_ms` is heard at `device_ms`."""

    device_ms: float
    show_ms: float
    loop: Loop

    def show_time(self, device_ms: float) -> float:
        time_ms = self.show_ms + max(device_ms - self.device_ms, 0)
        if self.loop and time_ms >= self.loop[1]:
            start, end = self.loop
            return start + (time_ms - end) % (end - start)
        return time_ms


class Player:
    """One spell of playing, from `start` to `stop`. No method waits for the device.

    The device is fed silence outside the music, so its clock times the whole show.
    """

    def __init__(
        self, audio: Audio, position_ms: float, now: Callable[[], float] = time.perf_counter
    ) -> None:
        self.offset_ms = 0
        self.muted = False
        self.fault = ""
        """Why nothing is heard. Once there is one, the position stands still."""
        self._audio, self._now = audio, now
        self._cue = _Cue(0, position_ms, None)
        self._frames_fed = 0
        self._last_request: tuple[float, float] | None = None
        """The time of day, and the device's time then."""
        self._heard_ms = float(-LATENCY_MS)
        self._last_look = now()
        self._waited_ms = 0.0
        self._lock = threading.Lock()
        self._stopped = threading.Event()

    def start(self) -> None:
        threading.Thread(target=self._hold_device, name="audio").start()

    def stop(self) -> None:
        self._stopped.set()

    def seek(self, position_ms: float) -> None:
        with self._lock:
            self._cue = _Cue(self._fed_ms, position_ms, self._cue.loop)

    def set_loop(self, loop: Loop) -> None:
        with self._lock:
            if loop != self._cue.loop:
                since = max(self._heard_ms, self._cue.device_ms)
                self._cue = _Cue(since, self._cue.show_time(since), loop)

    def position_ms(self) -> float:
        """It waits after a start or a seek until the sound is out, and never steps back."""
        now = self._now()
        passed, self._last_look = (now - self._last_look) * 1000, now
        with self._lock:
            # One long gap may be this program's own stall, which also held up the device.
            self._waited_ms += min(passed, 100)
            if self._waited_ms > _PATIENCE_MS and not self.fault:
                self.fault = "The audio device does not answer"
            if self._last_request:
                asked_at, device_ms = self._last_request
                eased = self._heard_ms + passed
                error = device_ms + (now - asked_at) * 1000 - eased
                far_out = abs(error) > LATENCY_MS
                eased += error * (1 if far_out else min(passed / _SETTLING_MS, 1))
                self._heard_ms = max(self._heard_ms, min(eased, self._fed_ms))
            return self._cue.show_time(self._heard_ms)

    @property
    def _fed_ms(self) -> float:
        return self._frames_fed * 1000 / self._audio.rate

    def _hold_device(self) -> None:
        feed = self._feed()
        next(feed)
        with _one_device:
            if self._stopped.is_set():
                return
            try:
                device = open_device(self._audio.rate, feed)
            except (FountainError, ImportError, OSError) as error:
                self.fault = str(error)
                return
            while not self._stopped.wait(0.2) and threading.main_thread().is_alive():
                pass
            device.close()

    def _feed(self) -> Feed:
        frames = yield b""
        while True:
            with self._lock:
                cue, device_ms = self._cue, self._fed_ms
                self._last_request = (self._now(), device_ms - LATENCY_MS)
                self._frames_fed += frames
                self._waited_ms = 0.0
            frames = yield self._block(cue, device_ms, frames)

    def _block(self, cue: _Cue, device_ms: float, frames: int) -> bytes:
        block = np.zeros((frames, 2), np.int16)
        if not (self.muted or self._stopped.is_set()):
            samples, per_ms = self._audio.samples, self._audio.rate / 1000
            # Whole frames throughout, or rounding would drop or repeat one between blocks.
            first = round(cue.show_ms * per_ms) + round((device_ms - cue.device_ms) * per_ms)
            at = first + np.arange(frames)
            if cue.loop:
                start, end = (each * per_ms for each in cue.loop)
                laps = np.maximum((at - start) // (end - start), 0)
                at -= np.rint(laps * (end - start)).astype(int)
            at -= round(self.offset_ms * per_ms)
            inside = (at >= 0) & (at < len(samples))
            block[inside] = samples[at[inside]]
        return block.tobytes()
