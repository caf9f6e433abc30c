"""The sections of the file. EPANET counts whole seconds, so each frame lasts one of them."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from ...errors import FountainError
from ...show.analysis import Analysis
from ..atomic import replacing
from .network import Network, row

# EPANET's viscosity is a multiple of 1.1e-5 ft²/s.
_REFERENCE_VISCOSITY = 1.1e-5 * 0.3048**2
_SPEEDS_A_LINE = 10
_COLUMNS = {
    "JUNCTIONS": ("Id", "Elevation, m", "Demand"),
    "RESERVOIRS": ("Id", "Head, m"),
    "PIPES": ("Id", "From", "To", "Length, m", "Bore, mm", "Roughness, mm", "K", "Status"),
    "PUMPS": ("Id", "From", "To", "Curve and speed pattern"),
    "VALVES": ("Id", "From", "To", "Bore, mm", "Type", "Loss curve", "K"),
    "EMITTERS": ("Junction", "L/s at 1 m"),
    "CURVES": ("Id", "Flow, L/s", "m or %"),
    "ENERGY": ("", "Pump", "", "Curve"),
    "COORDINATES": ("Node", "x, m", "y, m"),
}


def write_epanet(path: Path, analysis: Analysis) -> None:
    if not analysis.jets:
        raise FountainError(f"{path} was not written: EPANET needs at least one jet.")
    with replacing(path) as draft, draft.open("w", encoding="utf-8", newline="\r\n") as file:
        for section, lines in _sections(analysis):
            file.write(f"[{section}]\n")
            file.writelines(f"{line}\n" for line in lines)
            file.write("\n")


def _sections(analysis: Analysis) -> Iterator[tuple[str, Iterable[str]]]:
    network, show, fluid = Network(analysis), analysis.show, analysis.plant.fluid
    title = [
        "Fountain Studio export for EPANET 2.2",
        f"One second here is one frame of the show, at {show.frame_rate} frames a second.",
        f"Divide times, volumes and energy by {show.frame_rate}. Flows and heads are true.",
    ]
    yield "TITLE", title
    for section, columns in _COLUMNS.items():
        yield section, [f";{row(*columns)}", *network.rows[section]]
    yield (
        "STATUS",
        [row(link, "Closed") for link, opened in network.valves.items() if not opened[0]],
    )
    yield "CONTROLS", _controls(network)
    yield "PATTERNS", _patterns(network)
    minutes, seconds = divmod(show.frames - 1, 60)
    steps = (f"{kind} Timestep 0:00:01" for kind in ("Hydraulic", "Quality", "Pattern", "Report"))
    yield "TIMES", [f"Duration {minutes // 60}:{minutes % 60:02}:{seconds:02}", *steps]
    options = [
        row("Units", "LPS"),
        row("Headloss", "D-W"),
        row("Specific Gravity", fluid.density / 1000, comment=fluid.name),
        row("Viscosity", fluid.viscosity / _REFERENCE_VISCOSITY),
        row("Emitter Exponent", 0.5),
        row("Trials", 500),
        # Any finer is lost in rounding, and check valves that are judged sooner can flap for ever.
        row("Accuracy", "0.00003"),
        row("Checkfreq", 10),
        row("Unbalanced", "Continue", 10),
        row("Quality", "None"),
    ]
    yield "OPTIONS", options
    yield "END", []


def _controls(network: Network) -> Iterator[str]:
    for link, opened in network.valves.items():
        for frame in np.flatnonzero(opened[1:] != opened[:-1]) + 1:
            # EPANET reads hours and cuts them down to seconds, so an exact time can come early.
            hours = (frame + 0.25) / 3600
            status = "OPEN" if opened[frame] else "CLOSED"
            yield f"LINK {link} {status} AT TIME {hours:.6f} ;frame {frame}"


def _patterns(network: Network) -> Iterator[str]:
    for pattern, speeds in network.speeds.items():
        texts = [f"{speed:.8f}" if speed > 0 else "0" for speed in speeds.tolist()]
        for first in range(0, len(texts), _SPEEDS_A_LINE):
            yield " ".join([pattern, *texts[first : first + _SPEEDS_A_LINE]])
