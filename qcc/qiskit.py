"""qcc in Qiskit's transpiler: `QccPass`, and the stage plugin behind `transpile(..., init_method="qcc")`."""

from __future__ import annotations

import inspect
from collections.abc import Mapping
from typing import Any

import qcc
from qcc import extras

extras.require("qiskit", "qiskit", "qcc.qiskit")

from qiskit.converters import circuit_to_dag, dag_to_circuit  # noqa: E402
from qiskit.dagcircuit import DAGCircuit  # noqa: E402
from qiskit.passmanager.compilation_status import PassManagerState, RunState  # noqa: E402
from qiskit.transpiler import PassManager, PassManagerConfig, Target, TransformationPass  # noqa: E402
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

    def _options_for(self, dag: DAGCircuit) -> dict[str, Any]:
        return self._options

    def run(self, dag: DAGCircuit) -> DAGCircuit:
        compiled = qcc.compile(dag_to_circuit(dag, copy_operations=False), **self._options_for(dag)).to_qiskit()
        if self.property_set["layout"] is None:  # The ancillas are then qubits to lay out, like the source's.
            self.property_set["original_qubit_indices"] = {qubit: place for place, qubit in enumerate(compiled.qubits)}
            self.property_set["num_input_qubits"] = compiled.num_qubits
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

    def __init__(self, target: Target | None) -> None:
        super().__init__()
        self._target = target

    def _options_for(self, dag: DAGCircuit) -> dict[str, Any]:
        given, target = (dag.metadata or {}).get("qcc", {}), self._target
        if not isinstance(given, Mapping):
            raise qcc.CompileError(f'circuit.metadata["qcc"] must be a dict of options, but is {given!r}')
        options = _checked(given)
        if target and not {"if_else", "measure", "reset"} <= set(target.operation_names):
            options.setdefault("max_ancillas", 0)
        elif target and target.num_qubits:
            options.setdefault("max_ancillas", max(0, target.num_qubits - dag.num_qubits()))
        return options

    def update_status(self, state: PassManagerState, run_state: RunState) -> PassManagerState:
        state = super().update_status(state, run_state)
        state.workflow_status.completed_passes = _AlreadyOptimised(state.workflow_status.completed_passes)
        return state


class _InitPlugin(PassManagerStagePlugin):  # type: ignore[misc]
    def pass_manager(self, config: PassManagerConfig, optimization_level: int | None = None) -> PassManager:
        return PassManager([_InitPass(config.target)])
