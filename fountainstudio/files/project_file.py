"""The project file."""

import json
from pathlib import Path

from pydantic import TypeAdapter

from ..project import Project


def read_project(path: Path) -> Project:
    data = json.loads(path.read_text(encoding="utf-8"))
    del data["format"], data["version"]
    return TypeAdapter(Project).validate_python(data)
