"""Files that earlier programs saved still open whole. The samples are never edited."""

import json
from collections.abc import Mapping
from pathlib import Path

import pytest

import fountainstudio
from fountainstudio.equipment.catalogue import Catalogue
from fountainstudio.files import catalogues
from fountainstudio.files.project_file import PROJECT_FORMAT, read_project, write_project
from fountainstudio.project import Project
from tests.files.stored import storable, used

DATA = Path(__file__).parents[1] / "data"
FORMATS = {".fountain": PROJECT_FORMAT, ".fountain-catalogue": catalogues.CATALOGUE_FORMAT}


def assert_holds(value, stored, place):
    if isinstance(stored, dict):
        if isinstance(value, Mapping):
            assert list(value) == list(stored), place
        for key, inner in stored.items():
            member = value[key] if isinstance(value, Mapping) else getattr(value, key)
            assert_holds(member, inner, f"{place} › {key}")
    elif isinstance(stored, list):
        for index, (item, inner) in enumerate(zip(value, stored, strict=True)):
            assert_holds(item, inner, f"{place} › {index}")
    else:
        assert value == stored, place


@pytest.mark.parametrize("path", sorted(DATA.glob("version-1*")), ids=lambda path: path.name)
def test_every_stored_value_is_read(path):
    stored = json.loads(path.read_bytes())
    del stored["format"], stored["version"]
    assert_holds(FORMATS[path.suffix].read(path), stored, path.name)


@pytest.mark.parametrize(
    ("kind", "suffix"), [(Project, ".fountain"), (Catalogue, ".fountain-catalogue")]
)
def test_the_samples_use_every_stored_field(kind, suffix):
    samples = tuple(FORMATS[suffix].read(path) for path in DATA.glob(f"version-*{suffix}"))
    assert storable(kind) - set(used(samples)) == set(), "add a sample that uses these"


def test_the_full_project_means_what_it_meant(tmp_path):
    project = read_project(DATA / "version-1-full.fountain")
    jets = fountainstudio.check(project).jets
    # 25 frames a second, from 1 m to 6.5 m in 2 s, and mended to 5 m at most from 1 s on.
    assert jets["Centre"].asked[[0, 20, 50]] == pytest.approx([1, 3.2, 5])
    assert jets["Fântână"].asked[-1] == 3.55
    assert project.show.score.beats.tolist() == [-250, 230, 740]
    assert Path(project.show.score.music) == DATA / "music" / "song.mp3"
    assert project.tracing.times_s.tolist() == [0, 0.04, 0.08, 0.12]
    marks = project.tracing.marks("Centre")
    assert marks.proposed.tolist() == [-1, 200.25, 150, 120.5]
    assert marks.flagged.tolist() == [False, False, True, False]
    write_project(tmp_path / "again.fountain", project)
    assert read_project(tmp_path / "again.fountain") == project


def test_the_full_catalogue_serves_as_the_users_own():
    sample = DATA / "version-1-full.fountain-catalogue"
    catalogues.user_catalogue_path().write_bytes(sample.read_bytes())
    own = catalogues.read_user_catalogue()
    assert len(list(own)) == 20
    assert own == read_project(DATA / "version-1-full.fountain").equipment
