"""Head lost in full round pipes, by Darcy-Weisbach."""

import numpy as np

from .numeric import GRAVITY, Array

LAMINAR_UP_TO = 2000.0
TURBULENT_FROM = 4000.0


def bore_area(diameter: float) -> float:
    return np.pi * diameter**2 / 4


def velocity_head(flow: Array, diameter: float) -> Array:
    """v²/2g in metres, for a flow in m³/s."""
    return (flow / bore_area(diameter)) ** 2 / (2 * GRAVITY)


def friction_factor(reynolds: Array, relative_roughness: float) -> Array:
    """64/Re up to Re 2000, Swamee-Jain from 4000, and a straight line between.

    >>> float(friction_factor(np.array(1000.0), 0.0))
    0.064
    """
    reynolds = np.maximum(reynolds, 1e-9)
    turbulent_reynolds = np.maximum(reynolds, TURBULENT_FROM)
    turbulent = 0.25 / np.log10(relative_roughness / 3.7 + 5.74 / turbulent_reynolds**0.9) ** 2
    laminar = 64 / np.minimum(reynolds, LAMINAR_UP_TO)
    share = np.interp(reynolds, (LAMINAR_UP_TO, TURBULENT_FROM), (0.0, 1.0))
    factor: Array = laminar * (1 - share) + turbulent * share
    return factor


def pipe_loss(
    flow: Array,
    diameter: float,
    length: float | Array,
    roughness: float,
    viscosity: float,
    minor_loss: float = 0.0,
) -> Array:
    """(f·L/d + K)·v²/2g in metres, whichever way the water runs. All arguments are SI."""
    reynolds = np.abs(flow) * diameter / (bore_area(diameter) * viscosity)
    factor = friction_factor(reynolds, roughness / diameter)
    return (factor * length / diameter + minor_loss) * velocity_head(flow, diameter)
