"""The phase-gradient state: `direct` and `jones` by simulation, `lcu` part by part."""

import itertools
import json
import math
import random
from fractions import Fraction

import judges
import mpmath
import numpy as np
import pytest
from qiskit.quantum_info import Statevector
from support import cli, compiled, program, rotations, sample

import qcc
from qcc import driver
from qcc.gradient import reversible
from qcc.gradient.lcu import circuit as lcu
from qcc.gradient.lcu import sampler, select
from qcc.gradient.reversible import Circuit, literal
from qcc.ir import gadgets


def emitted(size, method, epsilon=None):
    done = driver.gradient(size, epsilon, method)
    return b"".join(done.output().pieces()).decode(), done.report


def ideal(size):
    state = np.ones(())
    for j in range(size):
        state = np.multiply.outer(state, np.array([1, np.exp(1j * np.pi / 2**j)]) / 2**0.5)
    return state


@pytest.mark.parametrize("size", range(1, 13))
def test_direct_is_within_its_error(size):
    text, report = emitted(size, "direct")
    state = Statevector(judges.load(text.replace("reset", "//"))).data
    error = 2 * math.sqrt(max(0, 1 - abs(np.vdot(ideal(size).T.ravel(), state)) ** 2))
    assert error <= report["error"]["total"] + 1e-7 <= 2**-size + 1e-7


@pytest.mark.parametrize(("size", "epsilon"), [*((size, None) for size in range(1, 13)), (5, 1e-8), (9, 0.05)])
def test_jones_is_within_its_error(size, epsilon):
    interpreter, machines = judges.referee_module("interpreter"), judges.referee_module("machines")
    text, report = emitted(size, "jones", epsilon)
    machine = machines.Chain(np.eye(1, 2**size, dtype=complex).reshape((2,) * size), np.random.default_rng(size), 1e-20)
    run = interpreter.Run(machine).program(interpreter.parse(text))
    assert 2 * machine.miss(ideal(size)) <= report["error"]["catalysts"] + 1e-10
    assert report["error"]["total"] <= (epsilon or 2**-size)
    assert run.t_count <= report["t_count"]["worst"]


def test_qdk_runs_jones_at_the_expected_success_rate():
    text, report = emitted(5, "jones", 1e-2)
    undo = "output bit[5] c; " + " ".join(f"p(-pi/{2**j}) grad[{j}];" for j in range(5)) + "h grad; c = measure grad;"
    assert judges.qdk_distribution(text + undo, 100, -1) == {0: 1}
    counted = text.replace("bit ran_out = 0;", "bit ran_out = 0; int tries = 0;").replace("-> bit {", "-> int {")
    counted = (
        counted.replace("AND ", "tries += 1; AND ")
        .replace("gate tries += 1; ", "gate ")
        .replace("return ran_out", "return tries")
    )
    ands = np.array([run[0] for run in judges.qdk_runs(counted.replace("bit ran_out;", "int ran_out;"), 300)])
    leaves = report["t_count"]["expected"] - 4 * ands.mean()
    assert 4 <= leaves <= 4 * 1.3 + 12 * ands.std() / 300**0.5


def test_jones_stops_retrying_when_its_allowance_is_spent():
    text, _ = emitted(4, "jones", 1e-2)
    allowance = text.split("int spare = ")[1].split(";")[0]
    assert 0.05 < judges.qdk_distribution(text.replace(f"spare = {allowance};", "spare = 0;"), 200)[1] < 0.5


def run_classically(steps, bits):
    """Gives the phase in quarter turns. Each bit may be an array, to run many inputs at once."""
    phase = 0
    for step in steps:
        name, wires = step
        values = [bits.get(wire, 0) for wire in wires]
        if name in ("and", "unand"):
            assert np.all(values[2] == (0 if name == "and" else values[0] & values[1]))
            bits[wires[2]] = values[2] ^ (values[0] & values[1])
        elif name in ("x", "cx"):
            bits[wires[-1]] = values[-1] ^ (values[0] if name == "cx" else 1)
        else:
            phase = phase + {"s": 1, "z": 2, "sdg": 3, "cz": 2}[name] * math.prod(values)
    return phase % 4


