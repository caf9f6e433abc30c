"""Bytes to text, in whichever encoding the file was saved."""

import codecs
import re
from collections.abc import Sequence

from ...errors import FountainError

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = [
    *(f"cp{page}" for page in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874)),
    *("cp932", "gb18030", "cp949", "cp950", "iso8859_2", "mac_roman", "cp850", "cp852", "cp866"),
]
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")


def decode(data: bytes, source: str, expected: Sequence[str] = ()) -> str:
    """The text of a file. Words that are expected in it settle which code page it uses."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or _unmarked_utf16(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            row = data[: error.start].decode(encoding, "replace").count("\n") + 1
            raise FountainError(
                f"{source}, row {row}: the text is damaged or cut short here. Save it again."
            ) from None
        text = _legacy_text(data, expected)
    if _BINARY.search(text):
        raise FountainError(
            f"{source} is neither text nor a spreadsheet. Save the table as CSV, XLSX or ODS."
        )
    return text


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and separators leave every other byte zero."""
    start = data[:4096]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) * 4 <= len(start):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _legacy_text(data: bytes, expected: Sequence[str]) -> str:
    # A few accented letters are too little for statistics, so known words are tried first.
    words = [word.casefold() for word in (*expected, "m³", "m²") if not word.isascii()]
    start = data[:65536]

    def words_found(page: str) -> int:
        text = start.decode(page, "replace").casefold()
        return sum(word in text for word in words)

    page = max(_CODE_PAGES, key=words_found)
    if not words_found(page) and re.search(rb"[\x80-\xff]{2}", start):
        from charset_normalizer import from_bytes

        if guess := from_bytes(start, cp_isolation=_CODE_PAGES).best():
            page = guess.encoding
    return data.decode(page, "replace")
