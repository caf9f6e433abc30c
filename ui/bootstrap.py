"""Provide the dependencies for a checkout, in `.venv` when the running Python lacks them.

This runs before anything is installed, so it uses the standard library alone.
"""

import contextlib
import operator
import os
import re
import signal
import subprocess
import sys
import time
import tomllib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
# Present while .venv is being changed. Found later, it means that the change was cut short.
UNFINISHED = VENV / "unfinished-install"

_REQUIREMENT = re.compile(r"([\w.-]+)((?:(?:[<>=!]=|[<>])\d+(?:\.\d+)*,?)*)")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
_PRINT_SEARCH_PATH = (
    "import sys; assert sys.version_info >= (3, 11) and sys.prefix != sys.base_prefix; "
    "print(*sys.path, sep='\\n')"
)


class SetupError(Exception):
    """The dependencies cannot be provided. The message is written for the user."""


def ensure_dependencies(arguments: Sequence[str], extras: Sequence[str] = ()) -> None:
    """Return if this Python has the dependencies; else run `python ARGUMENTS` in `.venv`."""
    try:
        needed = requirements(extras)
        inside_venv = Path(sys.prefix).resolve() == VENV.resolve()
        if not inside_venv and not unmet(needed, sys.path):
            return
        if not _is_ready(needed):
            _prepare(needed)
        elif inside_venv:
            return
        _hand_over(arguments)
    except SetupError as error:
        _say(str(error))
        sys.exit(2)
    except KeyboardInterrupt:
        _say("Set-up was interrupted. Run the same command again to finish it.")
        sys.exit(130)


def requirements(extras: Sequence[str] = ()) -> list[str]:
    """The dependencies that pyproject.toml declares, with those of the named extras."""
    path = ROOT / "pyproject.toml"
    try:
        project = tomllib.loads(path.read_text(encoding="utf-8"))["project"]
        optional = [item for extra in extras for item in project["optional-dependencies"][extra]]
        return [*project["dependencies"], *optional]
    except (OSError, ValueError, KeyError) as error:
        raise SetupError(f"The dependencies cannot be read from {path}: {error}") from error


def unmet(needed: Sequence[str], search_path: Sequence[str]) -> list[str]:
    """The requirements that no package on `search_path` fits."""
    installed: dict[str, str] = {}
    for record in _install_records(search_path):
        name, _, version = record.stem.partition("-")
        installed.setdefault(_canonical(name), version)
    return [requirement for requirement in needed if not _is_met(requirement, installed)]


def _install_records(search_path: Sequence[str]) -> list[Path]:
    # Folder names hold all that is needed; importlib.metadata would slow every start.
    records: list[Path] = []
    for folder in search_path:
        with contextlib.suppress(OSError):
            records += sorted(p for p in Path(folder).iterdir() if p.suffix == ".dist-info")
    return records


def _is_met(requirement: str, installed: dict[str, str]) -> bool:
    match = _REQUIREMENT.fullmatch(requirement.replace(" ", ""))
    if match is None:
        raise SetupError(
            f"pyproject.toml: write the dependency {requirement!r} as a name and plain "
            "comparisons, such as 'numpy>=2.0,!=2.1.0'."
        )
    version = installed.get(_canonical(match[1]))
    return version is not None and all(
        _COMPARISONS[sign](_release(version), _release(bound))
        for sign, bound in re.findall(r"([<>=!]+)([\d.]+)", match[2])
    )


def _canonical(name: str) -> str:
    return re.sub(r"[-_.]+", "_", name).lower()


def _release(version: str) -> list[int]:
    """The leading numbers without trailing zeros, so that 6.12 equals 6.12.0."""
    numbers = [int(part) for part in re.split(r"[^\d.]", version)[0].split(".") if part]
    while numbers and numbers[-1] == 0:
        numbers.pop()
    return numbers


