"""Random valid programs, each as text beside a function that runs it. Nothing here comes from qcc.

Qubits stay in basis states, so a run has one outcome, though a compiler must take every measurement as unknown.
"""

import copy
import itertools
from contextlib import contextmanager
from types import SimpleNamespace
from typing import NamedTuple

from fuzzer.terms import ARITHMETIC, BITWISE, INT, Term, Terms, Type, constant

QUBITS, INPUT_BITS = 3, 6


class Jump(Exception):
    """Its arguments are its keyword and any result."""


def statement(text, action):
    return Term(text, action)


def sequence(parts):
    def action(run):
        for part in parts:
            part.value(run)

    return statement(" ".join(part.text for part in parts), action)


def scoped(part):
    def action(run):
        outer, run.names = run.names, dict(run.names)
        try:
            part.value(run)
        finally:
            run.names = outer

    return statement(f"{{ {part.text} }}", action)


def _turn(body, run):
    """Whether the loop goes on."""
    try:
        body.value(run)
    except Jump as jump:
        if jump.args[0] not in ("break", "continue"):
            raise
        return jump.args[0] == "continue"
    return True


def _flip(run, wire, by=1):
    run.qubits[wire] ^= by


class Subroutine(NamedTuple):
    name: str
    formals: dict
    row: Type | None
    """Of the two items that it takes by reference."""
    returns: Type | None
    body: Term

    def text(self):
        formals = [f"qubit[{QUBITS}] q", *(f"{kind} {name}" for name, kind in self.formals.items())]
        formals += [f"mutable array[{self.row}, #dim = 1] row"] * bool(self.row)
        return f"def {self.name}({', '.join(formals)}){f' -> {self.returns}' * bool(self.returns)} {self.body.text}"

    def call(self, maker, depth):
        given = [maker.of(kind, depth) for kind in self.formals.values()]
        row = self.row and maker.pair()
        if self.row and not row:
            return None

        def value(run):
            names = {name: [kind.take(term.value(run))] for (name, kind), term in zip(self.formals.items(), given)}
            try:
                self.body.value(
                    SimpleNamespace(names=names | ({"row": row.value(run)} if row else {}), qubits=run.qubits)
                )
            except Jump as jump:
                if jump.args[0] == "end":
                    raise
                return self.returns and self.returns.take(jump.args[1])

        return Term(f"{self.name}({', '.join(['q', *(term.text for term in [*given, row] if term)])})", value)


