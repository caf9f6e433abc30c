from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fountainstudio
from fountainstudio.errors import FountainError
from fountainstudio.files.heights import heights_of, import_heights, read_heights
from fountainstudio.files.tables import parse_table

INPUTS = Path(__file__).parents[1] / "data" / "inputs"
SAMPLES = sorted(INPUTS.glob("heights-*"))
JETS = [f"J{number}" for number in range(1, 13)]


def read(text, jets=("J1", "J2")):
    return heights_of(parse_table(text, "show.csv"), jets)


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_every_sample_holds_the_same_heights(path):
    table = read_heights(path, JETS)
    assert table.times_ms == (0, 3000, 6000, 58000, 61500)
    assert table.duration_ms == 65000
    assert table.heights["J1"] == (1.25, 0.8, 2, 0, 3.55)
    assert table.heights["J12"] == (0, 3.55, 2, 3.8, 3.55)
    assert table == read_heights(INPUTS / "heights-clean.csv", JETS)
    assert table.notes == ()


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_every_sample_plays_with_the_same_energy(path):
    example = fountainstudio.load("example:upb")
    project, notes = import_heights(example, path)
    analysis = fountainstudio.check(project)
    assert analysis.feasible
    assert analysis.energy_kj == pytest.approx(19.889, abs=5e-4)
    assert (project.installation, project.show.clips, notes) == (example.installation, (), ())


def test_repeated_heights_make_no_keyframes_and_brief_ones_are_told(tmp_path):
    path = tmp_path / "show.csv"
    path.write_text("t,J1\n1,2\n2,2\n3.001,1\n3.002,3\n4,0")
    project, notes = import_heights(fountainstudio.load("example:upb"), path)
    assert project.show.track("J1").keys == [
        (1000, 2, "hold"),
        (3001, 1, "hold"),
        (3002, 3, "hold"),
    ]
    assert "not played, the first at 0:03.001" in notes[-1]
    asked = fountainstudio.check(project).jets["J1"].asked
    assert (asked[39], asked[40], asked[-1]) == (0, 2, 3)


def test_a_last_row_that_is_not_zeros_lasts_as_long_as_the_step_before():
    table = read("0,1,1\n2,1,0\n5,0,2")
    assert (table.times_ms, table.duration_ms) == ((0, 2000, 5000), 8000)


@pytest.mark.parametrize(
    ("heading", "end", "milliseconds"),
    [
        ("t", "1:05.5", 65500),
        ("t", "0:01:05", 65000),
        ("Time (ms)", "250", 250),
        ("time_min", "1.5", 90000),
        ("Time (m:ss.s)", "1:05", 65000),
        ("Time (h:mm)", "0:05", 300000),
    ],
)
def test_times(heading, end, milliseconds):
    assert read(f"{heading},J1\n0,1\n{end},0").duration_ms == milliseconds


