import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from fountainstudio.equipment.catalogue import Catalogue
from fountainstudio.equipment.parts import Light
from fountainstudio.errors import FountainError
from fountainstudio.files import catalogues

DATA = Path(__file__).parents[1] / "data"


def add_light(name):
    light = Light(name=name, power=5)
    return catalogues.change_user_catalogue(lambda own: own.with_part(light))


def test_a_catalogue_reopens_as_it_was_saved(tmp_path):
    catalogues.write_catalogue(tmp_path / "a", catalogues.bundled_catalogue())
    assert catalogues.read_catalogue(tmp_path / "a") == catalogues.bundled_catalogue()


def test_version_1_still_opens():
    read = catalogues.read_catalogue(DATA / "version-1.fountain-catalogue")
    assert len(list(read)) == 5
    assert read.pumps[0].head.points[0] == (0, 8.75)
    assert read.pipes[0].bore == pytest.approx(0.028)


def test_a_project_is_not_a_catalogue():
    with pytest.raises(FountainError, match="not a Fountain Studio catalogue"):
        catalogues.read_catalogue(DATA / "version-1.fountain")


def test_windows_that_save_at_once_lose_nothing(tmp_path, monkeypatch):
    monkeypatch.setenv("FOUNTAINSTUDIO_HOME", str(tmp_path / "new" / "folder"))
    assert catalogues.read_user_catalogue() == Catalogue()
    names = [f"Light {number}" for number in range(12)]
    with ThreadPoolExecutor(4) as windows:
        list(windows.map(add_light, names))
    assert {light.name for light in catalogues.read_user_catalogue()} == set(names)


def test_a_window_that_keeps_the_lock_is_reported(monkeypatch):
    monkeypatch.setattr(catalogues, "_LOCK_WAIT_S", 0.01)
    with pytest.raises(FountainError, match="another window"):
        catalogues.change_user_catalogue(lambda _: add_light("A"))
    assert len(add_light("B").lights) == 1


@pytest.mark.parametrize("content", [b"", b'{"format": "fountain-studio-catalogue", "vers'])
def test_a_damaged_catalogue_is_never_overwritten(content):
    path = catalogues.user_catalogue_path()
    path.write_bytes(content)
    with pytest.raises(FountainError, match=path.name):
        add_light("A")
    assert path.read_bytes() == content


def test_the_bundled_catalogue_loads_without_scipy():
    code = (
        "import sys; from fountainstudio.files.catalogues import bundled_catalogue;"
        "bundled_catalogue(); sys.exit('scipy' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True, cwd=DATA.parents[1])
