"""What a project file holds."""

from dataclasses import dataclass, field

from . import params
from .heron.study import Study
from .show.production import Production
from .sizing.inputs import Sizing
from .tracing.measurements import Tracing


@dataclass(frozen=True, kw_only=True, repr=False)
class Project(Production):
    """Immutable: an edit makes a new one that shares all that it did not touch."""

    name: str = params.name("Title", default="Untitled")
    notes: str = params.text("Notes")
    sizing: Sizing = field(default_factory=Sizing)
    heron: Study = field(default_factory=Study)
    tracing: Tracing = field(default_factory=Tracing)

    def __repr__(self) -> str:
        return f"<Project {self.name!r}: {len(self.installation.jets)} jets>"