class Statements(Terms):
    def __init__(self, rng):
        super().__init__(rng)
        self.counter = itertools.count()
        self.fixed, self.own, self.jumps, self.returns = set(), set(), ["end"], None
        """Loop counters, which nothing else may write; the names of this scope; the jumps that may stand here."""

    @contextmanager
    def inside(self, **changes):
        outer = {
            name: copy.copy(getattr(self, name)) for name in ("variables", "arrays", "fixed", "own", "jumps", "returns")
        }
        vars(self).update({"own": set()} | changes)
        yield
        vars(self).update(outer)

    def random_type(self, kinds=("uint", "uint", "int", "bit", "angle", "bool")):
        kind = self.rng.choice(kinds)
        sizes = {"uint": [2, 3, 4, 4, 8, 32], "int": [None, None, 3, 8], "bit": [None, 2, 3, 4], "angle": [3, 4]}
        return Type(kind, self.rng.choice(sizes.get(kind, [None])))

    def pair(self):
        """Two items of an array, by reference: part of a row, or a column."""
        if "row" in self.arrays:
            return Term("row[1:-1:0]", lambda run: run.names["row"][::-1])
        i, j = self.rng.randrange(2), self.rng.randrange(2)
        part = Term(f"grid[{i}, {j}:{j + 1}]", lambda run: run.names["grid"][i][j : j + 2])
        column = Term(f"grid[0:1, {j}]", lambda run: [row[j] for row in run.names["grid"]])
        return "grid" in self.arrays and self.rng.choice([part, column])

    def target(self, wanted=lambda kind: True):
        place = self.place(wanted, 1)
        return place if place and place.text not in self.fixed else None

    def assignment(self):
        place, rng = self.target(), self.rng
        if not place:
            return None
        kind, symbols = place.type, [""] * 3
        symbols += {"int": "+-*", "uint": "+-*", "angle": "+-"}.get(kind.kind, "&|^")
        symbol = rng.choice(symbols)
        term, function = self.of(kind, rng.randrange(3)), (ARITHMETIC | BITWISE).get(symbol, lambda _, b: b)

        def action(run):
            value, box = term.value(run), place.box(run)
            box[0] = kind.take(function(box[0], value))

        return statement(f"{place.text} {symbol}= {term.text};", action)

    def bit_assignment(self):
        place, rng = self.target(lambda kind: kind.size and kind.size < 64), self.rng
        if not place:
            return None
        width, wire = place.type.size, rng.randrange(QUBITS)
        if rng.random() < 0.5:
            text, chosen = self.positions(width, rng.randint(1, min(width, 3)))
            index, term = Term(text, lambda _: chosen), self.pattern(Type("bit", len(chosen)), rng.randrange(2))
        else:
            at, measured = self.index(width, 1), Term(f"measure q[{wire}]", lambda run: run.qubits[wire])
            index, term = Term(at.text, lambda run: [at.value(run) % width]), rng.choice([measured, self.boolean(1)])
        is_aliased = (
            place.text in self.variables and place.type.kind == "bit" and index.text[0] != "(" and rng.random() < 0.3
        )

        def action(run):
            value, box = term.value(run), place.box(run)
            for i, at in enumerate(index.value(run)):
                box[0] = place.type.take(box[0] & ~(1 << at) | (value >> i & 1) << at)

        target = f"{place.text}[{index.text}]"
        return statement(
            f"{{ let part = {target}; part = {term.text}; }}" if is_aliased else f"{target} = {term.text};", action
        )

    def copy_of_items(self):
        target, source = self.pair(), self.pair()

        def action(run):
            for box, value in zip(target.value(run), [box[0] for box in source.value(run)]):
                box[0] = value

        return target and statement(f"{target.text} = {source.text};", action)

    def declaration(self):
        shadowed = [name for name in self.variables if name not in self.own | self.fixed]
        name = self.rng.choice(shadowed) if shadowed and self.rng.random() < 0.5 else f"v{next(self.counter)}"
        kind = self.random_type()
        term = self.of(kind, 1) if self.rng.random() < 0.8 else None
        self.variables[name] = kind
        self.own.add(name)
        text = f"{kind} {name}{f' = {term.text}' if term else ''};"
        return statement(text, lambda run: run.names.update({name: [kind.take(term.value(run)) if term else 0]}))

    def quantum(self):
        (a, b), bit = self.rng.sample(range(QUBITS), 2), self.target(lambda kind: kind == Type("bit"))
        return self.pick(
            lambda: statement(f"x q[{a}];", lambda run: _flip(run, a)),
            lambda: statement(f"cx q[{a}], q[{b}];", lambda run: _flip(run, b, run.qubits[a])),
            lambda: statement(f"reset q[{a}];", lambda run: _flip(run, a, run.qubits[a])),
            lambda: (
                bit
                and statement(f"{bit.text} = measure q[{a}];", lambda run: bit.box(run).__setitem__(0, run.qubits[a]))
            ),
        )

    def jump(self):
        keyword = self.rng.choice(self.jumps[-3:])
        result = self.of(self.returns, 1) if keyword == "return" and self.returns else None

        def action(run):
            raise Jump(keyword, result and result.value(run))

        return statement(f"{keyword}{f' {result.text}' if result else ''};", action)

    def block(self, depth, may_jump=0.0, **changes):
        with self.inside(**changes):
            parts = [self.declaration()] if self.rng.random() < 0.25 else []
            parts += [self.any(depth) for _ in range(self.rng.choice([1, 1, 2]))]
            is_rare = self.jumps == ["end"] and self.rng.random() < 0.7
            return scoped(sequence(parts + [self.jump() for _ in range(self.rng.random() < may_jump and not is_rare)]))

    def branch(self, depth):
        condition, then = self.boolean(self.rng.randrange(3)), self.block(depth - 1, 0.5)
        otherwise = self.block(depth - 1, 0.3) if self.rng.random() < 0.4 else None
        text = f"if ({condition.text}) {then.text}" + (f" else {otherwise.text}" if otherwise else "")
        return statement(
            text, lambda run: then.value(run) if condition.value(run) else otherwise and otherwise.value(run)
        )

    def switch(self, depth):
        subject, is_long = self.integer(1), self.rng.random() < 0.1
        labels = self.rng.sample(range(-2, 10), 11 if is_long else 3)
        groups = [[label] for label in labels] if is_long else [labels[:1], labels[1:]]
        cases = [(group, self.block(0 if is_long else depth - 1, 0.2)) for group in groups]
        default = self.block(0, 0.2) if self.rng.random() < 0.6 else None

        def action(run):
            value = subject.value(run)
            if body := next((body for group, body in cases if value in group), default):
                body.value(run)

        text = " ".join(f"case {', '.join(map(str, group))} {body.text}" for group, body in cases)
        if is_long and self.rng.random() < 0.5 and "(q" not in subject.text:
            text = " else ".join(f"if ({subject.text} == {group[0]}) {body.text}" for group, body in cases)
            return statement(text + (f" else {default.text}" if default else ""), action)
        return statement(f"switch ({subject.text}) {{ {text} {f'default {default.text}' if default else ''} }}", action)

    def for_loop(self, depth):
        rng, name = self.rng, f"i{next(self.counter)}"
        last, members, pair, (word, bits) = (
            rng.randrange(3),
            [self.integer(0), self.integer(0)],
            self.pair(),
            self.word(0),
        )
        kind, items = self.pick(
            lambda: (INT, Term(f"[0:{last}]", lambda _: range(last + 1))),
            lambda: (Type("uint", 2), Term(f"[{last}:-1:0]", lambda _: range(last, -1, -1))),
            lambda: (
                INT,
                Term(f"{{{members[0].text}, {members[1].text}}}", lambda run: [m.value(run) for m in members]),
            ),
            lambda: pair and (INT, Term(pair.text, lambda run: [box[0] for box in pair.value(run)])),
            lambda: (
                word.kind == "bit"
                and word.size < 4
                and (Type("bit"), Term(bits.text, lambda run: [bits.value(run) >> i & 1 for i in range(word.size)]))
            ),
        )
        variables = self.variables | ({name: kind} if rng.random() < 0.6 else {})
        body = self.block(depth - 1, 0.1, variables=variables, jumps=[*self.jumps, "break", "continue"])

        def action(run):
            for item in items.value(run):
                run.names[name] = [kind.take(item)]
                if not _turn(body, run):
                    break

        return statement(f"for {kind} {name} in {items.text} {body.text}", action)

    def while_loop(self, depth):
        """A counter makes it end, in its condition or by a `break`."""
        rng, name = self.rng, f"n{next(self.counter)}"
        limit = rng.choice([constant(2), self.pattern(Type("uint", 2), 0)])
        is_open, extra = rng.random() < 0.3, self.boolean(1) if rng.random() < 0.4 else constant(1, "true")
        changes = {"variables": self.variables | {name: INT}, "fixed": self.fixed | {name}}
        body = self.block(depth - 1, 0.1, jumps=[*self.jumps, "break", "continue"], **changes)

        def action(run):
            count = run.names[name] = [0]
            while count[0] < limit.value(run) and extra.value(run):
                count[0] += 1
                if not _turn(body, run):
                    break

        test = f"{name} < {limit.text} && {extra.text}"
        head = f"while (true) {{ if (!({test})) {{ break; }}" if is_open else f"while ({test}) {{"
        return statement(f"{{ int {name} = 0; {head} {name} += 1; {body.text} }} }}", action)

    def known_index(self):
        """A qubit index that only paths which jump away, or an inner variable of its name, would change."""
        condition, jump, (a, b) = self.boolean(1), self.jump(), self.rng.sample(range(QUBITS), 2)
        inner, jumps = self.rng.choice(
            [
                (f"j = {b}; {jump.text}", True),
                (f"int j = {b}; j += 1;", False),
                (f"j = {b}; let w = q[j]; j = {a};", False),
            ]
        )

        def action(run):
            if condition.value(run) and jumps:
                jump.value(run)
            _flip(run, a)

        return statement(f"{{ int j = {a}; if ({condition.text}) {{ {inner} }} x q[j]; }}", action)

    def call_statement(self):
        call = self.subroutines and self.rng.choice(self.subroutines).call(self, 1)
        return call and statement(f"{call.text};", call.value)

    def any(self, depth):
        simple = [self.assignment, self.assignment, self.assignment, self.bit_assignment, self.quantum]
        rare = [self.copy_of_items, self.call_statement, self.known_index]
        if depth <= 0 or self.rng.random() < 0.3:
            return self.pick(*simple, *self.rng.sample(rare, 1))
        return self.rng.choice(
            [self.branch, self.branch, self.branch, self.switch, self.for_loop, self.for_loop, self.while_loop]
        )(depth)

    def subroutine(self, row):
        formals = {f"a{i}": self.random_type() for i in range(self.rng.randint(1, 2))}
        returns = self.random_type() if self.rng.random() < 0.85 else None
        jumps = ["end"] * (self.rng.random() < 0.2) + ["return"]
        with self.inside(
            variables=dict(formals), arrays={"row": (row, (2,))} if row else {}, jumps=jumps, returns=returns
        ):
            parts = [self.any(self.rng.choice([0, 1, 1]))]
            self.jumps = ["return"]
            return Subroutine(f"f{next(self.counter)}", formals, row, returns, scoped(sequence([*parts, self.jump()])))


