"""Names in the output. The source keeps its own wherever the language allows, and ours give way."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable

from qcc.ir.classical import Variable
from qcc.ir.ops import Program, Register

RESERVED = frozenset(
    """
    OPENQASM include defcalgrammar def cal defcal gate extern box let break continue if else end return for while
    in switch case default nop pragma input output const readonly mutable qreg qubit creg bool bit int uint float
    angle complex array void duration stretch gphase inv pow ctrl negctrl durationof delay reset measure barrier
    true false im pi π tau τ euler ℇ U sizeof
    arccos arcsin arctan ceiling cos exp floor log mod popcount rotl rotr sin sqrt tan real imag
    p x y z h s sdg t tdg sx rx ry rz cx cy cz cp crx cry crz ch swap ccx cswap cu CX phase cphase id u1 u2 u3
    """.split()  # noqa: SIM905
)


class Names:
    def __init__(self, program: Program) -> None:
        self.taken = set(RESERVED)
        self.given: dict[Hashable, str] = {}
        self.warnings: list[str] = []
        self.issued: Counter[str] = Counter()
        own = [d for d in program.declarations if isinstance(d, Register) or d.from_source]
        for declared in sorted(own, key=lambda d: d.name in RESERVED):
            if self._claim(declared, declared.name) != declared.name:
                self.warnings.append(
                    f"'{declared.name}' would clash in the output, and is renamed '{self.given[declared]}'"
                )
        self.order = own + [d for d in program.declarations if d not in self.given]
        for declared in self.order[len(own) :]:
            self.numbered(declared.name + "_", declared)
            self.given[declared] = self.given[declared.name + "_", declared]

    def _claim(self, key: Hashable, wanted: str) -> str:
        while wanted in self.taken:
            wanted += "_"
        self.taken.add(wanted)
        self.given[key] = wanted
        return wanted

    def __call__(self, wanted: str) -> str:
        """One of qcc's own names."""
        return self.given.get(wanted) or self._claim(wanted, wanted)

    def numbered(self, prefix: str, key: Hashable) -> str:
        if (prefix, key) not in self.given:
            self._claim((prefix, key), f"{prefix}{self.issued[prefix]}")
            self.issued[prefix] += 1
        return self.given[prefix, key]

    def of(self, declared: Register | Variable) -> str:
        return self.given[declared]
