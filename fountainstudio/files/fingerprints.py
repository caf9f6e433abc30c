"""Noticing that someone else has changed a file, and keeping what they wrote."""

import hashlib
import shutil
from itertools import count
from pathlib import Path

from ..limits import LARGEST_FILE_BYTES
from .atomic import replacing


def fingerprint(path: Path) -> str:
    """Of the content, since sync programs touch files. Empty where there is no file to read."""
    try:
        if not path.is_file():
            return ""
        status = path.stat()
        if status.st_size > LARGEST_FILE_BYTES:
            return f"{status.st_size} bytes at {status.st_mtime_ns}"
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""


def has_changed(path: Path, known: str) -> bool:
    """A file that is gone holds nothing to lose."""
    return fingerprint(path) not in (known, "")


def keep_copy(path: Path, remark: str) -> Path:
    """Copy `show.ext` to `show (remark).ext`, or to a numbered name if that one is taken."""
    remarks = (remark if number == 1 else f"{remark} {number}" for number in count(1))
    names = (path.with_stem(f"{path.stem[:100]} ({each})") for each in remarks)
    copy = next(name for name in names if not name.exists())
    with replacing(copy) as draft:
        shutil.copyfile(path, draft)
    return copy
