"""Tries a `while` loop out, with only the statements that bear on when it ends, and then takes it all back."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from openqasm3 import ast

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend import expressions
from qcc.frontend.classical import values
from qcc.frontend.classical.history import Known, Meeting, Slot
from qcc.frontend.classical.places import ArrayView, BitView, ReadOnly
from qcc.frontend.context import Context

RunTurn = Callable[[Context, list[ast.Statement]], None]
_FEW_SLOTS, _MOST_UNROLLED = 256, 1000


def too_long() -> CompileError:
    return CompileError(f"this loop has not ended after {limits.WHILE_TURNS:,} turns, which is the limit")


def _deciding_statements(context: Context, node: ast.WhileLoop) -> list[ast.Statement]:
    effects, whole = [context.effects(statement) for statement in node.block], context.effects(node)
    views = (BitView, ArrayView, ReadOnly) if context.call_depth else BitView
    has_aliases = whole.aliases or any(isinstance(context.find(name), views) for name in whole.names)
    names, kept = set(context.effects(node.while_condition).names), set[int]()
    while more := [
        index
        for index, own in enumerate(effects)
        if index not in kept
        and (own.jumps or own.writes & names or (own.writes and has_aliases) or (own.calls and context.calls_reach_out))
    ]:
        kept.update(more)
        names.update(*(effects[index].names for index in more))
    return [node.block[index] for index in sorted(kept)]


def _rehearse(context: Context, node: ast.WhileLoop, run_turn: RunTurn, limit: int, until_jump: bool) -> None:
    """Raises unless it ends within `limit` turns, or its condition comes to depend on a measurement."""
    flow, block, start = context.flow, _deciding_statements(context, node), Meeting(context.flow.journal)
    outside, journal = flow.cells, flow.journal

    def turns() -> None:
        slots: dict[Slot, None] = {}
        seen: set[tuple[Known | None, ...]] = set()
        for _ in range(limit):
            mark = len(journal.entries)
            run_turn(context, block)
            if until_jump and flow.stretches[-1].jumps:
                return
            if values.truth(expressions.evaluate(context, node.while_condition)) is not True:
                return
            slots.update((slot, None) for slot, _ in journal.entries[mark:] if slot[0].serial <= outside)
            if len(slots) <= _FEW_SLOTS:  # Beyond that, comparing would take longer than running on.
                if (state := tuple([cell.known[index] for cell, index in slots])) in seen:
                    raise CompileError("this loop has not ended, and never will: no turn brings its end nearer")
                seen.add(state)
        raise too_long()

    start.arrive()
    outer = flow.rehearsed, context.work, context.recursions, journal.readers
    flow.rehearsed = set()
    try:
        flow.record(turns)
    finally:
        flow.rehearsed, context.work, context.recursions, journal.readers = outer
        start.resume()


def check_it_can_end(context: Context, node: ast.WhileLoop, run_turn: RunTurn, limit: int) -> None:
    _rehearse(context, node, run_turn, limit, until_jump=True)


def ends_within(context: Context, node: ast.WhileLoop, run_turn: RunTurn, limit: int) -> bool:
    """Whether it does so even if no measurement makes it jump out."""
    with suppress(CompileError):
        _rehearse(context, node, run_turn, min(limit, _MOST_UNROLLED), until_jump=False)
        return True
    return False
