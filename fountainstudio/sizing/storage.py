"""A tank above each floor, against one tank on the roof."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np

from .. import params
from ..chart import Axis, Chart, Markers, Series
from ..errors import FieldError
from ..flags import NumberList
from ..hydraulics.friction import velocity_head
from ..hydraulics.numeric import GRAVITY, Array, as_array
from ..report import Step, Table
from ..sources import OURS, STORAGE
from ..units import DIAMETER, FLOW, HEAD, LENGTH, PLAIN, SHARE, VOLUME, Quantity, Unit
from .base import Calculation, Calculator, Context, Figure, fine, si, tariff_field

_DENSITY = 1000.0
_KWH = Quantity(Unit("kWh", 3.6e6, 4))
_YEARLY_KWH = Quantity(Unit("kWh", 3.6e6, 1))
_LEAST_VOLUME, _LARGEST_VOLUME = 1e-4, 1e6


@dataclass(frozen=True, kw_only=True)
class StorageSizing(Calculator):
    title = "Multi-level storage"
    summary = "The energy to fill a tank just above each floor, against one tank on the roof."
    list_flags: ClassVar = {
        "volumes": NumberList("Volumes", VOLUME, "Unequal, from the ground floor up.", "volume")
    }

    top_floor: int = params.number("Top floor", PLAIN, 0, 300, whole=True, help="Ground is 0.")
    floor_height: float = params.number("Floor height", LENGTH, 0.1, 100)
    volume: float = params.number("Volume a floor", VOLUME, _LEAST_VOLUME, _LARGEST_VOLUME)
    volumes: tuple[float, ...] = ()
    """Unequal demands, from the ground floor up. The floors after them take `volume`."""
    flow: float = params.number("Flow", FLOW, 1e-6, 100)
    diameter: float = params.number("Pipe bore", DIAMETER, 0.001, 3)
    friction: float = params.number("Friction factor", PLAIN, 0, 1, help="Darcy's.")
    efficiency: float = params.number("Pump efficiency", PLAIN, 0.01, 1, help="As a share of 1.")
    minor_loss: float = params.number("Minor losses K", PLAIN, 0, 1e4, default=0.0)
    fillings: float = params.number("Fillings a year", PLAIN, 0, 1e6, default=365.0)
    tariff: float = tariff_field()
    currency: str = params.text("Currency", default="€")

    @classmethod
    def example(cls) -> Self:
        return cls(
            top_floor=5,
            floor_height=3.0,
            volume=1.0,
            flow=2e-3,
            diameter=0.04,
            friction=0.025,
            efficiency=0.7,
        )

    @classmethod
    def from_flags(cls, given: Mapping[str, Any]) -> Self:
        inputs = super().from_flags({"volume": _LEAST_VOLUME, **given})
        if len(inputs.volumes) > inputs.top_floor + 1:
            raise FieldError(
                "volumes",
                f"Volumes has {len(inputs.volumes)} values, and there are only floors 0 to "
                f"{inputs.top_floor}. Raise the top floor, or shorten the list.",
            )
        if "volume" in given:
            return inputs
        if not inputs._lists_every_floor:
            raise FieldError(
                "volume",
                f"Volume a floor (volume) needs a value, unless volumes has one for each of the "
                f"{inputs.top_floor + 1} floors.",
            )
        # Only the plot's taller buildings use it.
        mean = float(inputs.demands(inputs.top_floor).mean())
        return replace(inputs, volume=max(mean, _LEAST_VOLUME))

    @property
    def _lists_every_floor(self) -> bool:
        return len(self.volumes) > self.top_floor

    def facts(self) -> tuple[tuple[str, str], ...]:
        """The common volume is stated only for the floors that take it."""
        if not self.volumes:
            return super().facts()
        label = params.params_of(type(self))["volume"].label
        own = self.volumes[: self.top_floor + 1]
        volumes = [(f"Floor {floor}", VOLUME.brief(volume)) for floor, volume in enumerate(own)]
        if not self._lists_every_floor:
            volumes.append(("Each floor above", VOLUME.brief(self.volume)))
        return (*(fact for fact in super().facts() if fact[0] != label), *volumes)

    def validate(self) -> None:
        for floor, volume in enumerate(self.volumes):
            if not 0 <= volume <= _LARGEST_VOLUME:
                allowed = f"from 0 to {VOLUME.brief(_LARGEST_VOLUME)}"
                raise FieldError("volumes", f"The volume of floor {floor} must be {allowed}.")

    def demands(self, top_floor: int) -> Array:
        own = self.volumes[: top_floor + 1]
        return as_array([*own, *[self.volume] * (top_floor + 1 - len(own))])

    def calculate(self, context: Context) -> Calculation:
        demands = self.demands(self.top_floor)
        if not demands.any():
            raise FieldError("volumes", "At least one floor must have a volume above 0.")
        own, roof = self._energies(demands)
        multi, overhead = float(own.sum()), float(roof.sum())
        yearly = (overhead - multi) * self.fillings
        money = yearly / 3.6e6 * self.tariff
        warnings = []
        if len(self.volumes) > len(demands):
            warnings.append(f"Volumes above the top floor, {self.top_floor}, are not counted.")
        if (speed := (2 * GRAVITY * self._velocity_head) ** 0.5) > 3:
            warnings.append(f"The water runs at {speed:.1f} m/s. Above 3 m/s, widen the pipe.")
        return Calculation(
            inputs=self,
            figures=(
                Figure("multi_level_kwh", "A tank a floor", multi, _KWH),
                Figure("overhead_kwh", "One roof tank", overhead, _KWH),
                Figure("saving", "Saving", 1 - multi / overhead, SHARE, key_unit=1),
                Figure("yearly_saving_kwh", "Saved a year", yearly, _YEARLY_KWH),
                Figure("yearly_saving", f"Saved a year ({self.currency})", money),
            ),
            steps=self._steps(demands, multi, overhead),
            pictures=(_floor_chart(own, roof), self._saving_chart(1 - multi / overhead)),
            tables=(_floor_table(demands, own, roof),),
            warnings=tuple(warnings),
        )

    @property
    def _velocity_head(self) -> float:
        return float(velocity_head(as_array(self.flow), self.diameter))

    @property
    def _head_a_floor(self) -> float:
        return self.floor_height * (1 + self.friction / self.diameter * self._velocity_head)

    def _energies(self, demands: Array) -> tuple[Array, Array]:
        """Joules for each floor's water: lifted to the floor above it, and to the roof."""
        heads = np.arange(1, len(demands) + 1) * self._head_a_floor
        heads = heads + self.minor_loss * self._velocity_head
        per_metre = _DENSITY * GRAVITY * demands / self.efficiency
        return per_metre * heads, per_metre * heads[-1]

    def _saving_chart(self, saving: float) -> Chart:
        tops = np.arange(max(2 * self.top_floor, 20) + 1)
        energies = [self._energies(self.demands(top)) for top in tops.tolist()]
        savings = [1 - own.sum() / roof.sum() if roof.any() else 0.0 for own, roof in energies]
        return Chart(
            Axis("Top floor"),
            Axis("Saving", SHARE),
            (Series(as_array(tops), as_array(savings)),),
            (Markers(as_array([self.top_floor]), as_array([saving]), ink="text"),),
            title="Saving against floors",
        )

    def _steps(self, demands: Array, multi: float, overhead: float) -> tuple[Step, ...]:
        kinetic, floor = si(self._velocity_head), si(self._head_a_floor)
        scale, minor = f"(1000·9.81/{si(self.efficiency)})", f"{si(self.minor_loss)}·{kinetic}"
        weighted, total = si(float(demands @ np.arange(1, len(demands) + 1))), si(demands.sum())
        yearly = (overhead - multi) * self.fillings
        slope = f"{si(self.friction)}/{si(self.diameter)}"
        return (
            Step("Velocity head", "v²/2g, with v = Q/(πD²/4)",
                 f"({si(self.flow)}/(π·{si(self.diameter)}²/4))²/(2·9.81)",
                 HEAD.text(self._velocity_head, 4), STORAGE),
            Step("Head for one floor", "h₁ = h·(1 + (f/D)·v²/2g)",
                 f"{si(self.floor_height)}·(1 + ({slope})·{kinetic})",
                 HEAD.text(self._head_a_floor, 3), STORAGE),
            Step("A tank a floor", "E = (ρg/η)·(h₁·Σ(i + 1)·Vᵢ + K·(v²/2g)·ΣVᵢ)",
                 f"{scale}·({floor}·{weighted} + {minor}·{total})", _KWH.text(multi), STORAGE),
            Step("One roof tank", "E₀ = (ρg/η)·((N + 1)·h₁ + K·v²/2g)·ΣVᵢ",
                 f"{scale}·({len(demands)}·{floor} + {minor})·{total}",
                 _KWH.text(overhead), STORAGE),
            Step("Saving", "1 − E/E₀", f"1 − {fine(multi)}/{fine(overhead)}",
                 SHARE.text(1 - multi / overhead, 2), STORAGE),
            Step("Saved a year", "(E₀ − E)·fillings/3.6e6, times the price",
                 f"({fine(overhead)} − {fine(multi)})·{si(self.fillings)}/3.6e6",
                 f"{_YEARLY_KWH.text(yearly)}, {yearly / 3.6e6 * self.tariff:.2f} {self.currency}",
                 OURS),
        )  # fmt: skip


def _floor_chart(own: Array, roof: Array) -> Chart:
    floors = as_array(np.arange(len(own)))
    return Chart(
        Axis("Floor"),
        Axis("Energy", _KWH),
        (
            Series(floors, roof, "From the roof tank", 1),
            Series(floors, own, "From its own tank", 0),
        ),
        (Markers(floors, roof, ink=1), Markers(floors, own, ink=0)),
        title="Energy by floor",
    )


def _floor_table(demands: Array, own: Array, roof: Array) -> Table:
    headings = ("Floor", VOLUME.label("Volume"), _KWH.label("Own tank"), _KWH.label("Roof tank"))
    rows = tuple(
        (str(floor), VOLUME.number(volume), _KWH.number(low), _KWH.number(high))
        for floor, (volume, low, high) in enumerate(zip(demands, own, roof, strict=True))
    )
    return Table("One filling, by floor", headings, rows, ())
