"""Parcels of water as light: streams, drops and splashes, their reflection and their glow."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QPainter

from fountainstudio.hydraulics.numeric import GRAVITY, Array, Indices, as_array

from .film import Plate
from .flight import SPLASH_S, Parcels
from .noise import MOST_DROPS, MOST_STRANDS, by_serial, drops, strands
from .scene import Scene

T = TypeVar("T", Parcels, "_Water")

_AMBIENT = as_array((0.03, 0.04, 0.055))
_BATCH_POINTS = 48_000
_SHUTTER_S = 1 / 70
_MOST_GLOWS = 80
_POINTS = 220_000
"""For a frame at the show's peak, 720 pixels high."""


class Detail(NamedTuple):
    sharpness: float
    """Cells of the plate for a pixel of the picture."""
    strands: int
    """Of a stream, each drawn as `steps` points a parcel."""
    steps: int
    drops: int
    """Of a parcel, each drawn as `streak` points."""
    streak: int
    exposure: float
    is_sparse: bool
    """The strands are too few to fill a stream, so they are blurred together."""


def finest_sharpness(scene: Scene) -> float:
    """Close up, finer cells would show a stream as the few threads that it is drawn with."""
    girth = _stout(scene)
    return 2 / math.sqrt(girth) if girth > 4 else math.inf


def _stout(scene: Scene) -> float:
    """The girth of the larger jets."""
    girths = _girth(scene.site.diameters, scene.peaks, scene.outlets[:, 2])
    return float(np.quantile(girths, 0.85))


def _girth(bore: Array, height: Array, scale: Array) -> Array:
    """Pixels. A stream is drawn stouter than its bore, as its foam and glare make it look."""
    return (0.7 * bore + 0.004 * height) * scale + 0.3


def detail_for(scene: Scene, rates: Array, sharpness: float, effort: float) -> Detail:
    """From the show's peaks and not from the moment, so that it never flickers."""
    speeds = np.sqrt(2 * GRAVITY * scene.peaks)
    parcels = max(float(np.sum(rates * (2 * speeds / GRAVITY + SPLASH_S))), 1)
    tall = scene.peaks * scene.outlets[:, 2]
    spacing = (speeds * scene.outlets[:, 2] * sharpness / np.maximum(rates, 1))[rates > 0]
    steps = int(np.clip(np.median(spacing) * 0.8, 4, 10)) if len(spacing) else 3
    points = effort * _POINTS * max(scene.height * sharpness / 720, 1) / parcels
    threads = int(np.clip(min(points / steps * 0.7, tall.max() * sharpness / 40), 2, MOST_STRANDS))
    streak = 4 if points > 90 else 3 if points > 28 else 2
    beads = int(np.clip(points * 0.55 / streak, 2, MOST_DROPS))
    # Light adds up where jets stand behind each other.
    x, y, _ = scene.outlets.T
    area = (np.ptp(x) + tall.mean()) * (np.ptp(y) + tall.mean())
    cover = float(np.sum(tall * (3 + 0.07 * tall)) / max(area, 1))
    exposure = (0.35 / max(cover, 0.35)) ** 0.7
    is_sparse = _stout(scene) * sharpness > min(1.2 * threads, 4)
    return Detail(sharpness, threads, steps, beads, streak, exposure, is_sparse)


class _Water(NamedTuple):
    """Parcels in the picture, one value each. Lengths are pixels."""

    x: Array
    y: Array
    gap_x: Array
    gap_y: Array
    """To the next parcel of the jet."""
    scale: Array
    """Pixels a metre."""
    girth: Array
    lean: Array
    """From 0 for an upright jet to 1 for an arch."""
    stream: Array
    spray: Array
    """The light of the unbroken water, and of the drops."""
    tints: Array
    """3 × parcels."""


def draw_water(
    painter: QPainter,
    plate: Plate,
    scene: Scene,
    parcels: Parcels,
    lamps: Array,
    detail: Detail,
    time_ms: float,
) -> None:
    """`lamps` has each jet's red, green and blue."""
    if not len(parcels.jet):
        return
    water = _lit(scene, parcels, (lamps + _AMBIENT) * detail.exposure)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    if scene.view != "plan":
        _reflect(plate, scene, parcels, water, detail, time_ms)
        plate.shine(painter, 0.3)
    coarse = 130 / max(scene.height, 390)
    # The margin keeps the blur of one edge from the other.
    plate.cover((-8 / coarse, -8 / coarse, scene.width, scene.height), coarse)
    plate.add_points(water.x, water.y, water.stream * 0.16 + water.spray * 0.16, water.tints)
    plate.soften(1, 2, 3)
    _light_the_ground(plate, scene, parcels, lamps * detail.exposure)
    plate.shine(painter, 0.3)
    room = float(np.max((parcels.height * 0.25 + parcels.blown * 0.5 + 0.3) * water.scale))
    flat = math.sin(math.radians(scene.camera.pitch_deg))
    plate.cover(_around(scene, water.x, water.y, room, room * (flat + 0.1) + 6), detail.sharpness)
    for some in _batches(water.stream > 0, detail.strands * detail.steps):
        _add_streams(plate, _take(parcels, some), _take(water, some), detail)
    if detail.is_sparse:
        plate.soften(1)
    blur = np.hypot(parcels.rising * water.scale * (1 - flat), water.gap_x / parcels.interval)
    is_streak = (blur * _SHUTTER_S * detail.sharpness > 2) & (parcels.splash == 0)
    for wanted, each in ((is_streak, detail), (~is_streak, detail._replace(streak=1))):
        for some in _batches(wanted & (parcels.share > 0.2), each.drops * each.streak):
            _add_drops(plate, scene, _take(parcels, some), _take(water, some), each)
    _add_lamps(plate, scene, parcels, lamps * detail.exposure)
    plate.shine(painter, 0.95)
    painter.restore()


