"""Effects: patterns of heights or colours for a group of jets."""

# The order of these imports is the order of the palette.
# isort: off
from .base import EFFECTS, Comfort, Cue, Effect, Rhythmic
from .pop_up import PopUp
from .splash import Splash
from .wave import Wave
from .chase import Chase
from .ripple import Ripple
from .fan import Fan
from .alternate import Alternate
from .swell import Swell
from .random import Random
from .follow import Follow
from .colours import Gradient, Pulse, Rainbow, Wash

__all__ = [
    "EFFECTS", "Alternate", "Chase", "Comfort", "Cue", "Effect", "Fan", "Follow", "Gradient",
    "PopUp", "Pulse", "Rainbow", "Random", "Rhythmic", "Ripple", "Splash", "Swell", "Wash", "Wave",
]  # fmt: skip
