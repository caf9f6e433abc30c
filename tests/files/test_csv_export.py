import csv
from dataclasses import replace

import numpy as np
import pytest

import fountainstudio
from fountainstudio.files.csv_export import write_heights, write_speeds
from fountainstudio.files.heights import import_heights
from fountainstudio.show.timeline import Key, Show, Track

NAMES = [
    "=1+1",
    "'=1+1",
    "<b>x</b>",
    'a;b "c"',
    "Noël",
    "7",
    "Arch (m)",
    "Arch",
    "-1",
    "@a,b",
    "cm",
]


@pytest.fixture(scope="module")
def upb():
    return fountainstudio.load("example:upb")


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def steps(*heights):
    return Track.of(Key(second * 1000, height, "hold") for second, height in enumerate(heights))


def assert_round_trip(project, path, onto=None):
    before = fountainstudio.check(project)
    write_heights(path, before)
    imported, _ = import_heights(onto or project, path)
    after = fountainstudio.check(imported)
    assert imported.show.duration_ms == project.show.duration_ms
    for name, run in before.jets.items():
        assert np.array_equal(after.jets[name].asked, run.asked)
    assert after.as_dict() == before.as_dict()
    return after


def test_the_example_survives_a_round_trip(upb, tmp_path):
    assert_round_trip(upb, tmp_path / "show.csv")
    rows = rows_of(tmp_path / "show.csv")
    assert len(rows) == upb.show.frames + 2
    assert set(rows[-1][1:]) == {"0"}


@pytest.mark.parametrize("rate", [1, 7, 30, 40, 60, 200])
def test_any_frame_rate_survives_a_round_trip(upb, tmp_path, rate):
    rise = Track.of([Key(0, 0), Key(1500, 3)])
    show = Show(duration_ms=2011, frame_rate=rate, tracks={"J2": rise})
    assert_round_trip(replace(upb, show=show), tmp_path / "show.csv", onto=upb)


@pytest.mark.parametrize(("share", "feasible"), [(1, True), (1 + 1e-6, False)])
def test_the_verdict_at_the_limit_survives(upb, tmp_path, share, feasible):
    highest = fountainstudio.check(upb).jets["J1"].circuit.band.highest_height
    show = Show(duration_ms=3000, tracks={"J1": steps(highest * share)})
    assert assert_round_trip(replace(upb, show=show), tmp_path / "show.csv").feasible == feasible


@pytest.mark.parametrize("names", [NAMES, *([name] for name in NAMES)], ids=" ".join)
def test_names_stay_text_and_survive(upb, tmp_path, names):
    jets = tuple(replace(upb.installation.jets[0], name=name) for name in names)
    tracks = {name: steps(1 + index / 10) for index, name in enumerate(names)}
    project = replace(
        upb,
        installation=replace(upb.installation, jets=jets, groups=()),
        show=Show(duration_ms=100, tracks=tracks),
    )
    write_speeds(tmp_path / "speeds.csv", assert_round_trip(project, tmp_path / "heights.csv"))
    for file in ("heights.csv", "speeds.csv"):
        headings = rows_of(tmp_path / file)[0][1:]
        assert all(name in heading for name, heading in zip(names, headings, strict=True))
        assert not any(heading.startswith(tuple("=+-@")) for heading in headings)


def test_speeds_are_capped_at_the_limit_and_zero_when_off(upb, tmp_path):
    show = Show(duration_ms=2000, tracks={"J1": steps(0, 9)})
    write_speeds(tmp_path / "speeds.csv", fountainstudio.check(replace(upb, show=show)))
    header, *rows = rows_of(tmp_path / "speeds.csv")
    assert header[:2] == ["Time at 40 fps (s)", "J1 (ω)"]
    assert [row[:2] for row in rows[39:41]] == [["0.975", "0.000000"], ["1.000", "1.200000"]]
