"""A lock that holds between threads and processes on every system, and ends with a crash."""

import sqlite3
from pathlib import Path


class Lock:
    """SQLite's, on an empty database. Raises TimeoutError if it is taken, or another OSError."""

    def __init__(self, path: Path, wait_s: float = 0.0) -> None:
        try:
            self._database = sqlite3.connect(path, timeout=wait_s, check_same_thread=False)
            try:
                # A journal would need room on the disk.
                self._database.execute("PRAGMA journal_mode = MEMORY")
                self._database.execute("BEGIN EXCLUSIVE")
            except sqlite3.Error:
                self.close()
                raise
        except sqlite3.Error as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                raise TimeoutError(0, "another window is saving it") from error
            if error.sqlite_errorcode == sqlite3.SQLITE_NOTADB:
                raise OSError(0, f"{path.name} is damaged, and can be deleted") from error
            raise OSError(0, "its folder cannot be written to") from error

    def close(self) -> None:
        self._database.close()
