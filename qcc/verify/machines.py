"""Runs a program's statements on a Network: the compiled file freely, the source along the same outcomes."""

from __future__ import annotations

import cmath
import math
from collections import defaultdict, deque
from collections.abc import Callable, Sequence
from itertools import groupby

import numpy as np

from qcc.frontend.emitter import Emitter, Target
from qcc.frontend.templates import Template
from qcc.ir import angles
from qcc.maths.arrays import Array
from qcc.verify.faults import Mismatch
from qcc.verify.network import BASIS, ROUNDOFF, Network

_MATRIX_WIDTH = 4
_FLIP = BASIS[::-1]
_BLOCKS = {"x": _FLIP, "h": np.array([[1, 1], [1, -1]]) / math.sqrt(2)}
_PREPARATION_CUT = 1e-2
_IMPOSSIBLE = 1e-24
WORD_OPENS, WORD_CLOSES = "qcc_mixed_word_opens", "qcc_mixed_word_closes"
"""Gates that are put around each mixed word: the first on its data and ancilla, the second as its exact rotation."""


def _run_steps(network: Network, template: Template, wires: Sequence[int]) -> None:
    for kind, local, argument in template.steps:
        on = [wires[wire] for wire in local]
        if kind == "call":
            _run(network, argument[0], on, argument[1])
        elif on and kind != "barrier":
            network.transform(
                on,
                np.diag([1, cmath.rect(1, angles.radians(argument & angles.MASK))]) if kind == "p" else _BLOCKS[kind],
            )


def _run(network: Network, template: Template, wires: Sequence[int], times: int = 1) -> None:
    if template.width > _MATRIX_WIDTH:
        for _ in range(times):
            _run_steps(network, template, wires)
    elif wires:
        if "matrix" not in template.derived:
            side = 1 << template.width
            columns = Network(np.eye(side, dtype=complex).reshape((2,) * 2 * template.width))
            _run_steps(columns, template, range(template.width))
            template.derived["matrix"] = columns.rows(range(2 * template.width)).reshape(side, side)
        matrix = template.derived["matrix"]
        network.apply(matrix if times == 1 else np.linalg.matrix_power(matrix, times), wires)


def _t_count(template: Template) -> int:
    """Phases in a row on one qubit are one phase, so that S, written as two t, is free."""
    if "t_count" not in template.derived:
        total = 0
        for (kind, wires), run in groupby(template.steps, lambda step: step[:2]):
            arguments = [step[2] for step in run]
            if kind == "call":
                total += sum(_t_count(inner) * times for inner, times in arguments)
            elif kind == "p" and len(wires) == 1 and not sum(arguments) & angles.EIGHTH_MASK:
                total += bool(sum(arguments) & angles.EIGHTH)
            elif wires and (kind, len(wires)) not in (("h", 1), ("x", 1), ("x", 2)):
                is_cz = kind == "p" and len(wires) == 2 and not sum(arguments) % angles.HALF
                if not is_cz and kind != "barrier":
                    raise Mismatch(f"the compiled file uses '{template.name}', which is outside Clifford+T")
        template.derived["t_count"] = total
    return int(template.derived["t_count"])


class Machine(Emitter):
    keeps_loops = False

    def __init__(self, state: Array) -> None:
        super().__init__()
        self.network, self.width = Network(state), state.ndim
        self.log_chance = 0.0
        """Of the outcomes seen on the source's qubits."""

    def apply(self, template: Template, wires: tuple[int, ...]) -> None:
        _run(self.network, template, wires)

    def _outcome(self, wire: int, chance_of_one: float) -> bool:
        raise NotImplementedError

    def measure(self, wire: int, target: Callable[[], Target] | None) -> bool:
        chances = self.network.density(wire).diagonal().real
        outcome = self._outcome(wire, chances[1])
        if chances[int(outcome)] < _IMPOSSIBLE:
            raise Mismatch(f"the compiled file measured {outcome:d} on qubit {wire}, which the source cannot")
        if wire < self.width:
            self.log_chance += math.log(chances[int(outcome)])
        self.network.project(wire, BASIS[int(outcome)])
        return outcome

    def reset(self, wire: int) -> None:
        if self.measure(wire, None):
            self.network.apply(_FLIP, [wire])


class SourceMachine(Machine):
    def __init__(self, state: Array, outcomes: defaultdict[int, deque[bool]]) -> None:
        super().__init__(state)
        self.outcomes = outcomes

    def _outcome(self, wire: int, chance_of_one: float) -> bool:
        if not self.outcomes[wire]:
            raise Mismatch(f"the source measures or resets qubit {wire} more often than the compiled file does")
        return self.outcomes[wire].popleft()


