"""What a piece of syntax reads, writes and calls, found without running it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from openqasm3 import ast

from qcc.frontend.context import Context

BREAK, CONTINUE, RETURN, END, RESULT = "#break", "#continue", "#return", "#end", "#result"
"""A jump is a write to a hidden flag, which the statements after it test."""

_JUMPS: dict[type, str] = {
    ast.BreakStatement: BREAK, ast.ContinueStatement: CONTINUE, ast.ReturnStatement: RETURN, ast.EndStatement: END,
}  # fmt: skip


@dataclass
class Effects:
    reads: set[str] = field(default_factory=set)
    assigns: set[str] = field(default_factory=set)
    measures: set[str] = field(default_factory=set)
    calls: bool = False

    @property
    def writes(self) -> set[str]:
        return self.assigns | self.measures


def _name(target: Any) -> str:
    return str(target.name if isinstance(target, ast.Identifier) else target.name.name)


def of(context: Context, node: Any) -> Effects:
    """`node` is a node or a list of them."""
    if id(node) not in context.analyses:
        effects = Effects()
        _visit(context, node, effects, inner_loop=False)
        context.analyses[id(node)] = node, effects  # Holding the node keeps its id unique.
    found: Effects = context.analyses[id(node)][1]
    return found


def _visit(context: Context, node: Any, effects: Effects, inner_loop: bool) -> None:
    if isinstance(node, (list, tuple)):
        for item in node:
            _visit(context, item, effects, inner_loop)
        return
    if not isinstance(node, ast.QASMNode):
        return
    if isinstance(node, ast.Identifier):
        effects.reads.add(node.name)
    elif isinstance(node, ast.ClassicalAssignment):
        effects.assigns.add(_name(node.lvalue))
    elif isinstance(node, ast.QuantumMeasurementStatement) and node.target:
        effects.measures.add(_name(node.target))
    elif isinstance(node, ast.AliasStatement):
        # A write through the alias would be missed; qubits among these names are ignored later.
        effects.measures |= of(context, node.value).reads
    elif isinstance(node, ast.FunctionCall) and node.name.name in context.subroutines:
        effects.calls = True
        definition = context.subroutines[node.name.name].node
        for formal, actual in zip(definition.arguments, node.arguments):
            if getattr(formal, "access", None) == ast.AccessControl.mutable:
                effects.assigns |= of(context, actual).reads
    elif type(node) in _JUMPS and not (inner_loop and _JUMPS[type(node)] in (BREAK, CONTINUE)):
        effects.assigns |= {RETURN, RESULT} if isinstance(node, ast.ReturnStatement) else {_JUMPS[type(node)]}
    inner_loop = inner_loop or isinstance(node, (ast.ForInLoop, ast.WhileLoop))
    for child in vars(node).values():
        _visit(context, child, effects, inner_loop)
