"""qcc compiles OpenQASM to H, T and CNOT. `compile` and `CompileError` are public; all else is private."""

from qcc.api import compile
from qcc.errors import CompileError

__version__ = "1.1.0"
__all__ = ["CompileError", "compile"]
