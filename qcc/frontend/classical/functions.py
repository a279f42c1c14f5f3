"""The built-in functions."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from qcc.frontend.classical import integers, operators, patterns, reals, values
from qcc.frontend.classical.values import Value


def _of_real(name: str, argument: Value) -> Value:
    return reals.apply_function(name, values.known_real(argument))


def _rotate(direction: int, word: Value, distance: Value) -> Value:
    return patterns.rotate_left(word, integers.apply("*", values.as_integer(distance), direction))


FUNCTIONS: dict[str, tuple[int, Callable[..., Value]]] = {
    **{name: (1, partial(_of_real, name)) for name in reals.FUNCTIONS},
    "popcount": (1, patterns.popcount),
    "mod": (2, partial(operators.binary, "%")),
    "pow": (2, partial(operators.binary, "**")),
    "rotl": (2, partial(_rotate, 1)),
    "rotr": (2, partial(_rotate, -1)),
}
"""Each with its number of arguments."""
