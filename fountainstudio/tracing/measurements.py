from dataclasses import dataclass

from .. import params


@dataclass(frozen=True, kw_only=True)
class Tracing(params.Record):
    video: str = ""
    """The file. Absolute while the project is open, and relative to the project when saved."""
