"""What an unexpected error leaves behind: a log, and a copy of the open project."""

import platform
import re
import sys
import tempfile
import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from .. import __version__
from ..project import Project
from .atomic import replacing
from .project_file import SUFFIX, write_project
from .user_folder import user_folder

_QT_PREFIX = re.compile(r"Error calling Python override of \S+ ")


class Incident(NamedTuple):
    cause: str
    log: Path | None = None
    rescued: Path | None = None

    def __str__(self) -> str:
        lines = [f"There was an internal error ({self.cause})."]
        if self.rescued:
            lines.append(f"A copy of your project is in {self.rescued}")
        if self.log:
            lines.append(f"The details, for a bug report, are in {self.log}")
        else:
            lines.append("No log could be written.")
        return "\n\n".join(lines)


def record(error: BaseException, project: Project | None = None) -> Incident:
    """Never raises. If the user's folder fails, the system's temporary folder is tried."""
    cause = traceback.format_exception_only(error)[0].strip().splitlines()[0]
    cause = _QT_PREFIX.sub("", cause)[:200]
    incident = Incident(cause)
    for place in (user_folder() / "errors", None):
        with suppress(OSError):
            if place:
                place.mkdir(parents=True, exist_ok=True)
            prefix = f"fountain-studio-{datetime.now():%Y-%m-%d-%H%M%S}-"
            folder = Path(tempfile.mkdtemp(prefix=prefix, dir=place))
            rescued = incident.rescued or (_rescue(project, folder) if project else None)
            incident = Incident(cause, incident.log or _log(error, folder), rescued)
            folder.rmdir()  # Only an empty one goes.
        if incident.log and (incident.rescued or project is None):
            break
    return incident


def _rescue(project: Project, folder: Path) -> Path | None:
    path = folder / f"rescued{SUFFIX}"
    # The error may lie in the project itself, and must still be logged.
    with suppress(Exception):
        write_project(path, project)
        return path
    return None


def _log(error: BaseException, folder: Path) -> Path | None:
    path = folder / "error.log"
    heading = f"Fountain Studio {__version__}\nPython {sys.version}\n{platform.platform()}\n\n"
    with suppress(Exception):
        with replacing(path) as draft:
            text = heading + "".join(traceback.format_exception(error))
            draft.write_text(text, encoding="utf-8", errors="backslashreplace")
        return path
    return None
