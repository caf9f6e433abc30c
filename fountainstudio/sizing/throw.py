"""One jet by Mandrus and Regush's method, which the jet and fountain calculators share."""

import math
from dataclasses import dataclass

import numpy as np

from ..errors import FieldError
from ..hydraulics.friction import bore_area
from ..hydraulics.jet import lueger_drag
from ..hydraulics.numeric import GRAVITY, Array
from ..report import Step
from ..sources import MANDRUS
from ..units import ANGLE, DIAMETER, FLOW, HEAD, LENGTH
from .base import si

VISCOSITY = 1.14e-6
CYLINDER_MU = 0.82
TESTED_HEAD = 7.0


def altshul(velocity: float, bore: float, roughness: float) -> float:
    """λ = 0.11·(68/Re + Δ/d)^0.25."""
    return float(0.11 * (68 * VISCOSITY / (velocity * bore) + roughness / bore) ** 0.25)


@dataclass(frozen=True)
class Throw:
    diameter: float
    angle: float
    """From the horizontal, in radians."""
    head: float
    """Theoretical: v²/2g at the outlet."""

    @classmethod
    def reaching(cls, diameter: float, top: float, reach: float) -> "Throw":
        drag, nozzle = lueger_drag(diameter), DIAMETER.brief(diameter)
        angle = math.atan2(4 * top, reach)
        if drag * top >= 1:
            raise FieldError(
                "height",
                f"Height must be under {LENGTH.text(1 / drag)} for a {nozzle} nozzle: air drag "
                "stops its jet there, whatever the head. Choose a wider nozzle.",
            )
        if drag * top >= math.sin(angle) ** 2:
            farthest = 4 * math.sqrt(top / drag - top**2)
            raise FieldError(
                "reach",
                f"Reach must be under {LENGTH.text(farthest)} for a {nozzle} jet with its top at "
                f"{LENGTH.text(top)}: no head throws it farther.",
            )
        return cls(diameter, angle, top / (math.sin(angle) ** 2 - drag * top))

    @property
    def drag(self) -> float:
        return lueger_drag(self.diameter)

    @property
    def top(self) -> float:
        return self.head * math.sin(self.angle) ** 2 / (1 + self.drag * self.head)

    @property
    def reach(self) -> float:
        return round(4 * self.top / math.tan(self.angle), 12)

    @property
    def velocity(self) -> float:
        return math.sqrt(2 * GRAVITY * self.head)

    @property
    def flow(self) -> float:
        return bore_area(self.diameter) * self.velocity

    def path(self) -> tuple[Array, Array]:
        """y = x·tan α − x²(1 + φH)/(4H·cos²α), written so that it holds for a vertical jet too."""
        share = np.linspace(0, 1, 101)
        return share * self.reach, 4 * self.top * share * (1 - share)

    def drag_step(self) -> Step:
        d = si(self.diameter * 1000)
        formula = "φ = 0.25/(d + (0.1·d)³), d in mm"
        return Step(
            "Air drag (Lueger)",
            formula,
            f"0.25/({d} + (0.1·{d})³)",
            f"{si(self.drag)} 1/m",
            MANDRUS,
        )

    def head_steps(self) -> list[Step]:
        degrees, top = math.degrees(self.angle), si(self.top)
        angle = f"atan(4·{top}/{si(self.reach)})" if self.reach else "a vertical jet"
        head = f"{top}/(sin²{si(degrees)}° − {si(self.drag)}·{top})"
        return [
            Step("Angle", "α = atan(4Z/l)", angle, ANGLE.text(degrees, 2), MANDRUS),
            Step("Theoretical head", "H = Z/(sin²α − φZ)", head, HEAD.text(self.head, 3), MANDRUS),
        ]

    def nozzle_steps(self, mu: float) -> list[Step]:
        flow = f"(π·{si(self.diameter)}²/4)·√(2·9.81·{si(self.head)})"
        inlet = HEAD.text(self.head / mu**2, 3)
        return [
            Step("Flow of a nozzle", "Qₙ = (πd²/4)·√(2gH)", flow, FLOW.text(self.flow), MANDRUS),
            Step("Head at its inlet", "Hₙ = H/μ²", f"{si(self.head)}/{si(mu)}²", inlet, MANDRUS),
        ]

    def warnings(self, subject: str = "The jet") -> list[str]:
        if self.head <= TESTED_HEAD:
            return []
        return [
            f"{subject} has a head of {HEAD.text(self.head)}. Experiments support the method only "
            f"up to {HEAD.brief(TESTED_HEAD)}, so these figures are extrapolated."
        ]
