"""Chooses the bits that the flat form must clear.

It cannot assign, and some tools refuse a bit that may be unwritten when it is read, or when the program ends.
"""

from __future__ import annotations

from qcc.ir import gadgets, mixed, ops, variables
from qcc.lower.layout import Layout
from qcc.lower.lowered import Lowered


def _own_bits(lowered: Lowered) -> dict[str, int]:
    bank, blocks = lowered.bank, (block for block, _ in lowered.program.blocks)
    words = [word for word in lowered.rotations.values() if isinstance(word, mixed.MixedWord)]
    discards = (op.kind == ops.UNAND or (op.kind == ops.MEASURE and not op.target) for block in blocks for op in block)
    return {
        "coin": 2 * bool(bank.coin_digits or any(word.digits for word in words)),
        mixed.FAILED: int(any(rung.failure for word in words for rung in word.heads + word.tails)),
        "full": bank.size,
        gadgets.ODD: int(bank.size > 0 or any(discards)),
        "owed": max(bank.heights.values(), default=0),
    }


def clear_bits(layout: Layout) -> Layout:
    lowered, options, program = layout.lowered, layout.options, layout.program
    is_qir = options.emit == "qir"
    if options.legacy or not options.flat or not (lowered.ancillas or is_qir):
        return layout
    held = set(variables.computed(program) if is_qir else ())  # These are values there, and start at zero.
    source = [place for place in variables.unwritten(program, at_end=True) if place[0] not in held]
    own = [(name, index) for name, size in _own_bits(lowered).items() for index in range(size)]
    return layout.updated(cleared=(*source, *own))
