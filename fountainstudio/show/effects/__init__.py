"""Effects: patterns of heights for a group of jets."""

from .base import EFFECTS, Comfort, Effect
from .pop_up import PopUp
from .splash import Splash
from .wave import Wave

__all__ = ["EFFECTS", "Comfort", "Effect", "PopUp", "Splash", "Wave"]
