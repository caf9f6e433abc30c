"""The installation as EPANET's nodes and links, in L/s, m and mm.

Ids are made from numbers, because EPANET's are short and hold no spaces. Names go in comments.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...equipment.nozzle import Nozzle
from ...equipment.pump import Pump
from ...hydraulics.friction import bore_area
from ...hydraulics.numeric import GRAVITY, Array, Mask
from ...show.analysis import Analysis
from ...show.circuits import Circuit, Pipe
from ...show.installation import Jet
from . import curves

# EPANET refuses a pipe with no length or no roughness.
_SHORTEST_PIPE = 1e-4
_SMOOTHEST_PIPE = 1e-10
_MAP_STEP = 0.15
_LONGEST_COMMENT_BYTES = 600


class Node(NamedTuple):
    id: str
    x: float
    y: float
    elevation: float


Link = Callable[[Node, Node], None]
"""Adds a link between two nodes."""


def row(*fields: str | float, comment: str = "") -> str:
    """One line of a section. A comment stays on its line, whatever it holds."""
    cells = (field if isinstance(field, str) else f"{field:.9g}" for field in fields)
    line = " ".join(f"{cell:<13}" for cell in cells)
    printable = "".join(letter if letter.isprintable() else " " for letter in comment)
    text = printable.encode()[:_LONGEST_COMMENT_BYTES].decode(errors="ignore")
    return (f"{line};{text}" if text else line).rstrip()


class Network:
    def __init__(self, analysis: Analysis) -> None:
        self.rows: dict[str, list[str]] = defaultdict(list)
        """By section."""
        self.speeds: dict[str, Array] = {}
        """By pattern id."""
        self.valves: dict[str, Mask] = {}
        """By link id, the frames in which a solenoid valve is open."""
        self._analysis, self._plant = analysis, analysis.plant
        self._installation = analysis.plant.installation
        self._curve_ids: dict[tuple[str, ...], str] = {}
        for number, run in enumerate(analysis.pumps, 1):
            jets = [self._installation.jet(name) for name in run.jets]
            circuit = self._installation.circuit(jets[0].circuit)
            self.speeds[f"Speed{number}"] = run.speed
            if circuit.is_shared:
                self._add_shared(number, circuit, jets)
            else:
                self._add_own(number, circuit, jets[0])

    def _add_own(self, number: int, circuit: Circuit, jet: Jet) -> None:
        links = [
            *self._pump_links(number, "", circuit, jet.name),
            *self._pipes(f"Supply{number}", circuit.supply),
            *self._nozzle_links(jet, circuit),
        ]
        pool = self._pool(number, jet.x, jet.y - _MAP_STEP * len(links))
        self._chain(f"N{number}", pool, self._outlet(jet), links, circuit.pump_elevation)

    def _add_shared(self, number: int, circuit: Circuit, jets: Sequence[Jet]) -> None:
        level, manifold = circuit.pump_elevation, circuit.manifold
        assert manifold is not None
        taps = [self._add_branch(circuit, jet) for jet in jets]
        first, last = taps[0], taps[-1]
        if circuit.layout == "ring":
            x, y = (first.x + last.x) / 2, (first.y + last.y) / 2
        else:
            x, y = (
                first.x - (last.x - first.x) / len(taps),
                first.y - (last.y - first.y) / len(taps),
            )
        inlet = self._junction(Node(f"Inlet{number}", x, y - _MAP_STEP, level), circuit.name)
        shares = self._plant.shared_pump(circuit.name).station.manifold.length_shares
        stretches = zip(shares, pairwise([inlet, *taps, inlet]), strict=False)
        for index, (share, ends) in enumerate(stretches, 1):
            self._pipe(f"Manifold{number}.{index}", manifold, float(share))(*ends)

        header = inlet
        if circuit.supply:
            y = inlet.y - 4 * _MAP_STEP * len(circuit.supply)
            header = self._junction(Node(f"Header{number}", x, y, level))
            supply = self._pipes(f"Supply{number}", circuit.supply)
            self._chain(f"N{number}", header, inlet, supply, level)
        for index in range(1, circuit.pumps + 1):
            links = self._pump_links(number, f".{index}", circuit, circuit.name)
            aside = (2 * index - circuit.pumps - 1) * _MAP_STEP
            pool = self._pool(f"{number}.{index}", x + aside, header.y - 4 * _MAP_STEP * len(links))
            self._chain(f"N{number}.{index}", pool, header, links, level)

    def _add_branch(self, circuit: Circuit, jet: Jet) -> Node:
        number = self._number(jet)
        links = self._pipes(f"Branch{number}", circuit.branch)
        if circuit.valves:
            bore = self._plant.equipment.get(Nozzle, jet.nozzle).inlet_diameter
            links.append(self._pipe(f"Valve{number}", Pipe(bore, 0, 0, circuit.valve_loss)))
            self.valves[f"Valve{number}"] = self._analysis.jets[jet.name].asked > 0
        links += self._nozzle_links(jet, circuit)
        level, y = circuit.pump_elevation, jet.y - _MAP_STEP * len(links)
        tap = self._junction(Node(f"Tap{number}", jet.x, y, level))
        self._chain(f"B{number}", tap, self._outlet(jet), links, level)
        return tap

    def _pump_links(self, number: int, copy: str, circuit: Circuit, name: str) -> list[Link]:
        pump, link = self._plant.equipment.get(Pump, circuit.pump), f"Pump{number}{copy}"
        head = self._curve("Head", "PUMP", lambda: curves.pump_head(pump), pump.name)
        efficiency = self._curve(
            "Efficiency", "EFFICIENCY", lambda: curves.pump_efficiency(pump), pump.name
        )

        def add(start: Node, end: Node) -> None:
            settings = f"HEAD {head} PATTERN Speed{number}"
            self.rows["PUMPS"].append(row(link, start.id, end.id, settings, comment=name))
            self.rows["ENERGY"].append(row("PUMP", link, "EFFIC", efficiency))

        return [*self._pipes(f"Suction{number}{copy}", circuit.suction), add]

    def _nozzle_links(self, jet: Jet, circuit: Circuit) -> list[Link]:
        """The loss, then the exit pipe as a check valve, since an emitter would suck water in."""
        equipment, number = self._plant.equipment, self._number(jet)
        nozzle, pump = equipment.get(Nozzle, jet.nozzle), equipment.get(Pump, circuit.pump)
        loss = nozzle.loss_data
        coefficient = 0 if loss else 1 / nozzle.discharge_coefficient**2 - 1
        pipe = Pipe(nozzle.diameter, nozzle.exit_length, minor_loss=coefficient)
        exit_pipe = self._pipe(f"Exit{number}", pipe, status="CV")
        if loss is None:
            return [exit_pipe]
        curve = self._curve(
            "Loss",
            "HEADLOSS",
            lambda: curves.nozzle_loss(nozzle, loss, pump),
            nozzle.name,
            pump.name,
        )

        def add(start: Node, end: Node) -> None:
            fields = (start.id, end.id, nozzle.inlet_diameter * 1000, "GPV", curve, 0)
            self.rows["VALVES"].append(row(f"Nozzle{number}", *fields, comment=nozzle.name))

        return [add, exit_pipe]

    def _outlet(self, jet: Jet) -> Node:
        node = self._junction(
            Node(f"Jet{self._number(jet)}", jet.x, jet.y, jet.elevation), jet.name
        )
        area = bore_area(self._plant.equipment.get(Nozzle, jet.nozzle).diameter)
        # Q = A·√(2gh), and EPANET's pressure is h times the specific gravity.
        coefficient = area * math.sqrt(2 * GRAVITY * 1000 / self._plant.fluid.density)
        self.rows["EMITTERS"].append(row(node.id, coefficient * 1000, comment=jet.name))
        return node

    def _pipes(self, stem: str, pipes: Sequence[Pipe]) -> list[Link]:
        return [self._pipe(f"{stem}-{index}", pipe) for index, pipe in enumerate(pipes, 1)]

    def _pipe(self, link: str, pipe: Pipe, share: float = 1, status: str = "Open") -> Link:
        length = max(pipe.length * share, _SHORTEST_PIPE)
        roughness = max(pipe.roughness, _SMOOTHEST_PIPE)
        fields = (length, pipe.diameter * 1000, roughness * 1000, pipe.total_minor_loss * share)
        return lambda start, end: self.rows["PIPES"].append(
            row(link, start.id, end.id, *fields, status)
        )

    def _chain(self, stem: str, start: Node, end: Node, links: list[Link], level: float) -> None:
        """Links in series, with junctions between them at even steps on the map."""
        nodes = [start]
        for index in range(1, len(links)):
            share = index / len(links)
            x, y = start.x + (end.x - start.x) * share, start.y + (end.y - start.y) * share
            nodes.append(self._junction(Node(f"{stem}-{index}", x, y, level)))
        for link, ends in zip(links, pairwise([*nodes, end]), strict=True):
            link(*ends)

    def _junction(self, node: Node, name: str = "") -> Node:
        self.rows["JUNCTIONS"].append(row(node.id, node.elevation, 0, comment=name))
        self.rows["COORDINATES"].append(row(node.id, node.x, node.y))
        return node

    def _pool(self, number: int | str, x: float, y: float) -> Node:
        """Each pump draws from its own reservoir at the pool's level, which keeps the map clear."""
        node = Node(f"Pool{number}", x, y, self._installation.pool.level)
        self.rows["RESERVOIRS"].append(row(node.id, node.elevation))
        self.rows["COORDINATES"].append(row(node.id, x, y))
        return node

    def _curve(self, stem: str, kind: str, make: Callable[[], curves.Points], *parts: str) -> str:
        key = (stem, *parts)
        if key not in self._curve_ids:
            curve = self._curve_ids[key] = f"{stem}{len(self._curve_ids) + 1}"
            flows, values, note = make()
            self.rows["CURVES"].append(row(comment=f"{kind}: {parts[0]}. {note}"))
            points = zip(flows * 1000, values, strict=True)
            self.rows["CURVES"] += [row(curve, *point) for point in points]
        return self._curve_ids[key]

    def _number(self, jet: Jet) -> int:
        return self._installation.jet_index[jet.name] + 1
