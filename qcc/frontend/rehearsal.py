"""Tries a `while` loop out, with only the statements that bear on when it ends, and then takes it all back."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from openqasm3 import ast

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend import expressions
from qcc.frontend.classical import operators, values
from qcc.frontend.classical.cells import Cell
from qcc.frontend.classical.datatypes import FLOAT, MACHINE_WIDTH, Type
from qcc.frontend.classical.history import Known, Meeting, Slot, State
from qcc.frontend.classical.places import ArrayView, BitView, ReadOnly
from qcc.frontend.classical.reals import Real
from qcc.frontend.classical.values import Angle, Number
from qcc.frontend.context import Context

RunTurn = Callable[[Context, list[ast.Statement]], None]
_FEW_SLOTS, _MOST_UNROLLED = 256, 1000
_STEPS_A_TURN = 3
"""A loop that takes more to decide when it ends is given fewer turns, so that any endless one is refused in seconds."""
_STEPS_OF_A_CALL, _STEPS_OF_A_FLOAT = 4, 50
"""Beside an assignment to an integer: a call or an inner loop's turn, and arithmetic on 800 bits."""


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


def _step(statement: ast.Statement) -> tuple[str, ast.BinaryOperator, ast.Expression] | None:
    """Of `x += step`, `x = x - step` and the like."""
    if not isinstance(statement, ast.ClassicalAssignment) or not isinstance(statement.lvalue, ast.Identifier):
        return None
    symbol, step = statement.op.name[:-1], statement.rvalue
    if not symbol and isinstance(step, ast.BinaryExpression) and step.lhs == statement.lvalue:
        symbol, step = step.op.name, step.rhs
    return (statement.lvalue.name, ast.BinaryOperator[symbol], step) if symbol in ("+", "-") else None


def _counts_past(context: Context, test: ast.Expression, block: list[ast.Statement], limit: int) -> bool | None:
    """Whether a plain counter still passes its test after `limit` turns. None for any other loop, which must be run."""
    if len(block) != 1 or not (found := _step(block[0])) or not isinstance(test, ast.BinaryExpression):
        return None
    name, sign, step = found
    counter, others = context.find(name), [side for side in (test.lhs, test.rhs) if side != ast.Identifier(name)]
    effects = [context.effects(part) for part in (step, *others)]
    if len(others) != 1 or not isinstance(counter, Cell) or any(name in own.names or own.calls for own in effects):
        return None
    start, stride, goal = counter.read(), expressions.evaluate(context, step), expressions.evaluate(context, others[0])
    is_whole = counter.type.is_integer and isinstance(stride, (int, Number))
    is_plain = all(isinstance(x, (int, Real)) or (isinstance(x, Number) and x.type.is_integer) for x in (stride, goal))
    if not (is_whole or counter.type in (FLOAT, Type("float", 64))) or not is_plain:
        return None
    if not all(map(values.is_known, (start, stride, goal))) or not values.truth(stride):
        return None
    last = operators.binary(sign.name, start, operators.binary("*", stride, limit))
    if is_whole and not (values.number(last).fits(counter.type) and (counter.type.size or 0) < MACHINE_WIDTH):
        return None
    if test.op.name == "!=":
        turns = ((values.known_real(goal) - values.known_real(start)) / values.known_real(stride)).whole()
        return turns is None or not 0 < (turns if sign.name == "+" else -turns) <= limit
    sides = (last, goal) if others[0] is test.rhs else (goal, last)
    return operators.binary(test.op.name, *sides) is True if test.op.name in ("<", "<=", ">", ">=") else None


def _steps(writes: list[tuple[Slot, State]]) -> int:
    """What a turn's assignments cost. A bit of a register is much cheaper than a whole variable."""
    scalars = [old for (_, index), (old, _) in writes if not index]
    slow = sum(isinstance(old, Angle) or (isinstance(old, Real) and old.is_rounded()) for old in scalars)
    return len(scalars) + len(writes) // 8 + slow * _STEPS_OF_A_FLOAT


def _rehearse(context: Context, node: ast.WhileLoop, run_turn: RunTurn, limit: int, until_jump: bool) -> None:
    """Raises unless it ends within `limit` turns, or its condition comes to depend on a measurement."""
    flow, block, start = context.flow, _deciding_statements(context, node), Meeting(context.flow.journal)
    outside, journal = flow.cells, flow.journal

    def turns() -> None:
        slots: dict[Slot, None] = {}
        seen: set[tuple[Known | None, ...]] = set()
        steps, work = 0, context.work
        for turn in range(1, limit + 1):
            mark = len(journal.entries)
            run_turn(context, block)
            if until_jump and flow.stretches[-1].jumps:
                return
            if values.truth(expressions.evaluate(context, node.while_condition)) is not True:
                return
            steps += 1 + _steps(journal.entries[mark:])
            if steps + (context.work - work) * _STEPS_OF_A_CALL > _STEPS_A_TURN * limits.WHILE_TURNS:
                raise CompileError(f"this loop has not ended after {turn:,} turns, which is the limit for so much work")
            slots.update((slot, None) for slot, _ in journal.entries[mark:] if slot[0].serial <= outside)
            if len(slots) <= _FEW_SLOTS:  # Beyond that, comparing would take longer than running on.
                if (state := tuple([cell.known[index] for cell, index in slots])) in seen:
                    raise CompileError("this loop has not ended, and never will: no turn brings its end nearer")
                seen.add(state)
        raise too_long()

    if (is_endless := _counts_past(context, node.while_condition, block, limit)) is not None:
        if is_endless:
            raise too_long()
        return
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
