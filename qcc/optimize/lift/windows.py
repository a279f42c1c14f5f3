"""Lifts windows: gates on a few wires whose product is a diagonal, although they need not commute."""

from __future__ import annotations

from collections.abc import Iterable

from qcc.ir import ops
from qcc.ir.ops import Op
from qcc.optimize.lift import replacement, search, signs, states, tables
from qcc.optimize.lift.graph import Graph, after_gates, is_gate
from qcc.optimize.lift.market import Market, Offer
from qcc.optimize.lift.replacement import Run
from qcc.optimize.lift.search import Search

_FEWEST_WIRES, _FEWEST_GATES, _FEWEST_ROTATIONS = 3, 7, 8
_STRETCH, _OVERLAP = 2000, 5
"""In ops on several wires. The overlap is for each square of the width, as the size of a flattened gate is."""
_SEED_WORK, _FEWEST_PLACES = 100, 7
_STAKE, _HIGHEST_STAKE = 30, 150_000
"""In work, for each T gate that a stretch costs."""


def _local(run: Iterable[Op], numbers: dict[int, int]) -> Run:
    return tuple([Op(kind, tuple([numbers[w] for w in wires]), argument, 0) for kind, wires, argument, _ in run])


def _weight(block: Iterable[Op]) -> int:
    """Roughly how many rotations the ops stand for."""
    return sum([2 * len(op.wires) - 1 for op in block if op.kind != ops.CX and op.kind != ops.CLIFFORD])


def _may_pay(graph: Graph, window: int) -> bool:
    """A smaller window is left to the two-qubit rewrites, and to the search for commuting rotations."""
    return len(graph.ends(window)) >= _FEWEST_WIRES and (
        window.bit_count() >= _FEWEST_GATES or bool(window & graph.wide)
    )


class _Lifter:
    def __init__(self, times: int, market: Market) -> None:
        self.times, self.market = times, market
        self.offers: dict[tuple[Run, tuple[Run, ...], tuple[Run, ...]], Offer | None] = {}

    def _offer(self, graph: Graph, window: int) -> tuple[Offer | None, list[int]]:
        """And the wires that it is on."""
        core = graph.inside(window)
        numbers = {wire: number for number, wire in enumerate(dict.fromkeys([w for op in core for w in op.wires]))}
        self.market.work -= 3 * len(core)
        if len(numbers) < _FEWEST_WIRES or _weight(core) < _FEWEST_ROTATIONS:
            return None, []
        ends = graph.ends(window)
        leads = tuple([_local(graph.before(wire, ends[wire][0]), numbers) for wire in numbers])
        trails = tuple([_local(graph.runs.get((wire, ends[wire][1]), ()), numbers) for wire in numbers])
        key = _local(core, numbers), leads, trails
        if key not in self.offers:
            self.offers[key] = replacement.offer(*key, self.times, self.market)
        return self.offers[key], list(numbers)

    def lift(self, graph: Graph, window: int) -> None:
        found, wires = self._offer(graph, window)
        if found and graph.can_replace(window) and self.market.take(found, self.times):
            graph.replace(window, ops.rewire(found.new, wires, graph.nodes[window.bit_length() - 1].position))

    def _gains(self, graph: Graph, finder: Search, stake: float) -> dict[int, float]:
        """A window that is one gate cannot be bettered, so the search keeps out of it. Others may overlap."""
        gains, tried, settled, paid = dict[int, float](), {0}, 0, 0
        for seed in finder.seeds():
            if self.market.work + stake <= 0:
                break
            if seed & settled:
                continue
            self.market.work -= _SEED_WORK
            least = finder.least(seed, settled)
            if least in tried or not _may_pay(graph, least):
                continue
            for window in (finder.greatest(least, settled), least):
                if window not in tried and finder.confirms(window) and (found := self._offer(graph, window)[0]):
                    gains[window] = found.gain
                    stake += 0 if window & paid else self.market.worth(found.gain)
                    paid |= window
                    settled |= window * (found.form.terms == 1)
                tried.add(window)
                if window & settled:
                    break
        return gains

    def stretch(self, block: list[Op]) -> list[Op]:
        gates = [op for op in block if is_gate(op)]
        if not signs.are_promising(block, gates):
            return block
        bits, graph = search.places(gates), Graph(block)
        steps = sum([len(op.wires) ** 2 // 4 for op in gates])
        # What a stretch may save is staked in advance. If that is too little, it is folded onto fewer wires.
        stake = min(_STAKE * self.market.prices.of_block(block, 1), _HIGHEST_STAKE)
        fewest = max(_FEWEST_PLACES, *(len(op.wires) for op in gates))
        while bits > fewest and states.work(search.STATES, bits) * steps > self.market.work + 4 * stake:
            bits -= 1
        stake = 0 if self.market.worthwhile else stake  # A large program has work enough of its own.
        gains, chosen, covered = self._gains(graph, Search(graph, bits), stake), [], 0
        for window in sorted(gains, key=gains.__getitem__, reverse=True):
            if not window & covered:
                chosen.append(window)
                covered |= window
        for window in sorted(chosen, key=lambda window: window & -window):
            self.lift(graph, window)
        self.market.work -= states.work(search.STATES, bits) * steps
        return graph.block() if graph.replaced else block


def whole(block: list[Op], times: int, market: Market) -> list[Op] | None:
    """Lifts a block of gates as one window."""
    graph = Graph(block)
    _Lifter(times, market).lift(graph, (1 << len(graph.nodes)) - 1)
    return graph.block() if graph.replaced else None


def lift(block: list[Op], times: int, market: Market) -> list[Op]:
    """Goes by stretches that overlap, so that a window which one of them cuts lies whole in the next."""
    if market.width < _FEWEST_WIRES:
        return block
    overlap = _OVERLAP * min(market.width, tables.WIDEST) ** 2
    lifter, done, carried, start = _Lifter(times, market), list[Op](), list[Op](), 0
    while start < len(block) and market.work > 0:
        end = after_gates(block, start, _STRETCH if start else min(_STRETCH, 2 * overlap))
        lifted = lifter.stretch(carried + block[start:end])
        kept = after_gates(lifted, len(lifted) - 1, overlap, -1)
        done += lifted[:kept]
        carried, start = lifted[kept:], end
    return done + carried + block[start:]
