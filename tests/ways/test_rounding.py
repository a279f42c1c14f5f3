"""The coin and the rounded channel, worked out exactly from the emitted text."""

import cmath
import math
import random
from fractions import Fraction

import judges
import numpy as np
import pytest
from support import compiled, program

from qcc.ways.table.grid import Grid


class NeedsAToss(Exception):
    pass


class Scripted:
    """A machine that plays given tosses, and takes each call to the bank as the rotation that it stands for."""

    def __init__(self, tosses):
        self.tosses, self.tossed = iter(tosses), False

    def one(self, matrix, qubit):
        self.tossed = True

    def measure(self, qubit):
        if not self.tossed:
            return 0
        self.tossed = False
        if (toss := next(self.tosses, None)) is None:
            raise NeedsAToss
        return toss

    def settle(self):
        pass


def coin_chance(text):
    """The exact probability that the file's one call to `coin` gives 1, over every sequence of tosses."""
    interpreter = judges.referee_module("interpreter")
    definition = text[text.index("def coin(") :].split("\n}\n")[0] + "\n}\n"
    digits = text.split("if (coin(carry[0], ")[1].split(")")[0]
    statements = interpreter.parse(f"{definition}qubit k;\nbit heads = coin(k, {digits});\n")

    def chance(tosses):
        try:
            return Fraction(interpreter.Run(Scripted(tosses)).program(statements).cell("heads")[0], 2 ** len(tosses))
        except NeedsAToss:
            return chance([*tosses, 0]) + chance([*tosses, 1])

    return chance([])


@pytest.mark.parametrize(("angle", "epsilon"), [("0.3", 1e-2), ("0.61", 1e-5), ("0.123456", 1e-9), ("0.4", 1e-45)])
def test_the_emitted_coin_gives_the_error_in_the_ledger(angle, epsilon):
    import mpmath

    result = compiled(program(1, f"rz({angle}) q;"), epsilon, method="table", rounding="random")
    p, charged = coin_chance(result.qasm), result.report["error"]["rounding"]
    with mpmath.workprec(600):
        theta, chance = mpmath.mpf(angle), mpmath.mpf(p.numerator) / p.denominator

        def channel_error(bits):
            step = mpmath.pi / 4 / 2**bits
            below = theta % step
            return abs((1 - chance) * mpmath.expj(-below) + chance * mpmath.expj(step - below) - 1)

        exact = channel_error(
            sum(int(line[6:-1]) for line in result.qasm.splitlines() if line.startswith("  i = ")) - 7
        )
    assert exact <= charged <= 1.05 * exact


def exact_channel(text, start):
    """The data's density matrix, summed over every outcome of every measurement in a flat file."""
    circuit = judges.load(text)
    from qiskit.quantum_info import Operator

    def run(block, wires, bits, branches):
        for instruction in block.data:
            on = [wires[block.find_bit(qubit).index] for qubit in instruction.qubits]
            cells = [bits[block.find_bit(bit).index] for bit in instruction.clbits]
            name = instruction.operation.name
            if name == "if_else":
                tested, value = instruction.operation.condition
                cell = bits[block.find_bit(tested).index]
                sides = [[b for b in branches if (b[0] >> cell & 1 == value) == taken] for taken in (True, False)]
                blocks = instruction.operation.blocks
                branches = run(blocks[0], on, cells, sides[0]) + (
                    run(blocks[1], on, cells, sides[1]) if blocks[1:] else sides[1]
                )
                branches = merged(branches)
            elif name in ("measure", "reset"):
                split = []
                for memory, state in branches:
                    for bit in (0, 1):
                        keep = np.outer(np.eye(2)[bit * (name == "measure")], np.eye(2)[bit])
                        noted = memory & ~(1 << cells[0]) | bit << cells[0] if cells else memory
                        split.append((noted, apply(keep, on, state)))
                branches = merged(split)
            elif branches:
                matrix = Operator(instruction.operation).data
                branches = [(memory, apply(matrix, on, state)) for memory, state in branches]
        return branches

    def apply(matrix, on, state):
        axes = on[::-1]
        moved = np.moveaxis(state, axes, range(len(on)))
        return np.moveaxis((matrix @ moved.reshape(len(matrix), -1)).reshape(moved.shape), range(len(on)), axes)

    def merged(branches):
        """Branches with equal bits become one mixture, held as the columns of a factor of its density matrix."""
        found = []
        for memory in {memory for memory, _ in branches}:
            columns = np.hstack([state.reshape(2**circuit.num_qubits, -1) for own, state in branches if own == memory])
            left, weights, _ = np.linalg.svd(columns, full_matrices=False)
            if rank := int((weights > 1e-9).sum()):
                found.append((memory, (left[:, :rank] * weights[:rank]).reshape(*(2,) * circuit.num_qubits, rank)))
        return found

    state = np.zeros((2, 2 ** (circuit.num_qubits - 1)), dtype=complex)
    state[:, 0] = start
    ends = run(
        circuit,
        range(circuit.num_qubits),
        range(circuit.num_clbits),
        [(0, state.reshape(*(2,) * circuit.num_qubits, 1))],
    )
    return sum(state.reshape(2, -1) @ state.reshape(2, -1).conj().T for _, state in ends)


@pytest.mark.parametrize(("turns", "epsilon"), [([0.3], 8e-3), ([0.1, 0.5], 2e-2), ([0.28, -0.68, 0.5], 2.5e-2)])
def test_the_exact_channel_of_a_rounded_circuit_is_within_the_ledger(turns, epsilon):
    """Every error here is diagonal or nearly so, and for those |+> is the worst input."""
    source = program(1, *(f"rz({angle}) q; barrier q;" for angle in turns))
    result = compiled(source, epsilon, method="table", rounding="random", base=2, flat=True)
    ideal = np.array([1, cmath.exp(1j * sum(turns))]) / math.sqrt(2)
    seen = exact_channel(result.qasm.replace("barrier q[0];\n", ""), [0.5**0.5] * 2)
    error, ledger = np.abs(np.linalg.eigvalsh(seen - np.outer(ideal, ideal.conj()))).sum(), result.report["error"]
    assert seen.trace().real == pytest.approx(1)
    assert 0.9 * ledger["rounding"] <= error <= ledger["total"]


@pytest.mark.parametrize("seed", range(20))
def test_digits_add_up_and_keep_to_their_table(seed):
    rng = random.Random(seed)
    bits = rng.choice([3, 12, 40, 100])
    grid = Grid(bits, rng.choice([1, 3, 5, 11, 31]), rng.randrange(min(bits, 8)), random=False)
    points = [0, 1 << bits, *(rng.randrange(1 << bits) for _ in range(50))]
    for point, (*digits, top) in zip(points, zip(*(column.tolist() for column in grid.digits(grid.array(points))))):
        assert sum(digits) + top == point
        assert top % (1 << (bits - grid.top)) == 0
        assert all(abs(digit) // (digit & -digit) <= grid.largest_digit for digit in digits if digit)
