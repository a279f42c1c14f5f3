"""T depth: the longest chain of T gates through qubits, as a mean over seeded runs that follow depths alone."""

from qcc.cost.depth.gadgets import Gadgets
from qcc.cost.depth.runs import t_depth

__all__ = ["Gadgets", "t_depth"]
