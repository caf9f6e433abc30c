"""A whole check from cold, beside EPANET's solver on a sample of the same frames."""

import statistics
import time
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import fountainstudio
from fountainstudio.files.epanet import write_epanet
from fountainstudio.show.timeline import Show, Track
from tests.epanet import opened

from .measures import Figure, median_ms


def sampled(project, runs, length):
    """Runs of frames in a row, so that EPANET starts from its last solution as it would."""
    show, jets = project.show, fountainstudio.check(project).jets
    firsts = np.linspace(0, show.frames, runs + 2)[1:-1].astype(int)
    frames = (firsts[:, None] + np.arange(length)).ravel()
    times = tuple(show.time_of(frame) for frame in range(len(frames)))
    tracks = {
        name: Track(times, tuple(run.asked[frames].tolist()), ("hold",) * len(times))
        for name, run in jets.items()
    }
    duration = show.time_of(len(frames))
    return replace(
        project, show=Show(duration_ms=duration, frame_rate=show.frame_rate, tracks=tracks)
    )


def solver_seconds(path):
    spent = 0.0
    with opened(path) as epanet:
        more = True
        while more:
            start = time.perf_counter()
            epanet.ENrunH()
            spent += time.perf_counter() - start
            more = epanet.ENnextH()
    return spent


def beside_epanet(example, title, repeats, run_length, least):
    projects = [fountainstudio.load(example) for _ in range(repeats + 1)]
    sample = sampled(projects.pop(), 12, run_length)
    jets, frames = len(sample.installation.jets), projects[0].show.frames
    ours_ms = median_ms(lambda: fountainstudio.check(projects.pop()), repeats)
    with TemporaryDirectory() as folder:
        write_epanet(path := Path(folder, "sample.inp"), fountainstudio.check(sample))
        seconds = statistics.median(solver_seconds(path) for _ in range(3))
    ours, theirs = ours_ms * 1000 / jets / frames, seconds * 1e6 / jets / sample.show.frames
    yield Figure(f"Whole check from cold, {title}", ours_ms, "ms")
    yield Figure(f"Whole check for each jet and frame, {title}", ours, "µs")
    yield Figure(f"EPANET's solver for each jet and frame, {title}", theirs, "µs")
    yield Figure(f"Faster than EPANET, {title}", theirs / ours, "×", least=least)


def solver():
    yield from beside_epanet("example:upb", "UPB", 15, 100, 50)
    yield from beside_epanet("example:lake", "lake", 5, 10, 500)
