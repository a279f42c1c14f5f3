"""A higher cap is never much dearer, no cap is a huge cap, and explore shows what compile does."""

import pytest
from support import compiled, layers, mixed, program, rotations, sample, t_count

from qcc import driver
from qcc.options import Options

CARRIES = [f"ccx q[{2 * i}], q[{2 * i + 1}], q[{2 * i + 2}];" for i in range(4)]
SOURCES = {
    "held ANDs": program(10, *CARRIES, "cx q[8], q[9];", *reversed(CARRIES)),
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


def test_a_cap_that_the_best_plan_fits_changes_nothing():
    free = compiled(SOURCES["held ANDs"]).report
    assert free["ancillas"] > 1
    assert t_count(SOURCES["held ANDs"], max_ancillas=free["ancillas"]) == free["t_count"]["expected"]
