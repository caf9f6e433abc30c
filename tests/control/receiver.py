"""Receives on 127.0.0.1, and decodes packets by the layouts of ANSI E1.31 and Art-Net 4."""

import socket
import struct
import sys
import time
from contextlib import suppress
from itertools import groupby
from typing import NamedTuple

_SO_TIMESTAMP = 29


class Packet(NamedTuple):
    universe: int
    """As its protocol counts."""
    sequence: int
    levels: bytes
    terminated: bool
    time_s: float


def decode(data, time_s=0.0):
    if data.startswith(b"Art-Net\0"):
        assert (data[8:12], data[16:18], len(data)) == (b"\x00\x50\x00\x0e", b"\x02\x00", 530)
        return Packet(data[14] | data[15] << 8, data[12], data[18:], False, time_s)
    assert data[:16] == b"\x00\x10\x00\x00ASC-E1.17\0\0\0" and len(data) == 638
    for layer in (16, 38, 115):
        assert struct.unpack_from(">H", data, layer) == (0x7000 | len(data) - layer,)
    assert (data[18:22], data[40:44]) == (b"\0\0\0\4", b"\0\0\0\2")
    assert data[117:126] == b"\x02\xa1\x00\x00\x00\x01\x02\x01\x00"
    priority, sync, sequence, options, universe = struct.unpack_from(">BHBBH", data, 108)
    assert (priority, sync, options & ~0x40) == (100, 0, 0)
    return Packet(universe, sequence, data[126:], bool(options), time_s)


class Receiver:
    """It has no thread: whoever waits for packets collects them."""

    def __init__(self):
        self.socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 22)
        self.socket.bind(("127.0.0.1", 0))
        self.socket.setblocking(False)
        self.address = f"127.0.0.1:{self.socket.getsockname()[1]}"
        self.packets = []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.socket.close()

    def collect(self, time_s=0.0):
        with suppress(BlockingIOError):
            while True:
                self.packets.append(decode(self.socket.recv(2048), time_s))
        return self.packets

    def frames(self):
        """The universes of each frame end to end, without those that only end the stream."""
        packets = (packet for packet in self.collect() if not packet.terminated)
        by_frame = groupby(packets, lambda packet: packet.sequence)
        return [b"".join(packet.levels for packet in frame) for _, frame in by_frame]

    def steps(self, *channels):
        """The values of these channels, each time that one of them changed."""
        values = (tuple(frame[channel - 1] for channel in channels) for frame in self.frames())
        return [step for step, _ in groupby(values)]

    def now(self, *channels):
        return (self.steps(*channels) or [None])[-1]

    def wait_for(self, condition):
        deadline = time.monotonic() + 30
        while not condition():
            assert time.monotonic() < deadline, "the packets did not come"
            time.sleep(0.003)


class SkippingClock:
    """Stands in for `time`. Sleeping takes no time, so no frame is late and waits cost nothing."""

    def __init__(self, receiver):
        self._receiver, self._now = receiver, 0.0
        self.on_sleep = lambda: None

    def perf_counter(self):
        return self._now

    def time(self):
        return 1_000_000 + self._now

    def sleep(self, seconds):
        self._receiver.collect(self._now)
        self._now += max(seconds, 1e-12)
        self.on_sleep()


def time_arrivals(pipe, seconds):
    """For a process of its own: tells its address, waits for a word, and times universe 1."""
    with Receiver() as receiver:
        if sys.platform == "linux":
            receiver.socket.setsockopt(socket.SOL_SOCKET, _SO_TIMESTAMP, 1)
        pipe.send(receiver.address)
        pipe.recv()
        receiver.collect()
        receiver.socket.settimeout(5)
        times = []
        while not times or times[-1] - times[0] < seconds:
            data, now = _stamped(receiver.socket)
            if decode(data).universe == 1:
                times.append(now)
        pipe.send(times)


def _stamped(listening):
    """Linux tells when a packet came, which leaves out how late this process woke."""
    if sys.platform != "linux":
        return listening.recv(2048), time.perf_counter()
    data, ((_, _, stamp),), _, _ = listening.recvmsg(2048, 64)
    seconds, microseconds = struct.unpack("ll", stamp)
    return data, seconds + microseconds / 1e6
