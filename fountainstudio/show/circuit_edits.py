"""Edits of circuits, their pipes and the pool."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from ..equipment.nozzle import Nozzle
from ..equipment.parts import Fluid, Part, PipeSize
from ..equipment.pump import Pump
from ..errors import FountainError
from ..hydraulics.friction import bore_area
from ..hydraulics.numeric import GRAVITY, as_array
from ..params import unused_name
from .circuits import Circuit, Fitting, Pipe
from .equipment_edits import sized
from .installation import Jet
from .plant import in_tapping_order
from .production import AnyProduction, Production

_SUPPLY_SPEED = 2.0
_SUCTION_SPEED = 1.0
# Slower in the manifold, so that its first and last jets stand alike.
_MANIFOLD_SPEED = 1.0
_LEAST_MANIFOLD = 1.0
_LONGEST_PIPE = 1e5


def new_circuit(
    project: AnyProduction, pump: Pump, layout: str, jets: Sequence[Jet], sizes: Sequence[PipeSize]
) -> tuple[AnyProduction, Circuit]:
    """A circuit with pipes to suit these jets. It does not put them on it."""
    project = with_parts(project, [pump])
    pump = project.equipment.get(Pump, pump.name)
    sizes = _as_held(project, sizes)
    shared = layout != "each"
    flows = _jet_flows(project, pump, jets)
    flow = min(sum(flows) if shared else max(flows), pump.head.data.high)
    supply = _pipe_for(flow / _SUPPLY_SPEED, 5.0 if shared else 1.0, sizes)
    circuit = Circuit(
        name=unused_name("Circuit", _names(project)),
        pump=pump.name,
        layout=layout,
        supply=(replace(supply, fittings=(Fitting("elbow", 2 if shared else 1),)),),
        manifold=_manifold(flow, layout, jets, sizes) if shared else None,
    )
    project = with_parts(project, _sizes_in(circuit, sizes))
    return _with_circuits(project, (*project.installation.circuits, circuit)), circuit


def change_circuit(
    project: AnyProduction, name: str, changed: Circuit, parts: Iterable[Part] = ()
) -> AnyProduction:
    """Its jets follow a new name. `parts` are those it uses that the project may not hold yet."""
    installation = project.installation
    circuits = tuple(changed if each.name == name else each for each in installation.circuits)
    jets = installation.jets
    if changed.name != name:
        jets = tuple(replace(j, circuit=changed.name) if j.circuit == name else j for j in jets)
    installation = replace(installation, circuits=circuits, jets=jets)
    return replace(with_parts(project, parts), installation=installation)


def swap_pump(project: AnyProduction, name: str, pump: Pump) -> AnyProduction:
    changed = replace(project.installation.circuit(name), pump=pump.name)
    return change_circuit(project, name, changed, [pump])


def change_layout(
    project: AnyProduction, name: str, layout: str, sizes: Sequence[PipeSize]
) -> AnyProduction:
    """A circuit without a manifold gains one. Pipes that it has are kept as they are."""
    circuit, sizes = project.installation.circuit(name), _as_held(project, sizes)
    manifold = circuit.manifold
    if layout != "each" and manifold is None:
        pump, jets = project.equipment.get(Pump, circuit.pump), jets_on(project, name)
        flow = min(sum(_jet_flows(project, pump, jets)), pump.head.data.high * circuit.pumps)
        manifold = _manifold(flow, layout, jets, sizes)
    changed = replace(circuit, layout=layout, manifold=manifold)
    return change_circuit(project, name, changed, _sizes_in(changed, sizes))


def set_pipes(
    project: AnyProduction, name: str, part: str, pipes: Sequence[Pipe], sizes: Sequence[PipeSize]
) -> AnyProduction:
    """`part` is suction, supply, branch, or manifold, which is one pipe."""
    values: dict[str, Any] = {part: pipes[0] if part == "manifold" else tuple(pipes)}
    changed = replace(project.installation.circuit(name), **values)
    return change_circuit(project, name, changed, _sizes_in(changed, sizes))


def add_pipe(
    project: AnyProduction, name: str, part: str, sizes: Sequence[PipeSize]
) -> AnyProduction:
    """One more in series: as wide as the pipe before it, or else to suit its flow."""
    circuit = project.installation.circuit(name)
    pipes: tuple[Pipe, ...] = getattr(circuit, part)
    if pipes:
        added = replace(pipes[-1], length=1.0, minor_loss=0.0, fittings=())
    else:
        pump = project.equipment.get(Pump, circuit.pump)
        flows = _jet_flows(project, pump, jets_on(project, name))
        shared = circuit.is_shared and part != "branch"
        pumps = circuit.pumps if shared else 1
        flow = min(sum(flows) if shared else max(flows), pump.head.data.high * pumps)
        area = flow / pumps / _SUCTION_SPEED if part == "suction" else flow / _SUPPLY_SPEED
        added = _pipe_for(area, 1.0, _as_held(project, sizes))
    return set_pipes(project, name, part, (*pipes, added), sizes)


def with_fitting(pipe: Pipe, kind: str, count: int) -> Pipe:
    """With this many of a kind of fitting, which may be none."""
    others = tuple(each for each in pipe.fittings if each.kind != kind)
    return replace(pipe, fittings=(*others, Fitting(kind, count)) if count else others)


def duplicate_circuit(project: AnyProduction, name: str) -> tuple[AnyProduction, Circuit]:
    """The copy has no jets and no addresses."""
    title = unused_name(name, _names(project))
    copy = replace(project.installation.circuit(name), name=title, pump_dmx=())
    return _with_circuits(project, (*project.installation.circuits, copy)), copy


def delete_circuit(project: AnyProduction, name: str) -> AnyProduction:
    if jets := [jet.name for jet in jets_on(project, name)]:
        named = ", ".join(jets[:8]) + (f" and {len(jets) - 8} more" if len(jets) > 8 else "")
        them = "it" if len(jets) == 1 else "them"
        raise FountainError(f"“{name}” feeds {named}. Put {them} on another circuit first.")
    kept = tuple(each for each in project.installation.circuits if each.name != name)
    return _with_circuits(project, kept)


def put_jets_on(project: AnyProduction, name: str, jets: Collection[str]) -> AnyProduction:
    installation, chosen = project.installation, set(jets)
    moved = tuple(replace(j, circuit=name) if j.name in chosen else j for j in installation.jets)
    return replace(project, installation=replace(installation, jets=moved))


def change_pool(project: AnyProduction, fluid: Fluid | None = None, **values: Any) -> AnyProduction:
    """A lowest level that equals the water level moves with it."""
    pool = project.installation.pool
    if "water_level" in values and pool.lowest_level == pool.water_level:
        values.setdefault("lowest_level", values["water_level"])
    if fluid:
        project, values["fluid"] = with_parts(project, [fluid]), fluid.name
    return replace(
        project, installation=replace(project.installation, pool=replace(pool, **values))
    )


def with_parts(project: AnyProduction, parts: Iterable[Part]) -> AnyProduction:
    """Copy in the parts that the project lacks. Its own copies, which may be in use, stay."""
    equipment = project.equipment
    for part in parts:
        if equipment.find(type(part), part.name) is None:
            equipment = equipment.with_part(part)
    return project if equipment is project.equipment else replace(project, equipment=equipment)


def jets_on(project: Production, name: str) -> list[Jet]:
    return [jet for jet in project.installation.jets if jet.circuit == name]


def manifold_length(jets: Sequence[Jet], layout: str) -> float:
    """From jet to jet on the plan: back to the first on a ring, and a step more to feed a line."""
    points = [(jet.x, jet.y) for jet in in_tapping_order(jets)]
    if len(points) < 2:
        return _LEAST_MANIFOLD
    path = sum(math.dist(*step) for step in pairwise(points))
    rest = math.dist(points[-1], points[0]) if layout == "ring" else path / (len(points) - 1)
    return min(max(round(path + rest, 2), _LEAST_MANIFOLD), _LONGEST_PIPE)


def _manifold(flow: float, layout: str, jets: Sequence[Jet], sizes: Sequence[PipeSize]) -> Pipe:
    arms = 2 if layout == "ring" else 1
    return _pipe_for(flow / arms / _MANIFOLD_SPEED, manifold_length(jets, layout), sizes)


def _jet_flows(project: Production, pump: Pump, jets: Sequence[Jet]) -> list[float]:
    """Roughly the most that each jet draws: at two thirds of the pump's head at no flow."""
    data = pump.head.data
    if not jets:
        return [data.high * 2 / 3]
    head = float(data(as_array(data.low))) * 2 / 3
    nozzles = [project.equipment.get(Nozzle, jet.nozzle) for jet in jets]
    speed = math.sqrt(2 * GRAVITY * head)
    return [each.discharge_coefficient * bore_area(each.diameter) * speed for each in nozzles]


def _pipe_for(area: float, length: float, sizes: Sequence[PipeSize]) -> Pipe:
    """The smallest size of at least this section, in PE if it can be, or else a plain bore."""
    bore = math.sqrt(4 * area / math.pi)
    pipe = Pipe(min(max(math.ceil(bore * 200) / 200, 0.01), 3), length)
    wide_enough = [size for size in sizes if size.bore >= bore]
    best = min(wide_enough, key=lambda size: (size.material != "pe", size.bore), default=None)
    return sized(pipe, best) if best else pipe


def _as_held(project: Production, sizes: Sequence[PipeSize]) -> list[PipeSize]:
    return [project.equipment.find(PipeSize, size.name) or size for size in sizes]


def _sizes_in(circuit: Circuit, sizes: Sequence[PipeSize]) -> list[PipeSize]:
    used = {pipe.size for pipe in circuit.pipes()}
    return [size for size in sizes if size.name in used]


def _names(project: Production) -> list[str]:
    return [circuit.name for circuit in project.installation.circuits]


def _with_circuits(project: AnyProduction, circuits: tuple[Circuit, ...]) -> AnyProduction:
    return replace(project, installation=replace(project.installation, circuits=circuits))
