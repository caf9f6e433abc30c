"""The apparatus at one moment, to scale. Heights count from the floor of tank B."""

import math

import numpy as np

from ..chart import Ink
from ..hydraulics.numeric import Array, as_array
from ..report import Caption, Drawing, Outline
from ..units import LENGTH, SMALL_PRESSURE
from .simulation import Run, State

_DOTS = 7


def apparatus_drawing(run: Run, state: State) -> Drawing:
    built = run.apparatus
    size = max(built.l1, built.l2, built.tank_height, built.height_c)
    gap = 0.035 * size
    wide_b, wide_c = (math.sqrt(4 * area / math.pi) for area in (built.area, built.area_c))
    left, right = -gap - wide_b, gap + wide_c
    floor_c, basin = built.l1 - built.l2, built.l1
    top_b, top_c = built.tank_height, floor_c + built.height_c
    down_x, up_x = -gap - wide_b / 2, gap + wide_c / 2
    # The air's tint deepens with its pressure.
    tint = 0.02 + 0.16 * max(state.pressure, 0) / max(float(run.series.pressure.max()), 1e-9)
    over = max(top_b, top_c) + gap
    air_x = as_array([-1.3 * gap, -1.3 * gap, 1.3 * gap, 1.3 * gap])
    dish_x = as_array([left - gap, left, right, right + gap])
    peak = basin + run.peak_height
    # The ruler and the air's caption go where the higher tank leaves room.
    c_is_higher = floor_c > 0
    ruler_x = right + 1.6 * gap if c_is_higher else left - 1.6 * gap
    ruler_y = min(floor_c, 0)
    outlines = (
        _box(left, -gap, state.level_b, top_b, "warning", tint),
        _box(gap, right, floor_c + state.level_c, top_c, "warning", tint),
        _box(left, -gap, 0, state.level_b, "accent", 0.45),
        _box(gap, right, floor_c, floor_c + state.level_c, "accent", 0.45),
        _box(left, -gap, 0, top_b, "text"),
        _box(gap, right, floor_c, top_c, "text"),
        Outline(air_x, as_array([top_b, over, over, top_c]), "warning"),
        Outline(dish_x, basin - as_array([0, gap, gap, 0]), "accent", opacity=0.45),
        _box(down_x - built.diameter / 2, down_x + built.diameter / 2, 0, basin - gap, "accent"),
        _box(up_x - built.bore_2 / 2, up_x + built.bore_2 / 2, floor_c, basin, "accent"),
        *_moving_dots(down_x, basin, 0, state.level_b / built.tank_height, state.speed_1),
        *_moving_dots(up_x, floor_c, basin, 1 - state.level_c / built.fill, state.speed_2),
        *_jet(up_x, basin, state, min(wide_c, 2 * gap)),
        Outline(as_array([up_x - gap, up_x + gap]), as_array([peak, peak]), "muted", dashed=True),
        *_ruler(ruler_x, ruler_y, size),
    )
    side = left - 1.3 * gap
    is_roomy = floor_c > top_b + 4 * gap
    air_place = (0.0, (top_b + floor_c) / 2) if is_roomy else (right + gap / 2, top_c + gap)
    # Pipe 2 is named only where enough of it shows between the tank and the basin.
    shows = is_roomy and basin - top_c > 3 * gap
    pipe_2 = [Caption(up_x + gap / 2, (basin - gap + top_c) / 2, "Pipe 2", "left")] if shows else []
    captions = (
        Caption(side, basin - gap / 2, "A", "right"),
        Caption(side, (basin + top_b) / 2, "Pipe 1", "right"),
        Caption(side, top_b * 0.5, f"B {LENGTH.text(state.level_b, 3)}", "right"),
        Caption(
            right + gap / 2,
            floor_c + built.height_c / 2,
            f"C {LENGTH.text(state.level_c, 3)}",
            "left",
        ),
        *pipe_2,
        Caption(*air_place, f"Air {SMALL_PRESSURE.text(state.pressure)}", "left"),
        Caption(right + gap / 2, peak + gap / 2, f"Jet {LENGTH.text(state.jet, 3)}", "left"),
        Caption(
            ruler_x + (0.4 if c_is_higher else -0.7) * gap,
            ruler_y + _ruler_length(size) / 2,
            LENGTH.brief(_ruler_length(size)),
            "left" if c_is_higher else "right",
        ),
    )
    return Drawing("Apparatus", outlines, captions, captions_outside=True)


def _box(
    left: float, right: float, bottom: float, top: float, ink: Ink, opacity: float = 0
) -> Outline:
    x, y = as_array([left, right, right, left, left]), as_array([bottom, bottom, top, top, bottom])
    return Outline(x, y, ink, opacity, stroked=not opacity)


def _moving_dots(x: float, start: float, end: float, moved: float, speed: float) -> list[Outline]:
    """They travel with the water that has passed, slowed so that the eye can follow."""
    if speed <= 0:
        return []
    shares = (np.arange(_DOTS) / _DOTS + 4 * moved) % 1
    return [Outline(np.full(_DOTS, x), start + (end - start) * shares, "text", dots=True)]


def _jet(x: float, base: float, state: State, spread: float) -> list[Outline]:
    if state.jet <= 0:
        return []
    share: Array = np.linspace(0, 1, 25)
    arc = base + 4 * state.jet * share * (1 - share)
    reach = min(spread, state.jet) * share**1.5 / 2
    stem = Outline(as_array([x, x]), as_array([base, base + state.jet]), "accent")
    return [stem, Outline(x - reach, arc, "accent"), Outline(x + reach, arc, "accent")]


def _ruler_length(size: float) -> float:
    unit = LENGTH.unit.size
    return float(10.0 ** math.floor(math.log10(size / 2 / unit)) * unit)


def _ruler(x: float, bottom: float, size: float) -> list[Outline]:
    top, tick = bottom + _ruler_length(size), size / 100
    xs, ys = as_array([x - tick, x, x, x - tick]), as_array([bottom, bottom, top, top])
    return [Outline(xs, ys, "muted")]
