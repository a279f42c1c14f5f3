"""Runs the IR of a program whose qubits stay in basis states, and objects to whatever tools would read differently."""

import operator
from collections import defaultdict

from fuzzer.terms import ARITHMETIC, BITWISE, COMPARISONS, Type
from qcc.ir import cliffords, ops

_BINARY = ARITHMETIC | BITWISE | COMPARISONS | {"<<": operator.lshift, ">>": operator.rshift, "**": operator.pow}
_MOST_TURNS = 1000


class Machine:
    def __init__(self, program):
        self.qubits, self.memory, self.declared = defaultdict(int), {}, set(program.declarations)
        self.run(program.body)
        self.outputs = {own.name: self.whole(own) for own in program.declarations if getattr(own, "is_output", False)}

    def load(self, variable, index):
        assert variable in self.declared, f"{variable.name} is not declared"
        if (variable, index) not in self.memory:
            assert variable.from_source and variable.kind == "bit", f"{variable.name} is read before it is written"
        return self.memory.get((variable, index), 0)

    def whole(self, variable):
        if variable.kind == "bit" and variable.size:
            return sum(self.load(variable, index) << index for index in range(variable.size))
        return self.load(variable, None)

    def truth(self, expression):
        value = self.value(expression)
        assert isinstance(value, bool), f"{expression} is no condition"
        return value

    def value(self, expression):
        if not isinstance(expression, tuple):
            return expression
        symbol, *operands = expression
        if symbol in ("bit", "var"):
            return bool(self.load(*operands)) if symbol == "bit" else self.load(operands[0], None)
        if symbol in ("&&", "||"):
            return (all if symbol == "&&" else any)(map(self.truth, operands))
        if symbol in ("!", "int", "xor"):
            return {"!": operator.not_, "int": int, "xor": operator.ne}[symbol](*map(self.truth, operands))
        a, b = map(self.value, operands)
        assert type(a) is type(b) is int, f"{expression} computes with a bool"
        assert symbol not in ("<<", ">>") or 0 <= b < 64, f"{expression} shifts by {b}"
        assert symbol != "%" or (a >= 0 and b > 0), f"{expression} takes {a} % {b}"
        return _BINARY[symbol](a, b)

    def run(self, block):
        qubits = self.qubits
        for kind, wires, argument, _ in block:
            if kind == ops.ASSIGN:
                variable, index, expression = argument
                is_integer = variable.kind in ("int", "uint")
                value = self.value(expression) if is_integer else int(self.truth(expression))
                taken = Type(variable.kind, variable.size).take(value) if is_integer else value
                assert taken == value or (variable.size or 64) >= 64, f"{value} is not wrapped for {variable.name}"
                self.memory[variable, index] = taken
            elif kind == ops.IF:
                self.run(argument.then if self.truth(argument.condition) else argument.otherwise)
            elif kind == ops.LOOP:
                turns = 0
                while turns < argument.count if argument.condition is None else self.truth(argument.condition):
                    self.run(argument.body)
                    assert (turns := turns + 1) < _MOST_TURNS, "a loop does not end"
            elif kind == ops.MEASURE:
                self.memory[argument] = qubits[wires[0]]
            elif kind == ops.RESET:
                qubits[wires[0]] = 0
            else:
                assert kind == ops.CX or (kind, argument) == (ops.CLIFFORD, cliffords.X)
                qubits[wires[-1]] ^= qubits[wires[0]] if kind == ops.CX else 1
