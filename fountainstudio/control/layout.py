"""Where each device lies in a frame, and the frames that start, rest and stop a fountain."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..equipment.catalogue import Catalogue
from ..errors import FountainError
from ..show.address import CHANNELS
from ..show.installation import Installation
from ..show.patch import SACN, Fixture, Protocol, faults, fixtures, universes

Levels = NDArray[np.uint8]
"""A frame, or frames × channels. A frame holds the universes in use, end to end."""

# A lost packet must not leave anything running.
_OFF_FRAMES = 3
_A_MOMENT_S = 1e-6


class Layout:
    """Only a sound patch has one."""

    def __init__(
        self, installation: Installation, equipment: Catalogue, protocol: Protocol = SACN
    ) -> None:
        patch = fixtures(installation, equipment)
        self.protocol = protocol
        self.universes = universes(patch)
        if not self.universes:
            raise FountainError(
                "Nothing has a DMX address yet. Use Address Automatically in the Live menu."
            )
        if found := faults(patch, protocol):
            row, fault = next(iter(found.items()))
            count = f"{len(found)} faults" if len(found) > 1 else "a fault"
            raise FountainError(f"The patch has {count}. {patch[row].title}: {fault}")
        self.patch = [fixture for fixture in patch if fixture.address]
        self._starts = {universe: at * CHANNELS for at, universe in enumerate(self.universes)}
        self.size = len(self.universes) * CHANNELS
        self.off: Levels = np.zeros(self.size, dtype=np.uint8)
        self.rest = self.off.copy()
        """Control on, speeds 0, valves closed and lights dark."""
        self._off_after_s = np.zeros(self.size)
        for fixture in self.patch:
            profile, first = fixture.profile, self.offset(fixture)
            assert profile
            if profile.is_switched:
                self.off[first], self.rest[first] = profile.control_off, profile.control_on
                self._off_after_s[first] = max(profile.stop_wait_s, _A_MOMENT_S)
            elif profile.role != "pump":
                self._off_after_s[first : first + profile.width] = profile.stop_wait_s
        switched = [f.profile for f in self.patch if f.profile and f.profile.is_switched]
        self.is_switched = bool(switched)
        self.start_wait_s = max((each.start_wait_s for each in switched), default=0.0)
        self.off_wait_s = max((each.off_wait_s for each in switched), default=0.0)
        self.restart_s = max((each.restart_s for each in switched), default=0.0)

    def offset(self, fixture: Fixture) -> int:
        """Of its first channel in a frame."""
        assert fixture.address
        return self._starts[fixture.address.universe] + fixture.address.channel - 1

    def same_channels(self, other: "Layout") -> bool:
        """Whether every channel means the same in both, whatever the jets are called."""
        mine, theirs = ({f.address: f.profile for f in each.patch} for each in (self, other))
        return mine == theirs

    def start_frames(self, frame_rate: float) -> int:
        """How many frames of rest come before the show. Control goes on at speed 0."""
        return max(math.ceil(self.start_wait_s * frame_rate - 1e-9), self.is_switched)

    def stopping(self, last: Levels, frame_rate: float) -> Iterator[Levels]:
        """Speeds go to 0 at once. The rest stays as it was until its profile's wait is over."""
        waits = np.ceil(self._off_after_s * frame_rate - 1e-9)
        longest = int(waits[last != self.off].max(initial=0))
        for frame in range(longest + _OFF_FRAMES):
            yield np.where(waits <= frame, self.off, last)
