"""Give the duty point of one jet's pump, for a speed or for a height."""

import argparse
import math

import numpy as np

from fountainstudio.equipment.nozzle import Nozzle
from fountainstudio.equipment.pump import Pump
from fountainstudio.errors import FountainError
from fountainstudio.files.sources import DEFAULT_SHOW
from fountainstudio.hydraulics.circuit import HEIGHT_SLACK, Duty, PumpCircuit
from fountainstudio.limits import HIGHEST_JET_M
from fountainstudio.show.installation import Installation
from fountainstudio.show.plant import Plant
from fountainstudio.units import FLOW, HEAD, LENGTH, PLAIN, POWER, SHARE

from . import options
from .answer import Answer, table

# Far past any pump. Beyond it the solver's figures would mean nothing.
_FASTEST_SOLVED = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    given = parser.add_mutually_exclusive_group(required=True)
    given.add_argument(
        "--speed", metavar="ω", type=options.number, help="as a multiple of the rated speed"
    )
    given.add_argument("--height", metavar="m", type=options.number, help="in metres; 0 is off")
    parser.add_argument(
        "--installation",
        metavar="SHOW",
        default=DEFAULT_SHOW,
        help=f"the show that has the jet (default: {DEFAULT_SHOW})",
    )
    parser.add_argument("--jet", metavar="NAME", help="default: the first jet")
    options.add_level(parser)


def run(arguments: argparse.Namespace) -> Answer:
    project = options.at_level(options.load_show(arguments.installation), arguments.level)
    jet = _jet_name(project.installation, arguments.jet, arguments.installation)
    circuit = Plant(project.installation, project.equipment).circuit(jet)
    nozzle = project.equipment.get(Nozzle, project.installation.jet(jet).nozzle)
    feed = project.installation.circuit(project.installation.jet(jet).circuit)
    is_assumed = project.equipment.get(Pump, feed.pump).efficiency is None
    band = circuit.band
    duty = _solve(circuit, arguments.speed, arguments.height)
    is_off = not (arguments.speed or arguments.height)
    reason = None if is_off else _fault(circuit, duty, by_speed=arguments.speed is not None)
    is_extrapolated = not is_off and _is_extrapolated(circuit, nozzle, duty)
    data = {
        "jet": jet,
        "speed": duty.speed,
        "flow_l_s": duty.flow * 1000,
        "head_m": duty.head,
        "efficiency": duty.efficiency,
        "efficiency_assumed": is_assumed,
        "jet_flow_l_s": duty.jet_flow * 1000,
        "power_w": duty.power,
        "height_m": duty.height,
        "feasible": reason is None,
        "reason": reason,
        "extrapolated": is_extrapolated,
        "lowest_speed": band.lowest_speed,
        "highest_speed": band.highest_speed,
        "lowest_height_m": band.lowest_height,
        "highest_height_m": band.highest_height,
    }
    rows = [
        ("Speed ω", PLAIN.text(float(duty.speed), 4)),
        ("Flow", FLOW.text(float(duty.flow))),
        ("Head", HEAD.text(float(duty.head))),
        ("Efficiency", SHARE.text(float(duty.efficiency)) + " (assumed)" * is_assumed),
        ("Power", POWER.text(float(duty.power))),
        ("Height", LENGTH.text(float(duty.height))),
    ]
    verdict = "Feasible: the jet is off." if is_off else "Feasible."
    lines = [f"{jet} of {project.name}", table(rows), ""]
    lines.append(f"Not feasible: {reason}" if reason else verdict)
    if feed.is_shared:
        lines.append(f"The figures are for one pump of “{feed.name}”, with all its jets open.")
    if is_extrapolated:
        lines.append("The figures are extrapolated: this lies outside the equipment's data.")
    return Answer(data, "\n".join(lines), reason is None)


def _jet_name(installation: Installation, wanted: str | None, show: str) -> str:
    if not installation.jets:
        raise FountainError(f"{show} has no jets.")
    if wanted is None:
        return installation.jets[0].name
    spellings = {name.casefold(): name for name in installation.jet_index}
    try:
        return installation.jet(spellings.get(wanted.casefold(), wanted)).name
    except FountainError as error:
        raise FountainError(f"{show}: {error}") from None


def _solve(circuit: PumpCircuit, speed: float | None, height: float | None) -> Duty:
    unknown = Duty(*np.full(len(Duty._fields), math.inf))
    if speed:
        if speed > _FASTEST_SOLVED:
            return unknown._replace(speed=np.array(speed))
        return circuit.at_speed(speed)
    if height and height > HIGHEST_JET_M:
        return unknown._replace(height=np.array(height))
    return circuit.at_height(height or 0)


def _fault(circuit: PumpCircuit, duty: Duty, by_speed: bool) -> str | None:
    band, rating = circuit.band, circuit.drive.power_rating
    if band.is_empty:
        return "This pump has no usable speed on this circuit."
    # The given value is judged, so that rounding cannot move it across a limit.
    if by_speed:
        too_low, too_high = duty.speed <= band.lowest_speed, duty.speed > band.highest_speed
    else:
        too_low, too_high = band.dead(duty.height), band.too_high(duty.height)
    if too_low:
        lowest = LENGTH.text(band.lowest_height, 4)
        return f"The pump must run above ω {band.lowest_speed:g}, which gives {lowest}, or be off."
    if too_high:
        highest = LENGTH.text(band.highest_height, 4)
        return f"The pump's limit is ω {band.highest_speed:g}, which gives {highest}."
    if duty.power > rating * (1 + HEIGHT_SLACK):
        drawn = POWER.text(float(duty.power))
        return f"The pump would draw {drawn} and is rated for {POWER.text(rating)}."
    if (shortfall := float(circuit.npsh_shortfall(duty.flow, duty.speed))) > 0:
        return f"The pump would cavitate: it has {HEAD.text(shortfall)} less NPSH than it requires."
    return None


def _is_extrapolated(circuit: PumpCircuit, nozzle: Nozzle, duty: Duty) -> bool:
    if not np.isfinite(duty.flow):
        return False
    beyond_pump = circuit.pump.beyond_data(duty.flow, duty.speed)
    return bool(beyond_pump > 0 or nozzle.beyond_data(duty.jet_flow) > 0)
