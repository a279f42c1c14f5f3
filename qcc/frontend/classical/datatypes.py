"""OpenQASM's scalar types."""

from __future__ import annotations

from typing import NamedTuple

MACHINE_WIDTH = 64
"""Of `int` and `uint`, and of the integers that the output computes with."""


class Type(NamedTuple):
    kind: str
    """bit, bool, int, uint, angle, float or duration."""
    size: int | None = None

    def __str__(self) -> str:
        return self.kind if self.size is None else f"{self.kind}[{self.size}]"

    @property
    def width(self) -> int:
        return MACHINE_WIDTH if self.size is None else self.size

    @property
    def is_boolean(self) -> bool:
        return self.size is None and self.kind in ("bit", "bool")

    @property
    def is_integer(self) -> bool:
        return self.kind in ("int", "uint")

    @property
    def is_pattern(self) -> bool:
        """Whether its bit operators keep its width. Signed and unsized integers follow C instead."""
        return self.size is not None and self.kind in ("bit", "uint", "angle")

    @property
    def bounds(self) -> tuple[int, int]:
        """The least and the greatest value. An angle counts in steps of 2π/2^n."""
        low = -(1 << self.width - 1) if self.kind == "int" else 0
        return low, low + (1 << self.width) - 1


INT, UINT, BIT, FLOAT, ANGLE = map(Type, ("int", "uint", "bit", "float", "angle"))
