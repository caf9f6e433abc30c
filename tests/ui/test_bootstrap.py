"""First use, in a small copy of the checkout whose packages come from a local folder."""

import errno
import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from ui import bootstrap

APP = """
import json, sys
def main(argv):
    import droplet
    print(json.dumps([droplet.version, argv]))
    return 7
"""


class Checkout:
    def __init__(self, folder):
        self.root = folder / "my fountain ω"
        self.wheels = folder / "wheels"
        self.wheels.mkdir()
        (self.root / "ui").mkdir(parents=True)
        for name in ("main.py", "ui/__init__.py", "ui/bootstrap.py"):
            shutil.copy(bootstrap.ROOT / name, self.root / name)
        (self.root / "ui/app.py").write_text(APP)
        self.require("droplet>=1")

    def require(self, requirement):
        (self.root / "pyproject.toml").write_text(f'[project]\ndependencies = ["{requirement}"]')

    def publish(self, version):
        info = f"droplet-{version}.dist-info"
        with zipfile.ZipFile(self.wheels / f"droplet-{version}-py3-none-any.whl", "w") as wheel:
            wheel.writestr("droplet.py", f"version = {version}")
            metadata = f"Metadata-Version: 2.1\nName: droplet\nVersion: {version}\n"
            wheel.writestr(f"{info}/METADATA", metadata)
            wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
            wheel.writestr(f"{info}/RECORD", "droplet.py,,\n")

    def start(self, *arguments, **variables):
        env = {name: value for name, value in os.environ.items() if not name.startswith("PIP_")}
        env |= {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": self.wheels.as_uri()}
        env |= {"PIP_CONFIG_FILE": os.devnull, **variables}
        return subprocess.Popen(
            [sys.executable, str(self.root / "main.py"), *arguments],
            env=env,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            errors="replace",
        )

    def run(self, *arguments, **variables):
        return finish(self.start(*arguments, **variables))


def finish(process):
    out, err = process.communicate(timeout=120)
    return process.returncode, json.loads(out) if out else None, err


def test_first_use_then_warm_start_then_changed_dependencies(tmp_path):
    checkout = Checkout(tmp_path)
    checkout.publish(1)
    both = [finish(process) for process in [checkout.start("a b"), checkout.start("a b")]]
    assert [result[:2] for result in both] == [(7, [1, ["a b"]])] * 2, both
    assert sum("Installing into .venv: droplet" in err for *_, err in both) == 1

    checkout.require("droplet>=2")
    status, out, err = checkout.run()
    assert (status, out) == (2, None)
    assert "offline" in err and "Traceback" not in err

    # Neither the failed update nor moving the folder costs the working environment.
    checkout.require("droplet>=1")
    checkout.root = checkout.root.rename(tmp_path / "moved")
    assert checkout.run() == (7, [1, []], "")

    checkout.require("droplet>=2")
    checkout.publish(2)
    assert checkout.run()[:2] == (7, [2, []])


def test_python_that_has_the_dependencies_is_used_as_it_is(tmp_path):
    checkout = Checkout(tmp_path)
    (tmp_path / "droplet-1.5.dist-info").mkdir()
    (tmp_path / "droplet.py").write_text("version = 1.5")
    assert checkout.run(PYTHONPATH=str(tmp_path)) == (7, [1.5, []], "")
    assert not (checkout.root / ".venv").exists()


@pytest.fixture
def venv(tmp_path, monkeypatch):
    """Point the set-up at an empty project that needs one absent package."""
    monkeypatch.setattr(bootstrap, "ROOT", tmp_path)
    monkeypatch.setattr(bootstrap, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(bootstrap, "UNFINISHED", tmp_path / ".venv" / bootstrap.UNFINISHED.name)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    (tmp_path / "pyproject.toml").write_text('[project]\ndependencies = ["droplet"]')
    return bootstrap.VENV


def refusal(capsys):
    with pytest.raises(SystemExit) as stop:
        bootstrap.ensure_dependencies([])
    out, err = capsys.readouterr()
    assert (stop.value.code, out) == (2, "")
    return err


@pytest.mark.parametrize("damage", ["interrupted", "no python", "no configuration"])
def test_damaged_environment_is_made_again(venv, monkeypatch, damage):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", venv], check=True)
    packages = Path(bootstrap._venv_search_path()[-1])
    (packages / "droplet-1.dist-info").mkdir()
    (packages / "pip.py").write_text("print('pip')")
    steps = []
    monkeypatch.setattr(bootstrap, "_create_venv", lambda: steps.append("create"))
    monkeypatch.setattr(bootstrap, "_install", lambda *_: steps.append("install"))
    monkeypatch.setattr(bootstrap, "_hand_over", lambda _: steps.append("run"))
    bootstrap.ensure_dependencies([])
    assert steps == ["run"]

    if damage == "interrupted":
        bootstrap.UNFINISHED.touch()
    else:
        Path(bootstrap._venv_python() if damage == "no python" else venv / "pyvenv.cfg").unlink()
    bootstrap.ensure_dependencies([])
    assert steps == ["run", "create", "install", "run"]


def test_read_only_folder_is_explained(venv, monkeypatch, capsys):
    def read_only():
        raise OSError(errno.EROFS, "Read-only file system")

    monkeypatch.setattr(bootstrap, "_setup_lock", read_only)
    assert "Read-only file system. Copy" in refusal(capsys)


def test_missing_venv_module_is_explained(venv, tmp_path, monkeypatch, capsys):
    (tmp_path / "venv.py").write_text("raise SystemExit('ensurepip is not available')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    message = refusal(capsys)
    assert "ensurepip is not available" in message and "apt install python3-venv" in message


@pytest.mark.parametrize(
    ("version", "fits"),
    [
        ("6.7.3", False),
        ("6.8", True),
        ("6.9.1", False),
        ("6.10.0.1", True),
        ("6.12", False),
        ("6.12.0", False),
        ("6.12.1+local", True),
        ("7.0.0", False),
    ],
)
def test_versions_are_compared_as_numbers(tmp_path, version, fits):
    (tmp_path / f"pyside6_essentials-{version}.dist-info").mkdir()
    needed = ["PySide6-Essentials >=6.8, !=6.9.1, !=6.12.0, <7"]
    assert bootstrap.unmet(needed, [str(tmp_path), "absent"]) == ([] if fits else needed)


def test_requirement_that_cannot_be_judged_is_refused():
    with pytest.raises(bootstrap.SetupError, match="droplet~=1"):
        bootstrap.unmet(["droplet~=1.0"], [])


def test_every_declared_requirement_can_be_judged():
    needed = bootstrap.requirements(["test", "dev"])
    assert len(needed) > len(bootstrap.requirements())
    assert bootstrap.unmet(needed, []) == needed


def test_old_python_gets_a_message():
    script = "import sys; sys.version_info = (3, 10); import tests.__main__"
    done = subprocess.run([sys.executable, "-c", script], cwd=bootstrap.ROOT, capture_output=True)
    assert done.returncode == 2
    assert b"needs Python 3.11 or later" in done.stderr
