"""`for` and `while`: unrolled while that keeps values known, else kept as a loop."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

from openqasm3 import ast

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend import control, expressions, rehearsal
from qcc.frontend.analysis import BREAK, CONTINUE
from qcc.frontend.classical import cells, values
from qcc.frontend.classical.cells import StoredCell
from qcc.frontend.classical.datatypes import BIT, INT, Type
from qcc.frontend.classical.flow import Action, Stretch
from qcc.frontend.classical.history import Meeting, Slot
from qcc.frontend.classical.places import Meaning
from qcc.frontend.classical.values import Array, Bits, Number, Value, Varying
from qcc.frontend.context import Context
from qcc.frontend.emitter import Recording
from qcc.frontend.reference import Untyped
from qcc.ir.classical import Expression

_FORECAST_TURN, _FORECAST_MARGIN = 100, 2
_COUNTED_TURNS = 10_000
"""Up to this many turns, a loop that changes a known variable is unrolled, so the variable stays known."""
_WORK_BEFORE_REHEARSAL = 200


def run_turn(context: Context, block: list[ast.Statement]) -> None:
    if CONTINUE in context.effects(block).jumps:
        control.run_to_label(context, CONTINUE, partial(control.run_block, context, block))
    else:
        control.run_block(context, block)


class _Body(NamedTuple):
    recording: Recording
    stretch: Stretch
    head: Meeting
    """Leads back to what is known at the start of every turn."""


def _steady_body(context: Context, turn: Action, count: int, may_unroll: bool) -> _Body | None:
    """One turn that stands for them all: whatever a turn changes is forgotten, until nothing more is.

    Gives None, with nothing forgotten, if the loop is better unrolled.
    """
    flow, entry, head = context.flow, Meeting(context.flow.journal), Meeting(context.flow.journal)
    outside = flow.cells
    entry.arrive()
    for attempt in itertools.count():
        head.arrive()
        recording, stretch = flow.record(turn, count)
        changes = {
            slot: state for slot, state in head.changes().items() if slot[0].serial <= outside and stretch.goes_on
        }
        moved = [(cell, i) for (cell, i), (value, _) in changes.items() if value is not None and cell.known[i] != value]
        if may_unroll and (not stretch.goes_on or any(_is_worth_knowing(slot, count, attempt) for slot in moved)):
            head.abandon()
            entry.resume()
            return None
        if not moved:
            break
        head.resume()
        if attempt > 1:  # A shift register would take an attempt for each bit.
            moved = [(cell, i) for cell in dict.fromkeys(cell for cell, _ in moved) for i in range(len(cell.known))]
        for cell, index in moved:
            cell.restore(index, (None, cell.state(index)[1]))
        context.count_work()
    for (cell, index), (_, first) in changes.items():  # At the head, a value may come from the turn before.
        if first.is_stored:
            cell.pay(index, cell.state(index)[1])
        else:
            first.sources.append(cell.state(index)[1])
    entry.abandon()
    return _Body(recording, stretch, head)


def _is_worth_knowing(slot: Slot, count: int, attempt: int) -> bool:
    cell, index = slot
    if not isinstance(cell, StoredCell):
        return cell.known[index] is not None
    return count <= _COUNTED_TURNS and (attempt > 0 or cell.known[index] is not None)


def _keep_for(context: Context, node: ast.ForInLoop, count: int) -> bool:
    body = _steady_body(context, partial(run_turn, context, node.block), count, may_unroll=True)
    if body is None:
        return False
    body.head.abandon()
    recording, flow = body.recording, context.flow
    if body.stretch.jumps:  # The turns after a jump do nothing.
        with flow.out.recording() as recording:
            flow.out.branch(flow.none_taken(body.stretch.jumps), body.recording, Recording())
    flow.out.repeat(count, recording)
    flow.carry_on(body.stretch.jumps, goes_on=True)
    return True


def _loop_values(context: Context, node: ast.ForInLoop) -> tuple[Iterable[Value], int]:
    source = node.set_declaration
    if isinstance(source, ast.RangeDefinition):
        start, step, end = expressions.read_slice(context, source)
        if start is None or end is None:
            raise CompileError("this range needs both its ends")
        return range(start, end + (1 if step > 0 else -1), step), max(0, (end - start) // step + 1)
    if isinstance(source, ast.DiscreteSet):
        items = [cells.held(context.flow, expressions.evaluate(context, item)) for item in source.values]
        return items, len(items)
    whole = cells.held(context.flow, expressions.evaluate(context, source))
    if isinstance(whole, Array) and len(whole.shape) == 1:
        return whole.items, len(whole.items)
    if not isinstance(whole, (Bits, Number)) or whole.type.is_integer:
        raise CompileError(
            f"a loop needs a range, a set, bits or a row of an array, but this is {values.describe(whole)}"
        )
    return map(values.boolean, values.digits(whole, whole.type.width)), whole.type.width


def _loop_variable(context: Context, node: ast.ForInLoop, kind: Type | None, item: Value) -> Meaning:
    name = node.identifier.name
    if kind is None and type(item) is int and name in context.effects(node.block).writes:
        kind = INT
    if kind is None or (kind.kind == "float" and isinstance(item, Varying)):
        return item
    variable = context.new_cell(name, kind)
    variable.write(item)
    return variable


def _unroll_for(context: Context, node: ast.ForInLoop, items: Iterable[Value], count: int) -> None:
    kind = None if isinstance(node.type, Untyped) else expressions.read_type(context, node.type)
    name = node.identifier.name
    weight = 1 if context.effects(node.block).jumps - {CONTINUE} else max(count, 1)
    outer, stored = context.unrolled, context.out.stored
    context.unrolled *= weight
    try:
        limits.check(context.unrolled * len(node.block), limits.STORED_GATES, "statements in unrolled loops")
        with context.scope():
            for done, item in enumerate(items):
                if done == _FORECAST_TURN and weight > 1:  # Refuse now what is plainly going to be far too much.
                    forecast = (context.out.stored - stored) * count // (_FORECAST_MARGIN * done)
                    limits.check(forecast, limits.STORED_GATES, "gates after expansion")
                context.frame.scopes[-1][name] = _loop_variable(context, node, kind, item)
                run_turn(context, node.block)
                context.count_work()
    finally:
        context.unrolled = outer


def run_for(context: Context, node: ast.ForInLoop) -> None:
    (items, count), effects = _loop_values(context, node), context.effects(node.block)
    limits.check(count, limits.EXECUTED_GATES, "turns of a loop")

    def loop() -> None:
        may_keep = context.out.keeps_loops and count > 1 and node.identifier.name not in effects.names
        if not may_keep or not _keep_for(context, node, count):
            _unroll_for(context, node, items, count)

    if BREAK in effects.jumps:
        control.run_to_label(context, BREAK, loop)
    else:
        loop()


def _test(context: Context, node: ast.WhileLoop) -> Expression:
    return values.truth(expressions.evaluate(context, node.while_condition))


def _plain_test(context: Context, node: ast.WhileLoop) -> Expression | None:
    """The condition, if it needs no statements of its own."""
    if not context.subroutines.keys().isdisjoint(context.effects(node.while_condition).calls):
        return None
    with context.out.recording() as statements:
        condition = _test(context, node)
    return None if statements.block else condition


def _keep_while(context: Context, node: ast.WhileLoop, first: Expression, count: int) -> None:
    """Where the condition cannot stand at the head, each turn that runs to its end leaves it in a flag."""
    flow, again = context.flow, cells.new_bits(context.flow, "again", BIT)
    condition: Expression | None = None
    last: Expression = True

    def turn() -> None:
        nonlocal condition, last
        condition = _plain_test(context, node) if is_plain else None
        if condition is None:
            flow.out.assign(again.target(0), False)
        run_turn(context, node.block)
        if condition is None:
            flow.out.assign(again.target(0), last := _test(context, node))

    effects = context.effects(node.block)
    is_plain = not effects.jumps - {CONTINUE} and not (context.calls_reach_out and effects.calls)
    body = _steady_body(context, turn, count, may_unroll=False)
    assert body is not None
    body.head.resume()
    if condition is None:
        flow.out.assign(again.target(0), first)
    flow.out.repeat(count, body.recording, ("bit", *again.target(0)) if condition is None else condition)
    if body.recording.gates:
        bound = context.options.loop_bound
        message = f"the error and the worst case hold only while run-time loops end within {bound} turns (--loop-bound)"
        context.warn(message, node)
    flow.carry_on(body.stretch.jumps, goes_on=first is not True or (body.stretch.goes_on and last is not True))


def run_while(context: Context, node: ast.WhileLoop) -> None:
    flow, bound = context.flow, context.options.loop_bound

    def loop() -> None:
        turns, is_forecast, is_checked = 0, False, not flow.out.keeps_loops
        patience = context.work + flow.out.stored + _WORK_BEFORE_REHEARSAL
        while (condition := _test(context, node)) is True:
            if turns == limits.WHILE_TURNS:
                raise rehearsal.too_long()
            if flow.stretches[-1].jumps and not is_forecast:  # A measurement can end it. Must it end anyway?
                is_forecast = True
                if not rehearsal.ends_within(context, node, run_turn, bound - turns):
                    break
            elif not is_checked and not is_forecast and context.work + flow.out.stored > patience:
                is_checked = True
                rehearsal.check_it_can_end(context, node, run_turn, limits.WHILE_TURNS - turns)
            turns += 1
            run_turn(context, node.block)
            context.count_work()
        if condition is not False:
            _keep_while(context, node, condition, max(1, bound - turns))

    control.run_to_label(context, BREAK, loop)
