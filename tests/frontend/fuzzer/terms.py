"""Random expressions, each as text beside a function that gives its value by the rules of docs/input.md.

Nothing here comes from qcc. Types are settled when an expression is made, and a value is a plain int.
"""

import operator
from collections.abc import Callable
from typing import NamedTuple


class Undefined(Exception):
    """The run did something that has no defined result, so the program is not a valid one."""


class Type(NamedTuple):
    kind: str
    size: int | None = None

    def __str__(self):
        return self.kind + (f"[{self.size}]" if self.size else "")

    def take(self, value):
        if self.size is None and self.kind in ("bit", "bool"):
            return int(value != 0)
        span = 2 ** (self.size or 64)
        return (value + span // 2) % span - span // 2 if self.kind == "int" else value % span


class Term(NamedTuple):
    text: str
    value: Callable
    """Of the run so far: its `names`, each a one-item list or a list of rows of those, and its `qubits`."""


class Place(NamedTuple):
    text: str
    type: Type
    box: Callable
    """The one-item list that holds its value."""

    def term(self):
        return Term(self.text, lambda run: self.box(run)[0])


def quotient(a, b):
    return abs(a) // abs(b) * (1 if a * b >= 0 else -1)


def _small(value):
    if abs(value) >= 2**62:
        raise Undefined
    return value


ARITHMETIC = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": quotient, "%": lambda a, b: a - b * quotient(a, b),
}  # fmt: skip
BITWISE = {"&": operator.and_, "|": operator.or_, "^": operator.xor}
COMPARISONS = {
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}  # fmt: skip
BOOL, INT = Type("bool"), Type("int")


def constant(value, text=None):
    return Term(text or (str(value) if value >= 0 else f"({value})"), lambda _: value)


def combine(form, function, *terms):
    text = form.format(*(term.text for term in terms))
    return Term(text, lambda run: _small(int(function(*[term.value(run) for term in terms]))))


def cast(kind, term):
    return combine(f"{kind}({{}})", kind.take, term)


