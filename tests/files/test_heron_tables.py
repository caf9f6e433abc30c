import pytest

from fountainstudio.errors import FountainError
from fountainstudio.files.heron_tables import MeasuredTable
from fountainstudio.files.tables import parse_table, read_table

TRACKER = "mass A\nt\tx\ty\n5.000000E-1\t-1.2E-1\t1.250000E0\n1.500000E0\t2.0E-2\t4.020000E0\n"


def read(text, unit="cm"):
    table = MeasuredTable(parse_table(text, "jet.txt"))
    column = table.likely_column
    return table.measurement(column, unit or table.unit_of(column))


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        (TRACKER, "cm"),
        (TRACKER.replace(".", ","), "cm"),
        (TRACKER.replace(".", ",").replace("\t", ";"), "cm"),
        (TRACKER.replace("\t", ","), "cm"),
        ("frame,t,y,v_{y}\n15,0.5,1.25,\n45,1.5,4.02,3\n", "cm"),
        ("0.5 12.5\n1.5 40.2\n", "mm"),
        ("t,h\n0.5,1.25\n1.5,4.02\n", "cm"),
        ("Jet height (mm),Elapsed (ms)\n12.5,500\n40.2,1500\n", None),
        ("Time,Height [cm]\n0:00.5,1.25\n0:01.5,4.02\n", None),
    ],
)
def test_the_same_points_as_people_save_them(text, unit):
    measurement, _ = read(text, unit)
    assert (measurement.times, measurement.heights) == ((0.5, 1.5), (0.0125, 0.0402))


def test_a_file_from_windows(tmp_path):
    (tmp_path / "jet.txt").write_bytes(TRACKER.replace("\n", "\r\n").encode("utf-16"))
    table = MeasuredTable(read_table(tmp_path / "jet.txt"))
    assert table.unit_of(2) is None
    assert table.measurement(2, "in")[0].heights == pytest.approx((0.03175, 0.102108))


@pytest.mark.parametrize("name", ["x", "v_{y}"])
def test_what_is_no_height_is_not_taken_unasked(name):
    assert MeasuredTable(parse_table(f"t,{name}\n0,1\n1,2\n", "jet.txt")).likely_column is None


def test_two_tracked_masses_can_be_told_apart():
    table = MeasuredTable(parse_table("t,x,y,x,y\n0,1,2,3,4\n1,1,3,3,5\n", "jet.txt"))
    assert table.likely_column is None
    assert table.measurement(table.column_named("Y 2"), "m")[0].heights == (4, 5)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("t,y\n0,1\n1,\n2,NaN\n3,2\n", "left out: 2"),
        ("t,y\n0,-1\n1,-2\n", "mostly negative"),
        ("x,y\n0,1\n1,2\n", "Column x was taken as the time"),
    ],
)
def test_what_was_assumed_is_said(text, note):
    assert note in " ".join(read(text)[1])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("frame,y\n0,1\n30,2\n", "frame counts, and is no time"),
        ("t,y (px)\n0,1\n1,2\n", "in pixels"),
        ("t,y (mm)\n0,1\n1,2\n", "is in mm, not cm"),
        ("t,y\n1,1\n0,2\n", "row 3, column 1.*goes back"),
        ("t,y\n0,1\n1,high\n2,2\n", "row 3, column 2.*not a number"),
    ],
)
def test_what_would_be_misread_is_refused(text, cause):
    with pytest.raises(FountainError, match=f"jet.txt.*{cause}"):
        read(text)
