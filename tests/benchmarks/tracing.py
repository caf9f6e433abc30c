"""Tracing synthetic footage of the whole UPB example: how fast, and how true."""

import tempfile
import time
from pathlib import Path

import numpy as np

import fountainstudio
from fountainstudio.files.footage import write_footage
from fountainstudio.progress import Progress
from fountainstudio.tracing.keyframes import measured_show, with_show
from fountainstudio.tracing.sample import SampleCamera
from fountainstudio.tracing.sight import sight_of
from tests.benchmarks.measures import Figure
from tests.tracing.filming import error_of, measured, traced_file


def tracing(size=(640, 360), step_ms=200):
    upb = fountainstudio.load("example:upb")
    truth, installation = fountainstudio.check(upb), upb.installation
    camera = SampleCamera(installation, 4, size, roll_deg=2)
    times = range(0, upb.show.duration_ms, step_ms)
    true = np.array([truth.delivered_at(each) for each in times])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "upb.mp4"
        write_footage(path, zip(times, map(camera.picture, true), strict=True))
        start = time.perf_counter()
        traced = traced_file(path, installation, camera)
        seconds = time.perf_counter() - start
    show = measured_show(upb, traced, sight_of(traced, installation), Progress())
    energy = fountainstudio.check(with_show(upb, show)).energy_kj
    yield Figure("Trace a frame of video", seconds / len(times) * 1000, "ms")
    yield Figure(
        "Traced heights: error", 100 * error_of(measured(traced, installation), true), "%", 5
    )
    yield Figure("Traced energy: error", 100 * abs(energy / truth.energy_kj - 1), "%", 5)
