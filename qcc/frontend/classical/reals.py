"""Real numbers as a rational multiple of π plus a rational: exact until a function forces 800 bits."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import NoReturn

from qcc import limits
from qcc.errors import CompileError
from qcc.ir import angles, precise
from qcc.ir.precise import mp

_GUARD_BITS = 256
_UNITS_PER_RADIAN = int(mp.ldexp(1 / mp.pi, angles.BITS - 1 + _GUARD_BITS))
_EXACT_BITS = 4096
_ZERO = Fraction(0)
_SURE_BITS = 700
"""A function's result is good to this many bits, after a long computation too. Past them, numbers are equal."""


def ratio_to_angle(numerator: int, denominator: int) -> int:
    """Odd in its argument, so that θ and -θ cancel exactly."""
    size = abs(numerator) * _UNITS_PER_RADIAN // denominator >> _GUARD_BITS
    return size if numerator >= 0 else -size


def _too_large() -> CompileError:
    return CompileError(f"this number is too large: the limit is 2^{limits.REAL_BITS}")


def _fraction(value: precise.Number) -> Fraction:
    if not isinstance(value, mp.mpf) or not mp.isfinite(value):
        raise CompileError("the result is not a finite real number")
    if not value or mp.mag(value) < -_EXACT_BITS // 2:
        return _ZERO
    if mp.mag(value) > limits.REAL_BITS:
        raise _too_large()
    shift = mp.prec - mp.mag(value)
    return Fraction(int(mp.ldexp(value, shift))) / Fraction(2) ** int(shift)


def _bounded(part: Fraction) -> Fraction:
    top, bottom = part.numerator.bit_length(), part.denominator.bit_length()
    if top - bottom > limits.REAL_BITS:
        raise _too_large()
    return part if bottom <= _EXACT_BITS else _fraction(mp.mpf(part.numerator) / part.denominator)


def _is_long(part: Fraction) -> bool:
    return part.denominator.bit_length() > _SURE_BITS // 2 < part.numerator.bit_length()


@dataclass(frozen=True, slots=True)
class Real:
    rest: Fraction
    pi: Fraction = _ZERO

    @staticmethod
    def of(value: int | float | Fraction) -> Real:
        return Real(_bounded(Fraction(value)))

    @staticmethod
    def parse(text: str) -> Real:
        mantissa, _, exponent = text.replace("_", "").lower().partition("e")
        if abs(int(exponent or 0)) > _EXACT_BITS:
            raise CompileError(f"this exponent is too large: the limit is {_EXACT_BITS}")
        whole, _, fraction = mantissa.partition(".")
        shift = int(exponent or 0) - len(fraction)
        return Real(_bounded(Fraction(int(whole + fraction) * 10 ** max(shift, 0), 10 ** max(-shift, 0))))

    @staticmethod
    def approximate(value: precise.Number) -> Real:
        """Values such as arccos(0) and sqrt(4) are recognised, so that they stay exact."""
        rest = _fraction(value)
        for unit in (1, mp.pi):
            steps = mp.ldexp(value / unit, 32)
            if abs(steps) < 1 << 96 and abs(steps - mp.nint(steps)) < mp.ldexp(1, -650):
                exact = Fraction(int(mp.nint(steps)), 1 << 32)
                return Real(exact) if unit == 1 else Real(_ZERO, exact)
        return Real(rest)

    def value(self) -> precise.Number:
        rest = mp.mpf(self.rest.numerator) / self.rest.denominator
        return rest + mp.pi * self.pi.numerator / self.pi.denominator if self.pi else rest

    def angle(self) -> int:
        """Not wrapped, since a controlled gate can tell θ from θ + 2π."""
        total = ratio_to_angle(self.rest.numerator, self.rest.denominator)
        if self.pi:
            size = abs(self.pi.numerator) * angles.HALF // self.pi.denominator
            total += size if self.pi > 0 else -size
        if total.bit_length() > angles.BITS + limits.ANGLE_BITS:
            raise CompileError(f"this angle is too large: the limit is 2^{limits.ANGLE_BITS} turns")
        return total

    def sign(self) -> int:
        value = self.value() if self.pi else self.rest
        return int(value > 0) - int(value < 0)

    def whole(self) -> int | None:
        """The integer that this is, if it is one: log(8) / log(2) is 3, whatever its last bits say."""
        if not self.pi and self.rest.denominator == 1:
            return self.rest.numerator
        if not self.is_rounded():
            return None
        nearest = int(mp.nint(self.value()))
        return nearest if self + Real.of(-nearest) == ZERO else None

    def floor(self) -> int:
        if (whole := self.whole()) is not None:
            return whole
        return int(mp.floor(self.value())) if self.pi else self.rest.numerator // self.rest.denominator

    def is_rounded(self) -> bool:
        return _is_long(self.rest) or _is_long(self.pi)

    def scaled(self, factor: Fraction) -> Real:
        return Real(
            _bounded(self.rest * factor) if self.rest else _ZERO, _bounded(self.pi * factor) if self.pi else _ZERO
        )

    def __neg__(self) -> Real:
        return Real(-self.rest, -self.pi)

    def __add__(self, other: Real) -> Real:
        total = Real(_bounded(self.rest + other.rest), _bounded(self.pi + other.pi))
        if self.is_rounded() or other.is_rounded():
            return ZERO if abs(total.value()) < mp.ldexp(abs(self.value()), -_SURE_BITS) else total
        return total

    def __sub__(self, other: Real) -> Real:
        return self + -other

    def __mul__(self, other: Real) -> Real:
        if not other.pi:
            return self.scaled(other.rest)
        return Real.approximate(self.value() * other.value()) if self.pi else other.scaled(self.rest)

    def __truediv__(self, other: Real) -> Real:
        if not other.pi and not other.rest:
            raise CompileError("division by zero")
        if not other.pi:
            return self.scaled(1 / other.rest)
        if not self.rest and not other.rest:
            return Real.of(self.pi / other.pi)
        return Real.approximate(self.value() / other.value())

    def __mod__(self, other: Real) -> Real:
        return self - other * Real.of((self / other).floor())

    def __pow__(self, other: Real) -> Real:
        base, exponent = self.value(), other.value()
        if not base and exponent < 0:
            raise CompileError("division by zero")
        if base and exponent * mp.log(abs(base), 2) > limits.REAL_BITS:
            raise _too_large()
        if not self.pi and not other.pi and other.rest.denominator == 1 and abs(other.rest) <= 1024:
            return Real.of(self.rest**other.rest.numerator)
        return self if exponent == 1 else Real.approximate(mp.power(base, exponent))


