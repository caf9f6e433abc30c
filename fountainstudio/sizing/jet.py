"""A vertical or inclined jet."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from .. import params
from ..chart import Axis, Chart, Markers, Note, Series
from ..errors import FieldError
from ..hydraulics.numeric import as_array
from ..limits import HIGHEST_JET_M
from ..report import Step
from ..sources import MANDRUS
from ..units import ANGLE, DIAMETER, FLOW, HEAD, LENGTH, PLAIN, ROUGHNESS, VELOCITY
from .base import Calculation, Calculator, Context, Figure, require_one_of, si
from .throw import CYLINDER_MU, Throw, altshul

_GIVEN = {"path": "Top and reach", "head": "Angle and head"}
_NOZZLES = {"cylinder": "Cylinder, μ 0.82", "short-pipe": "Short pipe", "given": "Given μ"}


@dataclass(frozen=True, kw_only=True)
class JetSizing(Calculator):
    title = "Jet"
    summary = "The angle, head and flow of one jet, with air drag."

    diameter: float = params.number("Nozzle diameter", DIAMETER, 0.001, 0.5)
    given: str = params.choice("Start from", _GIVEN, default="path")
    height: float = params.number(
        "Height", LENGTH, 0.01, HIGHEST_JET_M, default=3.0, help="Of the top, above the nozzle."
    )
    reach: float = params.number("Reach", LENGTH, 0, 1000, default=0.0, help="0 is vertical.")
    angle: float = params.number("Angle", ANGLE, 1, 90, default=90.0, help="From the horizontal.")
    head: float = params.number("Head", HEAD, 0.01, 1000, default=3.0, help="v²/2g at the outlet.")
    nozzle: str = params.choice("Nozzle", _NOZZLES, default="cylinder")
    mu: float = params.number("Discharge coefficient μ", PLAIN, 0.1, 1, default=CYLINDER_MU)
    pipe_length: float = params.number("Pipe length", LENGTH, 0.001, 10, default=0.2)
    roughness: float = params.number("Pipe roughness", ROUGHNESS, 0, 0.005, default=1e-4)

    @classmethod
    def example(cls) -> Self:
        return cls(diameter=0.010, height=1.5, reach=4.0, angle=56.0, head=2.3)

    @classmethod
    def implied_choices(cls, given: Mapping[str, Any]) -> dict[str, str]:
        require_one_of(given, "height", "head")
        nozzle = (
            "given" if "mu" in given else "short-pipe" if "pipe_length" in given else "cylinder"
        )
        return {"given": "head" if "head" in given else "path", "nozzle": nozzle}

    def unused_fields(self) -> frozenset[str]:
        unused = {"angle", "head"} if self.given == "path" else {"height", "reach"}
        if self.nozzle != "given":
            unused.add("mu")
        if self.nozzle != "short-pipe":
            unused |= {"pipe_length", "roughness"}
        return frozenset(unused)

    def calculate(self, context: Context) -> Calculation:
        if self.given == "path":
            throw = Throw.reaching(self.diameter, self.height, self.reach)
            steps = [throw.drag_step(), *throw.head_steps()]
        else:
            throw = Throw(self.diameter, math.radians(self.angle), self.head)
            steps = [throw.drag_step(), *self._path_steps(throw)]
        mu, mu_steps = self._coefficient(throw)
        return Calculation(
            inputs=self,
            figures=(
                Figure("angle_deg", "Angle", math.degrees(throw.angle), ANGLE),
                Figure("theoretical_head_m", "Theoretical head", throw.head, HEAD),
                Figure("inlet_head_m", "Inlet head", throw.head / mu**2, HEAD),
                Figure("flow_l_s", "Flow", throw.flow, FLOW),
                Figure("height_m", "Top", throw.top, LENGTH),
                Figure("reach_m", "Reach", throw.reach, LENGTH),
                Figure("velocity_m_s", "Outlet speed", throw.velocity, VELOCITY),
                Figure("mu", "μ", mu),
            ),
            steps=(*steps, *mu_steps, *throw.nozzle_steps(mu)),
            pictures=(_path_chart(throw),),
            warnings=tuple(throw.warnings()),
        )

    def _path_steps(self, throw: Throw) -> list[Step]:
        head, angle = si(self.head), si(self.angle)
        top = f"{head}·sin²{angle}°/(1 + {si(throw.drag)}·{head})"
        reach = f"4·{si(throw.top)}/tan {angle}°"
        return [
            Step("Top", "Z = H·sin²α/(1 + φH)", top, LENGTH.text(throw.top, 3), MANDRUS),
            Step("Reach", "l = 4Z/tan α", reach, LENGTH.text(throw.reach, 3), MANDRUS),
        ]

    def _coefficient(self, throw: Throw) -> tuple[float, list[Step]]:
        if self.nozzle != "short-pipe":
            return (self.mu if self.nozzle == "given" else CYLINDER_MU), []
        if self.roughness > self.diameter / 2:
            most = ROUGHNESS.brief(self.diameter / 2)
            raise FieldError("roughness", f"Pipe roughness must be at most half the bore, {most}.")
        friction = altshul(throw.velocity, self.diameter, self.roughness)
        mu = (1.5 + friction * self.pipe_length / self.diameter) ** -0.5
        d = si(self.diameter)
        numbers = f"0.11·(68·1.14e-6/({si(throw.velocity)}·{d}) + {si(self.roughness)}/{d})^0.25"
        coefficient = f"1/√(1.5 + {si(friction)}·{si(self.pipe_length)}/{d})"
        return mu, [
            Step(
                "Friction (Altshul)",
                "λ = 0.11·(68ν/(vd) + Δ/d)^0.25",
                numbers,
                si(friction),
                MANDRUS,
            ),
            Step("Discharge coefficient", "μ = 1/√(1.5 + λ·L/d)", coefficient, si(mu), MANDRUS),
        ]


def _path_chart(throw: Throw) -> Chart:
    x, y = throw.path()
    stretch = 1 + throw.drag * throw.head
    margin = 0 if throw.reach > throw.top / 2 else throw.top / 2
    return Chart(
        Axis("Distance", LENGTH, -margin, throw.reach * stretch + margin if margin else None),
        Axis("Height", LENGTH),
        series=(
            Series(x * stretch, y * stretch, "Without air drag", "muted", dashed=True),
            Series(x, y, "Jet", width=2.5),
        ),
        markers=(Markers(as_array([throw.reach / 2]), as_array([throw.top])),),
        notes=(Note(throw.reach / 2, throw.top, LENGTH.text(throw.top), "text"),),
        title="Path",
    )
