"""Start-up time and peak memory, each of a whole process."""

import re
import statistics
import sys
import time
from pathlib import Path


def footprint():
    from .measures import Figure, in_a_process

    starts = [in_a_process("footprint", "start", str(time.time())) for _ in range(6)]
    yield Figure(
        "Warm start to a checked show in the window", statistics.median(starts[1:]), "s", 2
    )
    peak = in_a_process("footprint", "memory")
    yield Figure("Peak memory: the lake opened, played and checked again", peak, "MB", 600)


def _peak_bytes():
    if sys.platform == "linux":
        # There, getrusage would count the memory of the process that started this one.
        return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) * 1024
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def _run(task, started=0):
    import ui.app  # noqa: F401  (as the program imports it)
    from fountainstudio.files.sources import open_show
    from ui.shell.start import application, first_window

    with application() as app:
        window = first_window(open_show("example:lake") if task == "memory" else None)

        def settle():
            while window.document.checking:
                app.processEvents()
                time.sleep(0.001)
            window.repaint()

        settle()
        if task == "start":
            print(time.time() - float(started))
        else:
            from fountainstudio.show.edits import change_show

            window.playback.seek(170_000)
            window.document.edit("Longer", lambda p: change_show(p, duration_ms=181_000))
            settle()
            window.document.undo_stack.undo()
            settle()
            print(_peak_bytes() / 1e6)
        window.close()


if __name__ == "__main__":
    _run(*sys.argv[1:])
