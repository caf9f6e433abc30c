"""Stoican's pump of two profiled rotors, which the rotary and irrigation calculators share."""

import math
from dataclasses import dataclass

import numpy as np

from ..errors import FieldError
from ..hydraulics.numeric import Array, as_array
from ..report import Caption, Drawing, Outline, Step
from ..sources import STOICAN
from ..units import RPM, SMALL_LENGTH, SMALL_VOLUME
from .base import si


@dataclass(frozen=True)
class Rotors:
    length: float
    radius: float
    piston_height: float
    piston_volume: float

    def __post_init__(self) -> None:
        if self.piston_height >= self.radius:
            raise FieldError(
                "piston_height",
                "Piston height must be less than the rotor's radius, "
                f"{SMALL_LENGTH.brief(self.radius)}, or it would not fit the other rotor's cavity.",
            )
        if self.piston_volume >= self._ring_volume:
            raise FieldError(
                "piston_volume",
                "Piston volume must be less than the ring that the pistons sweep, "
                f"{SMALL_VOLUME.brief(self._ring_volume)}.",
            )

    @property
    def _ring_volume(self) -> float:
        return math.pi * self.length * self.piston_height * (self.piston_height + 2 * self.radius)

    @property
    def flow_per_rpm(self) -> float:
        return (self._ring_volume - self.piston_volume) / 30

    def displacement_step(self) -> Step:
        z = si(self.piston_height)
        return Step(
            "Volume that one rotor moves in a turn",
            "V = π·l·z·(z + 2R) − Vₚ",
            f"π·{si(self.length)}·{z}·({z} + 2·{si(self.radius)}) − {si(self.piston_volume)}",
            SMALL_VOLUME.brief(self.flow_per_rpm * 30),
            STOICAN,
        )

    def speed_step(self, flow: float, efficiency: float) -> Step:
        numbers = f"30·{si(flow)}/({si(self.flow_per_rpm * 30)}·{si(efficiency)})"
        rpm = RPM.text(flow / self.flow_per_rpm / efficiency, 1)
        return Step("Speed", "n = 30·Q/(V·ηᵥ)", numbers, rpm, STOICAN)

    def drawing(self) -> Drawing:
        """The rotors touch, and each has two pistons and two cavities for those of the other."""
        r, z = self.radius, self.piston_height
        outer, port = r + z, 0.45 * r
        start = math.acos((r - port) / outer)
        arc = np.linspace(start, -start + 2 * math.pi, 90)
        wall_x = np.r_[-port, -r + outer * np.cos(arc), -port]
        wall_y = np.r_[outer * 1.25, outer * np.sin(arc), -outer * 1.25]
        # The pistons' width follows from their volume, within what can be drawn.
        width = min(max(self.piston_volume / (self.length * z), 0.2 * r), 0.7 * r)
        rotors = [_rotor(r, z, width, centre, turn) for centre, turn in ((-r, 0), (r, math.pi / 2))]
        return Drawing(
            "Cross-section",
            (
                Outline(wall_x, wall_y),
                Outline(-wall_x, wall_y),
                *(Outline(x, y, "accent", opacity=0.25) for x, y in rotors),
                Outline(as_array([r, r]), as_array([r, outer]), "muted", dashed=True),
                Outline(as_array([-r, -r]), as_array([0, -r]), "muted", dashed=True),
            ),
            (
                Caption(0, outer * 1.35, "Out ↑"),
                Caption(0, -outer * 1.35, "In ↑"),
                Caption(-r, -outer * 1.12, f"R {SMALL_LENGTH.brief(r)}", "right"),
                Caption(r, outer * 1.12, f"z {SMALL_LENGTH.brief(z)}", "left"),
            ),
        )


def _rotor(r: float, z: float, width: float, centre: float, turn: float) -> tuple[Array, Array]:
    angles = np.linspace(0, 2 * math.pi, 721)

    def tooth(period_offset: float, half_angle: float) -> Array:
        away = np.abs((angles - turn - period_offset + math.pi / 2) % math.pi - math.pi / 2)
        return as_array(np.maximum(1 - away / half_angle, 0))

    half = width / (2 * r)
    radii = r + z * tooth(0, half) - z * np.sqrt(tooth(math.pi / 2, half * 2))
    return centre + radii * np.cos(angles), radii * np.sin(angles)
