"""What a repair leaves on a jet: limits that hold for a stretch of time, on top of all else."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import params
from ..errors import FieldError
from ..hydraulics.numeric import Array
from ..limits import HIGHEST_JET_M, LONGEST_SHOW_MS
from ..units import LENGTH, MILLISECONDS, SHARE


def _limit(label: str) -> Any:
    return params.number(label, LENGTH, 0, 100 * HIGHEST_JET_M, default=None)


@dataclass(frozen=True, kw_only=True)
class Mend(params.Record):
    """Limits rather than heights, so that a later edit beneath it leaves no ghost of a jet."""

    start_ms: int = params.number("Start", MILLISECONDS, 0, LONGEST_SHOW_MS, whole=True)
    end_ms: int = params.number("End", MILLISECONDS, 0, LONGEST_SHOW_MS + 1000, whole=True)
    off_up_to: float | None = _limit("Off up to")
    low: float | None = _limit("At least")
    high: float | None = _limit("At most")
    share: float | None = params.number("Share", SHARE, 0, 1000, default=None)
    """Of the highest jet on its shared pump, which it then follows."""

    def validate(self) -> None:
        if self.end_ms <= self.start_ms:
            raise FieldError("end_ms", "A mend must end after it starts.")

    def limit(self, heights: Array) -> None:
        """In place. A jet that is off stays off."""
        if self.off_up_to is not None:
            heights[heights <= self.off_up_to] = 0
        if self.low is not None:
            np.maximum(heights, self.low, out=heights, where=heights > 0)
        if self.high is not None:
            np.minimum(heights, self.high, out=heights)

    def describe(self) -> str:
        words = (("off up to", self.off_up_to), ("at least", self.low), ("at most", self.high))
        parts = [f"{word} {LENGTH.text(value)}" for word, value in words if value is not None]
        if self.share is not None:
            parts.append(f"{SHARE.text(self.share, 0)} of the highest jet on its pump")
        return ", ".join(parts)
