"""What every effect has, and the curves that effects share."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from ... import params
from ...hydraulics.numeric import Array, as_array
from ...limits import HIGHEST_JET_M
from ...units import LENGTH, PLAIN, SECONDS
from ..stage import Stage

EFFECTS: dict[str, type["Effect"]] = {}
"""Every effect by its kind. Defining a subclass with a kind adds it."""


class Comfort(NamedTuple):
    """Heights that a group of jets reaches with ease, and its slowest pump's ramp time."""

    low: float
    high: float
    ramp_s: float
    radius: float = 5.0
    is_ring: bool = False


class Cue(NamedTuple):
    """When an effect is asked for."""

    time: Array
    """Seconds into the pattern. It is negative where the pattern starts after its clip."""
    length: float
    """The pattern's time when the clip ends."""
    loudness: Callable[[Array], Array]
    """From the pattern's time to the music's loudness, from 0 to 1."""


@dataclass(frozen=True, kw_only=True)
class Effect(params.Record):
    """One small class an effect: its parameters, which make its editor, and one array function."""

    kind: str
    title: ClassVar[str]
    summary: ClassVar[str]
    is_colour: ClassVar[bool] = False
    starts_from_off: ClassVar[bool] = False
    """The effect leaves and returns to off by itself, so it needs no fades."""

    def __init_subclass__(cls) -> None:
        if "kind" in vars(cls):
            EFFECTS[vars(cls)["kind"]] = cls

    def heights(self, stage: Stage, cue: Cue) -> Array:
        """Metres, for jets × frames."""
        raise NotImplementedError

    def colours(self, stage: Stage, cue: Cue) -> Array:
        """In a colour effect: from 0 to 1, for red, green and blue × jets × frames."""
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
    """Name it `low` or `high`, so that edits which scale a show find it."""
    return params.number(label, LENGTH, 0, HIGHEST_JET_M, default=default, help=help)


def time_field(label: str, default: float, help: str = "", low: float = 0.05) -> Any:
    return params.number(label, SECONDS, low, 3600, default=default, help=help)


@dataclass(frozen=True, kw_only=True)
class Rhythmic(Effect):
    """An effect that repeats."""

    period: float = time_field("Period", 4.0)
    beats: float | None = params.number(
        "Period in beats",
        PLAIN,
        0.25,
        256,
        default=None,
        help="In place of the period in seconds. The pattern then keeps in step with the music.",
    )

    begins_at_rest: ClassVar[bool] = False
    """The pattern has a first rise, which is lost if it would begin before the clip."""

    @property
    def top_s(self) -> float:
        """When in a period the first jet reaches its top."""
        return self.period / 2


def smoothstep(share: Array) -> Array:
    share = np.asarray(share).clip(0, 1)
    return share * share * (3 - 2 * share)


def between(low: float, high: float, share: Array) -> Array:
    """Heights from low to high. Even in √height, as the pump's speed is, and never past either."""
    root_low, root_high = math.sqrt(low), math.sqrt(high)
    heights = share * (root_high - root_low)
    heights += root_low
    heights *= heights
    exact = as_array(heights)
    return as_array(exact.clip(min(low, high), max(low, high), out=exact))


def fraction(cycles: Array) -> Array:
    """The part past the whole cycles. Single precision is enough, and much quicker."""
    return (cycles - np.floor(cycles)).astype(np.float32)


def swing(cycles: Array, delays: Array | None = None) -> Array:
    """From 0 at whole cycles up to 1 and back. With delays, a row for each."""
    angle = fraction(cycles) * np.float32(2 * np.pi)
    if delays is not None:
        angle = angle - (fraction(delays) * np.float32(2 * np.pi))[:, None]
    np.cos(angle, out=angle)
    angle *= -0.5
    angle += 0.5
    return angle
