"""The settings of one compile, checked once for the command line and the library alike."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from qcc import limits, pipeline
from qcc.errors import CompileError

EMITS = ("qasm", "qir")
BASES = ("htcx", "clifford+t")
METHODS = ("auto", *pipeline.WAYS)
ROUNDINGS = ("random", "nearest")
GRADIENT_METHODS = ("direct", "jones", "lcu")
CATALYSTS = ("auto", *GRADIENT_METHODS)
OBJECTIVES = ("t", "volume", "depth")
LARGEST_BASE = 2**16
FACTORY_TILES = 240
"""What the T factories take up at a physical error rate of 1e-3."""


@dataclass(frozen=True)
class Options:
    epsilon: float = 1e-6
    flat: bool = False
    basis: str = "htcx"
    max_ancillas: int | None = None
    method: str = "auto"
    rounding: str | None = None
    base: int | None = None
    t_max: int | None = None
    catalysts: str = "auto"
    optimize: bool = True
    params: Mapping[str, object] = field(default_factory=dict)
    loop_bound: int = 100
    include_dirs: Sequence[str | os.PathLike[str]] = ()
    minimize: str = field(default="t", kw_only=True)
    factory_tiles: int = field(default=FACTORY_TILES, kw_only=True)
    emit: str = field(default="qasm", kw_only=True)
    """QIR holds the flat form's gates, so it sets `flat`."""
    generic: bool = field(default=False, kw_only=True)
    """Unbound float and angle inputs stand for unrelated angles. Only for pricing."""
    legacy: bool = field(default=False, kw_only=True)
    """Only the ways and passes of qcc 1.0.0, to count a source as its baselines did."""
    scratch_cap: int | None = field(default=None, kw_only=True)
    """Set by the driver, to keep some of the cap back from the optimiser."""

    def __post_init__(self) -> None:
        check_error(self.epsilon, limits.FINEST_ERROR)
        _check_choice("--basis", self.basis, BASES)
        _check_choice("--method", self.method, METHODS)
        _check_choice("--catalysts", self.catalysts, CATALYSTS)
        _check_choice("--minimize", self.minimize, OBJECTIVES)
        _check_range("--factory-tiles", self.factory_tiles, 0, 10**9)
        if self.rounding is not None:
            _check_choice("--rounding", self.rounding, ROUNDINGS)
        _check_range("--max-ancillas", self.max_ancillas, 0, None)
        _check_range("--base", self.base, 2, LARGEST_BASE)
        _check_range("--t-max", self.t_max, 0, 2**60)
        _check_range("--loop-bound", self.loop_bound, 1, limits.EXECUTED_GATES)
        _check_choice("--emit", self.emit, EMITS)
        object.__setattr__(self, "flat", self.flat or self.emit == "qir")
        self._check_conflicts()

    @property
    def room(self) -> int | None:
        """The scratch qubits that the optimiser may take."""
        return self.max_ancillas if self.scratch_cap is None else self.scratch_cap

    @property
    def cap(self) -> float:
        return math.inf if self.max_ancillas is None else self.max_ancillas

    @property
    def bits_only(self) -> bool:
        """The flat text has no integers. QIR is flat too, but has them."""
        return self.flat and self.emit == "qasm"

    @property
    def allows_mixed(self) -> bool:
        return self.method in ("auto", "chain", "mixed") and self.max_ancillas != 0 and not self.legacy

    def _check_conflicts(self) -> None:
        form = "--emit qir" if self.emit == "qir" else "--flat"
        if self.flat and self.t_max is not None:
            raise CompileError(
                f"--t-max conflicts with {form}: the flat form cannot count calls", f"drop --t-max or {form}"
            )
        if self.flat and self.catalysts == "jones":
            raise CompileError(
                f"--catalysts jones conflicts with {form}: the flat form cannot count retries",
                f"use --catalysts direct or lcu, or drop {form}",
            )
        if self.method == "mixed" and self.max_ancillas == 0:
            raise CompileError(
                "--max-ancillas 0 conflicts with --method mixed, which needs 1 ancilla",
                "use --max-ancillas 1, or drop --method mixed",
            )
        if self.base is not None and self.method in ("direct", "chain", "mixed"):
            raise CompileError(
                f"--base conflicts with --method {self.method}: only a table has digits",
                "use --method table, or drop --base",
            )


def check_error(epsilon: float, finest: float) -> None:
    if isinstance(epsilon, bool) or not isinstance(epsilon, (int, float)) or not 0 < epsilon < 2:
        raise CompileError(f"the error must be a number with 0 < e < 2, but is {epsilon!r}")
    if epsilon < finest:
        raise CompileError(f"an error of {epsilon:g} is finer than qcc can reach", f"use -e {finest:g} or more")


def _check_choice(flag: str, value: str, choices: Sequence[str]) -> None:
    if value not in choices:
        raise CompileError(f"{flag} must be one of {', '.join(choices)}, but is {value!r}")


def _check_range(flag: str, value: int | None, low: int, high: int | None) -> None:
    if value is None:
        return
    if not isinstance(value, int) or value < low or (high is not None and value > high):
        span = f"of {low} or more" if high is None else f"from {low} to {high:,}"
        raise CompileError(f"{flag} must be a whole number {span}, but is {value!r}")
