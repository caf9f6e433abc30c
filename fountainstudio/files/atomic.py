"""Writing a file so that a failure leaves the old one whole."""

import errno
import glob
import os
import shutil
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import FountainError

_TAG_DIGITS = 8
_FORSAKEN_S = 3600
_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "your share of the disk is full",
    errno.EROFS: "the disk is read-only",
    errno.EACCES: "its folder is read-only, or another program holds the file",
}


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path that takes the place of `path` once the block has succeeded."""
    target = Path(os.path.realpath(path))
    # The suffix stays, because some writers choose their format by it.
    start, end = f".{target.stem[:40]}-", target.suffix
    draft = target.parent / (start + uuid.uuid4().hex[:_TAG_DIGITS] + end)
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(0, "the file is read-only")
        _sweep(target.parent, glob.escape(start) + "[0-9a-f]" * _TAG_DIGITS + glob.escape(end))
        draft.touch(exist_ok=False)
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        if target.is_file():
            shutil.copymode(target, draft)
        draft.replace(target)
        _commit_names(target.parent)
    except OSError as error:
        raise not_written(path, error) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def not_written(path: Path, error: OSError) -> FountainError:
    cause = _CAUSES.get(error.errno or 0) or error.strerror or str(error)
    is_missing = isinstance(error, FileNotFoundError | NotADirectoryError)
    if is_missing and not Path(os.path.realpath(path)).parent.is_dir():
        cause = "its folder does not exist"
    return FountainError(f"{path} was not written: {cause}. Nothing was changed.")


def _sweep(folder: Path, pattern: str) -> None:
    """Remove the drafts of writers that were killed."""
    with suppress(OSError):
        for draft in folder.glob(pattern):
            if time.time() - draft.stat().st_mtime > _FORSAKEN_S:
                draft.unlink()


def _commit_names(folder: Path) -> None:
    """Otherwise a power cut could undo the renaming. Windows cannot open a folder."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
