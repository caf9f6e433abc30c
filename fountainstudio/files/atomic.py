"""Writing a file so that a failure leaves the old one whole."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import FountainError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path that takes the place of `path` once the block has succeeded."""
    target = Path(os.path.realpath(path))
    # The suffix stays, because some writers choose their format by it.
    draft = target.parent / f".{target.stem[:40]}-{uuid.uuid4().hex[:8]}{target.suffix}"
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(0, "the file is read-only")
        draft.touch(exist_ok=False)
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        if target.is_file():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        cause = error.strerror or str(error)
        if not target.parent.is_dir():
            cause = "its folder does not exist"
        raise FountainError(f"{path} was not written: {cause}. Nothing was changed.") from error
    finally:
        with suppress(OSError):
            draft.unlink()
