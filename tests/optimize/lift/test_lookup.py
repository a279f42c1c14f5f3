"""A dense diagonal by look-up."""

import flattened
import numpy as np
import oracle
import pytest
from flattened import alone, text
from judges import assert_referee_passes
from support import compiled

from qcc.driver import candidates
from qcc.ir import verifier
from qcc.ir.ops import Program
from qcc.optimize.lift import lookup, sparse, tables
from qcc.optimize.lift.market import Market
from qcc.optimize.prices import Prices
from qcc.options import Options

PRICES = Prices.of(50, Options())


@pytest.mark.parametrize(("bits", "room"), [(3, 2), (4, 3), (4, 6), (5, 4), (5, 8)])
@pytest.mark.parametrize("scale", [np.pi, 0.05])
def test_a_lookup_has_the_error_that_it_claims_and_fits_its_room(bits, room, scale):
    phases = np.random.default_rng(bits).uniform(-scale, scale, 2**bits)
    (form,) = lookup.forms(tables.of_radians(phases), 0.02, room, PRICES, 1e9)
    program = Program([], bits, form.body, form.scratch)
    verifier.verify(program)
    turned = oracle.evolved(program, np.ones(2**bits)) / np.exp(1j * phases)
    assert np.abs(turned) == pytest.approx(1)
    assert np.ptp(np.angle(turned / turned[0])) == pytest.approx(form.error)
    assert form.error <= 0.02
    assert form.scratch <= room


@pytest.mark.parametrize("flat", [False, True])
@pytest.mark.parametrize(("gate", "cap"), [(flattened.diagonal(3), None), (flattened.multiplexer(4), 5)])
def test_the_referee_passes_a_forced_lookup(gate, cap, flat, tmp_path, monkeypatch):
    forms = lookup.forms
    monkeypatch.setattr(lookup, "forms", lambda *arguments: forms(*arguments[:-1], 1e9))
    monkeypatch.setattr(sparse, "forms", lambda *_: [])
    monkeypatch.setattr(Market, "cost", lambda _, block, runs: len(block))
    optimized = candidates._optimized
    monkeypatch.setattr(candidates, "_optimized", lambda source, options, *_, **__: optimized(source, options))
    monkeypatch.setattr(candidates, "_OPS_WORTH_A_SECOND_TRY", 0)
    monkeypatch.setattr(candidates, "other_splits", lambda *_: [])
    source = text(alone(gate))
    result = compiled(source, 1e-3, rounding="nearest", flat=flat, max_ancillas=cap)
    assert result.report["ands"]["worst"] >= 4
    assert result.report["error"]["snapping"] > 1e-5
    assert_referee_passes(tmp_path, result, source)


@pytest.mark.parametrize(("cap", "most"), [(None, 1100), (40, 3000)])
def test_a_lookup_trades_ancillas_for_t_gates(cap, most):
    report = compiled(text(alone(flattened.diagonal(8))), max_ancillas=cap).report
    assert report["t_count"]["expected"] <= most
    assert report["ancillas"] <= (cap or 100)
    assert report["rotations"] < 60