def run_part(inputs, build):
    """Builds a part on fresh input wires. Gives its results and phase, after checking that it cleans up."""
    circuit = Circuit(len(inputs))
    with circuit.scope():
        results = build(circuit, [literal(wire) for wire in range(len(inputs))]) or []
        halfway = len(circuit.steps)
    bits = dict(enumerate(inputs))
    phase = run_classically(circuit.steps[:halfway], bits)
    values = [bit if bit < 2 else bits[reversible.wire_of(bit)] ^ bit & 1 for bit in results]
    phase = phase + run_classically(circuit.steps[halfway:], bits)
    assert all(np.all(value == (inputs[wire] if wire < len(inputs) else 0)) for wire, value in bits.items())
    return values, phase % 4


def number(bits):
    return sum(bit << place for place, bit in enumerate(bits))


def gaps_of(string):
    ones = [-1, *(place for place, bit in enumerate(string) if bit)]
    return [b - a - 1 for a, b in itertools.pairwise(ones)]


@pytest.mark.parametrize("name", ["and", "unand"])
def test_the_and_gates_are_exact(name):
    from qiskit import QuantumCircuit

    for u, v in itertools.product((0, 1), repeat=2):
        circuit = QuantumCircuit(3)
        for gate, wires in gadgets.COMPOSITES[name][1]:
            getattr(circuit, gate)(*map("uvk".index, wires))
        ends = [u + 2 * v, u + 2 * v + 4 * u * v][:: 1 if name == "and" else -1]
        assert Statevector.from_int(ends[0], 8).evolve(circuit).data[ends[1]] == pytest.approx(1)


@pytest.mark.parametrize("seed", range(30))
def test_arithmetic(seed):
    rng = random.Random(seed)
    width = rng.randint(1, 9)
    a, b, c = (rng.randrange(1 << width) for _ in range(3))
    inputs = reversible.constant(a, width) + reversible.constant(b, width)

    def build(circuit, bits):
        x, y = bits[:width], bits[width:]
        comparisons = circuit.less(x, y), circuit.less(x, reversible.constant(c, width))
        return [*comparisons, circuit.choose(x[0], y[0], x[-1]), *circuit.add(x, y, width + 1)]

    values, _ = run_part(inputs, build)
    assert values[:3] == [a < b, a < c, b & 1 if a & 1 else a >> (width - 1)]
    assert number(values[3:]) == a + b
    circuit, bits = Circuit(2 * width), dict(enumerate(inputs))
    circuit.add_in_place(range(width), range(width, 2 * width))
    assert run_classically(circuit.steps, bits) == 2 * ((a + b) >> width)
    assert number([bits[wire] for wire in range(circuit.width)]) == a + ((a + b) % (1 << width) << width)


@pytest.mark.parametrize("seed", range(40))
def test_select_and_its_parts(seed):
    rng = random.Random(seed)
    length, size, count = rng.randint(2, 70), rng.randint(1, 40), rng.randrange(16)
    density = rng.choice([0.5, 0.5, 0.15, 0.04])
    string, table = [int(rng.random() < density) for _ in range(length)], [rng.randrange(2) for _ in range(size)]
    inputs = [*reversible.constant(count, 4), *string, *table]
    kept, _ = run_part(inputs, lambda circuit, bits: select.first_ones(circuit, bits[4 : 4 + length], bits[:4]))
    assert kept == [bit * (sum(string[: place + 1]) <= count) for place, bit in enumerate(string)]
    shapes = []

    def flattened_gaps(circuit, bits):
        queries = [query for height in select.gaps(circuit, bits) for query in height]
        shapes.extend(1 + len(query.place) for query in queries)
        return [bit for query in queries for bit in (query.valid, *query.place)]

    found = iter(run_part(string, flattened_gaps)[0])
    queries = [list(itertools.islice(found, shape)) for shape in shapes]
    assert sorted(number(place) for valid, *place in queries if valid) == sorted(gaps_of(string))
    _, phase = run_part(
        inputs, lambda circuit, bits: select.select(circuit, bits[:4], bits[4 : 4 + length], bits[4 + length :])
    )
    assert phase == 2 * sum(table[gap] for gap in gaps_of(string)[:count] if gap < size) % 4


