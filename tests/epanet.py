"""Runs an input file in the real EPANET 2.2, through the toolkit that wntr ships."""

from contextlib import chdir, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

_FLOW, _ENERGY = 8, 13


class Run(NamedTuple):
    """Arrays are links × steps."""

    times: np.ndarray
    flows: np.ndarray
    """m³/s."""
    power: np.ndarray
    """Watts. Empty unless pumps were named."""
    warnings: list[str]


def exits(count):
    """The links that carry the jets' flows, in the installation's order."""
    return [f"Exit{number}" for number in range(1, count + 1)]


@contextmanager
def opened(path):
    """The toolkit, ready to solve the first step."""
    from wntr.epanet.toolkit import ENepanet

    content = Path(path).read_bytes()
    # EPANET keeps scratch files in the working folder, and takes only Latin-1 paths.
    with TemporaryDirectory() as folder, chdir(folder):
        Path("network.inp").write_bytes(content)
        solver = ENepanet(version=2.2)
        solver.ENopen("network.inp", "network.rpt", "")
        try:
            solver.ENopenH()
            solver.ENinitH(0)
            yield solver
            solver.ENcloseH()
        finally:
            solver.ENclose()


def run_epanet(path, links=(), pumps=()):
    """Solve every step, and read the flows of `links` and the power of `pumps`."""
    times, flows, power = [], [], []
    with opened(path) as solver:
        link_indices = [solver.ENgetlinkindex(link) for link in links]
        pump_indices = [solver.ENgetlinkindex(pump) for pump in pumps]
        while not times or solver.ENnextH():
            times.append(solver.ENrunH())
            flows.append([solver.ENgetlinkvalue(index, _FLOW) for index in link_indices])
            power.append([solver.ENgetlinkvalue(index, _ENERGY) for index in pump_indices])
    return Run(
        np.array(times), np.array(flows).T / 1000, np.array(power).T * 1000, solver.errcodelist
    )
