import subprocess
import sys

import numpy as np
import pytest

from fountainstudio.music.decoding import Audio
from fountainstudio.music.player import LATENCY_MS, PERIOD_MS, Player
from tests.speakers import FakeDevice

RATE = 8000
PER_MS = RATE // 1000
# Each frame holds its own number, from 1, so what is heard tells where it came from.
COUNTING = Audio(np.repeat(np.arange(1, 4 * RATE + 1, dtype=np.int16), 2).reshape(-1, 2), RATE)


class Bench:
    """A player, a device and a time of day that only the test moves."""

    def __init__(self, monkeypatch):
        self.device, self.now_ms, self.next_request_ms = FakeDevice(monkeypatch), 0.0, 0.0
        self.player = Player(COUNTING, 1000, lambda: self.now_ms / 1000)
        self.player.start()

    def run(self, span_ms, speed=1.0, jitter_ms=0):
        """Yields the playhead at each screen frame."""
        rng = np.random.default_rng(0)
        for look in np.arange(self.now_ms + 16, self.now_ms + span_ms, 16):
            while (asked := self.next_request_ms + rng.uniform(0, jitter_ms)) <= look:
                self.now_ms = max(asked, self.now_ms)
                self.device.pull()
                self.next_request_ms += PERIOD_MS / speed
            self.now_ms = look
            yield self.player.position_ms()


@pytest.fixture
def bench(monkeypatch):
    bench = Bench(monkeypatch)
    assert bench.device.opened.wait(5)
    yield bench
    bench.player.stop()
    assert bench.device.closed.wait(5)


@pytest.mark.parametrize("speed", [0.95, 1.0, 1.05])
def test_the_playhead_keeps_the_devices_time_smoothly_and_past_the_musics_end(bench, speed):
    positions = np.array(list(bench.run(20_000, speed, jitter_ms=10)))
    heard = 1000 + 16 * np.arange(1, len(positions) + 1) * speed - LATENCY_MS
    assert np.abs(positions - np.maximum(heard, 1000)).max() < 20
    assert np.diff(positions[10:]) == pytest.approx(16 * speed, abs=2)


def test_a_seek_is_exact_and_the_playhead_waits_for_its_sound(bench):
    list(bench.run(500))
    bench.player.seek(2500)
    positions = list(bench.run(500))
    assert positions[:3] == [2500] * 3 and positions == sorted(positions)
    assert 2500 + 500 - LATENCY_MS - PERIOD_MS - 16 <= positions[-1] <= 2500 + 500 - LATENCY_MS
    bench.player.seek(125)
    heard = bench.device.pull(5)[:, 0]
    assert np.array_equal(heard, 1 + 125 * PER_MS + np.arange(len(heard)))


@pytest.mark.parametrize("offset_ms", [-2950, -500, 0, 1100, 9000])
def test_the_music_starts_at_its_offset_with_silence_around_it(bench, offset_ms):
    bench.player.offset_ms = offset_ms
    heard = bench.device.pull(10)[:, 1]
    numbers = 1 + (1000 - offset_ms) * PER_MS + np.arange(len(heard))
    assert np.array_equal(heard, np.where((numbers > 0) & (numbers <= 4 * RATE), numbers, 0))


def test_a_loop_has_no_gap_and_leaving_it_goes_on_from_there(bench):
    bench.player.set_loop((900, 1100))
    lap = 1 + np.arange(900 * PER_MS, 1100 * PER_MS)
    heard = bench.device.pull(20)[:, 0]
    assert np.array_equal(heard, np.tile(lap, 4)[100 * PER_MS :][: len(heard)])
    positions = list(bench.run(1000))
    assert min(positions) >= 900 and max(positions) < 1100 and positions != sorted(positions)
    bench.player.set_loop(None)
    assert list(bench.run(801))[-1] == pytest.approx(positions[-1] + 800, abs=5)


def test_mute_silences_the_sound_and_not_the_clock(bench):
    bench.player.muted = True
    assert list(bench.run(801))[-1] == pytest.approx(1800 - LATENCY_MS, abs=1)
    assert not bench.device.pull().any()


def test_a_device_that_stops_asking_is_given_up_but_one_long_stall_is_forgiven(bench):
    list(bench.run(500))
    bench.now_ms += 5000
    held = bench.player.position_ms()
    assert held <= 1500 + PERIOD_MS and not bench.player.fault
    for _ in range(150):
        bench.now_ms += 16
        assert bench.player.position_ms() == held
    assert "does not answer" in bench.player.fault


def test_a_program_that_ends_while_playing_closes_the_device():
    script = """if True:
        import threading, types, numpy
        from fountainstudio.music import decoding, player
        opened = threading.Event()
        device = types.SimpleNamespace(close=lambda: print("closed"))
        player.open_device = lambda *_: opened.set() or device
        player.Player(decoding.Audio(numpy.zeros((8, 2), "int16"), 8000), 0).start()
        opened.wait()
    """
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=60)
    assert (run.returncode, run.stdout.strip(), run.stderr) == (0, "closed", "")
