import csv
import io
import zipfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fountainstudio.errors import FountainError
from fountainstudio.files.tables import parse_table, read_table, reading

INPUTS = Path(__file__).parents[1] / "data" / "inputs"


def numbers(table, index, dimension="length"):
    return [table.number(cell, dimension) for cell in table.column(index)]


def edited_workbook(tmp_path, old, new):
    path = tmp_path / "edited.xlsx"
    with (
        zipfile.ZipFile(INPUTS / "heights-time-cells.xlsx") as source,
        zipfile.ZipFile(path, "w") as edited,
    ):
        for name in source.namelist():
            edited.writestr(name, source.read(name).replace(old, new))
    return path


def test_a_table_across_is_read_with_its_true_places():
    table = read_table(INPUTS / "pump-across.csv").transposed()
    assert table.titles == ("Sample pump, 2900 1/min",)
    assert [(h.name, h.unit) for h in table.headings[1:]] == [("H", "m"), ("Eta", "%")]
    assert numbers(table, 1) == [12, 12, 11.6, 10.7, 9.3, 7.4, 5]
    assert table.column(1)[2].place == "row 3, column 4"


def test_units_come_from_headings_and_cells():
    table = read_table(INPUTS / "pump-us-units.csv")
    size = table.unit_size(table.headings[0], "length")
    assert table.number(table.column(0)[0], "length", size) == pytest.approx(12, abs=1e-3)
    assert numbers(table, 2, "share") == [0, 0.28, 0.48, 0.6, 0.65, 0.61, 0.48]


@pytest.mark.parametrize(
    "text",
    [
        "t,Big jet (cm)\n0,150\n1,2.5",
        "sep=|\nt|Big jet [cm]\n0|150\n1|2,5",
        "A title, with a comma\n\nt;Big jet\ns;cm\n0;150\n# a comment\n1;2,5\n;\n",
        't,"Big jet\n(cm)"\r\n0,"150"\r\n1,"2,5"',
        "t    Big jet (cm)\n----  ----\n0    150\n1    2,5",
        '# t "Big jet (cm)"\n0 1.5e2\n1 2.5',
        "Title\n\tt\tBig jet in cm\n\t0\t150\n\t1\t2.5",
        "t (s),Big jet (cm)\ns,cm\n0,150\n1,2.5",
        "t,Big jet_cm,\n0,150,\n1,2.5,\n",
    ],
)
def test_layouts(text):
    table = parse_table(text, "pasted text")
    assert table.width == 2
    assert (table.headings[1].name, table.headings[1].unit) == ("Big jet", "cm")
    assert numbers(table, 1) == [150, 2.5]


@pytest.mark.parametrize(
    ("text", "value", "is_noted"),
    [
        ("0\t1,250\n1\t0,5", 1.25, False),
        ("0\t1,250\n1\t0.5", 1250, True),
        ("0;1,250\n1;2", 1.25, True),
        ("0,1.250\n1,2", 1.25, False),
        ("0;1.250,5\n1;2", 1250.5, False),
        ("0\t1 250\n1\t2", 1250, False),
        ("0:00,5\t1,250\n0:01,0\t2", 1.25, False),
    ],
)
def test_the_table_settles_the_decimal_mark(text, value, is_noted):
    table = parse_table(text, "t")
    assert numbers(table, 1)[0] == value
    assert bool(table.notes) == is_noted


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0\t1,250\n1\t2", "row 1, column 2: “1,250” could mean 1.25 or 1250"),
        ("0;1.250\n1;2", "row 1, column 2: “1.250” could mean"),
        ("t,a\n0,1,5\n1,2", "row 2, column 3: .* commas are decimal marks"),
        ("t a b\n0 1 2\n1 2", "row 3, column 3: this row has 2 cells"),
        ('t,a\n0,"1\n1,2', "row 2, column 2: a quotation mark is never closed"),
        ("t,a\n0,1.2.3\n1,2", "row 2, column 2: “1.2.3” is not a number"),
        ("t,a\n0,1e999\n1,2", "row 2, column 2: .* too large"),
        ("t,a\n0,5 s\n1,2", "row 2, column 2: “s” is not a known unit of length"),
        ("", "is empty"),
        ("t,a", "no rows of numbers"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(FountainError, match=message):
        numbers(parse_table(text, "t"), 1)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Noël", "cp1252"), ("Faţa", "cp1250"), ("Струя", "cp1251"), ("噴水", "cp932")],
)
def test_expected_words_settle_the_code_page(tmp_path, name, encoding):
    path = tmp_path / "t.csv"
    path.write_bytes(f"t,{name}\n0,1\n".encode(encoding))
    assert read_table(path, [name]).headings[1].name == name


def test_a_spreadsheet_error_is_not_an_empty_cell(tmp_path):
    row = b'<row r="10"><c r="A10"><v>70</v></c><c r="B10" t="e"><v>#DIV/0!</v></c></row>'
    table = read_table(edited_workbook(tmp_path, b"</sheetData>", row + b"</sheetData>"))
    with pytest.raises(FountainError, match="row 10, column 2: “#DIV/0!” is not a number"):
        numbers(table, 1)


def test_a_stray_far_cell_is_refused_before_the_sheet_is_loaded(tmp_path):
    row = b'<row r="30000"><c r="AAA30000"><v>1</v></c></row>'
    with pytest.raises(FountainError, match="row 30000, column 703"):
        read_table(edited_workbook(tmp_path, b"</sheetData>", row + b"</sheetData>"))


def test_files_that_cannot_be_read(tmp_path, monkeypatch):
    with pytest.raises(FountainError, match=r"missing\.csv cannot be read"):
        read_table(tmp_path / "missing.csv")
    with pytest.raises(FountainError, match="is not a file"):
        read_table(tmp_path)
    cut = tmp_path / "cut.xlsx"
    cut.write_bytes((INPUTS / "heights-time-cells.xlsx").read_bytes()[:3000])
    with pytest.raises(FountainError, match="damaged"):
        read_table(cut)
    monkeypatch.setattr(reading, "LARGEST_TABLE_BYTES", 100)
    with pytest.raises(FountainError, match="too large"):
        read_table(INPUTS / "heights-clean.csv")


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(
    rows=st.lists(st.lists(st.integers(0, 99999), min_size=3, max_size=3), min_size=1, max_size=5),
    separator=st.sampled_from(",;\t |"),
    mark=st.sampled_from(".,"),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]),
    has_header=st.booleans(),
)
def test_dialects_read_the_same(
    tmp_path_factory, rows, separator, mark, newline, encoding, has_header
):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator=newline)
    if has_header:
        writer.writerows([["Fête"], [], ["t", "Jet 1", "é"]])
    writer.writerows([f"{value / 100:.2f}".replace(".", mark) for value in row] for row in rows)
    path = tmp_path_factory.getbasetemp() / "dialect.txt"
    path.write_bytes(text.getvalue().encode(encoding))
    table = read_table(path)
    assert [numbers(table, i) for i in range(table.width)] == [
        [row[i] / 100 for row in rows] for i in range(3)
    ]
