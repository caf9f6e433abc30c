"""A show's heights and pump speeds as CSV, a row for each frame."""

import csv
import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..hydraulics.numeric import Array
from ..show.analysis import Analysis
from ..show.timeline import Show
from .atomic import replacing
from .tables.headings import FORMULA_STARTS

_CELLS_AT_A_TIME = 100_000


def write_heights(path: str | os.PathLike[str], analysis: Analysis) -> None:
    """The asked heights, with every digit, so that one at a limit stays on its side of it."""
    columns = [(f"{name} (m)", run.asked) for name, run in analysis.jets.items()]
    _write(Path(path), analysis.show, columns, number_format="")


def write_speeds(path: str | os.PathLike[str], analysis: Analysis) -> None:
    """Each pump's speed pattern."""
    columns = [(f"{pump.name} (ω)", pump.speed) for pump in analysis.pumps]
    _write(Path(path), analysis.show, columns, number_format="z.6f")


def _write(
    path: Path, show: Show, columns: Sequence[tuple[str, Array]], number_format: str
) -> None:
    headings = [f"Time at {show.frame_rate} fps (s)", *(as_text(name) for name, _ in columns)]
    step = _CELLS_AT_A_TIME // len(headings) + 1
    # Excel reads UTF-8 only after a byte-order mark.
    with replacing(path) as draft, draft.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(headings)
        for first in range(0, show.frames, step):
            block = np.array([values[first : first + step] for _, values in columns], dtype=float)
            lines = []
            for frame, values in enumerate(block.T.tolist(), first):
                # Rounded down: a row that came after its frame's start would miss that frame.
                time = _seconds(frame * 1000 // show.frame_rate)
                lines.append(",".join([time, *(format(value, number_format) for value in values)]))
            # At once, since a stream of small writes keeps the interpreter from the GUI thread.
            file.write("\r\n".join([*lines, ""]))
        writer.writerow([_seconds(show.duration_ms), *(["0"] * len(columns))])


def _seconds(milliseconds: int) -> str:
    return f"{milliseconds / 1000:.3f}"


def as_text(cell: str) -> str:
    """Guarded, so that a spreadsheet does not take it for a formula."""
    return f"'{cell}" if cell.startswith(FORMULA_STARTS) else cell
