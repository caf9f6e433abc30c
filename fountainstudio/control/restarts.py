"""When the pumps were last switched, kept on disk so that a new run honours their limits too."""

import json
import math
import time
from contextlib import suppress
from pathlib import Path

from .layout import Layout

_in_this_run: dict[Path, dict[str, float]] = {}
"""Stands in for a file that cannot be written."""


class Restarts:
    """Kept for each site that `Link` tells apart."""

    def __init__(self, folder: Path, site: str) -> None:
        self._path = folder / f"switched-{site}.json"

    def wait_s(self, layout: Layout) -> float:
        """How long control must still stay off."""
        times, now = self._read(), time.time()
        if not times:
            return 0.0
        # A run that was killed never switched off, so that happens only now.
        since_on, since_off = (max(now - times.get(key, now), 0) for key in ("on", "off"))
        return max(layout.restart_s - since_on, layout.off_wait_s - since_off, 0.0)

    def switched_on(self) -> None:
        self._write({"on": time.time()})

    def switched_off(self) -> None:
        self._write(self._read() | {"off": time.time()})

    def _read(self) -> dict[str, float]:
        with suppress(OSError, ValueError, TypeError, AttributeError, OverflowError):
            stored = {key: float(at) for key, at in json.loads(self._path.read_bytes()).items()}
            mine = _in_this_run.get(self._path, {})
            if all(map(math.isfinite, stored.values())) and stored.get("on", 0) > mine.get("on", 0):
                return stored
        return _in_this_run.get(self._path, {})

    def _write(self, times: dict[str, float]) -> None:
        _in_this_run[self._path] = times
        with suppress(OSError):
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._path.write_text(json.dumps(times), encoding="utf-8")
