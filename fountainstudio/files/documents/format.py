"""One kind of document: its name, its versions, and the record that it holds."""

import stat
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar, cast

from ...errors import FountainError
from ...limits import LARGEST_FILE_BYTES
from ...params import Record
from ..atomic import replacing
from .faults import DocumentFault, described, place_of
from .layout import laid_out, members_of
from .parsing import crowding, parse

R = TypeVar("R", bound=Record)
Upgrade = Callable[[dict[str, Any]], dict[str, Any]]
"""From one version's content, without `format` and `version`, to the next version's."""


@dataclass(frozen=True)
class DocumentFormat(Generic[R]):
    tag: str
    """The value of the file's `format` key."""
    noun: str
    record_type: type[R]
    upgrades: tuple[Upgrade, ...] = ()
    """From version 1 to 2, then from 2 to 3, and so on. A new field with a default needs none."""
    longest_lists: tuple[tuple[tuple[str, ...], int], ...] = ()
    """The keys that lead to a list, and its limit, which is checked before any record is made."""

    @property
    def version(self) -> int:
        return len(self.upgrades) + 1

    def read(self, path: Path) -> R:
        return self.from_bytes(_read_bytes(path), str(path))

    def write(self, path: Path, record: R) -> None:
        data = self.to_bytes(record)
        if len(data) > LARGEST_FILE_BYTES:
            raise FountainError(f"{path} was not written: {_too_large(len(data))}")
        if cause := crowding(data):
            raise FountainError(f"{path} was not written: {cause}")
        with replacing(path) as draft:
            draft.write_bytes(data)

    def from_bytes(self, data: bytes, source: str) -> R:
        """Messages call the document by the name in `source`."""
        # Only reading needs pydantic, which is slow to import.
        from .validation import build

        try:
            content = self._current_content(parse(data))
            self._require_short_lists(content)
            return cast(R, build(self.record_type, content))
        except DocumentFault as fault:
            where = f"{source}, {fault.place}" if fault.place else source
            raise FountainError(f"{where}: {fault.cause}") from None

    def to_bytes(self, record: R) -> bytes:
        document = {"format": self.tag, "version": self.version} | members_of(record)
        # Text taken from an undecodable file name must not stop a save.
        return (laid_out(document) + "\n").encode("utf-8", "replace")

    def _require_short_lists(self, content: Any) -> None:
        for keys, most in self.longest_lists:
            node = content
            for key in keys:
                node = node.get(key) if isinstance(node, dict) else None
            if isinstance(node, list) and len(node) > most:
                cause = f"there are {len(node):,} {keys[-1]}, and the limit is {most:,}."
                raise DocumentFault(cause, place_of(keys))

    def _current_content(self, document: Any) -> dict[str, Any]:
        if not isinstance(document, dict) or document.pop("format", None) != self.tag:
            raise DocumentFault(
                f'this is not a Fountain Studio {self.noun}, which has "format": "{self.tag}".'
            )
        if "version" not in document:
            raise DocumentFault("this is missing.", "version")
        version = document.pop("version")
        if type(version) not in (int, float) or version < 1 or version % 1 != 0:
            cause = f"this must be a whole number from 1 up, not {described(version)}."
            raise DocumentFault(cause, "version")
        if version > self.version:
            raise DocumentFault(
                f"a newer Fountain Studio saved this {self.noun}, as version {described(version)}, "
                f"and this one reads up to version {self.version}. Update the program to open it."
            )
        for number, upgrade in enumerate(self.upgrades[int(version) - 1 :], int(version)):
            try:
                document = upgrade(document)
            except (LookupError, TypeError, AttributeError, ValueError) as error:
                cause = f"this is not a whole version {number} {self.noun} ({error})."
                raise DocumentFault(cause) from error
        return dict(document)


def _read_bytes(path: Path) -> bytes:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise FountainError(f"{path} is not a file.")
        if status.st_size > LARGEST_FILE_BYTES:
            raise FountainError(f"{path}: {_too_large(status.st_size)}")
        return path.read_bytes()
    except OSError as error:
        raise FountainError(f"{path} cannot be read: {error.strerror or error}.") from None


def _too_large(size: int) -> str:
    return f"at {size / 1e6:.1f} MB it is past the limit of {LARGEST_FILE_BYTES / 1e6:.0f} MB."
