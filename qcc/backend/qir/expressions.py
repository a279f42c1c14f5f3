"""The source's run-time expressions, in the profile's instructions on i1 and i64."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce

from qcc.backend.qir.function import Function
from qcc.ir import classical
from qcc.ir.classical import Expression, Variable

_WIDTH = 64
_LOGIC = {"&&": "and", "||": "or", "xor": "xor"}
_COMPARISONS = {"==": "eq", "!=": "ne", "<": "slt", "<=": "sle", ">": "sgt", ">=": "sge"}
_ARITHMETIC = {"+": "add", "-": "sub", "*": "mul", "&": "and", "|": "or", "^": "xor"}


class Evaluator:
    def __init__(self, function: Function, read: Callable[[Variable, int | None], str]) -> None:
        self.compute, self.read = function.compute, read

    def truth(self, node: Expression) -> str:
        if not isinstance(node, tuple):
            return str(int(bool(node)))
        if not classical.is_boolean(node):
            return self.compute(f"icmp ne i64 {self.integer(node)}, 0")
        operator, *operands = node
        if operator == "bit":
            return self.read(*operands)
        if operator == "!":
            return self.compute(f"xor i1 {self.truth(operands[0])}, 1")
        if operator in _LOGIC:
            return reduce(lambda a, b: self.compute(f"{_LOGIC[operator]} i1 {a}, {b}"), map(self.truth, operands))
        return self.compute(f"icmp {_COMPARISONS[operator]} i64 {', '.join(map(self.integer, operands))}")

    def integer(self, node: Expression) -> str:
        if not isinstance(node, tuple):
            return str((int(node) + 2 ** (_WIDTH - 1)) % 2**_WIDTH - 2 ** (_WIDTH - 1))
        if classical.is_boolean(node):
            return self.compute(f"zext i1 {self.truth(node)} to i64")
        operator, *operands = node
        if operator == "var":
            return self.read(operands[0], None)
        if operator == "int":
            return self.integer(operands[0])
        return reduce(lambda a, b: self._apply(operator, a, b), map(self.integer, operands))

    def _either(self, comparison: str, then: str, otherwise: str) -> str:
        return self.compute(f"select i1 {self.compute(f'icmp {comparison}')}, i64 {then}, i64 {otherwise}")

    def _apply(self, operator: str, a: str, b: str) -> str:
        """LLVM leaves long shifts and division by zero undefined, even where a guard ignores the result."""
        is_known = not b.startswith("%")
        if operator in _ARITHMETIC:
            return self.compute(f"{_ARITHMETIC[operator]} i64 {a}, {b}")
        if operator in ("/", "%"):
            divisor = b if is_known else self._either(f"eq i64 {b}, 0", "1", b)
            return self.compute(f"{'sdiv' if operator == '/' else 'srem'} i64 {a}, {divisor}")
        if operator == "**":
            return self._power(a, b)
        is_short = is_known and 0 <= int(b) < _WIDTH
        places = b if is_short else self._either(f"ult i64 {b}, {_WIDTH}", b, str(_WIDTH - 1))
        shifted = self.compute(f"{'shl' if operator == '<<' else 'ashr'} i64 {a}, {places}")
        return shifted if is_short or operator == ">>" else self._either(f"ult i64 {b}, {_WIDTH}", shifted, "0")

    def _power(self, base: str, exponent: str) -> str:
        """By squaring, with no loop."""
        result = "1"
        for place in range(_WIDTH - 1 if exponent.startswith("%") else int(exponent).bit_length()):
            base = self._apply("*", base, base) if place else base
            digit = self._apply("&", exponent, str(1 << place))
            result = self._apply("*", result, self._either(f"ne i64 {digit}, 0", base, "1"))
        return result

    def stored(self, node: Expression, variable: Variable) -> str:
        """The value as the variable takes it."""
        if variable.kind in ("bit", "bool"):
            return self.truth(node)
        value, width = self.integer(node), variable.size or _WIDTH
        if width >= _WIDTH:
            return value
        half = str((variable.kind == "int") << width - 1)
        return self._apply("-", self._apply("&", self._apply("+", value, half), str((1 << width) - 1)), half)
