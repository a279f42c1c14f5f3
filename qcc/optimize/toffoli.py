"""Multi-controlled gates in CNOTs and rotations, with no ancilla."""

from __future__ import annotations

from collections.abc import Sequence

from qcc.ir import angles, cliffords, ops
from qcc.ir.ops import Op

_POLYNOMIAL_WIRES = 3


def hadamard(wire: int, position: int) -> list[Op]:
    return [Op(ops.CLIFFORD, (wire,), cliffords.H, position)]


def _signed(angle: int) -> int:
    return ((angle + angles.HALF - 1) & angles.MASK) - angles.HALF + 1


def _phase_polynomial(wires: Sequence[int], angle: int, position: int) -> list[Op]:
    """x1·…·xk is a signed sum of all its parities over 2^(k-1). A Gray code visits them."""
    share = abs(angle) >> (len(wires) - 1)
    share = share if angle > 0 else -share
    found: list[Op] = []
    for top, wire in enumerate(wires):
        for step in range(1 << top):
            found += ops.phase_op(wire, -share if step % 2 else share, position)
            if top:
                flipped = min(((step + 1) & -(step + 1)).bit_length() - 1, top - 1)
                found.append(Op(ops.CX, (wires[flipped], wire), None, position))
    return found


def controlled_phase(wires: Sequence[int], angle: int, position: int) -> list[Op]:
    """Beyond three wires this is Barenco et al., lemma 7.5, at a cost quadratic in the wires."""
    angle = _signed(angle)
    found: list[Op] = []
    while len(wires) > _POLYNOMIAL_WIRES:
        *rest, middle, last = wires
        half = angle // 2
        toggle = controlled_x(rest, middle, [last], position)
        found += _phase_polynomial([middle, last], half, position) + toggle
        found += _phase_polynomial([middle, last], -half, position) + toggle
        wires, angle = [*rest, last], half
    return found + _phase_polynomial(wires, angle, position)


def controlled_x(controls: Sequence[int], target: int, idle: Sequence[int], position: int) -> list[Op]:
    """`idle` wires are borrowed in any state and given back (Barenco et al., lemmas 7.2 and 7.3)."""
    count = len(controls)
    if count == 1:
        return [Op(ops.CX, (controls[0], target), None, position)]
    if count == 2 or not idle:
        turn = hadamard(target, position)
        return turn + controlled_phase([*controls, target], angles.HALF, position) + turn
    if len(idle) < count - 2:
        low, high = controls[: (count + 1) // 2], controls[(count + 1) // 2 :]
        first = controlled_x(low, idle[0], [*high, target], position)
        return (first + controlled_x([*high, idle[0]], target, low, position)) * 2
    rungs = [controlled_x([controls[i + 2], idle[i]], idle[i + 1], [], position) for i in range(count - 3)]
    core = controlled_x(controls[:2], idle[0], [], position)
    sweep = [op for part in (*reversed(rungs), core, *rungs) for op in part]
    return (controlled_x([controls[-1], idle[count - 3]], target, [], position) + sweep) * 2
