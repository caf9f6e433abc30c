"""Preferences that outlast a run. A damaged value counts as a missing one."""

from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings

from fountainstudio.errors import FountainError
from fountainstudio.files.fingerprints import keep_copy
from fountainstudio.files.user_folder import user_folder

_MOST_RECENT = 10


class Settings:
    def __init__(self) -> None:
        self._path = user_folder() / "settings.ini"
        self._store = QSettings(str(self._path), QSettings.Format.IniFormat)

    def mend(self) -> str:
        """Keep what can be read of a damaged file. Returns what to tell the user, if anything."""
        store, path = self._store, self._path
        keys = store.allKeys()
        if store.status() == QSettings.Status.AccessError or not store.isWritable():
            return f"{path} cannot be read or written, so your settings will not be remembered."
        if store.status() == QSettings.Status.NoError and not _is_garbled(path):
            return ""
        told = f"{path} was damaged. Settings that could not be read are back at their defaults."
        with suppress(FountainError):
            told += f" The damaged file is kept as {keep_copy(path, 'damaged').name}."
        sound = {key: store.value(key) for key in keys if key.isascii() and key.isprintable()}
        store.clear()
        for key, value in sound.items():
            if isinstance(value, QByteArray) or (isinstance(value, str) and "\0" not in value):
                store.setValue(key, value)
        store.sync()
        return told + " Your projects and your catalogue are not affected."

    def text(self, key: str, default: str = "", among: Collection[str] | None = None) -> str:
        value = self._store.value(key)
        return value if isinstance(value, str) and (among is None or value in among) else default

    def blob(self, key: str) -> QByteArray:
        value = self._store.value(key)
        return value if isinstance(value, QByteArray) else QByteArray()

    def put(self, key: str, value: str | QByteArray) -> None:
        self._store.setValue(key, value)

    def forget(self, key: str) -> None:
        self._store.remove(key)

    def flush(self) -> None:
        self._store.sync()

    @property
    def recent(self) -> list[Path]:
        return [Path(line) for line in self.text("recent").split("\n") if line]

    def remember(self, path: Path) -> None:
        """Among the recent projects, and as the one to open after a crash."""
        self.flush()  # Takes up what other windows have remembered.
        self.put("reopen", str(path))
        paths = [path, *(each for each in self.recent if each != path)]
        self.put("recent", "\n".join(map(str, paths[:_MOST_RECENT])))
        self.flush()


def _is_garbled(path: Path) -> bool:
    """Qt passes over bytes that are not text, and zeros are what a power cut leaves."""
    try:
        return "\0" in path.read_text(encoding="utf-8")
    except UnicodeDecodeError:
        return True
    except OSError:
        return False
