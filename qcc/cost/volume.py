"""What a surface code pays for a run: tiles times steps.

The layout is the one of QDK's estimator (arXiv 2211.07629), in which a T gate and a measurement take one step each.
"""

from __future__ import annotations

import math


def volume(qubits: int, steps: float, factory_tiles: int) -> float:
    """`steps` counts T gates and measurements."""
    tiles = 2 * qubits + math.ceil(math.sqrt(8 * qubits)) + 1 + factory_tiles
    return tiles * steps
