"""The exact meaning of an IR program, by dense linear algebra over every measurement outcome."""

import math
import operator
from functools import reduce

import numpy as np

from qcc.ir import cliffords, ops

_ONE = {
    "h": np.array([[1, 1], [1, -1]]) / math.sqrt(2),
    "s": np.diag([1, 1j]),
    "z": np.diag([1, -1]),
    "sdg": np.diag([1, -1j]),
    "x": np.array([[0, 1], [1, 0]]),
}
_OPERATORS = {
    "!": operator.not_, "int": int, "xor": operator.ne, "&&": lambda *a: all(a), "||": lambda *a: any(a),
    "+": operator.add, "-": operator.sub, "*": operator.mul, "&": operator.and_, "|": operator.or_, "^": operator.xor,
    "<<": operator.lshift, ">>": operator.rshift, "==": operator.eq, "!=": operator.ne, "<": operator.lt,
    "<=": operator.le, ">": operator.gt, ">=": operator.ge, "%": operator.mod, "/": lambda a, b: int(a / b),
}  # fmt: skip


def _phase(angle):
    return np.diag([1, np.exp(2j * math.pi * (angle / 2**512))])


def _value(expression, memory):
    if not isinstance(expression, tuple):
        return expression
    if expression[0] in ("bit", "var"):
        return memory.get((expression[1], expression[2] if expression[0] == "bit" else None), 0)
    return _OPERATORS[expression[0]](*(_value(inner, memory) for inner in expression[1:]))


def _controlled(state, wires, block):
    """Axis 0 of the state is a batch, so wire w is axis w + 1, and scratch wires count from the end."""
    axes = [wire + (wire >= 0) for wire in wires]
    moved = np.moveaxis(state.copy(), axes, range(len(axes)))
    where = (1,) * (len(axes) - 1)
    moved[where] = np.tensordot(block, moved[where], 1)
    return np.moveaxis(moved, range(len(axes)), axes)


def _unitary(state, kind, wires, argument):
    if kind == ops.GROUP:
        return reduce(lambda done, pair: _controlled(done, pair[:1], _phase(pair[1])), zip(wires, argument), state)
    if kind == ops.CLIFFORD:
        return _controlled(state, wires, reduce(lambda u, name: _ONE[name] @ u, cliffords.WORDS[argument], np.eye(2)))
    if kind in (ops.RZ, ops.MCP, ops.EXACT):
        return _controlled(state, wires, _phase(argument << 509 if kind == ops.EXACT else argument))
    if kind == ops.BARRIER:
        return state
    assert kind in (ops.CX, ops.MCX, ops.AND, ops.UNAND)
    target = np.diag([0, 1])
    assert kind != ops.AND or np.abs(_controlled(state, wires[2:], target)).max() < 1e-9, "AND onto a dirty wire"
    state = _controlled(state, wires, _ONE["x"])
    assert kind != ops.UNAND or np.abs(_controlled(state, wires[2:], target)).max() < 1e-9, "UNAND of a wrong value"
    return state


def _run(block, branches):
    for kind, wires, argument, _ in block:
        if kind == ops.CALL:
            branches = _run(ops.rewire(argument.body, wires, 0), branches)
        elif kind == ops.LOOP and argument.condition is None:
            for _ in range(argument.count):
                branches = _run(argument.body, branches)
        elif kind in (ops.IF, ops.LOOP):
            taken = [branch for branch in branches if _value(argument.condition, branch[0])]
            others = [branch for branch in branches if not _value(argument.condition, branch[0])]
            if kind == ops.IF:
                branches = _run(argument.then, taken) + _run(argument.otherwise, others)
            else:
                taken = [branch for branch in taken if np.linalg.norm(branch[1]) > 1e-3]
                branches = others + (_run([*argument.body, (kind, wires, argument, 0)], taken) if taken else [])
        elif kind == ops.ASSIGN:
            branches = [(memory | {argument[:2]: _value(argument[2], memory)}, state) for memory, state in branches]
        elif kind in (ops.MEASURE, ops.RESET):
            branches = [
                (memory | ({argument: bit} if argument else {}), part)
                for memory, state in branches
                for bit in (0, 1)
                if np.abs(
                    part := _controlled(state, wires, np.outer(np.eye(2)[bit * (kind == ops.MEASURE)], np.eye(2)[bit]))
                ).max()
                > 1e-9
            ]
        else:
            branches = [(memory, _unitary(state, kind, wires, argument)) for memory, state in branches]
    return branches


def _start(program, columns):
    """Columns are in Qiskit's order, with wire 0 least significant."""
    width = program.width
    state = np.zeros((len(columns), 2**width, 2**program.scratch), dtype=complex)
    state[:, :, 0] = columns
    state = state.reshape(-1, *(2,) * (width + program.scratch))
    return state.transpose(0, *range(width, 0, -1), *range(width + 1, state.ndim))


def _columns(program, state):
    width = program.width
    state = state.transpose(0, *range(width, 0, -1), *range(width + 1, state.ndim)).reshape(len(state), 2**width, -1)
    assert np.abs(state[:, :, 1:]).max(initial=0) < 1e-9, "scratch is left dirty"
    return state[:, :, 0]


def unitary(program):
    ((_, state),) = _run(program.body, [({}, _start(program, np.eye(2**program.width)))])
    return _columns(program, state).T


def evolved(program, start):
    ((_, state),) = _run(program.body, [({}, _start(program, [start]))])
    return _columns(program, state)[0]


def outcomes(program, start=None):
    """For each final value of the source's variables, the unnormalised density matrix that goes with it."""
    start = np.eye(1, 2**program.width)[0] if start is None else start
    variables = [d for d in program.declarations if getattr(d, "from_source", False)]
    found = {}
    for memory, state in _run(program.body, [({}, _start(program, [start]))]):
        key = tuple(
            sum(int(memory.get((v, i), 0)) << i for i in range(v.size))
            if v.kind == "bit" and v.size
            else int(memory.get((v, None), 0))
            for v in variables
        )
        vector = _columns(program, state)[0]
        found[key] = found.get(key, 0) + np.outer(vector, vector.conj())
    return found


def distribution(program):
    return {key: round(float(state.trace().real), 4) for key, state in outcomes(program).items()}


def difference(first, second, seed=0):
    """The trace distance between two programs' results on a random state."""
    rng = np.random.default_rng(seed)
    start = rng.normal(size=2**first.width) + 1j * rng.normal(size=2**first.width)
    a, b = (outcomes(program, start / np.linalg.norm(start)) for program in (first, second))
    return sum(np.abs(np.linalg.eigvalsh(a.get(key, 0) - b.get(key, 0))).sum() for key in {*a, *b})
