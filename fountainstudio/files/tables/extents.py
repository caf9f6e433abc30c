"""How far a workbook's sheets reach, found before they are read.

A small archive can unpack to more than memory holds, as can one stray, far cell. The reader would
then end the whole process.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from xml.parsers import expat

from ...errors import FountainError
from ...limits import LARGEST_UNPACKED_BYTES, MOST_CELLS

_CELL_ADDRESS = re.compile(rb"""<(?:\w+:)?c [^>]*?r=["']([A-Za-z]+)(\d+)["'][^>]*(?<!/)>""")


def require_modest_sheets(data: bytes, source: str) -> None:
    if not data.startswith(b"PK"):
        return  # An XLS sheet cannot pass the limit.
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED_BYTES:
            raise FountainError(f"{source} is too large when unpacked. Save the table as CSV.")
        if "xl/workbook.bin" in archive.namelist():
            raise FountainError(f"{source} is a binary workbook. Save it as XLSX, ODS or CSV.")
        extents = list(_extents(archive))
    if sum(rows * columns for rows, columns in extents) > MOST_CELLS:
        rows, columns = max(extents, key=lambda extent: extent[0] * extent[1])
        raise FountainError(
            f"{source} is too large: a sheet reaches row {rows}, column {columns}. "
            "Delete the cells outside the table."
        )


def column_number(letters: bytes) -> int:
    places = enumerate(reversed(letters.upper()))
    return sum((letter - 64) * 26**place for place, letter in places)


def _extents(archive: zipfile.ZipFile) -> Iterator[tuple[int, int]]:
    """Each sheet's last row and column with a value."""
    for name in archive.namelist():
        if name == "content.xml":
            yield from _OpenDocument(archive.read(name)).extents
        elif name.startswith("xl/worksheets/"):
            rows, letters = 0, {b""}
            for address in _CELL_ADDRESS.finditer(archive.read(name)):
                rows = max(rows, int(address[2]))
                letters.add(address[1])
            yield rows, max(map(column_number, letters))


class _OpenDocument:
    """Its cells have no addresses: rows and cells say how often they repeat."""

    def __init__(self, content: bytes) -> None:
        self.extents = [(0, 0)]
        self._row = self._column = 0
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start
        parser.Parse(content, True)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.extents.append((0, 0))
            self._row = 0
        elif tag == "table:table-row":
            self._row += int(attributes.get("table:number-rows-repeated", 1))
            self._column = 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self._column += int(attributes.get("table:number-columns-repeated", 1))
            if any(key.startswith(("office:", "table:formula")) for key in attributes):
                self.extents[-1] = self._row, max(self._column, self.extents[-1][1])
