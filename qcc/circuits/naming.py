"""Identifiers and numbers for what a circuit holds."""

from __future__ import annotations

import math
import re
from collections import Counter

from qiskit.circuit import ParameterExpression

from qcc.backend.names import RESERVED
from qcc.errors import CompileError

_SIMPLE_NUMERATOR = 2**10


class Identifiers:
    def __init__(self, taken: set[str]) -> None:
        self.taken = taken | RESERVED
        self.asked: Counter[str] = Counter()

    def new(self, wanted: str) -> str:
        stem = name = re.sub(r"^(?![A-Za-z_])|[^A-Za-z0-9_α-ω]", "_", wanted)
        while name in self.taken:
            self.asked[stem] += 1
            name = f"{stem}_{self.asked[stem]}"
        self.taken.add(name)
        return name


def real(value: float | ParameterExpression) -> float:
    try:
        number = float(value)
    except TypeError:
        hint = "bind a gate's parameters before you control it" if getattr(value, "parameters", None) else None
        raise CompileError(f"the parameter {value} is not a real number", hint) from None
    if not math.isfinite(number):
        raise CompileError(f"a parameter must be finite, but one is {number}")
    return number


def angle(value: float | ParameterExpression) -> str:
    """The float that Python gives for k·π/2^j means that angle exactly, as it does in Qiskit's exporter."""
    number = real(value)
    numerator, denominator = (number / math.pi).as_integer_ratio()
    if abs(numerator) > _SIMPLE_NUMERATOR:  # The division may have been off by one in the last place.
        mantissa, exponent = math.frexp(number / math.pi)
        nearest = math.ldexp(round(mantissa * _SIMPLE_NUMERATOR) / _SIMPLE_NUMERATOR, exponent)
        numerator, denominator = nearest.as_integer_ratio()
    is_simple = 0 < abs(numerator) <= _SIMPLE_NUMERATOR and denominator < 2**62
    return (
        f"{numerator}*pi/{denominator}" if is_simple and numerator / denominator * math.pi == number else repr(number)
    )
