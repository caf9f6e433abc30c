"""The styles in which a show can be drafted."""

from typing import NamedTuple

from . import effects as fx
from .effects import Effect

Moods = tuple[tuple[type[Effect], ...], ...]
"""What to choose from in quiet, middling and loud passages."""


class Style(NamedTuple):
    title: str
    summary: str
    phrase_beats: int
    pace: float
    """Periods are this many times those of a new effect."""
    reach: tuple[float, float]
    """How far up their range the jets go in the quietest passage, and in the loudest."""
    water: Moods
    light: Moods
    palette: tuple[str, ...]


STYLES = {
    "calm": Style(
        "Calm",
        "Long, low swells in blue and silver.",
        32,
        1.5,
        (0.3, 0.7),
        ((fx.Swell, fx.Wave), (fx.Wave, fx.Ripple, fx.Fan), (fx.Fan, fx.Wave, fx.Swell)),
        ((fx.Wash,), (fx.Gradient,), (fx.Gradient,)),
        ("#2a6bff", "#9fe8ff", "#00d0c8", "#7a5cff", "#e8f4ff"),
    ),
    "lively": Style(
        "Lively",
        "Quick changes, pop-ups and chases in party colours.",
        16,
        0.8,
        (0.4, 0.75),
        (
            (fx.Wave, fx.Follow, fx.Ripple),
            (fx.Chase, fx.PopUp, fx.Alternate, fx.Wave),
            (fx.Alternate, fx.Splash, fx.Random, fx.Chase, fx.Fan),
        ),
        ((fx.Gradient,), (fx.Gradient, fx.Rainbow), (fx.Rainbow, fx.Pulse)),
        ("#ff2d95", "#00d5ff", "#ffd000", "#7d3cff", "#27f08a", "#ff6a1a"),
    ),
    "grand": Style(
        "Grand",
        "A slow build to full height, in gold and crimson.",
        16,
        1.1,
        (0.3, 0.92),
        (
            (fx.Swell, fx.Ripple),
            (fx.Fan, fx.Wave, fx.Chase, fx.Follow),
            (fx.Splash, fx.Fan, fx.Swell, fx.Wave),
        ),
        ((fx.Wash,), (fx.Gradient,), (fx.Gradient, fx.Pulse)),
        ("#ffb02e", "#ff3b30", "#fff1cf", "#c238ff", "#ff7a1a"),
    ),
}
