"""Tracing synthetic footage of the whole UPB example: how fast, and how true.

Alone: `python -m tests.benchmarks.tracing`, which also traces the preview's pictures.
"""

import os
import tempfile
import time
from pathlib import Path

import numpy as np
from PySide6.QtCore import QSize
from PySide6.QtWidgets import QApplication

import fountainstudio
from fountainstudio.files.footage import write_footage
from fountainstudio.progress import Progress
from fountainstudio.tracing.keyframes import measured_show, with_show
from fountainstudio.tracing.sample import SampleCamera
from fountainstudio.tracing.sight import sight_of
from tests.tracing.filming import error_of, measured, traced_file
from ui.preview.filming import filming
from ui.preview.painter import FramePainter, Shot

from .measures import Figure

SIZE = (640, 360)
STEP_MS = 200


class _PreviewCamera:
    """Lit water with spray and glow, drawn by code that shares nothing with the tracer."""

    def __init__(self, truth, flight):
        scene = FramePainter().scene(truth, QSize(*SIZE))
        spots = [(x, y) for x, y, _ in scene.outlets.tolist()]
        self.feet = dict(zip(truth.plant.installation.jet_index, spots, strict=True))
        self.ground = (spots[0], spots[-1])
        self._film = filming(truth, Shot(flight=flight), *SIZE)

    def picture(self, time_ms):
        return np.ascontiguousarray(self._film(time_ms)[..., 2::-1])


def _traced_back(name, upb, truth, camera, picture_at, most=5):
    times = range(0, upb.show.duration_ms, STEP_MS)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "upb.mp4"
        write_footage(path, ((each, picture_at(each)) for each in times))
        start = time.perf_counter()
        traced = traced_file(path, upb.installation, camera)
        seconds = time.perf_counter() - start
    show = measured_show(upb, traced, sight_of(traced, upb.installation), Progress())
    energy = fountainstudio.check(with_show(upb, show)).energy_kj
    true = np.array([truth.delivered_at(each) for each in times])
    miss = float(error_of(measured(traced, upb.installation), true))
    yield Figure(f"Trace a frame, {name}", seconds / len(times) * 1000, "ms")
    yield Figure(f"Traced heights' error, {name}", 100 * miss, "%", most)
    yield Figure(f"Traced energy's error, {name}", 100 * abs(energy / truth.energy_kj - 1), "%", 5)


def tracing():
    upb = fountainstudio.load("example:upb")
    truth = fountainstudio.check(upb)
    camera = SampleCamera(upb.installation, 4, SIZE, roll_deg=2)
    yield from _traced_back(
        "noise and texture", upb, truth, camera, lambda ms: camera.picture(truth.delivered_at(ms))
    )


def tracing_the_preview():
    """Water in flight lags behind its pump, so there the heights have no target."""
    upb = fountainstudio.load("example:upb")
    truth = fountainstudio.check(upb)
    for name, flight, most in (("preview", False, 5), ("water in flight", True, None)):
        camera = _PreviewCamera(truth, flight)
        yield from _traced_back(name, upb, truth, camera, camera.picture, most)


if __name__ == "__main__":
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    _app = QApplication([])
    for figure in (*tracing(), *tracing_the_preview()):
        print(f"{figure.name}: {figure.value:.2f} {figure.unit}")
