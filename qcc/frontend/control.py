"""Branches, loops and subroutine calls: run now where their values are known, else kept as regions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from openqasm3 import ast

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend import analysis, expressions, operators, values
from qcc.frontend.analysis import BREAK, CONTINUE, END, RESULT, RETURN
from qcc.frontend.cells import BitCell, BitView, Cell, StoredCell, Type
from qcc.frontend.context import Context
from qcc.frontend.values import Bits, Qubits, Value
from qcc.ir import classical
from qcc.ir.classical import Expression

Action = Callable[[], None]
_FLAGS = (CONTINUE, BREAK, RETURN, END)
_FORECAST_TURN, _FORECAST_MARGIN = 100, 2
_COUNTED_TURNS = 10_000
"""Up to this many turns, a loop that changes a known variable is unrolled, so the variable stays known."""


def _nothing() -> None:
    pass


def _cells(context: Context, names: Iterable[str]) -> list[Cell]:
    found: dict[Cell, None] = {}
    for name in sorted(names):
        meaning = context.find(name)
        if isinstance(meaning, BitView):
            found |= dict.fromkeys(cell for cell, _ in meaning.places)
        elif isinstance(meaning, Cell) and not meaning.constant:
            found[meaning] = None
    return list(found)


def add_flag(context: Context, name: str) -> Cell:
    context.scopes[-1][name] = cell = context.new_cell(name, Type("bit"))
    return cell


def _running(context: Context) -> Expression:
    """Whether no jump has been taken."""
    flags = [flag for flag in map(context.find, _FLAGS) if flag is not None]
    return classical.conjunction(*(classical.negate(flag.bits[0]) for flag in flags)) if flags else True


def _region(context: Context, cells: list[Cell], action: Action) -> Action:
    """`action` as the body of a run-time region, leaving the variables as it found their values."""

    def body() -> None:
        before = [cell.snapshot() for cell in cells]
        context.region_depth += 1
        for flag in map(context.find, _FLAGS):
            if flag in cells:  # A region is only entered while no jump has been taken.
                flag.restore(([False], [False]))
        action()
        context.region_depth -= 1
        for cell, snapshot in zip(cells, before):
            cell.store(context.out)
            cell.restore(snapshot)

    return body


def branch(context: Context, condition: Expression, syntax: Any, then: Action, otherwise: Action = _nothing) -> None:
    if not isinstance(condition, tuple):
        (then if condition else otherwise)()
        return
    cells = _cells(context, analysis.of(context, syntax).writes)
    for cell in cells:
        cell.store(context.out)
    context.out.branch(condition, _region(context, cells, then), _region(context, cells, otherwise))
    for cell in cells:
        cell.forget()


def unless_jumped(context: Context, syntax: Any, action: Action) -> None:
    branch(context, _running(context), syntax, action)


def run_statements(context: Context, statements: Sequence[Any], start: int = 0) -> None:
    for index in range(start, len(statements)):
        context.run(statements[index])
        if type(statements[index]) is not ast.QuantumGate and index + 1 < len(statements):
            running = _running(context)
            if running is not True:
                branch(context, running, statements, partial(run_statements, context, statements, index + 1))
                return


def run_block(context: Context, statements: Sequence[Any]) -> None:
    with context.scope():
        run_statements(context, statements)


def jump(context: Context, name: str) -> None:
    flag = context.find(name)
    if flag is None:
        raise CompileError(f"qcc does not compile '{name[1:]}' inside a gate or subroutine")
    flag.write(context.out, True)


def run_if(context: Context, node: ast.BranchingStatement) -> None:
    condition = values.truth(expressions.evaluate(context, node.condition))
    sides = (partial(run_block, context, block) for block in (node.if_block, node.else_block))
    branch(context, condition, node, *sides)


def run_switch(context: Context, node: ast.SwitchStatement) -> None:
    target = expressions.evaluate(context, node.target)
    cases = [
        ([expressions.known_integer(context, label, "a case") for label in labels], body) for labels, body in node.cases
    ]
    labels = [label for own, _ in cases for label in own]
    if len(set(labels)) != len(labels):
        raise CompileError("two cases of this switch have the same value")

    def tail(index: int) -> None:
        if index == len(cases):
            run_block(context, node.default.statements if node.default else [])
            return
        own, body = cases[index]
        matches = classical.disjunction(*(values.truth(operators.binary("==", target, label)) for label in own))
        branch(context, matches, node, partial(run_block, context, body.statements), partial(tail, index + 1))

    tail(0)


def _turn(context: Context, block: list[Any], variable: Cell | None = None) -> None:
    with context.scope():
        if CONTINUE in analysis.of(context, block).assigns:
            add_flag(context, CONTINUE)
        if variable:
            context.bind(variable.name, variable)
        run_block(context, block)


def _keep_loop(
    context: Context, names: set[str], count: int, turn: Action, condition: Callable[[], Expression]
) -> None:
    cells = _cells(context, names)
    for cell in cells:
        cell.store(context.out)
        cell.forget()

    def body() -> None:
        context.region_depth += 1
        turn()
        context.region_depth -= 1
        for cell in cells:
            cell.store(context.out)
            cell.forget()

    context.out.repeat(count, body, condition())


def _loop_values(context: Context, node: ast.ForInLoop) -> tuple[Iterable[Value], int]:
    source = node.set_declaration
    if isinstance(source, ast.RangeDefinition):
        turns = expressions.read_range(context, source)
        return turns, max(0, -((turns.start - turns.stop) // turns.step))
    if isinstance(source, ast.DiscreteSet):
        items = [expressions.evaluate(context, item) for item in source.values]
    else:
        items = expressions.evaluate(context, source)
        if isinstance(items, Bits):
            copy = context.new_cell("#items", Type("bit", len(items.bits)))
            copy.write(context.out, items)
            items = [values.wrap(bit) for bit in copy.read().bits]
    if not isinstance(items, list):
        raise CompileError(f"cannot loop over {values.describe(items)}")
    return list(items), len(items)


def run_for(context: Context, node: ast.ForInLoop) -> None:
    (items, count), kind = _loop_values(context, node), expressions.read_type(context, node.type)
    effects = analysis.of(context, node.block)
    limits.check(count, limits.EXECUTED_GATES, "turns of a loop")
    with context.scope():
        if BREAK in effects.assigns:
            add_flag(context, BREAK)
        changed = _cells(context, effects.assigns - {CONTINUE})
        tracks_values = any(
            c.is_known() and (count <= _COUNTED_TURNS or not isinstance(c, StoredCell)) for c in changed
        )
        if context.out.keeps_loops and count > 1 and node.identifier.name not in effects.reads and not tracks_values:
            turn = partial(unless_jumped, context, node.block, partial(_turn, context, node.block))
            _keep_loop(context, effects.writes - {CONTINUE}, count, turn, lambda: None)
            return
        weight = 1 if effects.assigns & {BREAK, RETURN, END} else max(count, 1)
        context.unrolled *= weight
        limits.check(context.unrolled * len(node.block), limits.STORED_GATES, "statements in unrolled loops")
        stored = context.out.stored
        for done, item in enumerate(items):
            if done == _FORECAST_TURN and weight > 1:  # Refuse now what is plainly going to be far too much.
                forecast = (context.out.stored - stored) * count // (_FORECAST_MARGIN * done)
                limits.check(forecast, limits.STORED_GATES, "gates after expansion")
            if _running(context) is False:
                break
            variable = context.new_cell(node.identifier.name, kind)
            variable.write(context.out, item)
            unless_jumped(context, node.block, partial(_turn, context, node.block, variable))
            _count_work(context)
        context.unrolled //= weight


def _count_work(context: Context) -> None:
    if context.out.keeps_loops:
        context.work += 1
        limits.check(context.work, limits.STORED_GATES, "turns of unrolled loops and calls")


def run_while(context: Context, node: ast.WhileLoop) -> None:
    effects = analysis.of(context, node.block)
    with context.scope():
        if BREAK in effects.assigns:
            add_flag(context, BREAK)
        again = add_flag(context, "#again")
        needs_flag = bool(effects.assigns & {BREAK, RETURN, END}) or analysis.of(context, node.while_condition).calls

        def test() -> Expression:
            if not needs_flag:
                return values.truth(expressions.evaluate(context, node.while_condition))
            again.write(context.out, False)
            unless_jumped(context, retest, partial(context.run, retest))
            return values.truth(again.read())

        retest = ast.ClassicalAssignment(ast.Identifier("#again"), ast.AssignmentOperator["="], node.while_condition)
        turns = 0
        while (condition := test()) is True:
            turns += 1
            if turns > limits.WHILE_TURNS:
                raise CompileError(f"this loop has not ended after {limits.WHILE_TURNS:,} turns, which is the limit")
            _turn(context, node.block)
            _count_work(context)
        if condition is False:
            return

        def turn() -> None:
            _turn(context, node.block)
            if needs_flag:
                test()

        bound, gates = context.options.loop_bound, context.out.gates
        written = effects.writes - {CONTINUE} | ({"#again"} if needs_flag else set())
        current = (lambda: values.truth(again.read())) if needs_flag else test
        _keep_loop(context, written, max(1, bound - turns), turn, current)
        if context.out.gates > gates:
            message = (
                f"the error and the worst case hold only while run-time loops end within {bound} turns (--loop-bound)"
            )
            context.warn(message, node)


def _bind_argument(context: Context, formal: Any, value: Any) -> None:
    name = formal.name.name
    if isinstance(formal, ast.QuantumArgument):
        size = expressions.size(context, formal.size)
        if not isinstance(value, Qubits) or len(value.wires) != (size or 1):
            raise CompileError(f"argument '{name}' needs {size or 1} qubit(s)")
        context.bind(name, Qubits(value.wires, size is None))
    elif isinstance(formal.type, ast.ArrayReferenceType):
        items = value.read() if isinstance(value, Cell) else value
        if not isinstance(items, list):
            raise CompileError(f"argument '{name}' needs an array")
        if formal.access == ast.AccessControl.mutable and not isinstance(value, Cell):
            raise CompileError("qcc does not compile a slice as a mutable argument")
        context.bind(name, value)
    else:
        kind = expressions.read_type(context, formal.type)
        cell = context.new_cell(name, kind)
        cell.write(context.out, value)
        context.bind(name, kind.convert(value) if not isinstance(cell, StoredCell) and not cell.is_known() else cell)


def call(context: Context, node: ast.FunctionCall) -> Value:
    definition = context.subroutines[node.name.name]
    formals = definition.node.arguments
    if len(node.arguments) != len(formals):
        raise CompileError(f"'{node.name.name}' takes {len(formals)} argument(s), but got {len(node.arguments)}")
    limits.check(definition.least_work * context.unrolled, limits.STORED_GATES, "gates after expansion")
    _count_work(context)
    if definition.running:
        context.recursions += 1
        limits.check(context.recursions, limits.RECURSIVE_CALLS, "recursive calls")
    given = [
        (expressions.reference if getattr(formal, "access", None) else expressions.evaluate)(context, actual)
        for formal, actual in zip(formals, node.arguments)
    ]
    with context.frame():
        context.chunk = definition.body[0][0] if definition.body else context.chunk
        for formal, value in zip(formals, given):
            _bind_argument(context, formal, value)
        returned = add_flag(context, RETURN)
        result = None
        if definition.node.return_type:
            result = context.new_cell(RESULT, expressions.read_type(context, definition.node.return_type))
            context.bind(RESULT, result)
        definition.running += 1
        run_block(context, definition.node.body)
        definition.running -= 1
        assert isinstance(returned, BitCell)
        if result and returned.bits[0] is False:
            raise CompileError(f"'{node.name.name}' ended without returning a value")
    context.out.settle()
    return result.read() if result else None


def run_return(context: Context, node: ast.ReturnStatement) -> None:
    result = context.find(RESULT)
    if (result is None) != (node.expression is None):
        raise CompileError("this return does not match the subroutine's return type")
    if result:
        result.write(context.out, expressions.evaluate(context, node.expression))
    jump(context, RETURN)
