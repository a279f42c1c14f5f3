"""The reference parser, run on one statement at a time, with errors that name their cause."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass

from antlr4 import CommonTokenStream, InputStream, Parser, ParserRuleContext, PredictionMode, Token
from antlr4.error.ErrorListener import ErrorListener
from antlr4.error.Errors import ParseCancellationException
from antlr4.error.ErrorStrategy import BailErrorStrategy
from openqasm3 import ast
from openqasm3 import parser as openqasm

from qcc import limits
from qcc.errors import CompileError, Location
from qcc.frontend.dialects import forms
from qcc.frontend.source import Chunk

_Lexer = vars(openqasm)["qasm3Lexer"]
_Parser = vars(openqasm)["qasm3Parser"]
KEYWORDS = frozenset(name[1:-1] for name in _Lexer.literalNames if name[1:-1].isalpha()) | {"true", "false", "pragma"}
# gphase is no version 2 keyword, but PennyLane writes it there.
VERSION_2_KEYWORDS = frozenset(
    {"OPENQASM", "include", "gate", "if", "qreg", "creg", "reset", "measure", "barrier", "gphase"}
)
_LONGEST_NUMBER = limits.INTEGER_BITS * 3 // 10


@dataclass
class Decimal(ast.Expression):
    """A float literal with all its digits, which the reference tree would round to a double."""

    text: str


@dataclass
class Untyped(ast.ClassicalType):
    """Of a loop variable that takes the type of its values."""


class _Visitor(openqasm.QASMNodeVisitor):
    def visitLiteralExpression(self, ctx: ParserRuleContext) -> ast.QASMNode:
        if ctx.FloatLiteral():
            return openqasm.add_span(Decimal(ctx.getText()), openqasm.get_span(ctx))
        if ctx.HardwareQubit():
            return openqasm.add_span(ast.Identifier(ctx.getText()), openqasm.get_span(ctx))
        literal: ast.Expression = super().visitLiteralExpression(ctx)
        return literal

    def visitResetStatement(self, ctx: ParserRuleContext) -> ast.QASMNode:
        """Allowed in a gate too."""
        return openqasm.add_span(ast.QuantumReset(self.visit(ctx.gateOperand())), openqasm.get_span(ctx))

    def visitForStatement(self, ctx: ParserRuleContext) -> ast.QASMNode:
        loop: ast.ForInLoop = super().visitForStatement(ctx)
        if forms.is_supplied(ctx.scalarType().start):
            loop.type = Untyped()
        return loop

    def visitGateStatement(self, ctx: ParserRuleContext) -> ast.QASMNode:
        gate: ast.QuantumGateDefinition = super().visitGateStatement(ctx)
        gate.qubits = [] if forms.is_supplied(ctx.qubits.start) else gate.qubits
        return gate

    def visitArgumentDefinition(self, ctx: ParserRuleContext) -> ast.QASMNode:
        if ctx.CREG() and ctx.designator():  # The reference visitor crashes on `creg b[2]`.
            kind = openqasm.add_span(ast.BitType(self.visit(ctx.designator())), openqasm.get_span(ctx))
            formal = ast.ClassicalArgument(kind, ast.Identifier(ctx.Identifier().getText()))
            return openqasm.add_span(formal, openqasm.get_span(ctx))
        argument: ast.QASMNode = super().visitArgumentDefinition(ctx)
        return argument

    def visitLogicalOrExpression(self, ctx: ParserRuleContext) -> ast.QASMNode:
        if ctx.op.text != "++":
            either: ast.Expression = super().visitLogicalOrExpression(ctx)
            return either
        return openqasm.add_span(ast.Concatenation(*map(self.visit, ctx.expression())), openqasm.get_span(ctx))


class _Explainer(ErrorListener):  # type: ignore[misc]
    def __init__(self, chunk: Chunk) -> None:
        self.chunk = chunk

    def syntaxError(
        self, recognizer: Parser, token: Token, line: int, column: int, message: str, error: object
    ) -> None:
        location = self.chunk.locate(line, column)
        if token is None:
            character = location.text[location.column - 1 : location.column] or " "
            if character == "\ufffd":
                raise CompileError("bytes that are not UTF-8 outside a comment", "save the file as UTF-8", location)
            name = unicodedata.name(character, f"U+{ord(character):04X}").lower()
            raise CompileError(f"syntax error: unexpected character {character!r} ({name})", location=location)
        found = "the end of the file" if token.type == Token.EOF else repr(token.text[:40])
        before = recognizer.getTokenStream().tokens[max(0, token.tokenIndex - 1)]
        ends_statement = before.text[-1] in "])\"'" or before.text[-1].isalnum()
        if before is not token and ends_statement and (token.type == Token.EOF or token.line > before.line):
            location = self.chunk.locate(before.line, before.column + len(before.text))
            raise CompileError(f"syntax error: expected ';' before {found}", location=location)
        hint = f"{found} is a reserved word" if token.text in KEYWORDS else None
        raise CompileError(f"syntax error: unexpected {found}", hint, location)


def _tokens(text: str, chunk: Chunk, version: int, found: forms.Found) -> CommonTokenStream:
    lexer = _Lexer(InputStream(text))
    lexer.removeErrorListeners()
    lexer.addErrorListener(_Explainer(chunk))
    stream = CommonTokenStream(lexer)
    stream.fill()
    for token in stream.tokens:
        spelling = token.text
        if len(spelling) > _LONGEST_NUMBER and spelling[0].isdigit():
            message = f"this number is too long: the limit is {_LONGEST_NUMBER:,} digits"
            raise CompileError(message, location=chunk.locate(token.line, token.column))
        if version == 2 and spelling in KEYWORDS and spelling not in VERSION_2_KEYWORDS:
            token.type = _Lexer.Identifier
    stream.tokens = forms.standardised(stream.tokens, version, chunk, found)
    return stream


def _tree(stream: CommonTokenStream, chunk: Chunk) -> ParserRuleContext:
    """SLL prediction is ten times faster. Where it fails, full prediction decides, and explains."""
    quick = _Parser(stream)
    quick.removeErrorListeners()
    quick._errHandler = BailErrorStrategy()
    quick._interp.predictionMode = PredictionMode.SLL
    try:
        return quick.program()
    except ParseCancellationException:
        stream.seek(0)
    full = _Parser(stream)
    full.removeErrorListeners()
    full.addErrorListener(_Explainer(chunk))
    return full.program()


def parse(text: str, chunk: Chunk, version: int, warn: Callable[[str, Location], None]) -> list[ast.Statement]:
    found: forms.Found = {}
    try:
        tree = _tree(_tokens(text, chunk, version, found), chunk)
    except CompileError as error:
        if version != 2:
            raise
        try:  # Some exporters put version 3 statements under a version 2 header.
            tree = _tree(_tokens(text.replace("^", "?"), chunk, 3, found), chunk)
        except CompileError:
            raise error from None
    for message, (line, column) in found.items():
        warn(message, chunk.locate(line, column))
    if tree.version():
        raise CompileError("the OPENQASM line must come first, and only once", location=chunk.locate())
    try:
        return list(_Visitor().visitProgram(tree).statements)  # type: ignore[no-untyped-call]
    except openqasm.QASM3ParsingError as error:
        cause = str(error).split(": ", 1)[-1]
        raise CompileError(cause, location=chunk.locate(error.line or 1, error.column or 0)) from None
    except ValueError as error:
        raise CompileError(f"malformed literal: {error}", location=chunk.locate()) from None
