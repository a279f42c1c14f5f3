"""A higher cap is never much dearer, no cap is a huge cap, and explore shows what compile does."""

import pytest
from support import compiled, layers, mixed, rotations, sample, t_count

from qcc import driver
from qcc.options import Options

SOURCES = {
    "qft": sample("qft"),
    "trotter": sample("trotter"),
    "layers": layers(6, 8),
    "few angles": rotations(0, 3, 60, [0.3, 0.6, 1e-4]),
    "toffolis and rotations": mixed(1, 5, 50),
    "dynamic": mixed(2, 4, 40, dynamic=True),
}


@pytest.mark.parametrize("name", SOURCES)
def test_the_planner_does_its_duties(name):
    source, least = SOURCES[name], float("inf")
    points = driver.explore(driver.Job(source, Options())).frontier
    for cap in (0, 1, 2, 4, 8, 16, 32, 100_000):
        cost = t_count(source, max_ancillas=cap)
        assert cost <= 1.03 * least, cap
        assert [point["t_count"] for point in points if point["ancillas"] <= cap][-1] == pytest.approx(cost, rel=0.1)
        least = min(least, cost)
    assert compiled(source).qasm == compiled(source, max_ancillas=100_000).qasm
