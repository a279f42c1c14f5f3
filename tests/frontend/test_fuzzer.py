"""A seeded slice of the differential fuzzer, and proof that it can fail."""

import pytest
from fuzzer import campaign

from qcc.frontend.classical import history, patterns


@pytest.mark.parametrize("seed", range(12))
def test_generated_programs_keep_their_meaning(seed):
    faults, tried = campaign.try_family(seed, 30, whole_compiles=2)
    assert tried == 30
    assert not faults, faults[0]


@pytest.mark.parametrize(
    ("module", "name", "wrong"), [(history, "joined", lambda a, b: a), (patterns, "invert", lambda word: word)]
)
def test_it_finds_a_planted_fault(monkeypatch, module, name, wrong):
    monkeypatch.setattr(module, name, wrong)
    assert any(campaign.try_family(seed, 10)[0] for seed in range(12))
