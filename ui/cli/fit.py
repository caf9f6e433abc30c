"""Fit a curve to a table of a maker's points."""

import argparse

import numpy as np

from fountainstudio.equipment.curve import FITS, Curve
from fountainstudio.errors import FountainError
from fountainstudio.files.curve_tables import MissingUnits, PumpPoints, pump_points
from fountainstudio.files.tables import read_table
from fountainstudio.files.tables.headings import symbols
from fountainstudio.units import FLOW, HEAD, RPM, SHARE

from . import console
from .answer import Answer

_EXAMPLE_UNITS = {"flow": "m3/h", "head": "m", "npsh": "m"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("kind", choices=("pump",), help="what the table describes")
    parser.add_argument("table", metavar="TABLE", help="flow and head, down or across")
    parser.add_argument(
        "--fit", choices=tuple(FITS), default="polynomial", help="default: %(default)s"
    )
    parser.add_argument(
        "--degree",
        type=int,
        choices=range(1, 8),
        metavar="1-7",
        help="of a polynomial (default: 2)",
    )
    for name in _EXAMPLE_UNITS:
        known = ", ".join(symbols("flow" if name == "flow" else "head"))
        parser.add_argument(
            f"--{name}-unit", metavar="UNIT", help=f"if the table has none: {known}"
        )


def run(arguments: argparse.Namespace) -> Answer:
    is_polynomial = arguments.fit == "polynomial"
    if arguments.degree and not is_polynomial:
        raise FountainError("--degree is for a polynomial. Leave it out with --fit shape.")
    points = _read(arguments)
    asked = arguments.degree or 2
    degree = min(asked, len(points.head) - 1)
    try:
        curve = Curve(points.head, arguments.fit, degree)
    except FountainError as error:
        raise FountainError(f"{arguments.table}: {error}") from None
    notes = list(points.notes)
    if is_polynomial and degree < asked:
        notes.append(f"{len(points.head)} points carry a polynomial of degree {degree} at most.")
    for note in notes:
        console.tell(f"Note: {note}")
    flows, heads = np.array(points.head).T
    efficiency, npsh = dict(points.efficiency), dict(points.npsh)
    data = {
        "flow_l_s": flows * 1000,
        "head_m": heads,
        "fitted_head_m": curve.data(flows),
        "rms_error_m": curve.rms_error,
        "fit": arguments.fit,
        "degree": degree if is_polynomial else None,
        "efficiency": [efficiency.get(flow) for flow in flows],
        "npsh_m": [npsh.get(flow) for flow in flows],
        "rpm": points.rpm,
    }
    return Answer(data, _text(points, curve))


def _read(arguments: argparse.Namespace) -> PumpPoints:
    units = {name: unit for name in _EXAMPLE_UNITS if (unit := getattr(arguments, f"{name}_unit"))}
    try:
        return pump_points(read_table(arguments.table), units)
    except MissingUnits as error:
        flags = " and ".join(f"--{name}-unit" for name in error.choices)
        example = " ".join(f"--{name}-unit {_EXAMPLE_UNITS[name]}" for name in error.choices)
        raise FountainError(f"{error} Add {flags}, for example `{example}`.") from None


def _text(points: PumpPoints, curve: Curve) -> str:
    flows = [flow for flow, _ in points.head]
    fitted = tuple(zip(flows, curve.data(np.array(flows)), strict=True))
    columns = [[FLOW.label("Flow"), *map(FLOW.number, flows)]]
    for name, quantity, pairs in (
        ("Head", HEAD, points.head),
        ("Fitted", HEAD, fitted),
        ("Efficiency", SHARE, points.efficiency),
        ("NPSH", HEAD, points.npsh),
    ):
        if values := dict(pairs):
            cells = (quantity.number(values.get(flow, np.nan)) for flow in flows)
            columns.append([quantity.label(name), *cells])
    padded = [[cell.rjust(max(map(len, column)) + 2) for cell in column] for column in columns]
    fit = FITS[curve.fit] + f" of degree {curve.degree}" * (curve.fit == "polynomial")
    speed = f" at {RPM.text(points.rpm)}" if points.rpm else ""
    summary = f"{fit}{speed}. RMS error {HEAD.text(curve.rms_error, 3)}."
    return "\n".join([*map("".join, zip(*padded, strict=True)), "", summary])
