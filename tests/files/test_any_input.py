"""Any input gives a result or a message, and a table reads the same however it was saved."""

import csv
import io
import json
import math
import re
from contextlib import suppress
from functools import reduce
from itertools import chain
from operator import getitem
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fountainstudio
from fountainstudio.errors import FountainError
from fountainstudio.files.catalogues import CATALOGUE_FORMAT
from fountainstudio.files.curve_tables import lone_points, nozzle_rows, pump_points
from fountainstudio.files.footage import Footage, write_footage
from fountainstudio.files.heights import heights_of
from fountainstudio.files.heron_tables import MeasuredTable
from fountainstudio.files.project_file import PROJECT_FORMAT
from fountainstudio.files.tables import parse_table, read_table
from fountainstudio.music.decoding import decode
from tests.files.test_project_file import places
from tests.files.workbooks import NUMBER_CELL, open_document, unzipped, zipped
from tests.tunes import audio_of, write_sound

DATA = Path(__file__).parents[1] / "data"


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("any")

    def saved(data, name="input"):
        (folder / name).write_bytes(data)
        return folder / name

    return saved


def heights(table):
    read = heights_of(table, ["Fântână", "Big jet"])
    return [*read.times_ms, read.duration_ms, *chain(*read.heights.values())]


def pump(table):
    read = pump_points(table)
    return [value for point in (*read.head, *read.efficiency) for value in point]


def nozzle(table):
    return [value for row in nozzle_rows(table).rows for value in row]


def measured(table):
    found = MeasuredTable(table)
    column = found.choices[0] if found.likely_column is None else found.likely_column
    read, _ = found.measurement(column, found.unit_of(column) or "m")
    return [*read.times, *read.heights]


# Each reader with a table, and its values in SI.
TABLES = [
    (
        heights,
        ["Time (s)", "Fântână (m)", "Big jet (mm)"],
        [["0", "1.25", "1200"], ["2.5", "2.125", "900"], ["6", "0", "0"]],
        [0, 2500, 6000, 1.25, 2.125, 1.2, 0.9],
    ),
    (
        pump,
        ["Flow (m³/h)", "Head (m)", "Efficiency (%)"],
        [["0", "12.125", "0"], ["3.6", "11", "40"], ["7.2", "8.5", "62"]],
        [0, 12.125, 0.001, 11, 0.002, 8.5, 0, 0, 0.001, 0.4, 0.002, 0.62],
    ),
    (
        nozzle,
        ["Height (m)", "Flow (L/min)", "Head (m)"],
        [["0.5", "30", "0.75"], ["2", "60", "2.625"], ["9", "1200", "14"]],
        [0.5, 0.0005, 0.75, 2, 0.001, 2.625, 9, 0.02, 14],
    ),
    (
        measured,
        ["t (s)", "x (cm)", "y (cm)"],
        [["0", "3", "31.5"], ["0.5", "3", "30"], ["1.125", "4", "28"]],
        [0, 0.5, 1.125, 0.315, 0.3, 0.28],
    ),
]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1250"]
TITLES = ["Site survey", "Măsurători, 12 May 2024", "# saved by a logger", "Rev. 2; draft", ""]


@st.composite
def as_saved(draw, header, body):
    """The table's bytes as some spreadsheet or person might save it."""
    separator, mark = draw(st.sampled_from(",;\t|")), draw(st.sampled_from(".,"))
    case = draw(st.sampled_from([str, str.upper, str.lower]))
    order = draw(st.permutations(range(len(header))))
    pad, spare = draw(st.sampled_from(["", " "])), [""] * draw(st.integers(0, 2))
    brackets = str.maketrans("()", draw(st.sampled_from(["()", "[]"])))
    rows = [[case(name).translate(brackets) for name in header]]
    if draw(st.booleans()):
        rows = list(zip(*(re.split(r" (?=[(\[])", name) for name in rows[0]), strict=True))
    rows += [[cell.replace(".", mark) for cell in row] for row in body]
    rows = [[pad + row[index] for index in order] + spare for row in rows]
    for _ in range(draw(st.integers(0, 2))):
        blank = draw(st.sampled_from([[], [""] * len(header)]))
        rows.insert(draw(st.integers(0, len(rows))), blank)
    titles = [[title] for title in draw(st.lists(st.sampled_from(TITLES), max_size=2))]
    text = io.StringIO(newline="")
    csv.writer(
        text,
        delimiter=separator,
        lineterminator=draw(st.sampled_from(["\n", "\r\n", "\r"])),
        quoting=draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
    ).writerows(titles + rows)
    encoding = draw(st.sampled_from(ENCODINGS))
    written = text.getvalue()
    return (written.replace("³", "3") if encoding == "cp1250" else written).encode(encoding)


@pytest.mark.parametrize(("reader", "header", "body", "expected"), TABLES)
@settings(max_examples=40)
@given(data=st.data())
def test_a_table_reads_the_same_however_saved(saved, reader, header, body, expected, data):
    table = read_table(saved(data.draw(as_saved(header, body))), ["Fântână"])
    assert reader(table) == pytest.approx(expected)


@pytest.mark.parametrize("separator", ";\t|")
def test_a_number_that_could_be_either_is_named(separator):
    number = "1.250" if separator == ";" else "1,250"
    text = f"t;Fântână;Big jet\n0;{number};1\n2;0;0".replace(";", separator)
    with pytest.raises(FountainError, match=r"row 2, column 2: .* could mean 1\.25 or 1250"):
        heights(parse_table(text, "a"))


