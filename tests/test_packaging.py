"""An installed copy holds the whole program under one name."""

import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
INSTALLED_AS = {
    "fountainstudio": "fountainstudio",
    "ui": "fountainstudio/ui",
    "resources": "fountainstudio/resources",
    "docs": "fountainstudio/docs",
}


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    source = tmp_path_factory.mktemp("source")
    for folder in [*INSTALLED_AS, "tests"]:
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns(".*"))
    for name in ("pyproject.toml", "LICENSE", "main.py"):
        shutil.copy(ROOT / name, source)
    (source / "README.md").write_text("Fountain Studio")
    for name in ("ui/new/deep/__init__.py", "resources/new/data.bin", "ui/__pycache__/old.pyc"):
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        (source / name).touch()
    return source


@pytest.fixture(scope="module")
def wheel(source):
    build = "from setuptools.build_meta import build_wheel; build_wheel('dist')"
    done = subprocess.run([sys.executable, "-c", build], cwd=source, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    with zipfile.ZipFile(next(source.glob("dist/*.whl"))) as archive:
        yield archive


def test_wheel_holds_every_module_and_resource_and_nothing_else(source, wheel):
    expected = {
        f"{target}/{path.relative_to(source / folder).as_posix()}"
        for folder, target in INSTALLED_AS.items()
        for path in (source / folder).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    assert {name for name in wheel.namelist() if ".dist-info/" not in name} == expected


def test_wheel_adds_one_top_level_name(wheel):
    names = {name.partition("/")[0] for name in wheel.namelist()}
    assert {name for name in names if not name.endswith(".dist-info")} == {"fountainstudio"}


def test_installed_command_checks_the_example_without_the_checkout(wheel, tmp_path):
    wheel.extractall(tmp_path)
    command = (
        "import sys, importlib.metadata as m; "
        "sys.exit(next(m.distributions(path=['.'])).entry_points['fountainstudio'].load()())"
    )
    done = subprocess.run(
        [sys.executable, "-E", "-c", command, "check", "example:upb", "--json"],
        cwd=tmp_path,
        capture_output=True,
    )
    assert done.returncode == 0, done.stderr.decode()
    assert b'"feasible"' in done.stdout
