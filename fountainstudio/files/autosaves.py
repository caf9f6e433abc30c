"""Unsaved work on disk. Each window writes to a folder of its own, which it keeps locked."""

import json
import shutil
import time
import uuid
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from ..project import Project
from .atomic import not_written, replacing
from .locks import Lock
from .project_file import SUFFIX, read_project, write_project
from .user_folder import user_folder

_LOCK = "lock"
_SETTLED_S = 60


class Work(NamedTuple):
    project: Project
    path: Path | None = None
    """The file that Save writes to."""
    fingerprint: str = ""
    """That file's, when it was last read or written."""


def autosave_folder() -> Path:
    return user_folder() / "autosave"


class Slot:
    """Holds `N.fountain`, an ordinary project, and `N.json`, which says whose changes they are.

    The project is written second and the older pair is removed last, so that a whole pair is
    there at every moment.
    """

    def __init__(self, folder: Path | None = None, lock: Lock | None = None) -> None:
        self.folder = folder or autosave_folder() / uuid.uuid4().hex[:12]
        self._lock = lock

    @property
    def newest(self) -> Path | None:
        files = (each for each in self.folder.glob(f"*{SUFFIX}") if each.stem.isdecimal())
        return max(files, key=lambda each: int(each.stem), default=None)

    def write(self, work: Work) -> None:
        try:
            # Someone may have tidied the folder away.
            if self._lock is None or not (self.folder / _LOCK).exists():
                self.release()
                self.folder.mkdir(parents=True, exist_ok=True)
                self._lock = Lock(self.folder / _LOCK, wait_s=1)
            older = self.newest
        except OSError as error:
            raise not_written(self.folder, error) from error
        file = self.folder / f"{int(older.stem) + 1 if older else 1}{SUFFIX}"
        origin = {"path": str(work.path or ""), "fingerprint": work.fingerprint}
        with replacing(file.with_suffix(".json")) as draft:
            draft.write_text(json.dumps(origin), encoding="ascii")
        write_project(file, work.project)
        if older:
            with suppress(OSError):
                older.unlink()
                older.with_suffix(".json").unlink()

    def read(self) -> tuple[Work, datetime]:
        """With the time at which it was written. Without its origin, the work is untitled."""
        file = self.newest or self.folder
        work, written = Work(read_project(file)), datetime.fromtimestamp(_changed_at(file))
        with suppress(OSError, ValueError, LookupError, TypeError):
            origin = json.loads(file.with_suffix(".json").read_bytes())
            if origin["path"]:
                work = Work(work.project, Path(origin["path"]), str(origin["fingerprint"]))
        return work, written

    def release(self) -> None:
        """Leave the work for another window to find."""
        if self._lock:
            self._lock.close()
            self._lock = None

    def discard(self) -> None:
        if self._lock:
            # The work goes while it is locked. Windows deletes the lock's file only afterwards.
            with suppress(OSError):
                for file in self.folder.glob(f"*{SUFFIX}"):
                    file.unlink()
            self.release()
            shutil.rmtree(self.folder, ignore_errors=True)


def abandoned() -> Iterator[Slot]:
    """Those of windows that run no more, newest first. Each is locked as it is handed out."""
    try:
        folders = sorted(autosave_folder().iterdir(), key=_changed_at, reverse=True)
    except OSError:
        return
    for folder in folders:
        try:
            if not (Slot(folder).newest or time.time() - _changed_at(folder) > _SETTLED_S):
                continue  # Its window may be about to lock it.
            slot = Slot(folder, Lock(folder / _LOCK))
        except OSError:
            continue
        if slot.newest:
            yield slot
        else:
            slot.discard()


def _changed_at(path: Path) -> float:
    try:
        return path.stat().st_mtime
    except OSError:
        return time.time()
