"""qcc in Qiskit's transpiler: `QccPass`, and the stage plugin behind `transpile(..., init_method="qcc")`."""

from __future__ import annotations

import inspect
from collections.abc import Mapping, Sequence
from typing import Any

import qcc
from qcc import extras

extras.require("qiskit", "qiskit", "qcc.qiskit")

from qiskit.circuit import QuantumCircuit, Qubit  # noqa: E402
from qiskit.converters import circuit_to_dag, dag_to_circuit  # noqa: E402
from qiskit.dagcircuit import DAGCircuit  # noqa: E402
from qiskit.passmanager.compilation_status import PassManagerState, RunState  # noqa: E402
from qiskit.transpiler import PassManager, PassManagerConfig, TransformationPass  # noqa: E402
from qiskit.transpiler.preset_passmanagers.plugin import PassManagerStagePlugin  # noqa: E402

__all__ = ["QccPass"]
_OPTIMISERS = "qiskit.transpiler.passes.optimization."


def _checked(options: Mapping[str, object]) -> dict[str, Any]:
    """The keywords of `qcc.compile`, whose types it checks itself. A circuit is always the flat form."""
    known = list(inspect.signature(qcc.compile).parameters)[1:]
    for name in options:
        if name not in known:
            raise qcc.CompileError(f"qcc has no option named {name!r}", f"the options are {', '.join(known)}")
    return {**options, "flat": True}


class QccPass(TransformationPass):  # type: ignore[misc]
    """Compiles a circuit as `qcc.compile(circuit, epsilon, **options).to_qiskit()` does. It may add qubits and bits."""

    def __init__(self, epsilon: float = 1e-6, **options: object) -> None:
        super().__init__()
        self._options = _checked({"epsilon": epsilon, **options})

    def _compiled(self, source: QuantumCircuit) -> QuantumCircuit:
        return qcc.compile(source, **self._options).to_qiskit()

    def run(self, dag: DAGCircuit) -> DAGCircuit:
        compiled = self._compiled(dag_to_circuit(dag, copy_operations=False))
        if self.property_set["layout"] is None:  # The ancillas are then qubits to lay out, like the source's.
            self.property_set["original_qubit_indices"] = {qubit: place for place, qubit in enumerate(compiled.qubits)}
            self.property_set["num_input_qubits"] = compiled.num_qubits
        elif compiled.num_qubits > dag.num_qubits():
            raise qcc.CompileError(
                "the circuit is laid out already, so qcc's ancillas would have no place on the device",
                "run QccPass before the layout, or give it max_ancillas=0",
            )
        return circuit_to_dag(compiled, copy_operations=False)


class _AlreadyOptimised(set[object]):
    """The passes that a pass manager may skip: those that it has run, and all of Qiskit's optimisers.

    They would fuse each word back into one rotation. Barriers would stop that too, but one is needed after every gate.
    """

    def __contains__(self, task: object) -> bool:
        is_optimiser = isinstance(task, TransformationPass) and type(task).__module__.startswith(_OPTIMISERS)
        return is_optimiser or super().__contains__(task)


class _InitPass(QccPass):
    """`transpile` hands a plugin no options, so they come from the circuit and the target."""

    def __init__(self, config: PassManagerConfig) -> None:
        super().__init__()
        target, coupling = config.target, config.coupling_map
        self._layout = config.initial_layout
        self._width = coupling.size() if coupling is not None else getattr(target, "num_qubits", None)
        # A target with no gates, as from a coupling map alone, allows all. Qiskit cannot schedule a branch.
        allows = not target or {"if_else", "measure", "reset"} <= set(target.operation_names)
        self._branches = allows and config.scheduling_method is None

    def _spare(self, used: int) -> int | None:
        """The qubits that ancillas can be placed on. A layout by qubit cannot name any."""
        if self._layout is not None:
            return max(0, len(self._layout) - used) if isinstance(self._layout, Sequence) else 0
        return max(0, self._width - used) if self._width else None

    def _compiled(self, source: QuantumCircuit) -> QuantumCircuit:
        given, spare = source.metadata.get("qcc", {}), self._spare(source.num_qubits)
        if not isinstance(given, Mapping):
            raise qcc.CompileError(f'circuit.metadata["qcc"] must be a dict of options, but is {given!r}')
        compiled = qcc.compile(
            source, **_checked({"max_ancillas": spare if self._branches else 0, **given})
        ).to_qiskit()
        added = compiled.num_qubits - source.num_qubits
        if spare is not None and added > spare:
            room = "the target" if self._layout is None else "initial_layout"
            raise qcc.CompileError(
                f"{room} has {spare} qubits to spare for ancillas, but the compiled circuit needs {added}",
                'lower or drop max_ancillas in circuit.metadata["qcc"]',
            )
        if spare and self._layout is not None:  # Qiskit wants a qubit for each entry.
            compiled.add_bits([Qubit() for _ in range(spare - added)])
        return compiled

    def update_status(self, state: PassManagerState, run_state: RunState) -> PassManagerState:
        state = super().update_status(state, run_state)
        state.workflow_status.completed_passes = _AlreadyOptimised(state.workflow_status.completed_passes)
        return state


class _InitPlugin(PassManagerStagePlugin):  # type: ignore[misc]
    def pass_manager(self, config: PassManagerConfig, optimization_level: int | None = None) -> PassManager:
        return PassManager([_InitPass(config)])
