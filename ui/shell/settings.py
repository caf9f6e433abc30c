"""Preferences that outlast a run. A damaged value counts as a missing one."""

from collections.abc import Collection
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings

from fountainstudio.files.user_folder import user_folder

_MOST_RECENT = 10


class Settings:
    def __init__(self) -> None:
        self._store = QSettings(str(user_folder() / "settings.ini"), QSettings.Format.IniFormat)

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
        paths = [path, *(each for each in self.recent if each != path)]
        self.put("recent", "\n".join(map(str, paths[:_MOST_RECENT])))