@pytest.mark.parametrize(
    ("text", "first_jet", "note"),
    [
        ("t,J1,J2\n0,1,1\n1,,2\n2,0,0", (1, 1), "row 3, column 2 keeps the height above"),
        ("t,J1,J2\n0,,\n1,1,2\n2,0,0", (0, 1), "2 empty cells, the first in row 2, column 2"),
        ("0,,1\n1,,2\n2,,0", (0, 0), "3 empty cells"),
        ("t,j1 (ft)\n0,10\n2,0", (3.048,), "J2 has no column and stays off"),
        ("t,J1,J2\n4,1,1\n5,0,0", (1,), "0:04.0. The jets are off until then"),
        ("t,J1,J2,Notes\n0,1,1,go\n5,0,0,", (1,), "Column 4, “Notes”, was left out"),
        ("t,J1,J2\n0,1,1\nFinale\n5,0,0", (1,), "Row 3 holds only text"),
        ("Heights in cm\nt,J1,J2\n0,1,1\n5,0,0", (1,), "The title mentions “cm”"),
        ("t,J1 (cm),J2\n0,1,1\n5,0,0", (0.01,), "No unit is named for J2"),
    ],
)
def test_assumptions_are_told(text, first_jet, note):
    table = read(text)
    assert table.heights["J1"] == first_jet
    assert len(table.notes) == 1
    assert note in table.notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("t,J1,J2\n0,1,-2\n1,0,0", "row 2, column 3: the height “-2” is negative"),
        ("t,J1,J2\n0,high,2\n1,0,0", "row 2, column 2: “high” is not a number"),
        ("t,J1\n0,high\n1,2\n2,0", "row 2, column 2: “high” is not a number"),
        ("0,high\n1,2\n2,0", "row 1, column 2: “high” is not a number"),
        ("t,J1\nstart,1\n1,2\n2,0", "row 2, column 1: “start” is not a number"),
        ("t,J1\n0,1\n#REF!,2\n2,0", "row 3, column 1: “#REF!” is not a number"),
        ("t,J1\n0,NaN\n1,0", "row 2, column 2: “NaN” is not a number"),
        ("t,J1\n0,1\n5,2\n\n3,0", "row 5, column 1: the time “3” goes back from “5” in row 3"),
        ("t,J1\n0,1\n0.0002,2\n3,0", "row 3, column 1: the time “0.0002” repeats"),
        ("t,J1\n-1,1\n3,0", "row 2, column 1: the time “-1” is negative"),
        ("t,J1\n0,1\n1:75,0", "row 3, column 1: “1:75” is not a time"),
        ("t,J1\n0,1\n1e9,0", "row 3, column 1: .* past the longest show"),
        ("t,J1\n0,3550\n1,0", "row 2, column 2: .* another unit"),
        ("t,J1,J9\n0,1,1\n1,0,0", "row 1, column 3: no jet is named “J9”"),
        ("t,J1,j1 (m)\n0,1,1\n1,0,0", "row 1, column 3: J1 already has column 2"),
        ("t,J1,\n0,1,1\n1,0,0", "row 1, column 3: this column has no heading"),
        ("t,J1 (yd)\n0,1\n1,0", "row 1, column 2: “yd” is not a known unit of length"),
        ("t,J1\ns,yd\n0,1\n1,0", "row 2, column 2: “yd” is not a known unit of length"),
        ("t,J1 (cm)\ns,m\n0,1\n1,0", "row 2, column 2: “cm or m” is not a known unit"),
        ("t (bars),J1\n0,1\n1,0", "row 1, column 1: “bars” is not a known unit of time"),
        ("J1,J2\n0,1\n1,0", "row 1, column 1: the first column must be time"),
        ("Frame,J1\n0,1\n1,0", "row 1, column 1: the first column must be time"),
        ("0,1,1,1\n1,0,0,0", "row 1, column 4: there are 3 columns of heights and only 2 jets"),
        ("t,J1\n0,1", "row 2, column 1: one row does not tell how long"),
        ("t,J1\n0,0", "row 2, column 1: a last row of zeros marks the end"),
    ],
)
def test_refusals_name_file_row_column_and_cause(text, message):
    with pytest.raises(FountainError, match=rf"^show\.csv, {message}"):
        read(text)


@st.composite
def damaged_samples(draw):
    data = draw(st.sampled_from(SAMPLES)).read_bytes()
    start = draw(st.integers(0, len(data)))
    return data[:start] + draw(st.binary(max_size=4)) + data[start + draw(st.integers(0, 30)) :]


PIECES = [*',;\t \n\n\n"#%:.-e', "0", "1", "250", "J1", "t", "(cm)", "s", "sep=", "é"]
SCRAPS = st.lists(st.sampled_from(PIECES), max_size=40).map(lambda parts: "".join(parts).encode())


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(data=st.binary(max_size=100) | damaged_samples() | SCRAPS)
def test_any_bytes_give_heights_or_a_message(tmp_path_factory, data):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_bytes(data)
    try:
        table = read_heights(path, JETS)
    except FountainError as error:
        assert str(error).startswith("any.csv")
    else:
        times = [*table.times_ms, table.duration_ms]
        assert times == sorted(set(times))
        for column in table.heights.values():
            assert len(column) == len(table.times_ms)
            assert all(0 <= height < 1000 for height in column)
