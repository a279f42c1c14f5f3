"""Walks all of a compiled file, to add up what its mixed words claim and to find those that claim nothing."""

from __future__ import annotations

import re
from collections.abc import Set
from functools import cache
from itertools import accumulate

from qcc.verify.faults import Mismatch
from qcc.verify.syntax import Assign, Block, Call, Claim, Gate, Listing, Measure, Region, Repeat

_PASSED_ON = 3 / 4
"""Of the calls to a state, at least this share goes on down its chain: every halving, and half the injections."""
_UNMARKED = "the compiled file has a mixed word without the comments that state its angle and error"


def register(element: str) -> str:
    return element.partition("[")[0]


def ancillas(listing: Listing, width: int) -> frozenset[str]:
    """The registers that follow the source's qubits."""
    ends = accumulate(listing.registers.values())
    return frozenset(name for name, end in zip(listing.registers, ends) if end > width)


def _ends_projective_word(block: Block, at: int, wire: str) -> bool:
    gates = [step for step in block[max(at - 3, 0) : at] if type(step) is Gate and step.wires[-1] == wire]
    return len(gates) == 3 and gates[0] == gates[2] and gates[0].name == "cx" and len(gates[1].wires) == 1


def _tosses_between_words(region: Region) -> bool:
    """A table's coin picks between calls and exact gates."""
    tested = region.condition if isinstance(region.condition, str) else region.condition.name
    gates = (step.name for step in (*region.body, *region.otherwise) if type(step) is Gate)
    return tested.startswith("coin") and any(re.match(r"word\d", name) for name in gates)


class _Audit:
    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        self.subroutine = cache(self._subroutine)

    def _subroutine(self, name: str, are_ancillas: tuple[bool, ...]) -> float:
        formals, body = self.listing.subroutines.get(name, ((), ()))
        return self.block(body, 1, {formal for formal, own in zip(formals, are_ancillas) if own}, {})

    def _value(self, value: Call | str, own: Set[str]) -> float:
        if isinstance(value, str):
            return 0
        return self.subroutine(value.name, tuple(register(argument) in own for argument in value.arguments))

    def _region(self, region: Region, uses: float, own: Set[str], measured: dict[str, float]) -> float:
        condition, sides = region.condition, (region.body, region.otherwise)
        total = uses * self._value(condition, own)
        if isinstance(condition, str) and condition not in measured:
            # The source's own branch or the cutoff's guard, either of which the ledger takes as always run.
            return total + max(self.block(side, uses, own, measured) for side in sides)
        if _tosses_between_words(region):
            raise Mismatch(_UNMARKED)
        if region.otherwise:
            return total + min(self.block(side, uses, own, measured) for side in sides)
        # The flat form's levels stand side by side, so a level's depth shows in where its bit was measured.
        reach = min(uses, measured[condition]) if isinstance(condition, str) else uses
        return total + self.block(region.body, _PASSED_ON * reach, own, measured)

    def block(self, block: Block, uses: float, own: Set[str], measured: dict[str, float]) -> float:
        """`own` names the ancillas. `measured` has each bit that one was measured into, with the uses of that place."""
        total = 0.0
        for at, step in enumerate(block):
            if type(step) is Claim:
                total += uses * step.error
            elif type(step) is Measure and register(step.wire) in own:
                if _ends_projective_word(block, at, step.wire):
                    raise Mismatch(_UNMARKED)
                measured[step.bit] = uses
            elif type(step) is Assign:
                total += uses * self._value(step.value, own)
            elif type(step) is Repeat:
                total += self.block(step.body, uses * step.turns, own, measured)
            elif type(step) is Region:
                total += self._region(step, uses, own, measured)
        return total


def claimed_error(listing: Listing, width: int) -> float:
    """The least that an honest ledger holds for the claims. A loop on a measurement counts as one turn."""
    return _Audit(listing).block(listing.body, 1, ancillas(listing, width), {})
