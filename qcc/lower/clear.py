"""Chooses the bits that the flat form must clear. It cannot assign, and some tools refuse to read an unwritten bit."""

from __future__ import annotations

from qcc.ir import variables
from qcc.lower.layout import Layout


def clear_bits(layout: Layout) -> Layout:
    lowered, options, program = layout.lowered, layout.options, layout.program
    is_qir = options.emit == "qir"
    if options.legacy or not options.flat or not (lowered.ancillas or is_qir):
        return layout
    # QIR reads its outputs at the end, and gives the variables that it computes a first value of its own.
    held = set(variables.computed(program) if is_qir else ())
    unwritten = variables.unwritten(program, variables.outputs(program) if is_qir else ())
    full = [("full", slot) for slot in range(lowered.bank.size)]
    owed = [("owed", height - 1) for height in sorted(set(lowered.bank.heights.values()))]
    return layout.updated(cleared=(*(place for place in unwritten if place[0] not in held), *full, *owed))
