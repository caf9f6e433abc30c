"""A workbook (XLSX, XLS or ODS) to rows of cells."""

import datetime
import io
import re
import zipfile
from xml.etree import ElementTree

from ...errors import FountainError
from .cells import Grid, Row, Value
from .extents import column_number, require_modest_sheets
from .numbers import looks_numeric

_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_ERROR_CELL = re.compile(rb'<c (?=[^>]*t="e")[^>]*?r="([A-Z]+)(\d+)".*?<v>([^<]*)', re.DOTALL)


def is_workbook(data: bytes) -> bool:
    return data.startswith(_SIGNATURES)


def split_workbook(data: bytes, source: str) -> Grid:
    """The first visible sheet that holds a table."""
    try:
        require_modest_sheets(data, source)
        sheets = _visible_sheets(data)
    except (FountainError, KeyboardInterrupt, SystemExit, ImportError):
        raise
    except BaseException as error:  # A panic in the Rust reader is not an Exception.
        raise FountainError(
            f"{source} cannot be read as a spreadsheet: it is damaged, has a password or is "
            "another kind of file. Save it again as XLSX, ODS or CSV."
        ) from error
    names = [name for name, rows in sheets.items() if _holds_table(rows)]
    if not names:
        return Grid(source, next(iter(sheets.values()), []))
    notes = []
    if len(names) > 1:
        notes.append(f"Only the sheet “{names[0]}” was read, of {len(names)} that hold numbers.")
    if len(sheets) > 1:
        source += f", sheet “{names[0]}”"
    return Grid(source, sheets[names[0]], notes=tuple(notes))


def _holds_table(rows: list[Row]) -> bool:
    return any(sum(map(looks_numeric, row.filled)) > 1 for row in rows)


def _visible_sheets(data: bytes) -> dict[str, list[Row]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = {}
    for sheet in workbook.sheets_metadata:
        if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet:
            lines = workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            rows = [Row(number, list(map(_value, line))) for number, line in enumerate(lines, 1)]
            for row, column, text in _error_cells(data, sheet.name):
                rows[row - 1].values[column - 1] = text
            sheets[sheet.name] = [row for row in rows if row.extent]
    return sheets


def _error_cells(data: bytes, sheet: str) -> list[tuple[int, int, str]]:
    """Where an XLSX sheet shows #DIV/0! and the like, which calamine hands over as empty."""
    if not data.startswith(b"PK"):
        return []
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            return []
        book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        entry = next(each for each in book.iterfind(".//{*}sheet") if each.get("name") == sheet)
        link_id = next(value for key, value in entry.items() if key.endswith("}id"))
        target = next(link.attrib["Target"] for link in links if link.get("Id") == link_id)
        content = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
    if b't="e"' not in content:
        return []
    return [
        (int(row), column_number(letters), text.decode())
        for letters, row, text in _ERROR_CELL.findall(content)
    ]


def _value(content: object) -> Value:
    if isinstance(content, datetime.time):
        return datetime.datetime.combine(datetime.date.min, content) - datetime.datetime.min
    if isinstance(content, datetime.timedelta):
        return content
    if isinstance(content, int | float) and not isinstance(content, bool):
        return float(content)
    return " ".join(str(content).strip().splitlines())