def _lit(scene: Scene, parcels: Parcels, colours: Array) -> _Water:
    site, jet, share = scene.site, parcels.jet, parcels.share
    x, y, gap_x, gap_y, scale = _see(scene, parcels, parcels.z)
    leans = np.minimum(np.hypot(*site.throws[:, :2].T), 1)
    # Far water is dimmer. From above, all of an upright stream falls on one spot.
    strength = np.clip(scene.outlets[:, 2] / scene.zoom, 0.6, 1.3) ** 1.5
    strength *= 1 - (1 - leans) * (1 - math.cos(math.radians(scene.camera.pitch_deg))) * 0.6
    tints = (colours.T * strength).astype(np.float32).take(jet, axis=1)
    lean, bore = (each.astype(np.float32)[jet] for each in (leans, site.diameters))
    girth = _girth(bore, parcels.height, scale)
    pace = np.sqrt(parcels.height) * parcels.interval * scale
    path = np.abs(parcels.rising) * parcels.interval * scale + pace * (0.5 + 1.2 * lean)
    whole = np.clip((0.56 + 0.6 * lean - share) * (4.5 - 3.2 * lean), 0, 1) * (share < 1)
    stream = path * girth * whole * 21 * np.exp(-share * (1.9 - 0.5 * lean))
    broken = np.clip(share * 2.6 - 0.3, 0, 1) ** 2 * (1.25 - share * (1 - 0.6 * lean))
    spray = pace * girth * broken * 20 * (1 - parcels.splash)
    return _Water(x, y, gap_x, gap_y, scale, girth, lean, stream, spray, tints)


def _see(scene: Scene, parcels: Parcels, z: Array) -> tuple[Array, Array, Array, Array, Array]:
    x, y, scale = scene.camera.see(parcels.x, parcels.y, z)
    joined = (np.diff(parcels.serial, append=0) == 1) & (np.diff(parcels.jet, append=-1) == 0)
    gap_x, gap_y = (np.diff(each, append=each[-1:]) * joined for each in (x, y))
    return x, y, gap_x, gap_y, scale


def _batches(wanted: NDArray[np.bool_], points_each: int) -> Iterator[Indices]:
    chosen, size = np.flatnonzero(wanted), _BATCH_POINTS // points_each
    return (chosen[first : first + size] for first in range(0, len(chosen), size))


def _take(arrays: T, some: Indices) -> T:
    taken: list[Any] = [each.take(some, axis=-1) for each in arrays]
    return type(arrays)(*taken)


def _around(
    scene: Scene, x: Array, y: Array, wide: float, tall: float
) -> tuple[float, float, float, float]:
    left, right = np.clip((x.min() - wide, x.max() + wide), 0, scene.width).tolist()
    top, bottom = np.clip((y.min() - tall, y.max() + tall), 0, scene.height).tolist()
    return left, top, right, bottom


def _fractions(count: int) -> Array:
    return ((np.arange(count, dtype=np.float32) + 0.5) / count)[:, None, None]


def _add_streams(plate: Plate, parcels: Parcels, water: _Water, detail: Detail) -> None:
    """Twisting strands, which part on the way up."""
    share, girth = parcels.share, water.girth
    twist, beads = by_serial(strands(), detail.strands, parcels.serial)
    turn = np.arange(detail.strands, dtype=np.float32)[:, None] * 2.4
    radius = np.sqrt(_fractions(detail.strands)[:, 0])
    parted = np.minimum(share, 0.55)
    width = girth * (0.8 + 2.2 * parted)
    x = water.x + radius * np.cos(turn) * width + twist * (girth * parted * 2.1)
    y = water.y + (radius * np.sin(turn) + 0.8) * width * np.minimum(share * 4, 1)
    x += beads * (0.4 / detail.sharpness)
    # Staggered, so that the strands fill each other's gaps.
    along = _fractions(detail.steps) + (turn * 0.2575 % 1 - 0.5) / detail.steps
    beaded = (1 + beads * np.minimum(0.45 + 2.6 * share, 1)) * water.stream
    froth = by_serial(drops()[4:], detail.steps, parcels.serial)[0][:, None]
    plate.add_points(
        x + along * water.gap_x + froth * (width / detail.strands),
        y + along * water.gap_y,
        beaded / (detail.strands * detail.steps),
        water.tints,
    )


