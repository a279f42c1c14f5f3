"""The optional extras, and the error for one that is missing."""

from __future__ import annotations

from importlib import import_module

from qcc.errors import CompileError


def require(module: str, extra: str, feature: str) -> None:
    try:
        import_module(module)
    except ImportError:
        raise CompileError(
            f"{feature} needs {module}", f"install qcc with its '{extra}' extra: pip install '.[{extra}]' in a checkout"
        ) from None
