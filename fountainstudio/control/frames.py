"""From a checked show to DMX levels. The live output and FSEQ files both come from here."""

from collections.abc import Sequence

import numpy as np

from ..equipment.pump import Pump
from ..errors import FountainError
from ..hydraulics.numeric import Array, as_array
from ..show.analysis import Analysis
from ..show.light import colours
from ..show.patch import SACN, Fixture, Protocol
from ..show.plant import Plant
from ..show.results import JetRun
from ..units import RPM
from .layout import Layout, Levels

# Speeds are kept in single precision. This share of the full scale covers their rounding.
_SLACK = 2e-7


class Bank:
    """Devices of one kind, whose values are written together."""

    def __init__(self, layout: Layout, role: str) -> None:
        self.patch = [fixture for fixture in layout.patch if fixture.role == role]
        self.profiles = [fixture.profile for fixture in self.patch if fixture.profile]
        self.full = as_array([each.full for each in self.profiles])[:, None]
        self._wide = np.array([each.bits == 16 for each in self.profiles], dtype=bool)
        firsts = [layout.offset(fixture) for fixture in self.patch]
        skipped = [each.is_switched for each in self.profiles]
        self._columns = np.array(firsts, dtype=np.intp) + np.array(skipped, dtype=np.intp)

    def write(self, block: Levels, values: Array, place: int = 0) -> None:
        """Whole `values`, devices × frames, as the first, second or third value of each."""
        whole, wide = values.T.astype(np.uint16), self._wide
        columns = self._columns + place * (1 + wide)
        block[:, columns[~wide]] = whole[:, ~wide]
        block[:, columns[wide]] = whole[:, wide] >> 8
        block[:, columns[wide] + 1] = whole[:, wide] & 0xFF


