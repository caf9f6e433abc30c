"""The colours of the two themes, and of paper."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Colors:
    window: str
    panel: str
    field: str
    border: str
    text: str
    muted: str
    accent: str
    on_accent: str
    good: str
    warning: str
    error: str
    series: tuple[str, ...]
    """For curves and clips that must be told apart."""


THEMES = {
    "dark": Colors(
        "#14181f", "#1b212b", "#10141a", "#2e3746", "#dfe6ef", "#93a0b3", "#3db8f0", "#06202c",
        "#55cf94", "#f2b84b", "#ff6b6b",
        ("#3db8f0", "#f2a65a", "#6fd6a8", "#b493f5", "#f28ab8", "#d6cf62", "#7f9cf5", "#5fd3d3"),
    ),
    "light": Colors(
        "#eceff4", "#f9fafc", "#ffffff", "#c9d1dd", "#1c2430", "#596678", "#0a73b5", "#ffffff",
        "#17794a", "#9a6200", "#c92a2a",
        ("#0a73b5", "#c4620e", "#1b8a5a", "#7a4fd0", "#c23c7d", "#857c00", "#3f5bd0", "#0d8a8a"),
    ),
}  # fmt: skip

PAPER = replace(THEMES["light"], panel="#ffffff")
