"""How a wind controller lowers a show: steps from wind speed to a share of every height."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from .. import params
from ..errors import FieldError, FountainError
from ..units import SHARE, Quantity, Unit

WIND_SPEED = Quantity(Unit("m/s", 1, 1), Unit("mph", 0.44704, 1))
STRONGEST_WIND = 40.0
MOST_STEPS = 12


@dataclass(frozen=True, kw_only=True)
class WindStep(params.Record):
    above: float = params.number("Wind", WIND_SPEED, 0.1, STRONGEST_WIND)
    share: float = params.number("Height", SHARE, 0, 1, help="Of every height in the show.")


class Band(NamedTuple):
    """The winds above one speed, up to and with another, and the share of height in them."""

    above: float
    up_to: float
    share: float

    @property
    def title(self) -> str:
        return f"{WIND_SPEED.number(self.above)} to {WIND_SPEED.text(self.up_to)}"


@dataclass(frozen=True, kw_only=True)
class Wind(params.Record):
    """The shutdown is the UPB fountain's. Its paper gives no steps, so those are our own."""

    steps: tuple[WindStep, ...] = (
        WindStep(above=4.0, share=0.75),
        WindStep(above=7.0, share=0.5),
        WindStep(above=10.0, share=0.3),
    )
    shutdown: float = params.number(
        "Shutdown", WIND_SPEED, 0.1, STRONGEST_WIND, default=14.0, help="All pumps stop above it."
    )

    def validate(self) -> None:
        if len(self.steps) > MOST_STEPS:
            raise FountainError(f"There can be {MOST_STEPS} wind steps at most.")
        for before, after in pairwise(step.above for step in self.steps):
            if after == before:
                raise FieldError("steps", f"Two wind steps start at {WIND_SPEED.brief(after)}.")
            if after < before:
                raise FieldError("steps", "Wind steps must be in order of rising speed.")
        if self.steps and self.steps[-1].above >= self.shutdown:
            raise FieldError(
                "shutdown",
                f"The wind step at {WIND_SPEED.brief(self.steps[-1].above)} must be below the "
                f"shutdown, at {WIND_SPEED.brief(self.shutdown)}.",
            )

    @property
    def bands(self) -> tuple[Band, ...]:
        """From a calm to the shutdown: the show as designed, and then each step."""
        edges = (0.0, *(step.above for step in self.steps), self.shutdown)
        shares = (1.0, *(step.share for step in self.steps))
        return tuple(
            Band(*span, share) for span, share in zip(pairwise(edges), shares, strict=True)
        )

    def share_at(self, speed: float) -> float:
        return next((band.share for band in self.bands if speed <= band.up_to), 0.0)

    def with_step(self, step: WindStep, instead_of: WindStep | None = None) -> "Wind":
        steps = [*(each for each in self.steps if each != instead_of), step]
        return replace(self, steps=tuple(sorted(steps, key=lambda each: each.above)))

    def without(self, step: WindStep) -> "Wind":
        return replace(self, steps=tuple(each for each in self.steps if each != step))

    def step_within(self, band: Band) -> WindStep:
        """A new step halfway through a band, in speed and in height."""
        above = round((band.above + band.up_to) / 2, 1)
        if not band.above < above < band.up_to:
            raise FountainError(f"There is no room for another step from {band.title}.")
        following = next((step.share for step in self.steps if step.above == band.up_to), 0.0)
        return WindStep(above=above, share=round((band.share + following) / 2, 2))
