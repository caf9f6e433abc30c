"""Where a pump, a valve or a light listens."""

from dataclasses import dataclass

from .. import params

CHANNELS = 512


@dataclass(frozen=True)
class Address(params.Record):
    """Any numbers can be stored. Wrong ones are faults of the patch, and only refuse output."""

    profile: str
    universe: int
    """From 1, as sACN counts."""
    channel: int
    """The first that it takes, from 1."""
