"""SELECT: the sign of a table's entries at the first k gaps of a bit string, in linear size."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from qcc.gradient.reversible import FALSE, TRUE, Bit, Circuit, Number


class Query(NamedTuple):
    valid: Bit
    place: Number


class _Stretch(NamedTuple):
    """A node of the gap tree: whether it holds a 1, and the zeros at each of its ends."""

    any: Bit
    leading: Number
    trailing: Number


def first_ones(circuit: Circuit, string: Sequence[Bit], count: Number) -> list[Bit]:
    """The string with all but its first `count` ones cleared.

    Counts go up a binary tree. One path then comes down it, keeping each left subtree that it passes.
    """
    levels: list[list[list[Bit]]] = [[[bit] for bit in string]]
    while len(levels[-1]) > 2:
        below = levels[-1]
        levels.append(
            [circuit.add(a, b, len(a) + 1) for a, b in zip_longest(below[::2], below[1::2], fillvalue=[FALSE])]
        )
    on_path, kept, remaining = [TRUE], [FALSE], list(count)
    for counts in reversed(levels):
        lefts = counts[::2]
        left = [circuit.xor(*map(circuit.both, on_path, column)) for column in zip(*lefts)]
        passes = circuit.less(remaining, left) ^ 1
        taken = [circuit.both(passes, bit) ^ 1 for bit in left[: len(remaining)]]
        remaining = circuit.add(remaining, taken + [TRUE] * len(remaining), len(remaining), TRUE)
        rights = [circuit.both(node, passes) for node in on_path]
        kept = [bit for old, right in zip(kept, rights) for bit in (circuit.xor(old, right), old)][: len(counts)]
        on_path = [bit for old, right in zip(on_path, rights) for bit in (circuit.xor(old, right), right)][
            : len(counts)
        ]
    more = circuit.less([], remaining)
    return [
        circuit.both(bit, circuit.xor(old, circuit.both(node, more))) for bit, old, node in zip(string, kept, on_path)
    ]


def gaps(circuit: Circuit, string: Sequence[Bit]) -> list[list[Query]]:
    """The number of zeros before each 1, back to the last 1 or the start.

    A gap is found at the lowest common ancestor of its two ends, so one at height h needs only h bits.
    """
    nodes = [_Stretch(bit, [], []) for bit in (TRUE, *string)]
    heights = []
    while len(nodes) > 1:
        zeros = [FALSE] * len(nodes[0].leading)
        pairs = list(zip_longest(nodes[::2], nodes[1::2], fillvalue=_Stretch(FALSE, zeros, zeros)))
        owners = [(circuit.both(left.any, right.any), left, right) for left, right in pairs]
        heights.append(
            [
                Query(owns, circuit.add(left.trailing, right.leading, len(zeros) + 1))
                for owns, left, right in owners
                if owns
            ]
        )
        nodes = [
            _Stretch(
                circuit.xor(left.any, right.any, owns),
                [*(circuit.choose(left.any, a, b) for a, b in zip(left.leading, right.leading)), left.any ^ 1],
                [*(circuit.choose(right.any, b, a) for a, b in zip(left.trailing, right.trailing)), right.any ^ 1],
            )
            for owns, left, right in owners
        ]
    return heights


def look_up(circuit: Circuit, table: Sequence[Bit], queries: Sequence[Query]) -> None:
    """A sign for each valid query whose entry is 1. Entries past the end of the table are 0.

    Only the parity matters. So each pair of queries makes one in the low half, one in the high half
    and, if both wanted the same half, one in their XOR: three problems of half the size.
    """
    queries = [query for query in queries if query.valid]
    if not queries or not any(table):
        return
    bits = len(queries[0].place)
    if not bits:
        for query in queries:
            circuit.phase("cz", query.valid, table[0])
        return
    half = 1 << (bits - 1)
    low, high = table[:half], table[half : 2 * half]
    to_low, to_high, to_both = (list[Query]() for _ in range(3))
    with circuit.scope():
        paired = len(queries) // 2 * 2 if any(high) else 0
        for first, second in zip(queries[0:paired:2], queries[1:paired:2]):
            swap = first.place[-1]
            columns = list(zip((first.valid, *first.place[:-1]), (second.valid, *second.place[:-1])))
            changes = [circuit.both(swap, circuit.xor(a, b)) for a, b in columns]
            for side, target in enumerate((to_low, to_high)):
                valid, *place = (circuit.xor(column[side], change) for column, change in zip(columns, changes))
                target.append(Query(valid, place))
            misplaced = circuit.xor(swap, second.place[-1]) ^ 1
            to_both.append(Query(circuit.both(second.valid, misplaced), second.place[:-1]))
        for query in queries[paired:]:
            upper = circuit.both(query.valid, query.place[-1])
            to_low.append(Query(circuit.xor(query.valid, upper), query.place[:-1]))
            to_high.append(Query(upper, query.place[:-1]))
        look_up(circuit, low, to_low)
        look_up(circuit, high, to_high)
        if to_both:
            look_up(circuit, [circuit.xor(a, b) for a, b in zip_longest(low, high, fillvalue=FALSE)], to_both)


def select(circuit: Circuit, count: Number, string: Sequence[Bit], table: Sequence[Bit]) -> None:
    with circuit.scope():
        for queries in gaps(circuit, first_ones(circuit, string, count)):
            look_up(circuit, table, queries)
