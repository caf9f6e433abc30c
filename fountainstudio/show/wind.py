from dataclasses import dataclass

from .. import params


@dataclass(frozen=True, kw_only=True)
class Wind(params.Record):
    pass