def defined_sample(pool, draws):
    """The chosen order, or None."""
    accepted = []
    for first, second, *raw in draws:
        top = len(accepted) + 1
        if top <= pool.orders and (value := number(raw) % (1 << top.bit_length())) <= top:
            accepted.append((first or second, value))
    for order, (stops, value) in enumerate(accepted if len(accepted) == pool.orders else [], 1):
        if stops or value > 1:
            return order if stops else None
    return None


@pytest.mark.parametrize("orders", [2, 3, 4])
def test_the_sampler_has_exactly_its_weights(orders):
    pool = sampler.pool_for(orders)
    total = pool.draws * pool.draw_width
    if total > 22:
        pool = pool._replace(
            draws=orders, chance=math.prod(Fraction(j + 1, 1 << j.bit_length()) for j in range(1, orders + 1))
        )
        total = pool.draws * pool.draw_width
    every = np.arange(1 << total)

    def build(circuit, bits):
        chosen, order = sampler.sample(
            circuit, pool, [bits[at : at + pool.draw_width] for at in range(0, total, pool.draw_width)]
        )
        return [chosen, *order]

    (chosen, *order), _ = run_part([(every >> place & 1).astype(np.int8) for place in range(total)], build)
    for k in range(1, orders + 1):
        share = Fraction(int((chosen & (number(order) == k)).sum()), 1 << total)
        assert share == pool.chance * Fraction(3, 2 * 2**k * math.factorial(k))


@pytest.mark.parametrize("seed", range(30))
def test_the_diagonal_gate_follows_its_definition(seed):
    rng, sizes, width = random.Random(seed), lcu.Sizes.within(mpmath.mpf(2) ** -(6 + seed)), 1 + seed
    density = rng.choice([0.5, 0.25])
    inputs = [int(rng.random() < density) for _ in range(sizes.random_bits + width)]
    inputs[0] = int(seed % 5 > 0)
    _, phase = run_part(inputs, lambda c, bits: lcu.diagonal(c, sizes, bits[:-width], bits[-width:], inverse=seed % 2))
    bits = iter(inputs)
    (has_order, eraser), uniform, *strings = (
        list(itertools.islice(bits, n)) for n in (2, sizes.digits, sizes.string, sizes.string)
    )
    order = defined_sample(
        sizes.pool, [list(itertools.islice(bits, sizes.pool.draw_width)) for _ in range(sizes.pool.draws)]
    )
    if has_order and (order is None or number(uniform) >= sizes.threshold()):
        inputs[1] ^= 1
        _, other = run_part(
            inputs, lambda c, bits: lcu.diagonal(c, sizes, bits[:-width], bits[-width:], inverse=seed % 2)
        )
        assert (phase - other) % 4 == 2
        return
    order, tables = order if has_order else 0, (inputs[-width:], sizes.quarter_pi_table())
    signs = sum(
        table[gap] for string, table in zip(strings, tables) for gap in gaps_of(string)[:order] if gap < len(table)
    )
    assert phase == (2 * signs + order * (1 if seed % 2 else -1)) % 4


def test_the_reflection_marks_zero_alone():
    every = np.arange(32)
    _, phases = run_part([every >> place & 1 for place in range(5)], lambda circuit, bits: lcu.reflect(circuit, bits))
    assert phases.tolist() == [2] + [0] * 31


def mean_sign(sizes, order, table):
    """SELECT's sign, from its gates, averaged over every string."""
    every = np.arange(1 << sizes.string)
    inputs = [(every >> place & 1).astype(np.int8) for place in range(sizes.string)]
    _, phase = run_part(
        [*inputs, *table],
        lambda c, bits: select.select(c, reversible.constant(order, 3), bits[: sizes.string], bits[sizes.string :]),
    )
    return float(np.mean(1 - phase))


