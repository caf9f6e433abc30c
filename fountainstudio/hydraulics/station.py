"""Identical pumps in parallel that feed a manifold: from speed to flows, and back."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .circuit import SEARCH_MARGIN, Demand, Drive, rounded_up_speed
from .network import Flows, Manifold, Response
from .numeric import Array, Function, Mask, as_array
from .pump import PumpCurves


@dataclass(frozen=True, eq=False)
class Station:
    pump: PumpCurves
    count: int
    drive: Drive
    feed_loss: Function
    """From the total flow to the head lost between the pool and the manifold."""
    manifold: Manifold

    def at_speed(self, is_open: Mask, speeds: Array) -> Flows:
        def offered(flow: Array, speed: Array) -> Array:
            return self.pump.head(flow / self.count, speed) - self.feed_loss(flow)

        def inlet(response: Response) -> Array:
            flow, speed = response.flow_now, speeds[response.cases]
            head = offered(flow, speed)
            nudge = flow * 1e-6 + self.pump.runout_flow * 1e-9
            # A hump counts as level, so the search settles on the stable duty point.
            slope = np.minimum((offered(flow + nudge, speed) - head) / nudge, 0)
            return as_array(
                (head + slope * (response.flow_base - flow)) / (1 - slope * response.flow_gain)
            )

        return self.manifold.solve(is_open & (speeds > 0), inlet, self._top_head * speeds**2)

    def to_meet(self, is_open: Mask, jet_flows: Array) -> Flows:
        """With the least head at which every jet has at least its flow. 0 asks for nothing."""
        manifold = self.manifold
        needs = np.where(jet_flows > 0, manifold.lifts + manifold.branch_head(jet_flows), -np.inf)

        def inlet(response: Response) -> Array:
            shortfall = needs[:, response.cases] - response.head_base
            wanted = (shortfall / np.maximum(response.head_gain, 1e-12)).max(axis=0)
            return as_array(np.minimum(wanted, self._most_head))

        first_head = np.clip(needs.max(axis=0), 0, self._most_head)
        return manifold.solve(is_open & (jet_flows > 0).any(axis=0), inlet, first_head)

    def speed_of(self, flows: Flows) -> Array:
        total = flows.total
        speed = self.pump.speed_for(total / self.count, flows.inlet_head + self.feed_loss(total))
        return np.where(flows.inlet_head > 0, speed, 0)

    def lowest_speeds(self, is_open: Mask) -> Array:
        """For each pattern of open jets, the speed that the pumps must stay above."""
        wanted = max(self.drive.lowest_flow, self.pump.runout_flow * 1e-4) * self.count

        def inlet(response: Response) -> Array:
            head = (wanted - response.flow_base) / np.maximum(response.flow_gain, 1e-300)
            return as_array(np.minimum(head, self._most_head))

        flows = self.manifold.solve(is_open, inlet, np.full(is_open.shape[1], self._most_head))
        return rounded_up_speed(np.maximum(self.speed_of(flows), self.drive.lowest_speed))

    def demand_of(self, jet: int) -> Demand:
        """One jet's view of the station while all the jets are open."""
        flows = self._all_open
        first = min(int(np.count_nonzero(flows.jets[jet] <= 0)), len(flows.inlet_head) - 2)
        start = max(first - 1, 0)
        own = flows.jets[jet, start:] + np.arange(len(flows.inlet_head) - start) * 1e-30
        totals, heads = flows.total[start:], flows.inlet_head[start:]

        def demand(jet_flow: Array) -> tuple[Array, Array]:
            past_table = np.maximum(jet_flow / own[-1], 1)
            total = np.interp(jet_flow, own, totals) * past_table
            head = np.interp(jet_flow**2, own**2, heads) * past_table**2
            return total / self.count, head + self.feed_loss(total)

        return demand

    @cached_property
    def _all_open(self) -> Flows:
        lifts = self.manifold.lifts
        heads = lifts.min() + np.linspace(0, 1, 400) ** 2 * (self._most_head - lifts.min())
        is_open = np.ones((len(lifts), len(heads)), dtype=bool)
        return self.manifold.solve(is_open, lambda response: heads[response.cases], heads)

    @cached_property
    def _top_head(self) -> float:
        return float(self.pump.rated_head(np.linspace(0, self.pump.runout_flow, 50)).max())

    @cached_property
    def _most_head(self) -> float:
        """Far past what the pumps give. Searches stop there."""
        pumped = self._top_head * (self.drive.highest_speed * SEARCH_MARGIN) ** 2
        return pumped + float(self.manifold.lifts.max())
