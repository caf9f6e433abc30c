"""A show in the wind: what its pumps make of each step, and where the water comes down."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..equipment.nozzle import Nozzle
from ..hydraulics.drift import LARGEST_DROP, drift
from ..hydraulics.numeric import as_array
from ..hydraulics.trajectory import reach
from ..units import DIAMETER, LENGTH
from .analysis import Analysis, analyse
from .problems import Problem
from .production import Production
from .wind import Band

_HEIGHTS = 8
_DIRECTIONS = 24
_MOST_NAMED = 3


def drift_assumptions() -> str:
    return (
        "Drift is our own estimate, not a measurement. It assumes a steady, level wind, and water "
        f"that rises as a column and falls as drops of at most {DIAMETER.text(LARGEST_DROP)}. "
        "Gusts and fine spray carry farther."
    )


@dataclass(frozen=True)
class Spill:
    """Water that lands outside the catchment."""

    jets: tuple[str, ...] = ()
    """The one that lands farthest out comes first."""
    beyond: float = 0.0
    """Metres past the catchment's edge, at most."""

    @property
    def message(self) -> str:
        if not self.jets:
            return "The water lands inside the catchment."
        rest = len(self.jets) - _MOST_NAMED
        names = ", ".join(self.jets[:_MOST_NAMED]) + (f" and {rest} more" if rest > 0 else "")
        return f"Water from {names} lands up to {LENGTH.text(self.beyond)} outside the catchment."

    def as_dict(self) -> dict[str, Any]:
        return {"jets_outside": list(self.jets), "beyond_catchment_m": self.beyond}


@dataclass(frozen=True)
class StepCheck:
    """What is kept of one step's analysis, which is too large to hold for every step."""

    band: Band
    errors: int
    warnings: int
    energy_kj: float
    first_error: Problem | None
    spill: Spill
    """At the step's highest wind, from any direction."""

    def as_dict(self) -> dict[str, Any]:
        return {
            "above_m_s": self.band.above,
            "up_to_m_s": self.band.up_to,
            "height_share": self.band.share,
            "feasible": not self.errors,
            "errors": self.errors,
            "warnings": self.warnings,
            "energy_kj": self.energy_kj,
            "first_error": self.first_error.as_dict() if self.first_error else None,
            **self.spill.as_dict(),
        }


def check_step(production: Production, band: Band, previous: Analysis | None = None) -> StepCheck:
    analysis = analyse(production, previous, band.share)
    first_error = next((problem for problem in analysis.problems if problem.is_error), None)
    outside = spill(analysis, band.up_to)
    return StepCheck(
        band, analysis.errors, analysis.warnings, analysis.energy_kj, first_error, outside
    )


def spill(analysis: Analysis, speed: float, towards: float | None = None) -> Spill:
    """In a wind that blows towards an angle in degrees, or else in any direction.

    Heights between a jet's lowest and highest are tried too: its highest may carry over dry
    ground to another nozzle's catchment.
    """
    from scipy.spatial import KDTree

    installation, equipment = analysis.plant.installation, analysis.plant.equipment
    jets, catchment = installation.jets, installation.pool.catchment
    if not jets:
        return Spill()
    delivered = [analysis.jets[jet.name].delivered for jet in jets]
    highest = [each.max() for each in delivered]
    lowest = [
        each.min(where=each > 0, initial=top) for each, top in zip(delivered, highest, strict=True)
    ]
    heights = np.linspace(as_array(lowest), as_array(highest), _HEIGHTS, axis=1)
    outlets = {name: equipment.get(Nozzle, name).diameter for name in {j.nozzle for j in jets}}
    carried = drift(heights, as_array([[outlets[jet.nozzle]] for jet in jets]), speed)
    thrown = reach(heights, as_array([[jet.tilt] for jet in jets]))

    # Points of the plan are complex numbers. Water within its own nozzle's catchment is settled.
    rows, columns = np.nonzero(carried + thrown > catchment)
    nozzles = np.array([complex(jet.x, jet.y) for jet in jets])
    aims = np.exp(1j * np.radians([jet.aim for jet in jets]))[rows, None]
    if towards is None:
        # Counted from each jet's aim, so that the wind from straight behind it is among them.
        winds = aims * np.exp(2j * np.pi * np.arange(_DIRECTIONS) / _DIRECTIONS)
    else:
        winds = np.exp(1j * np.radians(towards))
    landings = nozzles[rows, None] + thrown[rows, columns, None] * aims
    landings = landings + carried[rows, columns, None] * winds
    tree = KDTree(np.stack([nozzles.real, nozzles.imag], axis=-1))
    distances, _ = tree.query(np.stack([landings.real, landings.imag], axis=-1))
    beyond = np.zeros(len(jets))
    np.maximum.at(beyond, rows, as_array(distances).max(axis=1) - catchment)

    # Rounding keeps jets that spill alike in the installation's order.
    beyond = beyond.round(6)
    order = np.argsort(-beyond, kind="stable")
    return Spill(tuple(jets[i].name for i in order if beyond[i] > 0), float(beyond.max()))
