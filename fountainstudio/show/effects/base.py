"""What every effect has, and the curves that effects share."""

from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from ... import params
from ...hydraulics.numeric import Array, as_array
from ...limits import HIGHEST_JET_M
from ...units import LENGTH, SECONDS
from ..stage import Stage

EFFECTS: dict[str, type["Effect"]] = {}
"""Every effect by its kind. Defining a subclass adds it."""


class Comfort(NamedTuple):
    """Heights that a group of jets reaches with ease, and its slowest pump's ramp time."""

    low: float
    high: float
    ramp_s: float


@dataclass(frozen=True, kw_only=True)
class Effect(params.Record):
    """One small class an effect: its parameters, which make its editor, and one array function."""

    kind: str
    title: ClassVar[str]
    summary: ClassVar[str]
    starts_from_off: ClassVar[bool] = False
    """The effect leaves and returns to off by itself, so it needs no fades."""

    def __init_subclass__(cls) -> None:
        EFFECTS[vars(cls)["kind"]] = cls

    def heights(self, stage: Stage, time: Array, length: float) -> Array:
        """Metres, for jets × frames. `time` counts seconds into a clip `length` seconds long."""
        raise NotImplementedError

    @classmethod
    def suited_to(cls, comfort: Comfort) -> Self:
        """The effect with values that these jets can play."""
        raise NotImplementedError

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: Any) -> Any:
        from pydantic_core import core_schema

        if cls is not Effect:
            return handler(source)
        choices = {kind: handler.generate_schema(effect) for kind, effect in EFFECTS.items()}
        return core_schema.tagged_union_schema(choices, "kind")


def height_field(label: str, default: float, help: str = "") -> Any:
    return params.number(label, LENGTH, 0, HIGHEST_JET_M, default=default, help=help)


def time_field(label: str, default: float, help: str = "", low: float = 0.05) -> Any:
    return params.number(label, SECONDS, low, 3600, default=default, help=help)


def smoothstep(share: Array) -> Array:
    share = np.clip(share, 0, 1)
    return as_array(share * share * (3 - 2 * share))


def between(low: float, high: float, share: Array) -> Array:
    """Heights from low to high. Even in √height, as the pump's speed is, and never past either."""
    root_low, root_high = np.sqrt(low), np.sqrt(high)
    heights = as_array(share) * (root_high - root_low)
    heights += root_low
    heights *= heights
    return as_array(np.clip(heights, min(low, high), max(low, high), out=heights))


def swing(cycles: Array) -> Array:
    """From 0 at whole cycles up to 1 and back. Single precision makes the cosine much quicker."""
    phase = (cycles - np.floor(cycles)).astype(np.float32)
    return as_array(0.5 - 0.5 * np.cos(np.float32(2 * np.pi) * phase))
