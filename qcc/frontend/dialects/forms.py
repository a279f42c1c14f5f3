"""Rewrites the tokens of non-standard forms into ones that the reference parser takes."""

from __future__ import annotations

from collections.abc import Iterator

from antlr4 import Token
from openqasm3 import parser as openqasm

from qcc.errors import CompileError
from qcc.frontend.dialects.table import FORMS
from qcc.frontend.source import Chunk

Found = dict[str, tuple[int, int]]
"""The warning for each form that was met, with its line and column."""
_Lexer = vars(openqasm)["qasm3Lexer"]
_TRIGGERS = frozenset({"for", "switch", "j", "gate", "creg", "qreg", "bit", "^", "++", "pow", "+", "-"})
_NUMBERS = (_Lexer.FloatLiteral, _Lexer.DecimalIntegerLiteral)


def is_supplied(token: Token) -> bool:
    """Whether the token is not in the source, but was put in to satisfy the grammar."""
    return bool(token.start < 0)


def _supplied(beside: Token, kind: int, text: str) -> Token:
    token = beside.clone()
    token.type, token.text, token.start = kind, text, -1
    return token


class _Rewriter:
    def __init__(self, tokens: list[Token], version: int, chunk: Chunk, found: Found) -> None:
        self.tokens, self.version, self.chunk, self.found = tokens, version, chunk, found

    def text(self, at: int) -> str:
        return str(self.tokens[at].text) if 0 <= at < len(self.tokens) else ""

    def note(self, form: str, at: int) -> None:
        self.found.setdefault(FORMS[form], (self.tokens[at].line, self.tokens[at].column))

    def refusal(self, at: int, message: str, hint: str | None = None) -> CompileError:
        return CompileError(message, hint, self.chunk.locate(self.tokens[at].line, self.tokens[at].column))

    def insert(self, at: int, kind: int, text: str) -> None:
        self.tokens.insert(at, _supplied(self.tokens[at], kind, text))

    def closing(self, at: int) -> int:
        """Of the bracket that opens here; or the last token."""
        depth = 0
        for index in range(at, len(self.tokens)):
            depth += (self.text(index) in ("(", "{")) - (self.text(index) in (")", "}"))
            if depth <= 0:
                return index
        return len(self.tokens) - 1

    def has_two_arguments(self, at: int) -> bool:
        end = self.closing(at)
        return self.text(end + 1) != "@" and "," in map(self.text, range(at, end))

    def earlier(self, at: int) -> Iterator[str]:
        """The tokens before it in its statement, last first."""
        while at > 0 and self.text(at := at - 1) != ";":
            yield self.text(at)

    def rewrite(self, at: int) -> None:
        token, text = self.tokens[at], self.text(at)
        is_keyword = token.type != _Lexer.Identifier
        if text == "for" and is_keyword and self.text(at + 2) == "in":
            self.note("untyped loop", at + 1)
            self.insert(at + 1, _Lexer.INT, "int")
        elif text == "switch" and is_keyword:
            self.switch(self.closing(at + 1) + 2)
        elif (
            text == "j" and at and self.tokens[at - 1].type in _NUMBERS and self.tokens[at - 1].stop + 1 == token.start
        ):
            self.note("python imaginary", at - 1)
            self.tokens[at - 1 : at + 1] = [
                _supplied(self.tokens[at - 1], _Lexer.ImaginaryLiteral, self.text(at - 1) + "im")
            ]
        elif text == "pow" and self.text(at + 1) == "(" and self.has_two_arguments(at + 1):
            token.type = _Lexer.Identifier  # The specification has this function; its grammar has only the modifier.
        elif text in ("+", "-") and self.text(at - 1) in ("(", ",") and self.text(at + 1) in (",", ")"):
            token.type = _Lexer.Identifier  # Qiskit's label of a state.
        elif text == "gate":
            self.gate(at)
        elif text in ("creg", "qreg", "bit") and is_keyword:
            self.register(at + 1 + (text != "bit"))
        elif text == "^" and self.version == 2:
            self.caret(at)
        elif text == "++" and "let" not in self.earlier(
            at
        ):  # The specification has it on arrays; its grammar does not.
            token.type = _Lexer.DOUBLE_PIPE

    def gate(self, at: int) -> None:
        after = self.closing(at + 2) + 1 if self.text(at + 2) == "(" else at + 2
        if self.text(after) == "{":
            self.note("gate on no qubits", at + 1)
            self.insert(after, _Lexer.Identifier, "_")
        for index in range(after, len(self.tokens) - 2):
            declares = self.text(index) == "ancilla" and self.text(index - 1) in ("{", ";", "dirty")
            if declares and self.text(index + 2) == "[":
                raise self.refusal(
                    index,
                    "qcc does not read staq's local ancillas",
                    "declare the qubits globally and pass them to the gate",
                )

    def register(self, at: int) -> None:
        if [self.text(at + step) for step in range(3)] == ["[", "0", "]"]:
            self.note("empty register", at)
            self.insert(at + 2, _Lexer.DecimalIntegerLiteral, "0")  # The parser refuses only a bare 0.
            self.insert(at + 2, _Lexer.PLUS, "+")

    def caret(self, at: int) -> None:
        """A power, as the standard has it, except in an assignment or a condition."""
        before, depth = list(self.earlier(at)), 0
        for text, previous in zip(before, [*before[1:], ""]):
            depth += (text == ")") - (text == "(")
            if text == "=" or (depth < 0 and previous == "if"):
                self.note("xor", at)
                return
            depth = max(depth, 0)
        self.tokens[at].type, self.tokens[at].text = _Lexer.DOUBLE_ASTERISK, "**"

    def switch(self, at: int) -> None:
        """`case 1: case 2: { ... } break;` becomes `case 1, 2 { ... }`."""
        while self.text(at) in ("case", "default"):
            while self.text(at) not in (":", "{", ""):
                at += 1
            if self.text(at) != ":":
                at = self.closing(at) + 1
                continue
            self.note("colon switch", at)
            if self.text(at + 1) in ("case", "default"):
                at = self.shared_case(at)
                continue
            del self.tokens[at]
            at = self.closing(at) + 1
            if (self.text(at), self.text(at + 1)) == ("break", ";"):
                del self.tokens[at : at + 2]
            elif self.text(at) in ("case", "default"):
                raise self.refusal(at, "a case that falls through to the next is not read", "end it with break;")

    def shared_case(self, colon: int) -> int:
        """Joins the labels on both sides of a colon, and gives the start of the joined case."""
        start = next(at for at in range(colon, -1, -1) if self.text(at) in ("case", "default"))
        if self.text(colon + 1) == "default":
            del self.tokens[start : colon + 1]
        elif self.text(start) == "default":
            end = next((at for at in range(colon + 1, len(self.tokens)) if self.text(at) == ":"), colon + 1)
            del self.tokens[colon:end]
        else:
            self.tokens[colon : colon + 2] = [_supplied(self.tokens[colon], _Lexer.COMMA, ",")]
        return start


def standardised(tokens: list[Token], version: int, chunk: Chunk, found: Found) -> list[Token]:
    rewriter, at = _Rewriter(tokens, version, chunk, found), 0
    while at < len(tokens):
        if tokens[at].text in _TRIGGERS:
            rewriter.rewrite(at)
        at += 1
    for index, token in enumerate(tokens):
        token.tokenIndex = index
    return tokens