@pytest.mark.parametrize(
    "text",
    [
        "Frame,Time,Fântână,Big jet\n1,0,1.5,2\n2,4,0,0",
        ",t,Fântână,Big jet\n0,0,1.5,2\n1,4,0,0",
        "t,Fântână,Big jet\n０,１．５,２\n４,０,０",
    ],
)
def test_counters_and_wide_digits(text):
    assert heights(parse_table(text, "a")) == [0, 4000, 1.5, 2]


def test_a_jet_named_time_is_no_time():
    read = heights_of(parse_table("Clock,Time\n0,2\n4,0", "a"), ["Time"])
    assert (read.heights, read.duration_ms) == ({"Time": (2,)}, 4000)


def read_every_way(read):
    for reader in (heights, pump, nozzle, measured, efficiencies):
        with suppress(FountainError):
            assert all(map(math.isfinite, reader(read())))


def efficiencies(table):
    return [value for point in lone_points(table, "efficiency", {"flow": "L/s"}) for value in point]


CELLS = st.sampled_from(
    [
        *("", "0", "1", "2.5", "1,250", "-3", "1e308", "1e-320", "9" * 70, "1:05", "99:99", "5 %"),
        *("9" * 400 + ":00", "3 ft", "nan", "-", '"', "t", "y", "h", "Q", "H (bar)", "Eta", "l/s"),
        *("Time (h)", "Frame", "Fântână", "Big jet", "Height", "(m)", "Notes", "٣", "²", "#N/A"),
    ]
)


@settings(max_examples=100)
@given(st.sampled_from(TABLES), st.data())
def test_any_cells_give_finite_numbers_or_a_message(sample, data):
    rows = [list(row) for row in (sample[1], *sample[2])]
    for _ in range(data.draw(st.integers(1, 5))):
        row, at = data.draw(st.sampled_from(rows)), data.draw(st.integers(0, 3))
        row[at : at + data.draw(st.integers(0, 3))] = data.draw(st.lists(CELLS, max_size=2))
    if data.draw(st.booleans()):
        rows = list(zip(*rows, strict=False))
    read_every_way(lambda: parse_table("\n".join(map(";".join, rows)), "a"))


def damaged(data):
    return st.builds(
        lambda at, cut, new: data[:at] + new + data[at + cut :],
        st.integers(0, len(data)) | st.integers(0, 200),
        st.sampled_from([0, 1, 4, 40, len(data)]),
        st.binary(max_size=4),
    )


WORKBOOKS = [
    (DATA / "inputs" / "heights-time-cells.xlsx").read_bytes(),
    open_document(
        f'<table:table-row table:number-rows-repeated="2">{NUMBER_CELL * 3}</table:table-row>'
    ),
]
ODD_NUMBERS = [b"", b"0", b"-1", b"NaN", b"inf", b"1e999", b"4000000000", b"9" * 30, b"1.5"]


@settings(max_examples=50)
@given(st.sampled_from(WORKBOOKS), st.data())
def test_a_damaged_workbook_gives_finite_numbers_or_a_message(saved, workbook, data):
    members = unzipped(workbook)
    name = data.draw(st.sampled_from(sorted(members)))
    content = members[name]
    numbers = [found.span() for found in re.finditer(rb'[\d.]+(?=["<])', content)]
    if numbers and data.draw(st.booleans()):
        start, end = data.draw(st.sampled_from(numbers))
        members[name] = content[:start] + data.draw(st.sampled_from(ODD_NUMBERS)) + content[end:]
    else:
        members[name] = data.draw(damaged(content))
    with suppress(FountainError):
        table = read_table(saved(zipped(members)))
        read_every_way(lambda: table)


ODD_VALUES = [None, True, "", "R1", "\ud800", [], {}, [[]], 0, -1, 1, 2, 1e-300, 0.001, 300, 1e300]


@pytest.mark.parametrize(
    ("form", "suffix"), [(PROJECT_FORMAT, "fountain"), (CATALOGUE_FORMAT, "fountain-catalogue")]
)
def test_any_value_anywhere_gives_a_sound_record_or_a_message(form, suffix):
    whole = (DATA / f"version-1-full.{suffix}").read_bytes()

    @settings(max_examples=40)
    @given(st.sampled_from(list(places(json.loads(whole)))), st.sampled_from(ODD_VALUES))
    def check(steps, value):
        document = json.loads(whole)
        reduce(getitem, steps[:-1], document)[steps[-1]] = value
        try:
            record = form.from_bytes(json.dumps(document).encode(), "a")
        except FountainError:
            return
        assert form.from_bytes(form.to_bytes(record), "a") == record
        if form is PROJECT_FORMAT:
            with suppress(FountainError):
                assert math.isfinite(fountainstudio.check(record).energy_kj)

    check()


@pytest.mark.parametrize("suffix", [".wav", ".mp3", ".flac", ".ogg", ".m4a"])
def test_damaged_music_gives_sound_or_a_message(saved, tmp_path, suffix):
    sound = write_sound(tmp_path / f"a{suffix}", audio_of(np.sin(np.arange(6000) / 9) / 2))

    @settings(max_examples=15)
    @given(damaged(sound.read_bytes()))
    def check(data):
        with suppress(FountainError):
            audio = decode(saved(data, sound.name))
            assert audio.samples.shape[1] == 2 and len(audio.samples)

    check()


def test_a_damaged_video_gives_pictures_or_a_message(saved, tmp_path):
    frames = [(40 * n, np.full((32, 48, 3), 40 * n, np.uint8)) for n in range(5)]
    write_footage(tmp_path / "a.mp4", frames)

    @settings(max_examples=40)
    @given(damaged((tmp_path / "a.mp4").read_bytes()))
    def check(data):
        with suppress(FountainError), Footage(saved(data)) as footage:
            blank = footage.blank
            assert footage.picture(blank.frames - 1).shape == (blank.height, blank.width, 3)

    check()
