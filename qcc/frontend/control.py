"""Blocks, branches and jumps: run now where their values are known, else kept as regions."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from openqasm3 import ast

from qcc.errors import CompileError
from qcc.frontend import analysis, expressions
from qcc.frontend.classical import operators, values
from qcc.frontend.classical.flow import Action
from qcc.frontend.context import Context
from qcc.ir import classical
from qcc.ir.classical import Expression

_LONGEST_CHAIN = 8
"""More cases than this are halved first, since tools fail on deep nesting."""


def run_block(context: Context, statements: Sequence[ast.Statement]) -> None:
    scopes = context.frame.scopes
    scopes.append({})
    try:
        for statement in statements:
            context.run(statement)
    finally:
        scopes.pop()


def run_to_label(context: Context, name: str, action: Action) -> bool:
    """Runs code that a jump of this name leaves. Says whether some path jumped."""
    labels, label = context.frame.labels, context.flow.label(name)
    context.frame.labels = labels | {name: label}
    try:
        return context.flow.until(label, action)
    finally:
        context.frame.labels = labels


def jump(context: Context, name: str) -> None:
    label = context.end if name == analysis.END and not context.frame.is_gate else context.frame.labels.get(name)
    if label is None:
        raise CompileError(f"'{name}' cannot stand here")
    context.flow.jump(label)


def _first_match(context: Context, cases: Sequence[tuple[Expression, Action]], otherwise: Action) -> None:
    if not cases:
        otherwise()
    elif len(cases) <= _LONGEST_CHAIN:
        context.flow.branch(*cases[0], partial(_first_match, context, cases[1:], otherwise))
    else:
        first, second = cases[: len(cases) // 2], cases[len(cases) // 2 :]
        context.flow.branch(
            classical.disjunction(*(condition for condition, _ in first)),
            partial(_first_match, context, first[:-1], first[-1][1]),
            partial(_first_match, context, second, otherwise),
        )


def _else_ifs(context: Context, node: ast.BranchingStatement) -> list[ast.BranchingStatement]:
    """The `else if`s after it, as far as their conditions can be worked out early without harm."""
    found = []
    while len(node.else_block) == 1 and isinstance(inner := node.else_block[0], ast.BranchingStatement):
        if not context.effects(inner.condition).is_harmless:
            break
        found.append(node := inner)
    return found


def run_if(context: Context, node: ast.BranchingStatement) -> None:
    condition = values.truth(expressions.evaluate(context, node.condition))
    cases: list[tuple[Expression, Action]] = [(condition, partial(run_block, context, node.if_block))]
    if isinstance(condition, tuple) and len(chain := _else_ifs(context, node)) > _LONGEST_CHAIN:
        for node in chain:
            condition = values.truth(expressions.evaluate(context, node.condition))
            cases.append((condition, partial(run_block, context, node.if_block)))
            if condition is True:
                break
    _first_match(context, cases, partial(run_block, context, node.else_block))


def run_switch(context: Context, node: ast.SwitchStatement) -> None:
    target = expressions.operand(context, node.target)
    cases: list[tuple[Expression, Action]] = []
    seen: list[int] = []
    for written, body in node.cases:
        labels = [expressions.known_integer(context, label, "a case") for label in written]
        matches = classical.disjunction(*(values.truth(operators.binary("==", target, label)) for label in labels))
        cases.append((matches, partial(run_block, context, body.statements)))
        seen += labels
    if len(set(seen)) != len(seen):
        raise CompileError("two cases of this switch have the same value")
    _first_match(context, cases, partial(run_block, context, node.default.statements if node.default else []))
