"""Ross-Selinger words from Qiskit, each checked against the exact angle."""

from __future__ import annotations

import importlib.machinery
import importlib.util
import sys
from collections.abc import Callable
from functools import cache
from typing import Any

from qcc.errors import CompileError
from qcc.ir import angles
from qcc.ir.words import Word
from qcc.synthesis import exact

FINEST = 4e-16
"""Qiskit takes the angle as a double, so no word can be promised closer than a few times its rounding."""
_NATIVE = "qiskit._accelerate"
_ATTEMPTS = 12
_LOOSEST = 0.7


def _native() -> Any:
    """Qiskit's compiled module alone: it loads in 10 ms, where `import qiskit` takes 600."""
    package = importlib.util.find_spec("qiskit")
    spec = package and importlib.machinery.PathFinder.find_spec(_NATIVE, package.submodule_search_locations)
    if not spec or not spec.loader:
        raise ImportError(_NATIVE)
    module = sys.modules[_NATIVE] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@cache
def _library() -> Callable[[float, float], Any]:
    if "qiskit" not in sys.modules:
        try:
            function: Callable[[float, float], Any] = _native().ross_selinger.gridsynth_rz
            if function(0.3, 0.01)[0].name:
                return function
        except (ImportError, AttributeError, TypeError):
            pass  # That module is private, so a later Qiskit may lay it out differently.
    from qiskit.synthesis import gridsynth_rz

    return lambda angle, error: gridsynth_rz(angle, error).data


def raw_gates(angle: int, error: float) -> list[str]:
    circuit = _library()(angles.radians(angle), min(error, _LOOSEST))
    return [circuit[index].name for index in range(len(circuit))]


def tighten(build: Callable[[float], Word], measure: Callable[[Word], float], target: float) -> tuple[Word, float]:
    """Ask for less and less until the measured error is within the target."""
    for attempt in range(_ATTEMPTS):
        word = build(target * 0.8**attempt)
        if (error := measure(word)) <= target:
            return word, error
    raise CompileError("this error is finer than direct synthesis can reach", "use a larger -e, or --method table")


def rotation(angle: int, target: float) -> tuple[Word, float]:
    """A word within `target` of R(angle), for a canonical angle, and its true error."""
    for gates, ideal in (((), 0), (("t",), angles.EIGHTH)):
        if (error := angles.distance(angle - ideal)) <= target:
            return Word.of(gates), error
    return tighten(lambda e: Word.of(raw_gates(angle, e)), lambda word: exact.rotation_error(word, angle), target)
