"""What the compiler runs, in order, and the ways to apply an angle.

    text → read → optimise → plan → lay out → finish → emit → text

The driver, --dump-ir and the progress bar all read these lists. Code is named by its path and loaded when it first
runs, so that `qcc --help` need not wait for it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pkgutil import resolve_name as load
from typing import TYPE_CHECKING, NamedTuple, TypeVar

if TYPE_CHECKING:
    from qcc.ir.bank import Bank
    from qcc.ir.ops import Program
    from qcc.lower.layout import Layout
    from qcc.optimize.stage import Optimized

__all__ = ["DUMPS", "FINISH", "LAY_OUT", "OPTIMISE", "READ", "WAYS", "Observer", "ignore", "load", "run"]
Value = TypeVar("Value", "Optimized", "Layout")
Observer = Callable[[str, "Program", "Bank | None"], None]


class Pass(NamedTuple):
    name: str
    function: str
    """From the stage's value to a new one."""
    dumped: bool = True


_BY_WAYS = "each way of the plan, in Way.lower"

# Each name is a --method. A way prices on the drafts of those before it, and a WordWay then completes them.
WAYS = {
    "direct": "qcc.ways.direct:Direct",
    "chain": "qcc.ways.chain.way:Chain",
    "table": "qcc.ways.table.way:Table",
    "mixed": "qcc.ways.mixed.way:Mixed",
}

READ = "frontend"
OPTIMISE = (
    Pass("lift-defined", "qcc.optimize.stage:lift_defined_gates"),
    Pass("inline", "qcc.optimize.stage:inline_regions"),
    Pass("lift", "qcc.optimize.stage:lift_flat_gates"),
    Pass("optimize", "qcc.optimize.stage:rewrite"),
    Pass("layer", "qcc.optimize.stage:in_layers"),
    Pass("fold", "qcc.optimize.stage:settle_angles"),
    Pass("schedule", "qcc.optimize.stage:group"),
)
# The planner runs here. LAY_OUT is cheap, and runs on plan after plan until one fits the cap.
LAY_OUT = (
    Pass("plan", "qcc.lower.route:route"),
    Pass("round", _BY_WAYS),
    Pass("expand", _BY_WAYS),
    Pass("batch", _BY_WAYS),
    Pass("place", "qcc.lower.catalysts:place", dumped=False),
)
# FINISH finds the words, which is dear. It runs on the chosen plan, and on close rivals while that stays quick.
FINISH = (
    Pass("words", _BY_WAYS, dumped=False),
    Pass("bank", "qcc.lower.catalysts:prepare_dyadic"),
    Pass("cutoff", "qcc.lower.cutoff:cut_off"),
    Pass("clear", "qcc.lower.clear:clear_bits", dumped=False),
    Pass("lanes", "qcc.lower.lanes:spread"),
)
DUMPS = (READ, *(step.name for step in (*OPTIMISE, *LAY_OUT, *FINISH) if step.dumped))


def ignore(name: str, program: Program, bank: Bank | None) -> None:
    pass


def run(stage: Sequence[Pass], value: Value, observe: Observer = ignore) -> Value:
    for name, function, dumped in stage:
        value = load("qcc.lower.layout:by_ways")(name, value) if function == _BY_WAYS else load(function)(value)
        if dumped:
            observe(name, value.program, getattr(value, "bank", None))
    return value
