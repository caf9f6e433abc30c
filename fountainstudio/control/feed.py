"""Frames made ahead of the playhead on a thread of their own, so that sending never waits."""

import threading
import time
from typing import NamedTuple

from ..errors import FountainError
from ..show.analysis import Analysis
from .frames import Encoder, Frames
from .layout import Layout, Levels

_BLOCK = 64
_AHEAD_S = tuple(step / 4 for step in range(7))


class Playhead(NamedTuple):
    """It runs on by itself from one reading, so a busy window does not hold up the show."""

    position_ms: float = 0.0
    read_at: float = 0.0
    """By `time.perf_counter`, as are all moments here."""
    playing: bool = False
    loop: tuple[int, int] | None = None
    rest_until: float = 0.0
    """After a seek, the pumps rest up to this moment."""

    def at(self, moment: float) -> float:
        if not self.playing:
            return self.position_ms
        position = max(self.position_ms + (moment - self.read_at) * 1000, 0)
        if self.loop and position >= self.loop[1]:
            start, end = self.loop
            return start + (position - end) % (end - start)
        return position


class _Stock(NamedTuple):
    frames: Frames
    blocks: dict[int, Levels]


class Feed:
    """Only a feasible show gets into stock, and only on the channels that were armed."""

    def __init__(self, frames: Frames) -> None:
        self.layout = frames.layout
        self.frame_rate = frames.show.frame_rate
        self.encoder = frames.encoder
        self.playhead = Playhead()
        self.refusal = ""
        """Why the latest edit is not being played."""
        self.failure: Exception | None = None
        self.ready = threading.Event()
        self._stock: _Stock | None = _Stock(frames, {})
        self._offered = self._taken = frames.analysis
        self._wake = threading.Event()
        self._closed = False
        self._thread = threading.Thread(target=self._run, name="frames", daemon=True)

    @property
    def has_show(self) -> bool:
        return self._stock is not None

    @property
    def is_current(self) -> bool:
        """Whether the last offer has been taken up or refused."""
        return self._taken is self._offered

    def start(self) -> None:
        self._thread.start()

    def close(self) -> None:
        self._closed = True
        self._wake.set()
        if self._thread.is_alive():
            self._thread.join()

    def offer(self, analysis: Analysis) -> None:
        self._offered = analysis
        self._wake.set()

    def follow(self, playhead: Playhead) -> None:
        self.playhead = playhead
        self._wake.set()

    def levels(self, position_ms: float) -> Levels | None:
        """None if they have not been made yet."""
        stock = self._stock
        if stock is None or position_ms >= stock.frames.show.duration_ms:
            return self.layout.rest
        number, row = divmod(stock.frames.show.frame_at(position_ms), _BLOCK)
        block = stock.blocks.get(number)
        return None if block is None else block[row]

    def _run(self) -> None:
        try:
            while not self._closed:
                self._wake.clear()
                if (analysis := self._offered) is not self._taken:
                    self._take(analysis)
                    self._taken = analysis
                if stock := self._stock:
                    self._fill(stock)
                self.ready.set()
                self._wake.wait(0.1)
        except Exception as error:
            self.failure = error

    def _take(self, analysis: Analysis) -> None:
        plant, encoder, old = analysis.plant, self.encoder, self.encoder.plant
        is_same = plant.installation is old.installation and plant.equipment is old.equipment
        layout = None if is_same else self._same_layout(analysis)
        try:
            self.encoder = Encoder(plant, layout) if layout else encoder
            frames = Frames(analysis, encoder=self.encoder)
        except FountainError as error:
            # The show in stock was checked against pumps and pipes that have since changed.
            if layout:
                self._stock = None
            self.refusal = str(error)
            return
        stock = _Stock(frames, {})
        self._fill(stock, _AHEAD_S[:2])
        self._stock, self.frame_rate, self.refusal = stock, frames.show.frame_rate, ""

    def _same_layout(self, analysis: Analysis) -> Layout:
        changed = FountainError("The patch was changed while it was armed.")
        plant = analysis.plant
        try:
            layout = Layout(plant.installation, plant.equipment, self.layout.protocol)
        except FountainError:
            raise changed from None
        if not layout.same_channels(self.layout):
            raise changed
        return layout

    def _fill(self, stock: _Stock, ahead: tuple[float, ...] = _AHEAD_S) -> None:
        show, playhead, now = stock.frames.show, self.playhead, time.perf_counter()
        if not playhead.playing:
            playhead = playhead._replace(playing=True, read_at=now)
        # The frame being sent may be a moment behind, and a loop's ends fall between the samples.
        times = [playhead.at(now + seconds) for seconds in (*ahead, -1 / show.frame_rate)]
        if playhead.loop and ahead is _AHEAD_S:
            times += playhead.loop
        wanted = dict.fromkeys(show.frame_at(each) // _BLOCK for each in times)
        for number in stock.blocks.keys() - wanted.keys():
            del stock.blocks[number]
        for number in wanted:
            if number not in stock.blocks and not self._closed:
                first = number * _BLOCK
                stock.blocks[number] = stock.frames.block(first, min(first + _BLOCK, show.frames))
