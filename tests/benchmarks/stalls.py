"""The longest time for which the window does not answer, while it works on the lake."""

import time
from functools import partial
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QFileDialog

from fountainstudio.show import edits
from ui.formats import FORMATS, VIDEO

from .measures import Figure, open_window

_FILMING_S = 5


def longest_stall_ms(window, start, patience_s=600):
    """Between the ticks of a timer, until the job and the verdict are done and painted."""
    ticks, loop, timer = [time.perf_counter()], QEventLoop(), QTimer(interval=2)
    quiet = []

    def tick():
        ticks.append(time.perf_counter())
        if ticks[-1] - ticks[0] > patience_s:
            window.jobs.cancel()
        if not (window.jobs.busy or window.document.checking):
            quiet.append(ticks[-1])
            if len(quiet) > 100:
                loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    start()
    loop.exec()
    timer.stop()
    return max(after - before for before, after in pairwise(ticks)) * 1000


def stalls():
    window = open_window("example:upb")
    document, files = window.document, window.files

    def recheck():
        document.edit("Longer", partial(edits.change_show, duration_ms=181_000))

    def figure(title, start, *patience):
        return Figure(
            f"Longest stall, {title}", longest_stall_ms(window, start, *patience), "ms", 100
        )

    yield figure("loading and checking the lake", partial(files.open, "example:lake"))
    yield figure("checking it all again", recheck)
    with TemporaryDirectory() as folder:
        for kind in FORMATS:
            answer = (str(Path(folder, f"lake{kind.variant}{kind.suffix}")), "")
            with patch.object(QFileDialog, "getSaveFileName", return_value=answer):
                start = files.save if kind.suffix == ".fountain" else partial(files.export, kind)
                yield figure(f"writing {kind.title}", start, _FILMING_S if kind is VIDEO else 600)
            assert kind is VIDEO or Path(answer[0]).exists(), window.message.text()
    window.close()