class Family:
    """Programs that share their declarations and draw their statements from one pool, so that each is parsed once."""

    def __init__(self, rng, pool):
        self.rng, maker = rng, Statements(rng)
        item = maker.random_type(("uint", "int"))
        for _ in range(2):
            maker.subroutines.append(maker.subroutine(item if rng.random() < 0.4 else None))
        self.outputs = {f"g{i}": maker.random_type() for i in range(4)} | {"t0": Type("bit"), "total": INT}
        self.outputs |= {"wide": Type("uint", 64)} if rng.random() < 0.2 else {}
        self.outputs |= {"m": Type("bit", INPUT_BITS)}
        self.head = ["OPENQASM 3.1;", 'include "stdgates.inc";', *(callee.text() for callee in maker.subroutines)]
        self.head += [
            f"qubit[{QUBITS}] q;",
            f"qubit[{INPUT_BITS}] r;",
            f"array[{item}, 2, 3] grid = {{{{1, 0, 2}}, {{3, 1, 0}}}};",
        ]
        self.head += [f"output {kind} {name};" for name, kind in self.outputs.items()]
        maker.variables, maker.arrays = dict(self.outputs), {"grid": (item, (2, 3))}
        self.pool = [maker.any(rng.choice([0, 0, 1, 1, 2, 2, 3])) for _ in range(pool)]
        maker.variables = {"m": self.outputs["m"]}
        self.seeds = [self._seed(maker, name, kind) for name, kind in self.outputs.items() if name != "m"]
        text = " ".join(f"total = (total * 3 + grid[{i}, {j}]) % 1000;" for i, j in ((0, 0), (0, 1), (1, 1), (1, 2)))
        self.tail = statement(f"{{ {text} }}", self._sum_up)

    @staticmethod
    def _seed(maker, name, kind):
        term = maker.of(kind, 0) if kind.kind not in ("int", "uint") else maker.pattern(Type("uint", 3), 0)
        return statement(
            f"{name} = {term.text};", lambda run: run.names[name].__setitem__(0, kind.take(term.value(run)))
        )

    @staticmethod
    def _sum_up(run):
        total = run.names["total"]
        for i, j in ((0, 0), (0, 1), (1, 1), (1, 2)):
            total[0] = ARITHMETIC["%"](total[0] * 3 + run.names["grid"][i][j][0], 1000)

    def draw(self):
        """A program with constant inputs, the same with measured ones, and what both must give."""
        rng, given = self.rng, self.rng.randrange(2**INPUT_BITS)
        parts = rng.sample(self.seeds, 2) + rng.sample(self.pool, rng.choice([1, 2, 2, 3]))
        parts += [self.tail] * any("grid" in part.text for part in parts)
        names = {name: [0] for name in self.outputs} | {"m": [given], "grid": [[[1], [0], [2]], [[3], [1], [0]]]}
        run = SimpleNamespace(names=dict(names), qubits=[0] * QUBITS)
        try:
            sequence(parts).value(run)
        except Jump as jump:
            assert jump.args[0] == "end"
        measured = [f"x r[{i}];" for i in range(INPUT_BITS) if given >> i & 1] + ["m = measure r;"]
        starts = [f"m = {given};"], measured
        texts = ["\n".join([*self.head, *start, *(part.text for part in parts)]) for start in starts]
        return texts, {name: names[name][0] for name in self.outputs}, run.qubits
