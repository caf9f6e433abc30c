"""Audio devices that make no sound, for `player.open_device` to return."""

import threading

import numpy as np

from fountainstudio.errors import FountainError
from fountainstudio.music import player


def no_device(rate, feed):
    raise FountainError("There is no audio device")


class FakeDevice:
    """It asks for sound only when told to, so its clock runs at whatever rate a test likes."""

    def __init__(self, monkeypatch):
        self.opened, self.closed = threading.Event(), threading.Event()
        monkeypatch.setattr(player, "open_device", self._open)

    def _open(self, rate, feed):
        self._feed, self._frames = feed, rate * player.PERIOD_MS // 1000
        self.closed.clear()
        self.opened.set()
        return self

    def close(self):
        self.opened.clear()
        self.closed.set()

    def pull(self, periods=1):
        """Frames × 2."""
        assert self.opened.wait(5)
        data = b"".join(self._feed.send(self._frames) for _ in range(periods))
        return np.frombuffer(data, np.int16).reshape(-1, 2)
