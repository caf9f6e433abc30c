"""A rotary displacement pump: its flow and power at a speed, or its speed for a flow."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from .. import params
from ..chart import Axis, Chart, Markers, Series
from ..hydraulics.numeric import as_array
from ..report import Step
from ..sources import STOICAN
from ..units import BULK_FLOW, POWER, PRESSURE, RPM, SHARE, SMALL_LENGTH, SMALL_VOLUME
from .base import Calculation, Calculator, Context, Figure, require_one_of, si
from .rotors import Rotors


def efficiency_field(label: str, help: str) -> Any:
    return params.number(label, SHARE, 0.01, 1, default=1.0, help=f"{help} 100 % is the theory.")


@dataclass(frozen=True, kw_only=True)
class RotarySizing(Calculator):
    title = "Rotary pump"
    summary = "Two profiled rotors with pistons: flow and power against speed."

    length: float = params.number("Rotor length", SMALL_LENGTH, 0.001, 10)
    radius: float = params.number("Rotor radius", SMALL_LENGTH, 0.001, 10)
    piston_height: float = params.number("Piston height", SMALL_LENGTH, 0.0001, 10)
    piston_volume: float = params.number("Piston volume", SMALL_VOLUME, 0, 1000, default=0.0)
    pressure: float = params.number("Pressure rise", PRESSURE, 1, 1e8)
    given: str = params.choice("Start from", {"rpm": "Speed", "flow": "Flow"}, default="rpm")
    rpm: float = params.number("Speed", RPM, 0.01, 1e5, default=100.0)
    flow: float = params.number("Flow", BULK_FLOW, 0.001 / 3600, 1000, default=10 / 3600)
    volumetric_efficiency: float = efficiency_field("Volumetric efficiency", "After leakage.")
    mechanical_efficiency: float = efficiency_field("Mechanical efficiency", "After friction.")

    @classmethod
    def example(cls) -> Self:
        return cls(
            length=0.05, radius=0.04, piston_height=0.038, piston_volume=2.85e-5, pressure=39_240.0
        )

    @classmethod
    def implied_choices(cls, given: Mapping[str, Any]) -> dict[str, str]:
        require_one_of(given, "rpm", "flow")
        return {"given": "rpm" if "rpm" in given else "flow"}

    def unused_fields(self) -> frozenset[str]:
        return frozenset({"flow" if self.given == "rpm" else "rpm"})

    def calculate(self, context: Context) -> Calculation:
        rotors = Rotors(self.length, self.radius, self.piston_height, self.piston_volume)
        leak, friction = self.volumetric_efficiency, self.mechanical_efficiency
        if self.given == "rpm":
            rpm, flow = self.rpm, rotors.flow_per_rpm * self.rpm * leak
            numbers = f"{si(rotors.flow_per_rpm * 30)}·{si(rpm)}·{si(leak)}/30"
            middle = Step("Flow", "Q = V·n·ηᵥ/30", numbers, BULK_FLOW.text(flow, 3), STOICAN)
        else:
            rpm, flow = self.flow / (rotors.flow_per_rpm * leak), self.flow
            middle = rotors.speed_step(flow, leak)
        power = flow * self.pressure / (leak * friction)
        numbers = f"{si(flow)}·{si(self.pressure)}/({si(leak)}·{si(friction)})"
        speed, delivery = (Axis("Speed", RPM), rpm), (Axis("Flow", BULK_FLOW), flow)
        drawn = (Axis("Power", POWER), power)
        theory = "Leakage and friction are left out, so a real pump gives less and draws more."
        return Calculation(
            inputs=self,
            figures=(
                Figure("rpm", "Speed", rpm, RPM),
                Figure("flow_m3_h", "Flow", flow, BULK_FLOW),
                Figure("power_w", "Power", power, POWER),
            ),
            steps=(
                rotors.displacement_step(),
                middle,
                Step("Power", "P = Q·Δp/(ηᵥ·ηₘ)", numbers, POWER.text(power), STOICAN),
            ),
            pictures=(
                _proportion(speed, delivery),
                _proportion(speed, drawn),
                _proportion(delivery, drawn),
                rotors.drawing(),
            ),
            warnings=(theory,) if leak == friction == 1 else (),
        )


def _proportion(across: tuple[Axis, float], up: tuple[Axis, float]) -> Chart:
    (x_axis, x), (y_axis, y) = across, up
    shares = np.linspace(0, 2, 3)
    return Chart(
        x_axis,
        y_axis,
        (Series(shares * x, shares * y),),
        (Markers(as_array([x]), as_array([y]), ink="text"),),
        title=f"{y_axis.name} against {x_axis.name.lower()}",
    )
