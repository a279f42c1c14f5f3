"""qcc compiles OpenQASM to H, T and CNOT. Only `compile`, `CompileError` and `qiskit.QccPass` are public."""

from qcc.api import compile
from qcc.errors import CompileError

__version__ = "1.1.0"
__all__ = ["CompileError", "compile"]
