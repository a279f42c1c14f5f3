"""The two ways in which a check ends early."""

from qcc.errors import CompileError


class Mismatch(Exception):
    """The compiled file is wrong in a way that needs no measuring."""


class CannotSample(CompileError):
    """The program is beyond the simulator."""
