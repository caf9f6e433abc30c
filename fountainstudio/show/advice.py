"""The words of each problem. `asked` holds the heights over the problem's span."""

import math

from ..hydraulics.circuit import PumpCircuit
from ..hydraulics.numeric import Array
from ..units import LENGTH, POWER, SECONDS
from .problems import Problem


def too_high(circuit: PumpCircuit, asked: Array, problem: Problem) -> str:
    band = circuit.band
    speed = float(circuit.at_height(asked.max()).speed)
    if math.isfinite(speed):
        needed, limit = told_apart(speed, band.highest_speed)
        why = f"That needs ω {needed} and the limit is {limit}."
    else:
        why = "No speed gives that, because the air breaks this nozzle's jet up first."
    if band.is_empty:
        return f"{asks(asked, problem)} {why} {_NO_BAND}"
    return f"{asks(asked, problem)} {why} The highest is {at_most(band.highest_height)}."


def too_low(circuit: PumpCircuit, asked: Array, problem: Problem) -> str:
    band = circuit.band
    if band.is_empty:
        return f"{asks(asked, problem)} {_NO_BAND}"
    fix = f"Raise it to {_more_than(band.lowest_height)} or more, or switch it off."
    if asked.min() == asked.max():
        speed = float(circuit.at_height(asked[0]).speed)
        why = f"That needs ω {speed:.2f} and the pump must run above {band.lowest_speed:.2f}."
        return f"{asks(asked, problem)} {why} {fix}"
    return (
        f"{problem.jet} lingers in the dead band {problem.when}, where ω is at or under "
        f"{band.lowest_speed:.2f}. {fix} On its way from or to off, it may pass straight through "
        f"within {SECONDS.brief(circuit.drive.ramp_s)}."
    )


def over_power(rating: float, highest: float, asked: Array, power: Array, problem: Problem) -> str:
    fix = f"Keep it at or under {at_most(highest)}" if highest > 0 else "Lower it"
    return (
        f"{asks(asked, problem)} The pump would draw {POWER.text(float(power.max()))} and is "
        f"rated for {POWER.text(rating)}. {fix}, or choose a stronger pump."
    )


def cavitation(shortfall: Array, problem: Problem) -> str:
    return (
        f"The pump of {problem.jet} cavitates {problem.when}: its inlet has "
        f"{LENGTH.text(float(shortfall.max()))} less NPSH than it requires. Lower the jet, set the "
        "pump deeper, or widen its suction pipe."
    )


def lag(late_s: float, problem: Problem) -> str:
    return (
        f"{problem.jet} changes faster than its pump can {problem.when}, and arrives "
        f"{SECONDS.text(late_s)} late. Give the change that much more time, or make it smaller."
    )


def off_curve(part: str, asked: Array, problem: Problem) -> str:
    return (
        f"{asks(asked, problem)} Its {part} then runs outside the data behind its curve, so the "
        "figures are extrapolated. Change the height, or add data for this flow."
    )


_NO_BAND = "This pump has no usable speed on this circuit: choose another pump or nozzle."


def asks(asked: Array, problem: Problem) -> str:
    highest, lowest = LENGTH.text(float(asked.max())), LENGTH.text(float(asked.min()))
    amount = highest if highest == lowest else f"up to {highest}"
    return f"{problem.jet} asks for {amount} {problem.when}."


def told_apart(first: float, second: float) -> tuple[str, str]:
    places = next((p for p in (2, 3) if round(first, p) != round(second, p)), 4)
    return f"{first:.{places}f}", f"{second:.{places}f}"


# A height that a message recommends must itself be feasible, so it is rounded inwards.
def at_most(height: float) -> str:
    step = LENGTH.unit.size / 100
    return LENGTH.text(math.floor(height / step) * step)


def _more_than(height: float) -> str:
    step = LENGTH.unit.size / 100
    return LENGTH.text((math.floor(height / step) + 1) * step)
