"""The water in the air: parcels that left the nozzles at a steady rate, and fly freely.

A frame is worked out from the show alone, so seeking, playing and exporting all agree.
"""

import math
from typing import NamedTuple

import numpy as np

from fountainstudio.hydraulics.drift import drift
from fountainstudio.hydraulics.numeric import GRAVITY, Array, Indices
from fountainstudio.show.analysis import Analysis

from .scene import Scene

SPLASH_S = 0.3
_STEP_S = 0.025
"""Of the record of launch speeds."""
_SPACING_PX = 5.0
"""Between parcels as they leave a jet that is at its peak, unless there are too many."""
_MOST_PARCELS = 22_000


class Parcels(NamedTuple):
    """One value a parcel. Those of one jet follow each other, the oldest first."""

    jet: Indices
    serial: Indices
    """Stays with the parcel through its flight."""
    x: Array
    y: Array
    z: Array
    height: Array
    """That it rises to, above its outlet."""
    share: Array
    """Of its flight: 0.5 at the top, and 1 once it has landed."""
    splash: Array
    """From 0 to 1 after it has landed."""
    rising: Array
    """m/s."""
    interval: Array
    """Seconds of its jet's water that it stands for."""
    blown: Array
    """Metres that the wind has carried it."""


def parcel_rates(scene: Scene, sharpness: float) -> Array:
    """Parcels a second for each jet: what its size in the picture needs, within a budget."""
    site, speeds = scene.site, np.sqrt(2 * GRAVITY * scene.peaks)
    lean = np.hypot(site.throws[:, 0], site.throws[:, 1])
    x, _, scale = scene.outlets.T
    rates = speeds * np.hypot(1, lean / 4) * scale * sharpness / _SPACING_PX
    seen = np.abs(x - scene.width / 2) < scene.width + scene.peaks * (lean + 1) * scale
    flights = 2 * speeds / GRAVITY + SPLASH_S
    rates = np.minimum(rates, 1500 / flights) * seen
    rates *= min(_MOST_PARCELS / max(float(np.sum(rates * flights)), 1), 1)
    # Steps, so that a small change of view or of the show keeps every drop in its place.
    rounded: Array = 2 ** (np.round(4 * np.log2(np.maximum(rates, 6))) / 4) * seen
    return rounded


def launch_speeds(analysis: Analysis, time_ms: float, tallest: float, flight: bool) -> Array:
    """Upward m/s for jets × steps. The last step is the present."""
    steps = math.ceil((2 * math.sqrt(2 * tallest / GRAVITY) + SPLASH_S) / _STEP_S) + 3
    if not flight:
        heights = np.repeat(analysis.delivered_at(time_ms)[:, None], steps, axis=1)
    else:
        show, now = analysis.show, time_ms / 1000
        times = np.minimum((math.floor(now / _STEP_S) + np.arange(2 - steps, 2)) * _STEP_S, now)
        frames = np.clip((times * show.frame_rate + 1e-6).astype(np.intp), 0, show.frames - 1)
        heights = np.array([run.delivered[frames] for run in analysis.jets.values()])
    speeds: Array = np.sqrt(2 * GRAVITY * np.maximum(heights, 0), dtype=np.float32)
    return speeds


def in_the_air(
    scene: Scene, speeds: Array, rates: Array, time_ms: float, wind: tuple[float, float]
) -> Parcels:
    """`wind` is its speed, and the direction that it blows towards in degrees."""
    site, now, steps = scene.site, time_ms / 1000, speeds.shape[1]
    first_s = (math.floor(now / _STEP_S) + 2 - steps) * _STEP_S
    fastest = speeds.max(axis=1).astype(float)
    longest = _flight_s(fastest, site.outlets[:, 2]) + SPLASH_S
    counts = (np.minimum(longest, now - first_s) * rates * (fastest > 0)).astype(np.intp)
    jet: Indices = np.repeat(np.arange(len(counts)), counts)
    number = (
        np.arange(len(jet)) + (np.floor(now * rates).astype(np.intp) + 1 - counts.cumsum())[jet]
    )
    born = number / rates[jet]
    place = np.clip((born - first_s) / _STEP_S, 0, steps - 1.001)
    step = place.astype(np.intp)
    before, after = (speeds.take(jet * steps + step + later) for later in (0, 1))
    speed = before + (after - before) * _single(place - step)
    age = _single(now - born)
    flight = _flight_s(speed, _single(site.outlets[:, 2])[jet])
    alive = np.flatnonzero((speed > 0.3) & (age < flight + SPLASH_S))
    speed, age, flight = (each[alive] for each in (speed, age, flight))

    jet, serial = jet[alive], (number + jet * 1543)[alive]
    flown = np.minimum(age, flight)
    blown = _single(_wind_pull(scene, fastest, wind[0]))[jet] * flown**2
    along, towards = speed * flown / 4, math.radians(wind[1])
    x, y, z = (_single(column)[jet] for column in site.outlets.T)
    return Parcels(
        jet,
        serial,
        x + _single(site.throws[:, 0])[jet] * along + blown * math.cos(towards),
        y + _single(site.throws[:, 1])[jet] * along + blown * math.sin(towards),
        z + (speed - GRAVITY / 2 * flown) * flown,
        speed**2 / (2 * GRAVITY),
        flown / flight,
        (age - flown) / SPLASH_S,
        speed - GRAVITY * flown,
        _single(1 / np.maximum(rates, 1))[jet],
        blown,
    )


def _wind_pull(scene: Scene, fastest: Array, wind_speed: float) -> Array:
    """Metres per second squared of flight, so that the water lands where `drift` says."""
    if not wind_speed:
        return np.zeros(len(fastest))
    landing = drift(fastest**2 / (2 * GRAVITY), scene.site.diameters, wind_speed)
    pull: Array = landing / np.maximum(2 * fastest / GRAVITY, 0.05) ** 2
    return pull


def _flight_s(speed: Array, above_ground: Array) -> Array:
    seconds: Array = (speed + np.sqrt(speed**2 + 2 * GRAVITY * above_ground)) / GRAVITY
    return seconds


def _single(values: Array) -> Array:
    """Single precision halves the time of all that follows."""
    return values.astype(np.float32)
