import json
import re
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from operator import getitem
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fountainstudio.errors import FountainError
from fountainstudio.files.documents import format as document_format
from fountainstudio.files.project_file import PROJECT_FORMAT, read_project, write_project
from fountainstudio.show.timeline import SHAPES, Key, Show, Track

SAMPLE = Path(__file__).parents[1] / "data" / "version-1.fountain"
BYTES = SAMPLE.read_bytes()
PROJECT = read_project(SAMPLE)
REMOVED = object()
quick = settings(max_examples=150, deadline=None, derandomize=True, database=None)


def read(data):
    return PROJECT_FORMAT.from_bytes(data, "a.fountain")


def edited(steps, value):
    document = json.loads(BYTES)
    parent = reduce(getitem, steps[:-1], document)
    if value is REMOVED:
        del parent[steps[-1]]
    else:
        parent[steps[-1]] = value
    return json.dumps(document).encode()


def places(node, steps=()):
    if isinstance(node, dict | list):
        for step in node if isinstance(node, dict) else range(min(len(node), 2)):
            yield (*steps, step)
            yield from places(node[step], (*steps, step))


def test_version_1_still_opens():
    assert len(PROJECT.installation.jets) == 12
    assert PROJECT.equipment.pumps[0].head.coefficients == (5.23, 260.17, -1.43e6)
    assert {clip.effect.kind for clip in PROJECT.show.clips} == {"pop-up", "wave", "splash"}


keys = st.builds(Key, st.integers(0, 10**7), st.floats(0, 300), st.sampled_from(list(SHAPES)))


@settings(quick, max_examples=30)
@given(st.lists(keys, max_size=8), st.text())
def test_round_trip_is_exact(keyframes, notes):
    show = replace(PROJECT.show, tracks={"J2": Track.of(keyframes)})
    project = replace(PROJECT, show=show, notes=notes)
    data = PROJECT_FORMAT.to_bytes(project)
    assert read(data) == project
    assert PROJECT_FORMAT.to_bytes(read(data)) == data


def test_a_saved_file_is_readable_even_with_numpy_values(tmp_path):
    track = Track((np.int64(0), 500), (np.float32(1.5), 2.0), ("hold", "hold"))
    write_project(tmp_path / "a.fountain", replace(PROJECT, show=Show(tracks={"J1": track})))
    text = (tmp_path / "a.fountain").read_text(encoding="utf-8")
    assert '"times_ms": [0, 500],\n' in text
    assert "Pîrăianu" in text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_windows_editor_may_save_it(encoding):
    assert read(BYTES.decode().replace("\n", "\r\n").encode(encoding)) == PROJECT


def test_numbers_take_their_declared_type():
    assert repr(read(edited(("show", "frame_rate"), 25.0)).show.frame_rate) == "25"
    assert repr(read(edited(("season", "tariff"), 2)).season.tariff) == "2.0"


EFFECT = ("show", "clips", -1, "effect")
AT_EFFECT = "show › clips › 7 › effect"


@pytest.mark.parametrize(
    ("steps", "value", "message"),
    [
        ((*EFFECT, "period"), "1", f"{AT_EFFECT} › period: this must be a number, not the text"),
        ((*EFFECT, "period"), True, "period: this must be a number, not true"),
        ((*EFFECT, "period"), float("nan"), "period: this must be a finite number, not NaN"),
        ((*EFFECT, "period"), -1, f"{AT_EFFECT} › period: Period must be from"),
        ((*EFFECT, "backwards"), 1, "backwards: this must be true or false, not 1"),
        ((*EFFECT, "perod"), 1, f"{AT_EFFECT} › perod: this key is unknown"),
        ((*EFFECT, "kind"), "laser", f"{AT_EFFECT}: the kind must be one of"),
        (("show", "frame_rate"), True, "frame_rate: this must be a number, not true"),
        (("show", "frame_rate"), 2.5, "frame_rate: this must be a whole number, not 2.5"),
        (("show", "tracks", "J1", "heights", 1), "2", "tracks › J1 › heights › 2: this must be"),
        (("name",), 7, "name: this must be text"),
        (("name",), "\ud800", "name: this must be valid Unicode"),
        (("installation",), REMOVED, "installation: this is missing"),
        (("installation", "jets", 0, "nozzle"), "X", "J1 uses the nozzle “X”"),
        (("format",), "other", "not a Fountain Studio project"),
        (("version",), True, "version: this must be a whole number"),
        (("version",), 999, "a newer Fountain Studio"),
    ],
)
def test_a_wrong_value_is_named_by_place_and_cause(steps, value, message):
    with pytest.raises(FountainError, match=r"^a\.fountain.*" + re.escape(message)):
        read(edited(steps, value))


DAMAGE = {
    "the file is empty": b"",
    "line 2, column 10: the file ends too early": b'{\n  "a": [1',
    "line 2, column 3: this is not UTF-8": b'{\n "\xe9": 1}',
    "season › tariff: this key is given twice": BYTES.replace(b'"tariff"', b'"tariff":1,"tariff"'),
    "nested more than": b"[" * 100_000,
    "1 › 1: lists and objects are nested": b"[" * 40 + b"]" * 40,
    "digits": b"9" * 5000,
}


@pytest.mark.parametrize("message", DAMAGE)
def test_damaged_json_is_explained(message):
    with pytest.raises(FountainError, match=message):
        read(DAMAGE[message])


def test_the_size_limit_holds_both_ways_and_keeps_the_old_file(tmp_path, monkeypatch):
    monkeypatch.setattr(document_format, "LARGEST_FILE_BYTES", 1000)
    path = tmp_path / "a.fountain"
    path.write_bytes(BYTES)
    with pytest.raises(FountainError, match="past the limit"):
        read_project(path)
    with pytest.raises(FountainError, match="not written"):
        write_project(path, replace(PROJECT, name="New"))
    assert path.read_bytes() == BYTES


def test_upgrades_run_in_order_from_the_file_s_version():
    def adding(letter):
        return lambda content: content | {"name": content["name"] + letter}

    third = replace(PROJECT_FORMAT, upgrades=(adding("a"), adding("b")))
    assert third.from_bytes(BYTES, "").name == PROJECT.name + "ab"
    assert third.from_bytes(edited(("version",), 2), "").name == PROJECT.name + "b"
    assert third.from_bytes(third.to_bytes(PROJECT), "") == PROJECT
    with pytest.raises(FountainError, match="not a whole version 1 project"):
        third.from_bytes(edited(("name",), REMOVED), "")


values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=4),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.just("kind"), inner),
    max_leaves=4,
)
value_damage = st.builds(
    edited, st.sampled_from(list(places(json.loads(BYTES)))), values | st.just(REMOVED)
)
byte_damage = st.builds(
    lambda at, cut, noise: BYTES[:at] + noise + BYTES[at + cut :],
    st.integers(0, len(BYTES)),
    st.integers(0, 40),
    st.binary(max_size=4),
)


@quick
@given(value_damage | byte_damage)
def test_damage_gives_a_sound_project_or_a_message(data):
    project = None
    with suppress(FountainError):
        project = read(data)
    assert project is None or read(PROJECT_FORMAT.to_bytes(project)) == project
