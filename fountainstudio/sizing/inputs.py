"""The calculators' inputs, as a project keeps them. Each starts on its worked example."""

from dataclasses import dataclass, field

from .. import params
from .base import Calculator
from .fountain import FountainSizing
from .irrigation import IrrigationSizing
from .jet import JetSizing
from .pump import PumpSizing
from .rotary import RotarySizing
from .show_pump import ShowPumpSizing
from .storage import StorageSizing


@dataclass(frozen=True, kw_only=True)
class Sizing(params.Record):
    jet: JetSizing = field(default_factory=JetSizing.example)
    fountain: FountainSizing = field(default_factory=FountainSizing.example)
    pump: PumpSizing = field(default_factory=PumpSizing.example)
    show_pump: ShowPumpSizing = field(default_factory=ShowPumpSizing.example)
    rotary: RotarySizing = field(default_factory=RotarySizing.example)
    irrigation: IrrigationSizing = field(default_factory=IrrigationSizing.example)
    storage: StorageSizing = field(default_factory=StorageSizing.example)


CALCULATORS: dict[str, type[Calculator]] = {
    name: type(inputs) for name, inputs in vars(Sizing()).items()
}