class Terms:
    """Makes expressions over the variables, arrays and subroutines that are in scope."""

    def __init__(self, rng):
        self.rng = rng
        self.variables, self.arrays, self.subroutines = {}, {}, []

    def pick(self, *makers):
        """The first maker, in a random order, that has something to offer."""
        makers = list(makers)
        self.rng.shuffle(makers)
        return next(filter(None, (make() for make in makers)), None)

    def index(self, length, depth):
        if depth <= 0 or self.rng.random() < 0.6:
            return constant(self.rng.randrange(-length, length))
        return combine(f"({{}} % {length})", lambda k: k % length, self.pattern(Type("uint", 2), depth - 1))

    def item(self, name, depth):
        kind, shape = self.arrays[name]
        indices = [self.index(length, depth) for length in shape]

        def box(run):
            found = run.names[name]
            for index in indices:
                found = found[index.value(run)]
            return found

        return Place(f"{name}[{self.rng.choice([', ', '][']).join(index.text for index in indices)}]", kind, box)

    def place(self, wanted, depth=0):
        names = [name for name, kind in self.variables.items() if wanted(kind)]
        names += [name for name, (kind, _) in self.arrays.items() if wanted(kind)]
        if not names:
            return None
        name = self.rng.choice(names)
        return (
            self.item(name, depth)
            if name in self.arrays
            else Place(name, self.variables[name], lambda run: run.names[name])
        )

    def read(self, wanted, depth=0):
        place = self.place(wanted, depth)
        return place and place.term()

    def call(self, wanted, depth):
        fitting = [callee for callee in self.subroutines if callee.returns and wanted(callee.returns)]
        return fitting and self.rng.choice(fitting).call(self, depth - 1)

    def of(self, kind, depth):
        """Something that can be assigned to that type."""
        if kind.size is None and kind.kind in ("bit", "bool"):
            return self.boolean(depth)
        return self.pattern(kind, depth) if kind.kind in ("bit", "angle") else self.integer(depth)

    def word(self, depth):
        kind = Type(self.rng.choice(["uint", "uint", "bit"]), self.rng.choice([1, 2, 3, 4, 6]))
        place = self.place(lambda own: own.size and own.size < 64 and own.kind in ("uint", "bit"))
        kind = place.type if place and self.rng.random() < 0.7 else kind
        return kind, self.pattern(kind, depth)

    def integer(self, depth):
        rng = self.rng
        if depth <= 0:
            found = rng.random() < 0.7 and self.read(lambda kind: kind.kind in ("int", "uint") and kind.size != 64)
            return found or constant(rng.choice([0, 1, 2, 3, 5, 12, 100, -1, -7]))

        def arithmetic():
            symbol, a, b = rng.choice(list(ARITHMETIC)), self.integer(depth - 1), self.integer(rng.randrange(depth))
            b = combine("({} * 2 + 1)", lambda k: 2 * k + 1, b) if symbol in "/%" else b
            return combine(f"({{}} {symbol} {{}})", ARITHMETIC[symbol], a, b)

        def signed_bits():
            a, symbol = cast(INT, self.integer(depth - 1)), rng.choice([*BITWISE, "<<", ">>", "~", "**"])
            if symbol in BITWISE:
                return combine(f"({{}} {symbol} {{}})", BITWISE[symbol], a, self.integer(depth - 1))
            function = {"<<": operator.lshift, ">>": operator.rshift, "**": operator.pow}.get(symbol)
            if function is None:
                return combine("(~{})", operator.invert, a)
            return combine(f"({{}} {symbol} {{}})", function, a, self.pattern(Type("uint", 2), depth - 1))

        def reinterpreted():
            kind, term = self.word(depth - 1)
            return cast(rng.choice([INT, Type("int", kind.size), Type("uint", kind.size)]), term)

        def angle_ratio():
            kind = Type("angle", rng.choice([3, 4]))
            a, b = self.pattern(kind, depth - 1), self.pattern(kind, depth - 1)
            return combine(f'({{}} / ({{}} | {kind}("{1:0{kind.size}b}")))', lambda x, y: x // (y | 1), a, b)

        return self.pick(
            *(arithmetic, arithmetic, arithmetic, signed_bits, reinterpreted),
            lambda: rng.random() < 0.3 and angle_ratio(),
            lambda: self.pattern(Type("uint", self.word(0)[0].size), depth),
            lambda: combine("(-{})", operator.neg, self.integer(depth - 1)),
            lambda: cast(Type(rng.choice(["int", "uint"]), rng.choice([1, 3, 8, 33])), self.integer(depth - 1)),
            lambda: cast(INT, self.boolean(depth - 1)),
            lambda: combine("popcount({})", int.bit_count, self.word(depth - 1)[1]),
            lambda: self.read(lambda kind: kind.kind in ("int", "uint") and kind.size != 64, depth),
            lambda: self.call(lambda kind: kind.kind in ("int", "uint"), depth),
        )

    def positions(self, width, count):
        """The text of a slice or a set of that many bits, and the bits."""
        rng = self.rng
        step = rng.choice([step for step in (1, 1, -1, 2) if (count - 1) * abs(step) < width])
        if rng.random() < 0.25:
            chosen = rng.sample(range(width), count)
            return "{" + ", ".join(map(str, chosen)) + "}", chosen
        low = rng.randrange(width - (count - 1) * abs(step))
        chosen = list(range(low, width, abs(step)))[:count][:: step // abs(step)]
        end = chosen[-1] + 1 if step == 2 and rng.random() < 0.5 else chosen[-1] - width * (rng.random() < 0.3)
        return f"{chosen[0]}:{'' if step == 1 else f'{step}:'}{end}", chosen

    def bits(self, kind):
        """A leaf of that type."""
        rng, width = self.rng, kind.size
        source = self.place(lambda own: width <= (own.size or 0) < 64)
        if source and rng.random() < 0.8:
            text, chosen = self.positions(source.type.size, width)
            found = Term(
                f"{source.text}[{text}]",
                lambda run: sum((source.box(run)[0] >> at & 1) << i for i, at in enumerate(chosen)),
            )
        elif kind.kind == "angle":
            steps = rng.randrange(-(2**width), 2 ** (width + 1))
            return constant(steps % 2**width, f"{kind}({steps} * pi / {2 ** (width - 1)})")
        else:
            value = rng.randrange(2**width)
            found = constant(value, f'"{value:0{width}b}"')
        return found if kind.kind == "bit" else cast(kind, found)

    def pattern(self, kind, depth):
        """A `bit[n]`, a `uint[n]` or an `angle[n]`, of exactly that type."""
        rng, width = self.rng, kind.size
        if depth <= 0:
            return (rng.random() < 0.75 and self.read(kind.__eq__)) or self.bits(kind)

        def own():
            return self.pattern(kind, rng.randrange(depth))

        def wrapping(form, function, *terms):
            return combine(form, lambda *values: kind.take(function(*values)), *terms)

        def bitwise():
            symbol, is_literal = rng.choice(list(BITWISE)), kind.kind == "uint" and rng.random() < 0.3
            return combine(
                f"({{}} {symbol} {{}})",
                BITWISE[symbol],
                own(),
                constant(rng.randrange(2**width)) if is_literal else own(),
            )

        def shift():
            symbol = rng.choice(["<<", ">>"])
            distance = rng.choice(
                [constant(rng.randrange(width + 2)), self.pattern(Type("uint", rng.choice([1, 2, 7])), depth - 1)]
            )
            return wrapping(
                f"({{}} {symbol} {{}})", operator.lshift if symbol == "<<" else operator.rshift, own(), distance
            )

        def rotate():
            name, sign = rng.choice([("rotl", 1), ("rotr", -1)])
            return wrapping(
                f"{name}({{}}, {{}})",
                lambda a, d: a * (2**width + 1) << sign * d % width >> width,
                own(),
                self.integer(depth - 1),
            )

        def angle_arithmetic():
            symbol, factor = rng.choice("+-*/"), self.pattern(Type("uint", width), depth - 1)
            other = own() if symbol in "+-" else combine("({} | 1)", lambda k: k | 1, factor)
            return wrapping(f"({{}} {symbol} {{}})", ARITHMETIC[symbol], own(), other)

        def resized():
            other = Type("angle", rng.choice([2, 3, 5]))
            return combine(f"{kind}({{}})", lambda a: a << width >> other.size, self.pattern(other, depth - 1))

        special = {
            "uint": [lambda: cast(kind, self.integer(depth - 1))],
            "bit": [lambda: cast(kind, self.pattern(Type(rng.choice(["uint", "angle"]), width), depth - 1))],
            "angle": [angle_arithmetic, angle_arithmetic, resized, lambda: wrapping("(-{})", operator.neg, own())],
        }[kind.kind]
        return self.pick(
            *(bitwise, shift, rotate, *special),
            lambda: wrapping("(~{})", operator.invert, own()),
            lambda: self.read(kind.__eq__, depth),
            lambda: self.call(kind.__eq__, depth),
        )

    def boolean(self, depth):
        rng = self.rng

        def one_bit():
            source = self.place(lambda kind: kind.size and kind.size < 64)
            at = source and self.index(source.type.size, depth)
            return source and combine("{}[{}]", lambda a, k: a >> k % source.type.size & 1, source.term(), at)

        if depth <= 0:
            found = rng.random() < 0.95 and self.pick(
                one_bit, lambda: self.read(lambda kind: kind in (BOOL, Type("bit")))
            )
            return found or rng.choice([constant(0, "false"), constant(1, "true")])

        def comparison():
            symbol, (kind, word) = rng.choice(list(COMPARISONS)), self.word(depth - 1)
            angle = Type("angle", rng.choice([3, 4]))
            sides = self.pick(
                lambda: (self.integer(depth - 1), self.integer(0)),
                lambda: (word, self.pattern(kind, 0)),
                lambda: (word, constant(rng.randrange(2**kind.size + 1))),
                lambda: (self.pattern(angle, depth - 1), self.pattern(angle, 0)),
            )
            return combine(f"({{}} {symbol} {{}})", COMPARISONS[symbol], *sides)

        def logical():
            a, b, is_or = self.boolean(depth - 1), self.boolean(depth - 1), rng.random() < 0.5
            return Term(
                f"({a.text} {'||' if is_or else '&&'} {b.text})",
                lambda run: int(is_or) if a.value(run) == is_or else b.value(run),
            )

        def bitwise():
            symbol, function = rng.choice([*BITWISE.items(), ("==", operator.eq), ("!=", operator.ne)])
            return combine(f"({{}} {symbol} {{}})", function, self.boolean(depth - 1), self.boolean(0))

        def wide():
            wide, small = Type("uint", 64), self.integer(0)
            left = self.read(wide.__eq__) or Term(f"{wide}({small.text})", lambda run: wide.take(small.value(run)))
            return combine("(({} - 2) > 50)", lambda a: wide.take(a - 2) > 50, left)

        return self.pick(
            *(comparison, comparison, comparison, logical, logical, bitwise, one_bit),
            lambda: rng.random() < 0.3 and wide(),
            lambda: combine("(!{})", operator.not_, self.boolean(depth - 1)),
            lambda: cast(BOOL, self.integer(depth - 1)),
            lambda: self.call(lambda kind: kind in (BOOL, Type("bit")), depth),
        )
