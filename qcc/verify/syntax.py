"""The statements of a compiled file, read without the front end: it drops comments, and is slow on megabytes.

Reading is lenient. What is not recognised becomes `Other`, which is a fault only if a mixed word would run it.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from qcc.verify.faults import Mismatch


class Gate(NamedTuple):
    name: str
    wires: tuple[str, ...]


class Measure(NamedTuple):
    wire: str
    bit: str


class Reset(NamedTuple):
    wire: str


class Call(NamedTuple):
    name: str
    arguments: tuple[str, ...]


class Assign(NamedTuple):
    """With no target, the value is dropped."""

    target: str | None
    value: Call | str


class Region(NamedTuple):
    """An `if` or a `while`."""

    loops: bool
    condition: Call | str
    body: Block
    otherwise: Block = ()


class Repeat(NamedTuple):
    turns: int
    body: Block


class Claim(NamedTuple):
    """A marked word. Its statements stay text, so that equal words are read once."""

    angle: str
    error: float
    text: str


class Other(NamedTuple):
    text: str


Statement = Gate | Measure | Reset | Assign | Region | Repeat | Claim | Other
Block = Sequence[Statement]
RESULT = "return"
"""The target of a `return`."""


class Definition(NamedTuple):
    formals: tuple[str, ...]
    body: Block


@dataclass
class Listing:
    body: Block = ()
    gates: dict[str, tuple[str, str]] = field(default_factory=dict)
    """The text of each one's formals, and of its body."""
    subroutines: dict[str, Definition] = field(default_factory=dict)
    registers: dict[str, int] = field(default_factory=dict)
    claims: list[tuple[Claim, int, int]] = field(default_factory=list)
    """With the offsets at which each starts and ends, comments included."""


_NUMBER = r"\d+(?:\.\d*)?(?:e[-+]?\d{1,3})?"
_OPENS, _CLOSES = rf"/\* mixed R\((?P<angle>-?{_NUMBER})\) within (?P<error>{_NUMBER}) \*/", r"/\* end \*/"
_REMARK = re.compile(r"//[^\n]*|/\*(?! mixed | end \*/).*?\*/", re.DOTALL)
_PIECE = re.compile(
    rf"\s*(?:(?P<claim>{_OPENS}(?P<text>[^/]*){_CLOSES})|(?P<stray>/\*)"
    r"|(?P<gate>gate\s+(?P<name>\w+)(?P<formals>[^{};]*)\{(?P<body>[^{}]*)\})|(?P<plain>[^;{}]*[;{}]))"
)
_NAME = r"[^\W\d]\w*"
_ELEMENT = rf"{_NAME}(?:\[\w+\])?"
_TYPED = r"(?:(?:bit|bool|u?int)(?:\[\d+\])? )"


def _tidy(text: str) -> str:
    return re.sub(r" (?=[\[\],;)])|(?<=[\[(,]) ", "", " ".join(text.split()))


def _value(text: str) -> Call | str:
    call = re.fullmatch(rf"(?!(?:bit|bool|u?int)\b)({_NAME}) ?\(([^()]*)\)", text)
    return Call(call[1], tuple(call[2].split(","))) if call else text


def _simple(piece: str) -> Statement:
    text = _tidy(piece)[:-1]
    if found := re.fullmatch(rf"({_ELEMENT}) ?= ?measure ({_ELEMENT})", text):
        return Measure(found[2], found[1])
    if found := re.fullmatch(rf"reset ({_ELEMENT})", text):
        return Reset(found[1])
    if found := re.fullmatch(rf"{_TYPED}?({_ELEMENT}) ?= ?(.+)", text) or re.fullmatch(rf"({RESULT}) (.+)", text):
        return Assign(found[1], _value(found[2]))
    if found := re.fullmatch(rf"(?!(?:qubit|bit|bool|u?int) )({_NAME}) ({_ELEMENT}(?:,{_ELEMENT})*)", text):
        return Gate(found[1], tuple(found[2].split(",")))
    return Assign(None, call) if isinstance(call := _value(text), Call) else Other(text)


def _head(piece: str) -> Region | Repeat | Call | Other:
    """What opens a block, still without its body. A subroutine's head is given as a call."""
    text = _tidy(piece[:-1])
    if found := re.fullmatch(r"(if|while) ?\((.+)\)", text):
        return Region(found[1] == "while", _value(found[2]), ())
    if found := re.fullmatch(rf"for int {_NAME} in ?\[(\d{{1,18}}):(\d{{1,18}})\]", text):
        return Repeat(max(int(found[2]) - int(found[1]) + 1, 0), ())
    if found := re.match(rf"def ({_NAME}) ?\(([^()]*)\)", text):
        return Call(found[1], tuple(formal.rpartition(" ")[2] for formal in found[2].split(",")))
    return Other(text)


class Reader:
    def __init__(self) -> None:
        self.listing = Listing()
        self.simple, self.head = cache(_simple), cache(_head)

    def _check_new(self, name: str) -> None:
        if name in self.listing.gates or name in self.listing.subroutines:
            raise Mismatch(f"the compiled file defines '{name}' twice")

    def _close(self, piece: str, body: Block, outer: list[Statement]) -> None:
        head = self.head(piece)
        if type(head) is Region:
            outer.append(Region(head.loops, head.condition, body))
        elif type(head) is Repeat:
            outer.append(Repeat(head.turns, body))
        elif isinstance(head, Call):
            self._check_new(head.name)
            self.listing.subroutines[head.name] = Definition(head.arguments, body)
        elif (
            head == ("else",) and outer and type(first := outer[-1]) is Region and not (first.loops or first.otherwise)
        ):
            outer[-1] = Region(False, first.condition, first.body, body)
        else:
            outer += [head, *body]

    def block(self, text: str) -> Block:
        block: list[Statement] = []
        around: list[tuple[str, list[Statement]]] = []
        at, match, simple = 0, _PIECE.match, self.simple
        while found := match(text, at):
            at, kind = found.end(), found.lastgroup
            if kind == "plain":
                piece = found["plain"]
                if piece[-1] == ";":
                    block.append(simple(piece))
                elif piece[-1] == "{":
                    around.append((piece, block))
                    block = []
                elif piece == "}" and around:
                    piece, outer = around.pop()
                    self._close(piece, block, outer)
                    block = outer
                else:
                    raise Mismatch("the compiled file has a stray '}'")
            elif kind == "gate":
                self._check_new(found["name"])
                self.listing.gates[found["name"]] = found["formals"].strip(), found["body"]
            elif kind == "claim":
                block.append(claim := Claim(found["angle"], float(found["error"]), found["text"]))
                self.listing.claims.append((claim, *found.span("claim")))
            else:
                raise Mismatch(f"line {line_at(text, at)} has a comment of a mixed word that is damaged or unpaired")
        if around or text[at:].strip():
            raise Mismatch("the compiled file has an unfinished statement")
        return block

    def file(self, text: str) -> Listing:
        """Other comments are blanked, which keeps every offset."""
        body = self.listing.body = self.block(_REMARK.sub(lambda found: re.sub(".", " ", found[0]), text))
        for statement in body:
            if type(statement) is Other and (found := re.fullmatch(r"qubit(?:\[(\d{1,18})\])? (\w+)", statement.text)):
                self.listing.registers[found[2]] = int(found[1] or 1)
        return self.listing


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1