class CompiledMachine(Machine):
    """Between gadgets a catalyst is entangled only by its own small error. That part is cut away and
    counted in `lost`, which keeps the network small and leaves the error of the angles in plain view.

    A mixed word has been checked exactly, and one run of it is coarse by design. So it runs as if its data were 0,
    which changes neither its outcomes nor its cost, and the data takes the rotation that the word stands for.
    """

    def __init__(
        self, state: Array, random: np.random.Generator, role: Callable[[int], str], slack: float, limit: float
    ) -> None:
        super().__init__(state)
        self.random, self.role, self.slack, self.limit = random, role, slack, limit
        self.outcomes: defaultdict[int, deque[bool]] = defaultdict(deque)
        self.t_count, self.lost, self.rarest = 0, 0.0, 1.0
        self.open_carries: set[int] = set()
        self.busy: set[int] = set()
        self.started = False
        self.undoing = False
        """Whether a halving has lost its carry but not yet its CNOTs. There a small angle looks like a small error."""
        self.in_word: int | None = None
        """The data qubit of the mixed word that is running."""
        self.tossed = False
        """Whether a coin was tossed outside the mixed words."""
        # While catalysts are being prepared, an error far below their own does no harm.
        self.network.negligible = max(ROUNDOFF, _PREPARATION_CUT * math.sqrt(slack))

    def apply(self, template: Template, wires: tuple[int, ...]) -> None:
        if template.name == WORD_OPENS:
            self._open_word(*wires)
            return
        if template.name == WORD_CLOSES:
            self.in_word = None
        else:
            self.t_count += _t_count(template)
        if self.in_word in wires:
            return
        if min(wires, default=self.width) < self.width:
            self.network.negligible = ROUNDOFF
        if len(wires) > 1 and max(wires) >= self.width:
            roles = [self.role(wire) for wire in wires]
            self.started |= len({role in ("source", "scratch") for role in roles}) > 1
            if self.started:
                self.undoing &= "catalyst" not in roles
                if "carry" in roles and not self.open_carries:
                    self._check_at_rest()
                self.open_carries.update(wire for wire, role in zip(wires, roles) if role == "carry")
                self.busy.update(wire for wire, role in zip(wires, roles) if role in ("catalyst", "bank"))
        super().apply(template, wires)

    def _open_word(self, data: int, ancilla: int) -> None:
        stray = self.network.density(ancilla)[1, 1].real
        if ancilla < self.width or stray > self.slack:
            raise Mismatch("a mixed word is given a qubit that is not an ancilla at zero")
        self.lost += stray
        self.network.project(ancilla, BASIS[0])
        self.in_word = data

    def measure(self, wire: int, target: Callable[[], Target] | None) -> bool:
        if self.started and self.role(wire) in ("source", "catalyst"):  # Neither is measured inside a gadget.
            self.settle()
        return super().measure(wire, target)

    def _outcome(self, wire: int, chance_of_one: float) -> bool:
        outcome = bool(self.random.random() < chance_of_one)
        if wire >= self.width and self.in_word is None and not self.network.is_entangled(wire):
            self.tossed |= math.isclose(chance_of_one, 0.5)
        self.undoing |= wire in self.open_carries and math.isclose(chance_of_one, 0.5)
        self.open_carries.discard(wire)
        if wire < self.width:
            self.outcomes[wire].append(outcome)
            self.rarest = min(self.rarest, chance_of_one if outcome else 1 - chance_of_one)
        return outcome

    def _release(self, wire: int) -> float:
        """Cuts the qubit loose if it is entangled by no more than the slack. Gives the weight that remains."""
        if not self.network.is_entangled(wire):
            return 0.0
        weights, vectors = np.linalg.eigh(self.network.density(wire))
        if weights[0] > self.slack:
            return float(weights[0])
        self.lost += max(weights[0], 0)
        self.network.project(wire, vectors[:, 1])
        return 0.0

    def settle(self) -> None:
        if self.undoing:
            return
        distilled = [] if self.started else [w for w in self.network.entangled() if self.role(w) == "catalyst"]
        for wire in distilled or self.busy.intersection(self.network.axes):
            self._release(wire)

    def _check_at_rest(self) -> None:
        """A broken gadget would otherwise entangle the bank beyond what can be simulated."""
        if max(map(self._release, sorted(self.busy)), default=0) > self.limit:
            raise Mismatch("a gadget leaves its ancillas entangled with the source's qubits")
        self.busy = {wire for wire in self.busy if self.network.is_entangled(wire)}

    def discard_ancillas(self) -> None:
        for wire in self.network.entangled():
            if wire >= self.width and self._release(wire):
                self.measure(wire, None)
