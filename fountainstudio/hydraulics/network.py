"""Jets on a line or ring manifold, solved for many cases at once.

Newton's method on flows and heads together (Todini and Pilati's gradient method). The manifold is
a chain, so each step is one tridiagonal system. Arrays are jets × cases, in tapping order, and
heads count from the water's surface.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..errors import FountainError
from .numeric import Array, Function, Indices, Mask, as_array

MOST_STEPS = 600
_BOLD_STEPS = 25
_TOLERANCE = 1e-7
_FLATTEST_PIPE = 1e-5
_CELLS_AT_ONCE = 60_000


class Response(NamedTuple):
    """The network in one Newton step, as straight lines in the head H at the manifold's inlet."""

    cases: Indices
    flow_now: Array
    flow_base: Array
    flow_gain: Array
    """The total flow is flow_base + flow_gain·H."""
    head_base: Array
    head_gain: Array
    """The head at each tap is head_base + head_gain·H."""


Inlet = Callable[[Response], Array]
"""Chooses the inlet head for each case. This is how a pump or a demand joins the network."""


class Flows(NamedTuple):
    jets: Array
    inlet_head: Array

    @property
    def total(self) -> Array:
        return as_array(self.jets.sum(axis=0))


@dataclass(frozen=True, eq=False)
class Manifold:
    name: str
    lifts: Array
    """Each outlet's height above the water, as a column."""
    branch_head: Function
    """From jets' flows to the head that each needs at its tap, less its lift."""
    pipe_loss: Function
    """The loss that a flow would have over the manifold's whole length."""
    typical_flows: Array
    """A column. It only starts the search and scales the tolerance."""
    is_ring: bool

    @property
    def length_shares(self) -> Array:
        """Of each stretch up to a tap. A ring is fed midway between its last tap and its first."""
        count = len(self.lifts)
        shares = np.full(count + self.is_ring, 1 / count)
        if self.is_ring:
            shares[[0, -1]] /= 2
        return shares

    def solve(self, is_open: Mask, inlet: Inlet, first_head: Array) -> Flows:
        """Closed and starved jets carry nothing. `first_head` is a guess, best on the high side."""
        flows = Flows(np.zeros(is_open.shape), np.zeros(is_open.shape[1]))
        cases = np.flatnonzero(is_open.any(axis=0))
        batch = max(_CELLS_AT_ONCE // len(self.lifts), 64)
        for first in range(0, len(cases), batch):
            self._converge(flows, cases[first : first + batch], is_open, inlet, first_head)
        return flows

    def _converge(
        self, result: Flows, cases: Indices, is_open: Mask, inlet: Inlet, first_head: Array
    ) -> None:
        resistance = self.branch_head(self.typical_flows) / self.typical_flows**2

        def estimate(heads: Array) -> Array:
            return as_array(np.sqrt(np.maximum(heads - self.lifts, 0) / resistance))

        jets = estimate(first_head[cases]) * is_open[:, cases]
        pipes = np.cumsum(jets[::-1], axis=0)[::-1]
        if self.is_ring:
            pipes = np.vstack([pipes, np.zeros(len(cases))]) - pipes[0] / 2
        for step in range(MOST_STEPS):
            new_jets, new_pipes, heads, inlet_head = self._step(jets, pipes, cases, inlet)
            # A nozzle is a check valve: it never flows back, and opens again when it has the head.
            opening = estimate(heads * (1 - 1e-9)) * (is_open[:, cases] & (jets == 0))
            change = np.maximum(
                np.abs(new_jets - jets).max(axis=0), np.abs(new_pipes - pipes).max(axis=0)
            )
            tolerance = _TOLERANCE * (jets.max(axis=0) + self.typical_flows.min())
            settled = np.maximum(change, opening.max(axis=0)) <= tolerance
            if step >= _BOLD_STEPS:
                # Starving nozzles can open and shut in turn for ever. So take part steps that stop
                # short of shutting any that still flows, and open one only once all else rests.
                shutting = (new_jets < 0) & (jets > tolerance)
                reach = np.divide(jets, jets - new_jets, out=np.ones_like(jets), where=shutting)
                share = 0.8 * reach.min(axis=0)
                new_jets = np.where(shutting | (new_jets > 0), jets + share * (new_jets - jets), 0)
                new_pipes = pipes + share * (new_pipes - pipes)
                opening *= (opening == opening.max(axis=0)) & (change <= 1000 * tolerance)
            new_jets = np.maximum(new_jets, 0) + opening * ~settled
            result.jets[:, cases[settled]] = new_jets[:, settled]
            result.inlet_head[cases[settled]] = inlet_head[settled]
            cases, jets, pipes = cases[~settled], new_jets[:, ~settled], new_pipes[:, ~settled]
            if not cases.size:
                return
        raise FountainError(
            f"The pipe network of “{self.name}” could not be solved: its flows did not settle in "
            f"{MOST_STEPS} steps. Check its pipe sizes and its pump's curve."
        )

    def _step(
        self, jets: Array, pipes: Array, cases: Indices, inlet: Inlet
    ) -> tuple[Array, Array, Array, Array]:
        """The next flows of the jets and pipes, and the heads at the taps and the inlet."""
        nudge = self.typical_flows.min() * 1e-9
        head, slope = _with_slope(self.branch_head, jets, nudge)
        jet_gain = (jets > 0) / np.maximum(slope, 1e-9)
        jet_base = jets - (head + self.lifts) * jet_gain

        shares = self.length_shares[:, None]
        loss, slope = _with_slope(self.pipe_loss, np.abs(pipes), nudge)
        pipe_gain = 1 / np.maximum(slope * shares, _FLATTEST_PIPE)
        pipe_base = pipes - np.sign(pipes) * loss * shares * pipe_gain
        if not self.is_ring:
            nothing = np.zeros((1, len(cases)))
            pipe_gain, pipe_base = np.vstack([pipe_gain, nothing]), np.vstack([pipe_base, nothing])

        # The unknowns are the drops from the inlet, which keep their digits when they are tiny.
        drop_base, drop_gain = _solve_chain(
            pipe_gain, jet_gain, np.stack([jet_base + np.diff(pipe_base, axis=0), jet_gain], axis=1)
        )
        inlet_head = inlet(
            Response(
                cases,
                jets.sum(axis=0),
                (jet_base - jet_gain * drop_base).sum(axis=0),
                (jet_gain * (1 - drop_gain)).sum(axis=0),
                -drop_base,
                1 - drop_gain,
            )
        )
        drops = drop_base + drop_gain * inlet_head
        new_pipes = pipe_base + pipe_gain * np.diff(drops, axis=0, prepend=0, append=0)
        heads = inlet_head - drops
        return jet_base + jet_gain * heads, new_pipes[: len(pipes)], heads, inlet_head


def _with_slope(function: Function, flows: Array, least_nudge: float) -> tuple[Array, Array]:
    nudge = flows * 1e-6 + least_nudge
    value = function(flows)
    return value, (function(flows + nudge) - value) / nudge


def _solve_chain(links: Array, leaks: Array, sources: Array) -> tuple[Array, Array]:
    """Thomas's algorithm, for two right-hand sides. Tap i lies between links i and i + 1."""
    count = len(leaks)
    pivots = np.empty_like(leaks)
    behind = links[0]
    for i in range(count):
        if i:
            share = links[i] / pivots[i - 1]
            sources[i] += share * sources[i - 1]
            behind = behind * share
        behind = behind + leaks[i]
        pivots[i] = behind + links[i + 1]
    sources[-1] /= pivots[-1]
    for i in range(count - 2, -1, -1):
        sources[i] = (sources[i] + links[i + 1] * sources[i + 1]) / pivots[i]
    return sources[:, 0], sources[:, 1]
