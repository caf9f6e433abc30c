"""How the user chooses to look. It is free of Qt, so that the command line can name the views."""

from dataclasses import dataclass, replace

import numpy as np

from fountainstudio.show.installation import Installation

VIEWS = ("perspective", "front", "plan")
_PITCH_DEG = (2.0, 85.0)
_ZOOM = (0.5, 12.0)
_LINE_SHARE = 0.08
"""Jets whose depth is less than this share of their width stand in a line."""


@dataclass(frozen=True)
class Viewpoint:
    view: str = "front"
    yaw_deg: float = 0.0
    pitch_deg: float = 0.0
    zoom: float = 1.0
    pan: tuple[float, float] = (0.0, 0.0)
    """To the right and down, in heights of the picture."""

    @staticmethod
    def of(view: str) -> "Viewpoint":
        yaw, pitch = {"perspective": (-18, 8), "front": (0, 0), "plan": (0, 90)}[view]
        return Viewpoint(view, yaw, pitch)

    @staticmethod
    def suiting(installation: Installation, view: str | None = None) -> "Viewpoint":
        """Unless told, the front view for a line across the picture, and else perspective."""
        jets = installation.jets
        width, depth = np.ptp([(jet.x, jet.y) for jet in jets] or [(0, 0)], axis=0)
        is_line = depth <= _LINE_SHARE * width
        usual = Viewpoint.of(view or ("front" if is_line else "perspective"))
        if usual.view != "perspective" or is_line:
            return usual
        # From low down, the rows of a large field would hide each other.
        return usual.orbited(0, float(np.interp(len(jets), (70, 200, 600), (0, 12, 18))))

    def orbited(self, yaw_deg: float, pitch_deg: float) -> "Viewpoint":
        pitch = min(max(self.pitch_deg + pitch_deg, _PITCH_DEG[0]), _PITCH_DEG[1])
        yaw = (self.yaw_deg + yaw_deg + 180) % 360 - 180
        return replace(self, view="perspective", yaw_deg=yaw, pitch_deg=pitch)

    def zoomed(self, factor: float, about: tuple[float, float] = (0, 0)) -> "Viewpoint":
        """`about` stays in place. It is measured from the middle, as `pan` is."""
        zoom = min(max(self.zoom * factor, _ZOOM[0]), _ZOOM[1])
        x, y = (
            (pan - fixed) * zoom / self.zoom + fixed
            for pan, fixed in zip(self.pan, about, strict=True)
        )
        return replace(self, zoom=zoom, pan=(x, y)).panned(0, 0)

    def panned(self, right: float, down: float) -> "Viewpoint":
        x = min(max(self.pan[0] + right, -2.5 * self.zoom), 2.5 * self.zoom)
        y = min(max(self.pan[1] + down, -0.6 * self.zoom), 0.6 * self.zoom)
        return replace(self, pan=(x, y))
