"""What a piece of syntax may read, write and call, found by name and without running it.

No value rests on this: it only tells what need not be set up or run.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from openqasm3 import ast

BREAK, CONTINUE, RETURN, END = "break", "continue", "return", "end"
_JUMPS: dict[type, str] = {
    ast.BreakStatement: BREAK, ast.ContinueStatement: CONTINUE, ast.ReturnStatement: RETURN, ast.EndStatement: END,
}  # fmt: skip


@dataclass
class Effects:
    names: set[str] = field(default_factory=set)
    writes: set[str] = field(default_factory=set)
    """Assigned, measured into or declared."""
    jumps: set[str] = field(default_factory=set)
    """Those that leave it."""
    calls: set[str] = field(default_factory=set)
    aliases: bool = False
    is_harmless: bool = True
    """Whether evaluating it where the source does not can neither fail nor act."""


class Analyses:
    def __init__(self) -> None:
        self.known: dict[int, tuple[object, Effects]] = {}

    def of(self, syntax: object) -> Effects:
        """`syntax` is a node or a list of them."""
        if id(syntax) not in self.known:
            effects = Effects()
            _visit(syntax, effects, inner_loop=False)
            self.known[id(syntax)] = syntax, effects  # Holding it keeps its id unique.
        return self.known[id(syntax)][1]


def _name(target: ast.Identifier | ast.IndexedIdentifier) -> str:
    return target.name if isinstance(target, ast.Identifier) else target.name.name


def _visit(node: object, effects: Effects, inner_loop: bool) -> None:
    if isinstance(node, (list, tuple)):
        for item in node:
            _visit(item, effects, inner_loop)
        return
    if not isinstance(node, ast.QASMNode):
        return
    if isinstance(node, ast.Identifier):
        effects.names.add(node.name)
        return
    if isinstance(node, ast.ClassicalAssignment):
        effects.writes.add(_name(node.lvalue))
    elif isinstance(node, ast.QuantumMeasurementStatement) and node.target:
        effects.writes.add(_name(node.target))
    elif isinstance(node, (ast.ClassicalDeclaration, ast.ConstantDeclaration)):
        effects.writes.add(node.identifier.name)
    elif isinstance(node, ast.AliasStatement):
        effects.writes.add(node.target.name)
        effects.aliases = True
    elif isinstance(node, ast.FunctionCall):
        effects.calls.add(node.name.name)
        effects.is_harmless = False
    elif isinstance(node, ast.BinaryExpression) and node.op.name in ("/", "%", "**", "<<", ">>"):
        effects.is_harmless &= isinstance(node.rhs, ast.IntegerLiteral)
    elif type(node) in _JUMPS and not (inner_loop and _JUMPS[type(node)] in (BREAK, CONTINUE)):
        effects.jumps.add(_JUMPS[type(node)])
    inner_loop = inner_loop or isinstance(node, (ast.ForInLoop, ast.WhileLoop))
    for child in vars(node).values():
        _visit(child, effects, inner_loop)
