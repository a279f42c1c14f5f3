"""Gives each `input` its value: from `--param`, or a generic angle."""

from __future__ import annotations

import hashlib
import math
import re
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from openqasm3 import ast

from qcc.errors import CompileError, Location
from qcc.frontend import expressions, reference
from qcc.frontend.classical import casts, values
from qcc.frontend.classical.datatypes import Type
from qcc.frontend.classical.reals import Generic, Real
from qcc.frontend.classical.values import Array, Bits, Number, Value
from qcc.frontend.context import Context, suggestion
from qcc.frontend.source import Chunk, SourceFile

_BINARY_DIGITS = re.compile(r"(?:^|(?<=[{,]))\s*([01][01_]*[01])\s*(?=[,}]|$)")
"""The whole value, or a whole item of an array."""
_PLUS = re.compile(r"(?:^|(?<=[{,]))\s*\+")
_LEAST_GENERIC = Fraction(1, 8)


class Unbound(NamedTuple):
    name: str
    location: Location


def note(context: Context, node: ast.IODeclaration) -> Unbound | None:
    """Records an input, and says if it has no value."""
    name, kind = node.identifier.name, node.type.base_type if isinstance(node.type, ast.ArrayType) else node.type
    if node.io_identifier != ast.IOKeyword.input:
        return None
    context.inputs.add(name)
    is_generic = context.options.generic and isinstance(kind, (ast.FloatType, ast.AngleType))
    return None if name in context.options.params or is_generic else Unbound(name, context.locate(node.identifier))


def missing(context: Context, unbound: list[Unbound]) -> CompileError:
    names, location = [name for name, _ in unbound], unbound[0].location
    listed = ", ".join(f"'{name}'" for name in names)
    message = f"input {listed} has no value" if len(names) == 1 else f"{len(names)} inputs have no value: {listed}"
    hint = f"pass --param {names[0]}=VALUE" + " and so on" * (len(names) > 1)
    for spare in sorted(context.options.params.keys() - context.inputs)[:1]:
        return CompileError(message, f"{hint}; --param {spare} names no input", location)
    if context.options.generic:
        return CompileError(message, f"{hint}; --generic stands in for floats and angles only", location)
    return CompileError(message, f"{hint}, or price unbound angles with `qcc count --generic`", location)


def check_all_are_used(context: Context) -> None:
    for name in sorted(context.options.params.keys() - context.inputs):
        raise CompileError(f"--param {name} names no input of the source", suggestion(name, context.inputs))


def _generic(name: str, index: int) -> Generic:
    """Spread evenly over an eighth of a turn, which is all that a cost depends on, and below 1 for arcsin."""
    digest = hashlib.sha256(f"{name}[{index}]".encode()).digest()
    return Generic(_LEAST_GENERIC + Fraction(int.from_bytes(digest, "big"), 1 << 256) * Fraction(math.pi / 4))


def _evaluated(context: Context, name: str, given: object, kind: Type) -> Value:
    """A parameter is written as an OpenQASM expression, in which 1/2 is a half."""
    if isinstance(given, Iterable) and not isinstance(given, str):
        return expressions.stacked([_evaluated(context, name, item, kind) for item in given])
    text = str(given).strip()
    text = text.lower() if text in ("True", "False") else text
    text = _PLUS.sub("", text)
    if isinstance(given, str) and kind.kind == "bit":
        text = _BINARY_DIGITS.sub(r'"\1"', text)
    elif kind.kind == "angle" and kind.size and any(digits[0] == "0" for digits in _BINARY_DIGITS.findall(text)):
        raise CompileError("these digits could be bits or radians", "put bits in quotes, as in '\"0110\"'")
    if kind.kind in ("float", "angle") and "^" in text:
        raise CompileError("'^' is xor in OpenQASM 3", "a power is '**'")
    outer = context.chunk, context.version
    context.chunk, context.version = Chunk(SourceFile(f"--param {name}", f"int _ = {text};", 0), 0), 2
    try:
        parsed = reference.parse(context.chunk.file.text, context.chunk, 3, lambda *_: None)
        start = (
            parsed[0].init_expression if len(parsed) == 1 and isinstance(parsed[0], ast.ClassicalDeclaration) else None
        )
        if not isinstance(start, ast.Expression) or context.subroutines.keys() & context.effects(start).calls:
            raise CompileError("expected one expression")
        return expressions.evaluate(context, start)
    finally:
        context.chunk, context.version = outer


def _exactly(value: Value, kind: Type) -> Value:
    """An assignment would wrap or truncate what does not fit. From a command line, that is a mistake."""
    if not values.is_known(value):
        raise CompileError("it depends on a measurement")
    if kind.kind == "bit" and isinstance(value, Bits) and len(value.bits) != (kind.size or 1):
        hint = f"write {kind.size or 1} binary digits, or a number such as 0x{values.number(value).high:x}"
        raise CompileError(f"{len(value.bits)} bits do not fit {kind}", hint)
    if kind.is_integer or kind.kind in ("bit", "bool"):
        if isinstance(value, Real) and value.whole() is None:
            raise CompileError(f"only a whole number fits {kind}")
        low, high = (0, 1) if kind.is_boolean else kind.bounds
        is_pattern = isinstance(value, Bits) and len(value.bits) == kind.size
        if not is_pattern and not low <= values.known_integer(value, "an input") <= high:
            span = f"{low:,} to {high:,}" if kind.width <= 64 else f"{kind.width} bits"
            raise CompileError(f"it does not fit {kind}, whose range is {span}")
        value = value if is_pattern else Number.of(values.known_integer(value, "an input"))
    return casts.convert(value, kind)


def value_of(context: Context, node: ast.IODeclaration, kind: Type, shape: tuple[int, ...] | None) -> Value:
    name = node.identifier.name
    if name not in context.options.params:
        items = tuple([casts.convert(_generic(name, index), kind) for index in range(math.prod(shape or ()))])
        return items[0] if shape is None else Array(shape, items)
    given = context.options.params[name]
    try:
        value = _evaluated(context, name, given, kind)
        if shape is None:
            return _exactly(value, kind)
        if not isinstance(value, Array) or value.shape != shape:
            raise CompileError(f"expected an array of {' × '.join(map(str, shape))} items")
        return Array(shape, tuple([_exactly(item, kind) for item in value.items]))
    except CompileError as error:
        usual = "give a number or an expression such as pi/8" if kind.kind in ("float", "angle") else None
        hint = "write an array as {1, 2, 3}" if shape else error._hint or usual
        raise CompileError(f"--param {name}={given} has no value: {error._message}", hint) from None
