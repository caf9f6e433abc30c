"""Input past a limit is refused before it is built, and the manual states the limits."""

import json
import tracemalloc
import zipfile
from pathlib import Path

import pytest

import fountainstudio
from fountainstudio import limits, params
from fountainstudio.errors import FountainError
from fountainstudio.files.documents import parsing
from fountainstudio.files.project_file import PROJECT_FORMAT, write_project
from fountainstudio.files.tables import parse_table, read_table
from fountainstudio.music.decoding import LONGEST_MUSIC_MINUTES
from fountainstudio.tracing.measurements import LARGEST_SIDE
from fountainstudio.tracing.packing import MOST_FRAMES
from tests.builders import upb
from tests.files.workbooks import NUMBER_CELL, open_document

MB = 10**6


def refusal(read, *arguments, within):
    """The message, which must come within so many bytes of memory."""
    tracemalloc.start()
    try:
        with pytest.raises(FountainError) as raised:
            read(*arguments)
        assert tracemalloc.get_traced_memory()[1] < within
    finally:
        tracemalloc.stop()
    return str(raised.value)


def project_with(jets, **show):
    document = json.loads(PROJECT_FORMAT.to_bytes(upb()))
    jet = upb().installation.jets[0]
    first = {"elevation": 1, "nozzle": jet.nozzle, "circuit": jet.circuit}
    document["installation"]["jets"] = [first | {"name": f"J{n + 1}"} for n in range(jets)]
    document["show"] |= show
    return json.dumps(document).encode()


def test_a_project_at_the_limits_opens():
    project = PROJECT_FORMAT.from_bytes(project_with(5000, duration_ms=500_000), "a")
    assert len(project.installation.jets) * project.show.frames == 100_000_000
    longest = PROJECT_FORMAT.from_bytes(project_with(173, duration_ms=14_400_000), "a")
    assert longest.show.frames == 576_000


@pytest.mark.parametrize(
    ("jets", "show", "words"),
    [
        (5001, {}, "installation › jets: there are 5,001 jets, and the limit is 5,000"),
        (174, {"duration_ms": 14_400_000}, "174 jets × 576000 frames is past the limit"),
        (12, {"duration_ms": 14_400_001}, "show › duration_ms"),
        (12, {"frame_rate": 201}, "show › frame_rate"),
    ],
)
def test_a_project_one_step_past_them_is_refused(jets, show, words):
    assert words in refusal(
        PROJECT_FORMAT.from_bytes, project_with(jets, **show), "a", within=9 * MB
    )


@pytest.mark.parametrize(
    ("piece", "count", "words"),
    [(b"[],", 2_000_001, "2,000,000 lists and objects"), (b"[", 100_000, "more than 32 deep")],
)
def test_crowded_or_deep_json_is_refused(piece, count, words):
    assert words in refusal(PROJECT_FORMAT.from_bytes, b"[" + piece * count, "a", within=MB)


def test_a_project_that_could_not_be_read_again_is_not_written(tmp_path, monkeypatch):
    project = upb()
    monkeypatch.setattr(parsing, "MOST_LISTS_AND_OBJECTS", 10)
    with pytest.raises(FountainError, match="was not written"):
        write_project(tmp_path / "a.fountain", project)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("name", "size", "words"), [("a.fountain", 201 * MB, "200 MB"), ("a.csv", 68 * MB, "64 MB")]
)
def test_a_large_file_is_not_read(tmp_path, name, size, words):
    with (tmp_path / name).open("wb") as file:
        file.truncate(size)
    assert words in refusal(fountainstudio.load, tmp_path / name, within=9 * MB)


@pytest.mark.parametrize(
    ("line", "count", "words"),
    [
        ("0,0\n", 3_000_001, "3,000,000 rows"),
        ("0,0\r", 3_000_001, "3,000,000 rows"),
        ("0;", 1_000_000, "16,384 columns"),
        ("0 ", 1_000_000, "16,384 columns"),
    ],
)
def test_a_large_table_is_not_split_into_cells(line, count, words):
    assert words in refusal(parse_table, line * count, "a", within=9 * MB)


def test_too_many_cells_are_refused():
    with pytest.raises(FountainError, match="20,000,000 cells"):
        parse_table("sep=,\n" + ("0" + "," * 9999 + "\n") * 2001, "a")


def test_a_far_cell_in_an_ods_file_is_refused_and_empty_ones_are_not(tmp_path):
    filled = f"<table:table-row>{NUMBER_CELL * 2}</table:table-row>"
    gap = '<table:table-cell table:number-columns-repeated="1000"/>'
    blank = f'<table:table-row table:number-rows-repeated="20000">{gap}</table:table-row>'
    (path := tmp_path / "a.ods").write_bytes(open_document(filled + blank))
    assert read_table(path).body == [[1, 1]]
    far = f"<table:table-row>{gap}{NUMBER_CELL}</table:table-row>"
    path.write_bytes(open_document(filled + blank + far))
    assert "row 20002, column 1001" in refusal(read_table, path, within=MB)


def test_a_binary_workbook_whose_size_cannot_be_told_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.xlsb", "w") as archive:
        archive.writestr("xl/workbook.bin", b"")
    with pytest.raises(FountainError, match=r"binary workbook\. Save it as XLSX"):
        read_table(tmp_path / "a.xlsb")


def test_the_manual_states_each_limit():
    page = (Path(__file__).parents[2] / "docs" / "limits.md").read_text(encoding="utf-8")
    in_units = {
        "LONGEST_SHOW_MS": 3_600_000,
        "LARGEST_FILE_BYTES": MB,
        "LARGEST_TABLE_BYTES": 2**20,
        "LARGEST_UNPACKED_BYTES": 2**20,
    }
    values = [v / in_units.get(name, 1) for name, v in vars(limits).items() if name.isupper()]
    values += [params.LONGEST_NAME, params.LONGEST_TEXT]
    values += [LONGEST_MUSIC_MINUTES, LARGEST_SIDE, MOST_FRAMES]
    assert [value for value in values if f"| {value:,.0f} " not in page] == []
