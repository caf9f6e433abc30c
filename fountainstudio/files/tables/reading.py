"""The two ways in: a file, and text from the clipboard."""

import os
import stat
from collections.abc import Sequence
from pathlib import Path

from ...errors import FountainError
from ...limits import LARGEST_TABLE_BYTES
from .decoding import decode
from .layout import find_table
from .sheets import is_workbook, split_workbook
from .table import Table
from .text import split_text


def read_table(path: str | os.PathLike[str], expected: Sequence[str] = ()) -> Table:
    """Read a file by its content, whatever its suffix. Expected headings help to decode it."""
    file = Path(path)
    data = _read_bytes(file)
    if is_workbook(data):
        return find_table(split_workbook(data, file.name))
    return parse_table(decode(data, file.name, expected), file.name)


def parse_table(text: str, source: str) -> Table:
    """Read a table from text. Messages call it by the name in source."""
    _check_size(len(text), source)
    return find_table(split_text(text, source))


def _read_bytes(file: Path) -> bytes:
    try:
        status = file.stat()
        if not stat.S_ISREG(status.st_mode):
            raise FountainError(f"{file} is not a file.")
        _check_size(status.st_size, file.name)
        return file.read_bytes()
    except OSError as error:
        raise FountainError(f"{file} cannot be read: {error.strerror or error}.") from None


def _check_size(size: int, source: str) -> None:
    if size > LARGEST_TABLE_BYTES:
        raise FountainError(
            f"{source} is too large: {size / 2**20:.0f} MB, "
            f"and a table can have up to {LARGEST_TABLE_BYTES // 2**20} MB."
        )