class Generic(Real):
    """Stands for an input that has no value, or for what is computed from one. Nothing may be decided by it."""

    __slots__ = ()

    @staticmethod
    def like(value: Real) -> Generic:
        return Generic(value.rest, value.pi)

    def sign(self) -> NoReturn:
        raise CompileError(
            "this depends on the value of an input, so --generic cannot price it",
            "give that input a value with --param",
        )

    floor = whole = sign


ZERO, ONE = Real(_ZERO), Real(Fraction(1))
PI = Real(_ZERO, Fraction(1))
TAU = Real(_ZERO, Fraction(2))
EULER = Real(_fraction(+mp.e))
CONSTANTS = {"pi": PI, "π": PI, "tau": TAU, "τ": TAU, "euler": EULER, "ℇ": EULER}
_ROUNDED = {
    **{name: getattr(mp, name) for name in ("sin", "cos", "tan", "exp", "log", "ln", "sqrt")},
    **{prefix + name: getattr(mp, "a" + name) for prefix in ("a", "arc") for name in ("sin", "cos", "tan")},
}
_EXACT: dict[str, Callable[[Real], Real]] = {
    "floor": lambda x: Real.of(x.floor()),
    "ceiling": lambda x: Real.of(-type(x)(-x.rest, -x.pi).floor()),
    "abs": lambda x: -x if x.value() < 0 else x,
    "sign": lambda x: Real.of(x.sign()),
    "real": lambda x: x,
    "conj": lambda x: x,
    "imag": lambda _: ZERO,
}
FUNCTIONS = frozenset(_ROUNDED | _EXACT)


def apply_function(name: str, argument: Real) -> Real:
    if name == "tan" and not argument.rest and argument.pi.denominator == 2:
        raise CompileError("the result is not a finite real number")
    is_generic = isinstance(argument, Generic)
    if name in _EXACT:
        result = _EXACT[name](argument)
    else:
        found = _ROUNDED[name](argument.value())
        # A stand-in may lie outside the function's domain, where the real input would not.
        result = Real.approximate(abs(found) if is_generic and isinstance(found, mp.mpc) else found)
    return Generic.like(result) if is_generic else result