def _add_drops(plate: Plate, scene: Scene, parcels: Parcels, water: _Water, detail: Detail) -> None:
    """Slugs that gather in the crown, burst as they fall, and splash."""
    share, splash, scale, lean = parcels.share, parcels.splash, water.scale, water.lean
    across, away, loss, glint = by_serial(drops()[:4], detail.drops, parcels.serial)
    pitch = math.radians(scene.camera.pitch_deg)
    upright, flat = math.cos(pitch), math.sin(pitch)
    size = (parcels.height**0.8 * 1.25 + 0.3) * scale
    spread = water.girth * 0.5 + size * (0.02 * share + 0.075 * np.maximum(share - 0.3, 0))
    spread = spread * (1 - 0.35 * lean) * (1 + 0.7 * splash) + 0.14 * parcels.blown * scale
    hop = size * 1.1 * splash * (1 - splash)
    sink = parcels.height * 4 * share * (1 - share) * scale * (1 - 0.45 * lean) - hop
    x = water.x + across * spread
    y = water.y + away * (spread * flat) + loss * (sink * upright)
    along = _fractions(detail.streak) - 0.5
    longest = 2 * detail.streak / detail.sharpness
    run = np.clip(water.gap_x * _SHUTTER_S / parcels.interval, -longest, longest)
    fall = np.clip(parcels.rising * scale * _SHUTTER_S * upright, -longest, longest)
    light = glint * (water.spray / (detail.drops * detail.streak))
    plate.add_points(x - along * run, y - along * fall, light, water.tints)


def _reflect(
    plate: Plate, scene: Scene, parcels: Parcels, water: _Water, detail: Detail, time_ms: float
) -> None:
    """The mirror image, broken up by ripples and fading with its depth."""
    squash = 0.6 if scene.view == "front" else 0.85
    x, y, gap_x, gap_y, scale = _see(scene, parcels, -parcels.z * squash)
    ripple = min(max(scene.height / 600, 0.6), 2.2)
    plate.cover(_around(scene, x, y, 40 * ripple, 4), detail.sharpness / 2)
    along = _fractions(min(detail.drops, 4))[:, 0]
    y = y + along * gap_y
    row, turn = y / ripple, time_ms / 260 % (20 * math.pi)
    wave = np.sin(0.8 * row - turn + x * 0.013) + 0.6 * np.sin(0.29 * row + 1.3 * turn)
    depth = parcels.z * scale / scene.height
    scatter = by_serial(drops()[:1], len(along), parcels.serial)[0]
    x = x + along * gap_x + wave * (ripple * np.minimum(0.7 + 7 * depth, 2))
    x += scatter * water.girth * (0.7 + 5 * parcels.share**2)
    fading = (water.stream + water.spray) * 0.12 / len(along) / (1 + 30 * depth**2)
    plate.add_points(x, y, fading * (1 + 0.5 * wave), water.tints)


def _add_lamps(plate: Plate, scene: Scene, parcels: Parcels, lamps: Array) -> None:
    """The glare at the foot of each jet that water is leaving."""
    jets = np.unique(parcels.jet[parcels.share < 0.1])
    x, y, scale = scene.outlets[jets].T
    radius = np.minimum(0.11 * scale + 1, 14)
    count = int(np.clip(4 * radius.max(initial=0) ** 2, 12, 20_000 / max(len(jets), 40)))
    outward, turn = _fractions(count)[:, 0], np.arange(count)[:, None] * 2.4
    flat = max(math.sin(math.radians(scene.camera.pitch_deg)), 0.25)
    plate.add_points(
        x + outward * np.cos(turn) * radius,
        y + outward * np.sin(turn) * radius * flat,
        (1 - outward) * (radius**2 * flat * 14 / count),
        lamps[jets].T,
    )


def _light_the_ground(haze: Plate, scene: Scene, parcels: Parcels, lamps: Array) -> None:
    """A pool of light under each playing jet, and the mist that stands about it."""
    heights = np.zeros(len(lamps), np.float32)
    np.maximum.at(heights, parcels.jet, parcels.z)
    stride = math.ceil(len(lamps) / _MOST_GLOWS)
    jets: Indices = np.flatnonzero(heights > 0)
    # A scattered choice, since every nth jet of a grid would make stripes.
    jets = jets[jets * 0.618034 % 1 < 1 / stride]
    x, y, scale = scene.outlets[jets].T
    height, pitch = heights[jets], math.radians(scene.camera.pitch_deg)
    colours = lamps[jets].T * np.minimum(height / 0.8, 1) * stride**0.5
    pool, mist = (0.3 + 0.09 * height) * scale * stride**0.25, height * scale * math.cos(pitch)
    haze.add_glows(
        np.r_[x, x],
        np.r_[y, y - 0.3 * mist],
        np.r_[pool, 1.6 * pool],
        np.r_[pool * max(math.sin(pitch), 0.16), 0.35 * mist + pool * math.sin(pitch) * 1.6],
        np.hstack([colours * 0.55, colours * 0.06]),
    )
