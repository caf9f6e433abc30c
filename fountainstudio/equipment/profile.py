"""What the DMX channels of a pump, a valve or a light mean, and how it starts and stops."""

from dataclasses import dataclass
from itertools import permutations
from typing import Any

from .. import params
from ..errors import FieldError
from ..units import PLAIN, RPM, SECONDS
from .parts import Part
from .pump import Pump

ROLES = {"pump": "Pump", "valve": "Valve", "light": "Light"}
_ORDERS = {"".join(order): "".join(order).upper() for order in permutations("rgb")}
_COLOURS = {"r": "red", "g": "green", "b": "blue"}


def _level(label: str, default: int | None, help: str) -> Any:
    return params.number(label, PLAIN, 0, 255, default=default, whole=True, help=help)


def _wait(label: str, most: float, help: str) -> Any:
    return params.number(label, SECONDS, 0, most, default=0.0, help=help)


@dataclass(frozen=True, kw_only=True)
class Profile(Part):
    role: str = params.choice("Drives a", ROLES, default="pump")
    bits: int = params.choice(
        "Resolution", {8: "8 bits", 16: "16 bits"}, default=8, help="16 bits: coarse, then fine."
    )
    colour_order: str = params.choice("Colour order", _ORDERS, default="rgb")
    suits: str = params.text(
        "For pumps named", help="Automatic addressing picks it for pumps with this in their name."
    )
    zero_rpm: float = params.number(
        "Speed at 0", RPM, 0, 150_000, default=0.0, help="The map is linear from here to full."
    )
    full_rpm: float | None = params.number(
        "Speed at full", RPM, 1, 150_000, default=None, help="Empty: the pump's highest speed."
    )
    calibrated: bool = params.flag("Calibrated on site", help="Both speeds have been measured.")
    has_control: bool = params.flag(
        "Control channel", help="A channel ahead of the speed switches the pump on and off."
    )
    control_off: int = _level("Control off", 0, "Sent before the start and after the stop.")
    control_on: int = _level("Control on", 255, "Held for as long as output is armed.")
    never_from: int | None = _level("Never send from", None, "Control values that are forbidden.")
    never_to: int | None = _level("Never send to", None, "The last forbidden value.")
    start_wait_s: float = _wait("Start wait", 120, "At speed 0, after control goes on.")
    off_wait_s: float = _wait("Off for at least", 600, "From control off to control on.")
    restart_s: float = _wait("Between starts", 3600, "From one switch-on to the next.")
    stop_wait_s: float = _wait(
        "Off after", 10, "A stop sets all speeds to 0. This goes off so much later."
    )

    def validate(self) -> None:
        if self.full_rpm is not None and self.full_rpm <= self.zero_rpm:
            zero = RPM.brief(self.zero_rpm)
            raise FieldError("full_rpm", f"Speed at full must be above the speed at 0, {zero}.")
        if self.control_on == self.control_off:
            raise FieldError("control_on", "Control on must differ from control off.")
        ends = [end for end in (self.never_from, self.never_to) if end is not None]
        for field in ("control_off", "control_on"):
            if ends and min(ends) <= getattr(self, field) <= max(ends):
                span = f"{min(ends)} to {max(ends)}"
                raise FieldError(field, f"The control channel must never carry {span}.")

    @property
    def is_switched(self) -> bool:
        return self.role == "pump" and self.has_control

    @property
    def full(self) -> int:
        return (1 << self.bits) - 1

    @property
    def width(self) -> int:
        """How many channels it takes."""
        return self.is_switched + (3 if self.role == "light" else 1) * self.bits // 8

    @property
    def channels(self) -> tuple[str, ...]:
        """What each channel carries."""
        values = ["speed" if self.role == "pump" else "open"]
        if self.role == "light":
            values = [_COLOURS[letter] for letter in self.colour_order]
        parts = ("",) if self.bits == 8 else ("", " fine")
        return ("control",) * self.is_switched + tuple(v + p for v in values for p in parts)

    def speeds(self, pump: Pump) -> tuple[float, float]:
        """The ω that 0 and the full value stand for."""
        full = pump.highest_speed if self.full_rpm is None else self.full_rpm / pump.rated_rpm
        return self.zero_rpm / pump.rated_rpm, full