@pytest.mark.parametrize("size", [4, 5, 6])
def test_the_amplified_state_from_the_parts(size):
    sizes = lcu.Sizes.within(mpmath.mpf(2) ** -size / 8)
    kept = sizes.threshold() / 2**sizes.digits * float(sizes.pool.chance)
    orders = range(1, sizes.orders + 1)
    weights = [kept * 1.5 / 2**k / math.factorial(k) * mean_sign(sizes, k, sizes.quarter_pi_table()) for k in orders]
    amplitudes = []
    for data in itertools.product((0, 1), repeat=size - 3):
        half = (1 + sum((-1j) ** k * weight * mean_sign(sizes, k, data) for k, weight in zip(orders, weights))) / 2
        amplitudes.append(half * (3 - 4 * abs(half) ** 2))
    target = ideal(size)[0, 0, 0].ravel() * 8**0.5
    error = 2 * math.sqrt(1 - abs(np.vdot(target, amplitudes)) ** 2 / len(amplitudes))
    assert 0 < error <= driver.gradient(size, None, "lcu").report["error"]["total"] <= 2**-size


def test_the_amplification_runs_whole_on_a_stand_in_diagonal(monkeypatch):
    """Two random bits that average to half of T: the real circuit around them must give T exactly."""
    from qiskit import QuantumCircuit

    def diagonal(circuit, sizes, random, data, inverse):
        circuit.phase("cz", *random)
        circuit.gate("tdg" if inverse else "t", reversible.wire_of(data[0]))

    monkeypatch.setattr(lcu, "diagonal", diagonal)
    monkeypatch.setattr(lcu.Sizes, "random_bits", 2)
    prepared, circuit = lcu.prepare(4, mpmath.mpf(0.01)), QuantumCircuit(6)
    for name, wires in prepared.steps:
        getattr(circuit, name)(*wires)
    wanted = np.kron(np.kron([1, 0, 0, 0], [1, np.exp(0.25j * np.pi)]), ideal(3).T.ravel()) / 2**0.5
    assert judges.distance(Statevector(circuit).data, wanted) < 1e-12


def test_lcu_never_measures():
    text, report = emitted(6, "lcu")
    assert "measure" not in text.split("include")[1]
    assert (
        report["t_count"]["expected"]
        == report["t_count"]["worst"]
        == 1 + 4 * (text.count("\nAND ") + text.count("\nUNAND "))
    )


def test_the_default_method_is_the_cheapest():
    for size in (2, 6, 14, 30):
        costs = [
            driver.gradient(size, None, method).report["t_count"]["expected"]
            for method in (None, "direct", "jones", "lcu")
        ]
        assert costs[0] == min(costs[1:])


def test_what_a_method_cannot_serve_names_one_that_can():
    with pytest.raises(qcc.CompileError, match="'jones' or 'lcu'"):
        driver.gradient(400, None, "direct")
    assert cli("gradient", 0).returncode == 2


def test_the_command_writes_a_report(tmp_path):
    done = cli("gradient", 100, "--report", tmp_path / "report.json")
    assert "qubit[100] grad;" in done.stdout
    assert json.loads((tmp_path / "report.json").read_text())["error"]["total"] <= 2**-100


@pytest.mark.parametrize("source", [sample("qft"), rotations(0, 2, 6, [math.pi / 128, 0.3])], ids=["qft", "mixed"])
def test_the_referee_passes_distilled_catalysts(tmp_path, source):
    result = compiled(source, catalysts="jones", method="chain")
    assert "def distil" in result.qasm
    judges.assert_referee_passes(tmp_path, result, source)


def test_lcu_supplies_catalysts(tmp_path):
    result = compiled(program(1, "rz(pi/32) q;"), 1e-2, catalysts="lcu", method="chain")
    seen = judges.referee(tmp_path, result, shots=1)
    assert "UNAND" in result.qasm
    assert result.report["t_count"]["worst"] - 12 <= seen["t_max"] <= result.report["t_count"]["worst"]
    assert result.report["t_count"]["expected"] == pytest.approx(seen["t_max"], abs=7)