class Encoder:
    """Turns speeds, open valves and colours into levels that keep within the pumps' limits."""

    def __init__(self, plant: Plant, layout: Layout) -> None:
        self.plant, self.layout = plant, layout
        self.pumps, self.valves, self.lights = (Bank(layout, r) for r in ("pump", "valve", "light"))
        installation = plant.installation
        makes = {c.name: plant.equipment.get(Pump, c.pump) for c in installation.circuits}
        self._makes = [makes[fixture.circuit] for fixture in self.pumps.patch]
        ends = [p.speeds(make) for p, make in zip(self.pumps.profiles, self._makes, strict=True)]
        self._zero, self._top = as_array(ends).reshape(-1, 2).T[:, :, None]
        self._highest = as_array([make.highest_speed for make in self._makes])[:, None]
        for row in np.flatnonzero(self._zero >= self._highest).tolist():
            raise self._beyond(row, "starts at", self._zero, "the pump's limit is", self._highest)
        member = {jet.circuit: jet.name for jet in installation.jets}
        self.pump_jets = [fixture.jet or member[fixture.circuit] for fixture in self.pumps.patch]
        """A jet that each patched pump feeds."""
        self._lit = [installation.jet_index[fixture.jet] for fixture in self.lights.patch]
        self._colours = np.array(
            [["rgb".index(letter) for letter in p.colour_order] for p in self.lights.profiles]
        )

    def require_reach(self, runs: Sequence[JetRun | None]) -> None:
        """A profile that cannot say a speed would play another show than the one checked."""
        fastest = as_array([run.pump.top_speed if run else 0 for run in runs])[:, None]
        for row in np.flatnonzero(fastest > self._top * (1 + 1e-5)).tolist():
            raise self._beyond(row, "ends at", self._top, "the show needs", fastest)
        for row, run in enumerate(runs):
            if run and self._zero[row, 0] > (lowest := run.circuit.band.lowest_speed):
                speed = run.pump.speed
                slowest = np.full_like(fastest, speed[speed > lowest].min(initial=np.inf))
                if slowest[row] < self._zero[row]:
                    raise self._beyond(row, "starts at", self._zero, "the show needs", slowest)

    def block(self, runs: dict[str, JetRun], first: int, end: int, colour: Array) -> Levels:
        """Jets that have no run are off. `colour` is for all jets × frames × 3."""
        block = np.tile(self.layout.rest, (end - first, 1))
        speed, lowest = np.zeros((2, len(self.pump_jets), end - first))
        shared: dict[str, Array] = {}
        for row, (jet, fixture) in enumerate(zip(self.pump_jets, self.pumps.patch, strict=True)):
            if (run := runs.get(jet)) is None:
                continue
            speed[row], lowest[row] = run.pump.speed[first:end], run.circuit.band.lowest_speed
            if not fixture.jet:
                if jet not in shared:
                    shared[jet] = self._lowest_shared(fixture, runs, run, slice(first, end))
                lowest[row] = shared[jet]
        self.pumps.write(block, self._speed_values(speed, lowest))

        is_open = np.zeros((len(self.valves.patch), end - first))
        for row, fixture in enumerate(self.valves.patch):
            if fixture.jet in runs:
                is_open[row] = runs[fixture.jet].asked[first:end] > 0
        self.valves.write(block, is_open * self.valves.full)

        for place in range(3 if self._lit else 0):
            share = np.clip(np.nan_to_num(colour[self._lit, :, self._colours[:, place]]), 0, 1)
            self.lights.write(block, np.rint(share * self.lights.full), place)
        return block

    def _speed_values(self, speed: Array, lowest: Array) -> Array:
        """Rounded down, so no pump runs faster than was checked, but not into the dead band."""
        full = self.pumps.full

        def value(omega: Array) -> Array:
            share = (omega - self._zero) / (self._top - self._zero)
            return as_array(np.floor((share + _SLACK) * full))

        values = value(speed)
        values = np.where(speed > lowest, np.maximum(values, value(lowest) + 1), values)
        return as_array(np.clip(np.nan_to_num(values), 0, np.minimum(value(self._highest), full)))

    def _lowest_shared(
        self, fixture: Fixture, runs: dict[str, JetRun], run: JetRun, frames: slice
    ) -> Array:
        """It depends on which valves are open."""
        shared = self.plant.shared_pump(fixture.circuit)
        if not shared.record.valves:
            return as_array(run.circuit.band.lowest_speed)
        is_open = np.array([runs[tap.name].asked[frames] > 0 for tap in shared.taps])
        kinds: dict[bytes, int] = {}
        firsts = [kinds.setdefault(column.tobytes(), at) for at, column in enumerate(is_open.T)]
        distinct, kind = np.unique(firsts, return_inverse=True)
        return shared.station.lowest_speeds(is_open[:, distinct])[kind]

    def _beyond(self, row: int, verb: str, end: Array, what: str, speed: Array) -> FountainError:
        rated, title = self._makes[row].rated_rpm, self.pumps.patch[row].title
        return FountainError(
            f"The profile “{self.pumps.profiles[row].name}” of {title} {verb} "
            f"{RPM.text(end[row, 0] * rated)}, and {what} {RPM.text(speed[row, 0] * rated)}."
        )


class Frames:
    """A show as levels, made a block at a time. A show with errors has none."""

    def __init__(
        self, analysis: Analysis, protocol: Protocol = SACN, encoder: Encoder | None = None
    ) -> None:
        if not analysis.feasible:
            errors = f"{analysis.errors} error" + "s" * (analysis.errors > 1)
            raise FountainError(
                f"The show has {errors}, and cannot go to the pumps until it is repaired."
            )
        plant = analysis.plant
        self.analysis, self.show = analysis, analysis.show
        self.encoder = encoder or Encoder(
            plant, Layout(plant.installation, plant.equipment, protocol)
        )
        self.layout = self.encoder.layout
        self._runs = dict(analysis.jets)
        self.encoder.require_reach([self._runs[jet] for jet in self.encoder.pump_jets])

    def block(self, first: int, end: int) -> Levels:
        """`end` is the first frame after."""
        return self.encoder.block(self._runs, first, end, colours(self.analysis, first, end))
