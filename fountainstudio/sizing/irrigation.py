"""From a field to its main, pressure and power, and the rotary pump's speed for that duty."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from .. import params
from ..chart import Axis, Chart, Markers, Series
from ..errors import FieldError
from ..hydraulics.fittings import FITTINGS, loss_coefficient
from ..hydraulics.friction import TURBULENT_FROM
from ..hydraulics.numeric import GRAVITY, as_array
from ..report import Step
from ..show.circuits import Fitting
from ..sources import CRANE, OURS, STOICAN
from ..units import (
    BULK_FLOW,
    DIAMETER,
    FIELD_AREA,
    LARGE_POWER,
    LENGTH,
    MINUTES,
    PLAIN,
    PRESSURE,
    ROUGHNESS,
    RPM,
    SMALL_LENGTH,
    SMALL_VOLUME,
    VELOCITY,
    Quantity,
    Unit,
)
from .base import Calculation, Calculator, Context, Figure, require_one_of, si
from .rotary import efficiency_field
from .rotors import Rotors

_DENSITY, _VISCOSITY = 1000.0, 1e-6
_FACTOR = Quantity(Unit("", decimals=5))
_LOCAL = {"pressure": "A pressure", "fittings": "Fittings"}


class _Main(NamedTuple):
    flow: float
    diameter: float
    reynolds: float
    friction: float
    friction_loss: float
    loss_coefficient: float
    local_loss: float
    pressure: float


@dataclass(frozen=True, kw_only=True)
class IrrigationSizing(Calculator):
    title = "Irrigation"
    summary = "From a field to the flow, main, pressure and power, and a rotary pump's speed."

    area: float = params.number("Area", FIELD_AREA, 1, 1e9)
    depth: float = params.number("Depth", DIAMETER, 1e-5, 1, help="Of one watering.")
    minutes: float = params.number("Watering time", MINUTES, 1, 30 * 86_400)
    velocity: float = params.number("Speed in the main", VELOCITY, 0.01, 20)
    length: float = params.number("Length of the main", LENGTH, 0.01, 1e6)
    roughness: float = params.number("Roughness", ROUGHNESS, 0, 0.02)
    lift: float = params.number("Lift", LENGTH, 0, 5000, default=0.0)
    local: str = params.choice("Local losses as", _LOCAL, default="pressure")
    local_loss: float = params.number("Local losses", PRESSURE, 0, 1e8, default=0.0)
    minor_loss: float = params.number("Other losses K", PLAIN, 0, 1e4, default=0.0)
    fittings: tuple[Fitting, ...] = ()
    rotor_length: float = params.number("Rotor length", SMALL_LENGTH, 0.001, 10, default=0.2)
    rotor_radius: float = params.number("Rotor radius", SMALL_LENGTH, 0.001, 10, default=0.15)
    piston_height: float = params.number("Piston height", SMALL_LENGTH, 0.0001, 10, default=0.1)
    piston_volume: float = params.number("Piston volume", SMALL_VOLUME, 0, 1000, default=0.0)
    volumetric_efficiency: float = efficiency_field("Volumetric efficiency", "After leakage.")
    mechanical_efficiency: float = efficiency_field("Mechanical efficiency", "After friction.")

    @classmethod
    def example(cls) -> Self:
        return cls(
            area=1e4,
            depth=0.01,
            minutes=300.0,
            velocity=1.5,
            length=2000.0,
            roughness=2e-4,
            local_loss=2e4,
            fittings=(Fitting("foot_valve"), Fitting("elbow", 4), Fitting("gate_valve")),
        )

    @classmethod
    def implied_choices(cls, given: Mapping[str, Any]) -> dict[str, str]:
        require_one_of(given, "local_loss", "minor_loss")
        return {"local": "pressure" if "local_loss" in given else "fittings"}

    def unused_fields(self) -> frozenset[str]:
        return frozenset({"minor_loss", "fittings"} if self.local == "pressure" else {"local_loss"})

    def facts(self) -> tuple[tuple[str, str], ...]:
        fittings = self.fittings if self.local == "fittings" else ()
        return (*super().facts(), *((FITTINGS[each.kind], str(each.count)) for each in fittings))

    def calculate(self, context: Context) -> Calculation:
        rotors = Rotors(
            self.rotor_length, self.rotor_radius, self.piston_height, self.piston_volume
        )
        main = self._main(self.area)
        if self.roughness > 0.05 * main.diameter:
            raise FieldError(
                "roughness",
                f"Roughness must be at most 5 % of the main's diameter, "
                f"{ROUGHNESS.text(0.05 * main.diameter)}, where Colebrook's data ends.",
            )
        power, leak = main.flow * main.pressure, self.volumetric_efficiency
        shaft_power = power / (leak * self.mechanical_efficiency)
        numbers = f"{si(power)}/({si(leak)}·{si(self.mechanical_efficiency)})"
        areas = np.linspace(0.1, 3, 30) * self.area
        powers = [each.flow * each.pressure for each in map(self._main, areas.tolist())]
        slow = (
            f"The flow is not fully turbulent (Re {main.reynolds:.0f}), so friction is uncertain."
        )
        warnings = [slow] if main.reynolds < TURBULENT_FROM else []
        if leak == self.mechanical_efficiency == 1:
            warnings.append("Both efficiencies are 100 %. A real pump turns faster and draws more.")
        return Calculation(
            inputs=self,
            figures=(
                Figure("flow_m3_s", "Flow", main.flow, BULK_FLOW, key_unit=1),
                Figure("diameter_m", "Main's bore", main.diameter, DIAMETER, key_unit=1),
                Figure("friction_factor", "Friction factor", main.friction, _FACTOR),
                Figure("pressure_bar", "Pressure", main.pressure, PRESSURE),
                Figure("hydraulic_power_kw", "Hydraulic power", power, LARGE_POWER),
                Figure("shaft_power_kw", "Shaft power", shaft_power, LARGE_POWER),
                Figure("rpm", "Pump speed", main.flow / (rotors.flow_per_rpm * leak), RPM),
            ),
            steps=(
                *self._steps(main),
                Step("Shaft power", "P/(ηᵥ·ηₘ)", numbers, LARGE_POWER.text(shaft_power), OURS),
                rotors.displacement_step(),
                rotors.speed_step(main.flow, leak),
            ),
            pictures=(
                Chart(
                    Axis("Area", FIELD_AREA),
                    Axis("Hydraulic power", LARGE_POWER),
                    (Series(areas, as_array(powers), "With the main sized for each area"),),
                    (Markers(as_array([self.area]), as_array([power]), ink="text"),),
                    title="Power against area",
                ),
            ),
            warnings=tuple(warnings),
        )

    def _main(self, area: float) -> _Main:
        from fluids.friction import friction_factor

        flow = area * self.depth / self.minutes
        diameter = math.sqrt(4 * flow / (math.pi * self.velocity))
        reynolds = self.velocity * diameter / _VISCOSITY
        friction = float(friction_factor(reynolds, min(self.roughness / diameter, 0.5)))
        dynamic = _DENSITY * self.velocity**2 / 2
        along = friction * self.length / diameter * dynamic
        total_k, local = 0.0, self.local_loss
        if self.local == "fittings":
            fitted = (each.count * loss_coefficient(each.kind, diameter) for each in self.fittings)
            total_k = self.minor_loss + sum(fitted)
            local = total_k * dynamic
        pressure = along + local + _DENSITY * GRAVITY * self.lift
        return _Main(flow, diameter, reynolds, friction, along, total_k, local, pressure)

    def _steps(self, main: _Main) -> list[Step]:
        flow, d, v, f = si(main.flow), si(main.diameter), si(self.velocity), si(main.friction)
        re = si(main.reynolds)
        friction = ("f = 64/Re, laminar", f"64/{re}")
        if not math.isclose(main.friction, 64 / main.reynolds):
            friction = (
                "1/√f = −2·log(ε/3.7D + 2.51/(Re·√f)), by Colebrook",
                f"−2·log({si(self.roughness)}/(3.7·{d}) + 2.51/({re}·√f))",
            )
        rows = [
            ("Flow", "Q = area·depth/time",
             f"{si(self.area)}·{si(self.depth)}/{si(self.minutes)}", BULK_FLOW.text(main.flow)),
            ("Main's bore", "D = √(4Q/πv)", f"√(4·{flow}/(π·{v}))", DIAMETER.text(main.diameter)),
            ("Reynolds number", "Re = vD/ν", f"{v}·{d}/1e-6", re),
            ("Friction factor", *friction, f),
            ("Friction loss", "f·(L/D)·ρv²/2", f"{f}·({si(self.length)}/{d})·1000·{v}²/2",
             PRESSURE.text(main.friction_loss)),
            ("Pressure", "Δp = friction + local losses + ρg·lift",
             f"{si(main.friction_loss)} + {si(main.local_loss)} + 1000·9.81·{si(self.lift)}",
             PRESSURE.text(main.pressure)),
            ("Hydraulic power", "P = Q·Δp", f"{flow}·{si(main.pressure)}",
             LARGE_POWER.text(main.flow * main.pressure)),
        ]  # fmt: skip
        steps = [Step(*row, source=STOICAN) for row in rows]
        if self.local == "fittings":
            numbers = f"{si(main.loss_coefficient)}·1000·{v}²/2"
            local = PRESSURE.text(main.local_loss)
            steps.insert(5, Step("Local losses", "ΣK·ρv²/2", numbers, local, CRANE))
        return steps
