"""What every catalogue entry has, and the simple kinds: pipe sizes, lights and fluids."""

from dataclasses import dataclass

from .. import params
from ..errors import FieldError
from ..units import DENSITY, DIAMETER, POWER, ROUGHNESS, SMALL_PRESSURE, VISCOSITY


@dataclass(frozen=True, kw_only=True)
class Part(params.Record):
    name: str = params.name()
    source: str = params.text("Source", help="Where these numbers come from.")


@dataclass(frozen=True, kw_only=True)
class PipeSize(Part):
    material: str = params.choice(
        "Material", {"pe": "Polyethylene", "steel": "Steel", "other": "Other"}, default="pe"
    )
    outside_diameter: float = params.number("Outside diameter", DIAMETER, 0.002, 3)
    wall: float = params.number("Wall", DIAMETER, 0, 0.2)
    roughness: float = params.number("Roughness", ROUGHNESS, 0, 0.005, default=1e-5)

    def validate(self) -> None:
        if self.bore < 0.001:
            raise FieldError("wall", f"The wall must leave a bore of {DIAMETER.brief(0.001)}.")

    @property
    def bore(self) -> float:
        return self.outside_diameter - 2 * self.wall


@dataclass(frozen=True, kw_only=True)
class Light(Part):
    power: float = params.number("Power", POWER, 0, 1e4, help="With all colours at full.")


@dataclass(frozen=True, kw_only=True)
class Fluid(Part):
    density: float = params.number("Density", DENSITY, 300, 20_000)
    viscosity: float = params.number("Viscosity", VISCOSITY, 1e-7, 1e-2, help="Kinematic.")
    vapour_pressure: float = params.number(
        "Vapour pressure", SMALL_PRESSURE, 0, 101_325, default=2340.0, help="Decides cavitation."
    )
