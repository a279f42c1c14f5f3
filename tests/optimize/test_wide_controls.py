"""The frame that follows the controls stays narrow, however many wires the gates bring."""

import oracle
import pytest
from support import program, read

from qcc.optimize import controls, frame
from qcc.optimize.prices import Prices
from qcc.options import Options

_WIDEST = 3


@pytest.mark.parametrize(
    "gates",
    [
        ["ccx q[0], q[1], q[2];", "ccx q[3], q[4], q[5];", "ccx q[2], q[5], q[6];"],
        ["cp(0.3) q[0], q[1];", "cp(0.3) q[2], q[3];", "cp(0.3) q[4], q[5];", "cp(0.3) q[5], q[6];"],
        ["ctrl(6) @ x q[0], q[1], q[2], q[3], q[4], q[5], q[6];"],
    ],
    ids=["Toffolis", "phases", "one gate"],
)
def test_a_run_of_controlled_gates_cannot_widen_the_frame(gates, monkeypatch):
    widths = []

    class Watched(frame.Frame):
        def __missing__(self, wire):
            widths.append(len(self) + 1)
            return super().__missing__(wire)

    monkeypatch.setattr(controls, "WIDEST", _WIDEST)
    monkeypatch.setattr(controls, "Frame", Watched)
    source = read(program(7, *gates, *reversed(gates), gates[0])).program
    lowered = controls.lower_controls(source, 3, Prices.of(10, Options()))
    assert max(widths) <= _WIDEST + 3
    assert oracle.difference(source, lowered) < 1e-9
