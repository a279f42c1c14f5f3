"""The reference parser, run on one statement at a time, with errors that name their cause."""

from __future__ import annotations

import unicodedata
from dataclasses import dataclass
from typing import Any

from antlr4 import CommonTokenStream, InputStream, PredictionMode, Token
from antlr4.error.ErrorListener import ErrorListener
from antlr4.error.Errors import ParseCancellationException
from antlr4.error.ErrorStrategy import BailErrorStrategy
from openqasm3 import ast
from openqasm3 import parser as openqasm

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend.source import Chunk

_Lexer: Any = vars(openqasm)["qasm3Lexer"]
_Parser: Any = vars(openqasm)["qasm3Parser"]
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


class _Visitor(openqasm.QASMNodeVisitor):
    def visitLiteralExpression(self, ctx: Any) -> Any:
        if ctx.FloatLiteral():
            return openqasm.add_span(Decimal(ctx.getText()), openqasm.get_span(ctx))
        if ctx.HardwareQubit():
            return openqasm.add_span(ast.Identifier(ctx.getText()), openqasm.get_span(ctx))
        return super().visitLiteralExpression(ctx)


class _Explainer(ErrorListener):  # type: ignore[misc]
    def __init__(self, chunk: Chunk) -> None:
        self.chunk = chunk

    def syntaxError(self, recognizer: Any, token: Any, line: int, column: int, message: str, error: Any) -> None:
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
        if token.text == "[" and before.text == "in":
            hint = "a loop names its variable's type, as in: for int i in [0:3]"
        raise CompileError(f"syntax error: unexpected {found}", hint, location)


def _tokens(text: str, chunk: Chunk, version: int) -> Any:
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
        if version == 2 and spelling == "^":
            token.type, token.text = _Lexer.DOUBLE_ASTERISK, "**"
        elif version == 2 and spelling in KEYWORDS and spelling not in VERSION_2_KEYWORDS:
            token.type = _Lexer.Identifier
    return stream


def _tree(stream: Any, chunk: Chunk) -> Any:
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


def parse(text: str, chunk: Chunk, version: int) -> list[Any]:
    try:
        tree = _tree(_tokens(text, chunk, version), chunk)
    except CompileError as error:
        if version != 2:
            raise
        try:  # Some exporters put version 3 statements under a version 2 header.
            tree = _tree(_tokens(text.replace("^", "?"), chunk, 3), chunk)
        except CompileError:
            raise error from None
    if tree.version():
        raise CompileError("the OPENQASM line must come first, and only once", location=chunk.locate())
    try:
        return list(_Visitor().visitProgram(tree).statements)  # type: ignore[no-untyped-call]
    except openqasm.QASM3ParsingError as error:
        cause = str(error).split(": ", 1)[-1]
        raise CompileError(cause, location=chunk.locate(error.line or 1, error.column or 0)) from None
    except ValueError as error:
        raise CompileError(f"malformed literal: {error}", location=chunk.locate()) from None
