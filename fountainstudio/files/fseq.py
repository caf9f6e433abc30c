"""FSEQ 2.0 for stand-alone players: all that the live output sends, from start to stop."""

import math
import struct
import time
from collections.abc import Iterator
from pathlib import Path, PureWindowsPath

import numpy as np

from .. import __version__
from ..control.frames import Frames
from ..control.layout import Layout, Levels
from ..errors import FountainError
from ..progress import Progress
from ..show.analysis import Analysis
from ..show.timeline import Show
from ..units import MILLISECONDS
from .atomic import replacing

_HEADER = struct.Struct("<4sHBBHIIBBBBBBQ")
_LONGEST_STEP_MS = 250
_BLOCK = 400
_LONGEST_FILE_NAME = 1000


def write_fseq(path: Path, analysis: Analysis, progress: Progress | None = None) -> None:
    try:
        frames = Frames(analysis)
    except FountainError as error:
        raise FountainError(f"{path} was not written. {error}") from None
    show, count = analysis.show, 0
    notes = _variable_header(b"sp", f"Fountain Studio {__version__}")
    if show.score.music:
        # A Windows path splits at both kinds of slash.
        notes = _variable_header(b"mf", PureWindowsPath(show.score.music).name) + notes
    notes += bytes(-len(notes) % 4)
    with replacing(path) as draft, draft.open("wb") as file:
        file.write(bytes(_HEADER.size) + notes)
        for block in _blocks(frames, progress or Progress()):
            file.write(block.tobytes())
            count += len(block)
        start = (b"PSEQ", _HEADER.size + len(notes), 0, 2, _HEADER.size)
        sizes = (frames.layout.size, count, step_ms(show))
        file.seek(0)
        file.write(_HEADER.pack(*start, *sizes, 0, 0, 0, 0, 0, time.time_ns() // 1000))


def step_ms(show: Show) -> int:
    """The format has only whole milliseconds. A step that is too short loses no frame."""
    return min(1000 // show.frame_rate, _LONGEST_STEP_MS)


def lead_frames(show: Show, layout: Layout) -> int:
    """The frames of rest ahead of the show: the pumps' start, or the music's head start."""
    early_ms = -show.score.offset_ms if show.score.music else 0
    return max(layout.start_frames(1000 / step_ms(show)), round(early_ms / step_ms(show)))


def music_note(analysis: Analysis) -> str:
    """Players start the music with the file's first frame, which may be too early."""
    show, plant = analysis.show, analysis.plant
    if not show.score.music:
        return ""
    lead_ms = lead_frames(show, Layout(plant.installation, plant.equipment)) * step_ms(show)
    if (delay_ms := lead_ms + show.score.offset_ms) < step_ms(show):
        return ""
    return (
        f"The music must start {MILLISECONDS.brief(delay_ms)} into the FSEQ file. "
        "Give the player a copy with that much silence ahead of it."
    )


def _blocks(frames: Frames, progress: Progress) -> Iterator[Levels]:
    show, layout, step = frames.show, frames.layout, step_ms(frames.show)
    lead, count = lead_frames(show, layout), -(-show.duration_ms // step)
    yield from _repeated(layout.rest, lead)
    last = layout.rest
    for start in range(0, count, _BLOCK):
        progress.report(start / count)
        numbers = np.arange(start, min(start + _BLOCK, count)) * step * show.frame_rate // 1000
        block = frames.block(int(numbers[0]), int(numbers[-1]) + 1)[numbers - numbers[0]]
        last = block[-1]
        yield block
    written = lead + count
    for levels in layout.stopping(last, 1000 / step):
        written += 1
        yield levels[None]
    # A player may repeat the file at once, so the re-start limits are part of it.
    off_ms = max(layout.off_wait_s * 1000, layout.restart_s * 1000 - written * step)
    yield from _repeated(layout.off, math.ceil(off_ms / step))


def _repeated(levels: Levels, count: int) -> Iterator[Levels]:
    for start in range(0, count, _BLOCK):
        yield np.tile(levels, (min(_BLOCK, count - start), 1))


def _variable_header(code: bytes, text: str) -> bytes:
    data = text[:_LONGEST_FILE_NAME].replace("\0", "").encode("utf-8", "replace") + b"\0"
    return struct.pack("<H", len(data) + 4) + code + data
