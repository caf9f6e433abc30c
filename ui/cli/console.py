"""Printing that survives a narrow encoding, a closed pipe and a missing console."""

import codecs
import errno
import io
import os
import re
import sys
import unicodedata
from contextlib import suppress
from typing import TextIO

from fountainstudio.errors import FountainError

_HANDLER = "fountainstudio.spell_out"
_SPELLINGS = {
    "ω": "omega",
    "μ": "mu",
    "η": "eta",
    "€": "EUR",
    "°": " deg",
    "×": "x",
    "≤": "<=",
    "“": '"',
    "”": '"',
    "’": "'",
    "–": "-",
    "›": ">",
}
# Names come from users' files, and a terminal would act on these.
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
# Windows reports a closed pipe as an invalid argument.
_CLOSED_PIPE = (errno.EPIPE, errno.EINVAL)


def spell_out_missing_symbols() -> None:
    codecs.register_error(_HANDLER, _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)


def write(text: str) -> None:
    """To standard output. A reader may leave early, as `head` does."""
    try:
        _send(sys.stdout, text)
    except OSError as error:
        if error.errno not in _CLOSED_PIPE:
            raise FountainError(f"The output was not written: {error.strerror}.") from None


def tell(line: str) -> None:
    """To standard error: notes, progress and faults."""
    with suppress(OSError):
        _send(sys.stderr, line + "\n")


def _send(stream: TextIO | None, text: str) -> None:
    if stream is None:
        return
    try:
        stream.write(_CONTROL.sub("\ufffd", text))
        stream.flush()
    except OSError:
        # Python flushes again as it exits, and a failure there would change the exit status.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), stream.fileno())
        raise


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


def _in_ascii(symbol: str) -> str:
    unaccented = unicodedata.normalize("NFKD", symbol).encode("ascii", "ignore").decode()
    return _SPELLINGS.get(symbol) or unaccented or "?"
