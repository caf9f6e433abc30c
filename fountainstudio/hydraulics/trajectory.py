"""Where an inclined jet comes down."""

import numpy as np

from .numeric import Array, as_array


def reach(top: Array, tilt_deg: Array) -> Array:
    """The range of a parabola at its outlet's level: 4·top/tan α, where α = 90° − tilt.

    >>> round(float(reach(as_array(1), as_array(45))), 6)
    4.0
    """
    return as_array(4 * top * np.tan(np.radians(tilt_deg)))