def _venv_python() -> str:
    return str(VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python"))


def _ask_venv(*arguments: str) -> str | None:
    """What the Python of `.venv` prints, or None if it fails or cannot start."""
    command = [_venv_python(), "-I", "-X", "utf8", *arguments]
    try:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True)
    except OSError:
        return None
    return done.stdout.decode(errors="surrogateescape") if done.returncode == 0 else None


def _venv_search_path() -> list[str]:
    """Where `.venv` looks for packages; empty if it is absent or broken."""
    return (_ask_venv("-c", _PRINT_SEARCH_PATH) or "").splitlines()


def _is_ready(needed: Sequence[str]) -> bool:
    search_path = _venv_search_path()
    return bool(search_path) and not unmet(needed, search_path) and not UNFINISHED.exists()


def _prepare(needed: Sequence[str]) -> None:
    try:
        with _setup_lock() as lock:
            if _is_ready(needed):  # Another start did the work while this one waited.
                return
            if UNFINISHED.exists() or not _venv_search_path() or not _ask_venv("-m", "pip", "-V"):
                _create_venv()
            _install(needed, lock)
    except OSError as error:
        raise SetupError(
            f"Cannot set up {VENV}: {error.strerror or error}. Copy {ROOT.name} to a folder that "
            "you can write to, or install it into a Python environment of your own with pip."
        ) from error


@contextlib.contextmanager
def _setup_lock() -> Iterator[int]:
    """Let one start at a time change `.venv`. The system frees the lock of a killed process."""
    with (ROOT / ".venv.lock").open("ab") as file:
        if not _try_lock(file.fileno()):
            _say("Waiting for another start to finish setting up .venv ...")
            while not _try_lock(file.fileno()):
                time.sleep(0.1)
        yield file.fileno()


def _try_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True


def _create_venv() -> None:
    if VENV.exists():
        _say(f"{VENV} is incomplete or broken. Making it again ...")
    else:
        _say(f"First use: making {VENV} ...")
    # The running Python may be the one in .venv, which is about to be cleared.
    python = getattr(sys, "_base_executable", sys.executable)
    done = subprocess.run(
        [python, "-m", "venv", "--clear", str(VENV)],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="replace",
    )
    if done.returncode != 0:
        raise SetupError(
            f"Cannot make {VENV}:\n{done.stdout.strip()}\n"
            "This needs a folder that you can write to, and Python's venv and ensurepip modules. "
            "On Debian or Ubuntu they come with: sudo apt install python3-venv"
        )


def _install(needed: Sequence[str], lock: int) -> None:
    search_path = _venv_search_path()
    names = ", ".join(re.split(r"[<>=! ]", item)[0] for item in unmet(needed, search_path))
    _say(f"Installing into .venv: {names}. This needs the network once and may take minutes.")
    options = ["--no-input", "--no-user", "--disable-pip-version-check", "--retries=2"]
    before = _install_records(search_path)
    UNFINISHED.touch()
    status = subprocess.call(
        [_venv_python(), "-I", "-m", "pip", "install", "--prefer-binary", *options, *needed],
        stdin=subprocess.DEVNULL,
        stdout=sys.stderr,
        # If this process is killed, pip holds the lock until it has stopped writing.
        pass_fds=() if sys.platform == "win32" else (lock,),
    )
    # A failed download changes nothing, and must not cost the user a working .venv.
    if status == 0 or (status == 1 and _install_records(search_path) == before):
        UNFINISHED.unlink()
    if status != 0 or not _is_ready(needed):
        raise SetupError(
            "The dependencies could not be installed; pip gives its reason above. If this "
            "computer is offline, connect it and run the same command again."
        )
    _say("The dependencies are installed.")


def _hand_over(arguments: Sequence[str]) -> NoReturn:
    command = [_venv_python(), *arguments]
    if sys.platform == "win32":
        # Windows has no true exec. Wait for the child, and leave Ctrl+C to it.
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(command))
    else:
        os.execv(command[0], command)


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)
