import json
import os
import unicodedata
from dataclasses import replace
from pathlib import Path

import pytest

from fountainstudio.files.project_file import PROJECT_FORMAT, read_project, write_project
from fountainstudio.show.score import Score
from tests.builders import upb

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs its links and file names")


def linking(music, video=""):
    project = upb(1000)
    show = replace(project.show, score=Score(music=str(music), beats_ms=(0, 500)))
    return replace(project, show=show, tracing=replace(project.tracing, video=str(video)))


def touch(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.touch()
    return path


def save(path, music, video=""):
    """Gives the reference to the music as the file holds it."""
    write_project(touch(path), linking(music, video))
    return json.loads(path.read_bytes())["show"]["score"]["music"]


def music_of(path):
    return read_project(path).show.score.music


def holding(path, stored):
    PROJECT_FORMAT.write(touch(path), linking(stored))
    return path


def test_a_moved_folder_keeps_its_music_and_video(tmp_path):
    old, new = tmp_path / "old", tmp_path / "new"
    song, film = touch(old / "music/Noël.mp3"), touch(old / "film.mp4")
    assert save(old / "a.fountain", song, film) == "music/Noël.mp3"
    old.rename(new)
    assert read_project(new / "a.fountain") == linking(new / "music/Noël.mp3", new / "film.mp4")


def test_saving_elsewhere_points_back_at_the_same_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    song = touch(tmp_path / "one/song.mp3")
    assert save(Path("two/deep/a.fountain"), song) == "../../one/song.mp3"
    assert music_of("two/deep/a.fountain") == str(song)


@pytest.mark.parametrize("stored", ["../gone/song.mp3", "example:plaza.ogg", "x" * 300, "a\0b"])
def test_a_reference_outlives_its_file(tmp_path, stored):
    path = holding(tmp_path / "show/a.fountain", stored)
    assert save(path, music_of(path)) == stored
    assert read_project(path).show.score.beats_ms == (0, 500)


@posix_only
@pytest.mark.parametrize("stored", ["D:\\Music\\song.mp3", "D:/song.mp3", "\\\\nas\\a\\song.mp3"])
def test_another_systems_path_is_kept_as_it_is(tmp_path, stored):
    path = holding(tmp_path / "a.fountain", stored)
    assert save(path, music_of(path)) == stored


@pytest.mark.parametrize("stored", ["../gone/song.mp3", "D:\\Music\\song.mp3", "/gone/song.mp3"])
def test_music_that_is_not_at_its_path_is_sought_beside_the_project(tmp_path, stored):
    song = touch(tmp_path / "song.mp3")
    assert music_of(holding(tmp_path / "a.fountain", stored)) == str(song)


@pytest.mark.parametrize("stored", ["music/song.mp3", "music\\song.mp3", "Music/SONG.mp3"])
def test_the_stored_path_comes_first_however_it_is_spelt(tmp_path, stored):
    song = touch(tmp_path / "music/song.mp3")
    touch(tmp_path / "song.mp3")
    assert song.samefile(music_of(holding(tmp_path / "a.fountain", stored)))


@pytest.mark.parametrize(("stored", "on_disk"), [("NFC", "NFD"), ("NFD", "NFC")])
def test_accents_match_however_the_system_stores_them(tmp_path, stored, on_disk):
    song = touch(tmp_path / unicodedata.normalize(on_disk, "Fêtes/Noël.mp3"))
    path = holding(tmp_path / "a.fountain", unicodedata.normalize(stored, "Fêtes/Noël.mp3"))
    assert song.samefile(music_of(path))


def test_another_drive_keeps_an_absolute_path(tmp_path, monkeypatch):
    def across_drives(*paths):
        raise ValueError("path is on mount 'D:', start on mount 'C:'")

    song, path = touch(tmp_path / "d/song.mp3"), tmp_path / "c/a.fountain"
    with monkeypatch.context() as patch:
        patch.setattr(os.path, "relpath", across_drives)
        stored = save(path, song)
    assert (stored, music_of(path)) == (song.as_posix(), str(song))


@posix_only
def test_symbolic_links_lead_to_the_same_music(tmp_path):
    real, link = tmp_path / "disk/deep/shows", tmp_path / "shows"
    inside, outside = touch(real / "in.mp3"), touch(tmp_path / "library/out.mp3")
    link.symlink_to(real)
    (real / "songs").symlink_to(outside.parent)
    (tmp_path / "shortcut.fountain").symlink_to(real / "a.fountain")
    for song, stored in (
        (link / "in.mp3", "in.mp3"),
        (inside, "in.mp3"),
        (link / "songs/out.mp3", "songs/out.mp3"),
        (outside, "../../../library/out.mp3"),
    ):
        assert save(link / "a.fountain", song) == stored
        for path in (link / "a.fountain", real / "a.fountain", tmp_path / "shortcut.fountain"):
            assert song.samefile(music_of(path))


@posix_only
@pytest.mark.parametrize("name", ["example:plaza.ogg", "AC\\DC.mp3", "\\a.mp3", "C:song.mp3"])
def test_a_name_that_looks_like_something_else_is_still_a_file(tmp_path, name):
    song = touch(tmp_path / name)
    save(tmp_path / "a.fountain", song)
    assert music_of(tmp_path / "a.fountain") == str(song)
